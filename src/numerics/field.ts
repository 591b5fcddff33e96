import { call, number } from '../expression/build.js';
import { differentiator } from '../expression/derivative.js';
import { FUNCTIONS } from '../expression/functions.js';
import { type Expression, folding, nodesOf, withChildren } from '../expression/tree.js';
import { magnitudes } from './magnitudes.js';
import { compileExpressions, compileJacobian } from './program/compile.js';
import type { Routine } from './program/javascript.js';
import type { Evaluator } from './program/program.js';
import { balancesOf, rescaler } from './saturation.js';

/** Equations in floating point. The first `size` are the rates of the unknowns; any others are constraints. */
export interface Field {
  readonly size: number;
  readonly rows: number;
  /** Writes the residuals, and after them the size of what cancels in each, which is the scale of its rounding error. */
  readonly residuals: Evaluator;
  /** By row: whether it has kinks or jumps, and so may be constant on a whole region. */
  readonly piecewise: readonly boolean[];
  /** Row by row. */
  readonly jacobian: Evaluator;
  /** Call it before anything else. Nothing is compiled again. */
  setParameters(values: readonly number[]): void;
}

/** The largest argument of exp in a rounding error's scale, which must stay finite. */
const CEILING = number(300);

/** Rescaled forms of the residuals, their scales, and the Jacobian. */
function spareFormulas(
  expressions: readonly Expression[],
  unknowns: readonly string[],
): Record<'residuals' | 'jacobian', Expression[]> {
  const [rescale, columns] = [rescaler(), unknowns.map(differentiator)];
  const capped = folding<Expression>((node, children) =>
    node.kind === 'call' && node.name === 'exp' ? call('exp', call('min', children[0], CEILING))
    : children.length > 0 ? withChildren(node, children)
    : node,
  );
  const rows = expressions.map(rescale);
  return {
    residuals: [...rows, ...rows.map(capped).map(magnitudes())],
    jacobian: expressions.flatMap((row) => columns.map((slopeOf) => rescale(slopeOf(row)))),
  };
}

/** Compiles expressions that mention only the unknowns and the parameters. */
export function compileField(
  expressions: readonly Expression[],
  unknowns: readonly string[],
  parameters: readonly string[],
): Field {
  const signature = { inputs: unknowns, parameters };
  const residuals = compileExpressions([...expressions, ...expressions.map(magnitudes())], signature);
  const jacobian = compileJacobian(expressions, signature);
  const mayOverflow = [...nodesOf(expressions)].some((node) => balancesOf(node).length > 0);
  const routines = [residuals, jacobian];
  let parameterValues: readonly number[] = [];
  // Where the parts of a steep switch overflow, a second form gives what the first could not.
  const guarded = ({ evaluate }: Routine, kind: 'residuals' | 'jacobian', length: number): Evaluator => {
    const spareValues = new Float64Array(length);
    let spare: Routine | undefined;
    return (x, out) => {
      evaluate(x, out);
      let total = 0;
      for (let i = 0; i < length; i++) total += out[i];
      if (Number.isFinite(total)) return;
      if (!spare) {
        routines.push((spare = compileExpressions(spareFormulas(expressions, unknowns)[kind], signature)));
        spare.setParameters(parameterValues);
      }
      spare.evaluate(x, spareValues);
      // A power that overflows below the bar may also have left a false 0.
      for (let i = 0; i < length; i++) if (Number.isFinite(spareValues[i])) out[i] = spareValues[i];
    };
  };
  return {
    size: unknowns.length,
    rows: expressions.length,
    piecewise: expressions.map((row) => [...nodesOf([row])].some((node) => node.kind === 'call' && FUNCTIONS[node.name].breaks)),
    residuals: mayOverflow ? guarded(residuals, 'residuals', 2 * expressions.length) : residuals.evaluate,
    jacobian: mayOverflow ? guarded(jacobian, 'jacobian', expressions.length * unknowns.length) : jacobian.evaluate,
    setParameters: (values) => {
      parameterValues = values;
      for (const routine of routines) routine.setParameters(values);
    },
  };
}
