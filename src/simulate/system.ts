import { divisorsOf } from '../compile/roots.js';
import { ZERO, call } from '../expression/build.js';
import { type Expression, folding, withChildren } from '../expression/tree.js';
import { compileExpressions } from '../numerics/program/compile.js';
import { Routine } from '../numerics/program/javascript.js';
import { type Evaluator, type Numbers, Program, type Signature } from '../numerics/program/program.js';
import { type JacobianEntry, sparseJacobian } from '../numerics/program/sparse-jacobian.js';
import { allFinite } from './track.js';

interface CompiledJacobian {
  /** Its outputs are the entries. The column after the last state's is the derivative by time. */
  readonly routine: Routine;
  readonly entries: readonly JacobianEntry[];
  /** What the entries refer to, beside the model's own definitions. */
  readonly definitions: Required<Signature>['definitions'];
}

/**
 * The slope of a saturated sigmoid overflows to infinity over infinity, where it is as good as 0.
 * Such a term is left out of its sum, so that the other terms of that entry still count.
 */
const lenient = folding<Expression>((node, children) =>
  withChildren(
    node,
    node.kind === 'sum' ? children.map((term) => call('ifelse', call('equal', term, term), term, ZERO)) : children,
  ),
);

/** Equations, compiled for the steppers. The Jacobian is only derived when a stepper asks for it. */
export class CompiledSystem {
  readonly size: number;
  readonly rhs: Routine;
  /** What the equations divide by, where that moves with the states and may vanish. */
  readonly divisors: Routine;
  private slopes: Float64Array | undefined;
  private compiledJacobian: CompiledJacobian | undefined;
  private lenient: Routine | undefined;
  private values: Numbers = [];

  constructor(
    private readonly equations: readonly Expression[],
    private readonly signature: Required<Signature>,
  ) {
    const program = new Program(signature);
    this.size = equations.length;
    this.rhs = new Routine(program, equations.map(program.add));
    this.divisors = new Routine(program, divisorsOf(this.rhs));
  }

  setParameters(values: Numbers): void {
    this.values = values;
    this.rhs.setParameters(values);
    this.divisors.setParameters(values);
    this.compiledJacobian?.routine.setParameters(values);
  }

  /** The values of the Jacobian's entries, without the terms that have none. The next call overwrites them. */
  slopesAt(time: number, y: Numbers): Float64Array {
    const { routine, entries, definitions } = this.jacobian;
    const slopes = (this.slopes ??= new Float64Array(entries.length));
    routine.evaluate(y, slopes, time);
    if (allFinite(slopes)) return slopes;
    this.lenient ??= compileExpressions(
      entries.map(({ value }) => lenient(value)),
      {
        ...this.signature,
        definitions: [...this.signature.definitions, ...definitions].map(({ name, value }) => ({ name, value: lenient(value) })),
      },
    );
    this.lenient.setParameters(this.values);
    this.lenient.evaluate(y, slopes, time);
    return slopes;
  }

  get jacobian(): CompiledJacobian {
    if (!this.compiledJacobian) {
      const [{ inputs, time, definitions }, { program }] = [this.signature, this.rhs];
      const { entries, definitions: slopes } = sparseJacobian(this.equations, [...inputs, time], definitions);
      program.define(slopes);
      this.compiledJacobian = {
        entries,
        definitions: slopes,
        routine: new Routine(
          program,
          entries.map(({ value }) => program.add(value)),
        ),
      };
      this.compiledJacobian.routine.setParameters(this.values);
    }
    return this.compiledJacobian;
  }
}

/** What a stepper integrates: the system's right-hand side, or `instead` where that needs more care. */
export interface SystemAtValues {
  readonly system: CompiledSystem;
  readonly instead?: Evaluator;
  /** Whether the run follows small states, so that they may differ in size by hundreds of orders. */
  readonly follows?: boolean;
}
