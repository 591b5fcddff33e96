import { numberValue } from '../../expression/build.js';
import { FUNCTIONS } from '../../expression/functions.js';
import { type Expression, nodesOf, symbolsOf } from '../../expression/tree.js';
import { type Model, rightHandSides } from '../../model/model.js';
import { hasCall } from '../../prove/atoms.js';
import { ANY, type Condition, NEGATIVE, NON_NEGATIVE, NON_ZERO, NOUGHT, type Signs, within } from '../../prove/signs/signs.js';
import type { BoundaryFlow, Invariance } from '../findings.js';
import type { SymbolicSystem } from './system.js';
import type { FormulaWriter } from './writer.js';

const MOST_EDGE_STATES = 6;
const LIPSCHITZ_FUNCTIONS: readonly string[] = ['exp', 'log', 'sin', 'cos', 'tanh', 'abs', 'min', 'max'];

/** Whether the right-hand sides are plainly locally Lipschitz wherever they are defined, so that solutions are unique. */
function isLipschitz(model: Model): boolean {
  const varies = (node: Expression): boolean => model.states.some((state) => symbolsOf(node).has(state));
  return [...nodesOf(rightHandSides(model))].every((node) =>
    node.kind === 'call' ?
      LIPSCHITZ_FUNCTIONS.includes(node.name) || !varies(node)
    : node.kind !== 'power' || numberValue(node.exponent)?.isInteger === true || !varies(node.base),
  );
}

/** `flows` are absent where a limit was reached. */
export function invarianceOf(model: Model, flows: readonly BoundaryFlow[] = []): Invariance {
  const [outward, unknown] = ['outward', 'unknown'].map((kind) => flows.filter(({ flow }) => flow === kind));
  const found = { flows, isLipschitz: isLipschitz(model) };
  if (outward.length > 0) return { ...found, verdict: 'not invariant', obstacles: outward };
  const isWhole = flows.length === model.states.filter((state) => !model.real.has(state)).length;
  return { ...found, verdict: isWhole && unknown.length === 0 ? 'invariant' : 'undecided', obstacles: unknown };
}

const hasJump = (rate: Expression): boolean =>
  hasCall(
    [rate],
    ({ name }) => (FUNCTIONS[name].breaks || name === 'ifelse' || name === 'atan2') && !LIPSCHITZ_FUNCTIONS.includes(name),
  );

/** The signs of a state's rate where it is 0, and so are any of the other states in it. */
function signsOnEdges(system: SymbolicSystem, state: number): Signs {
  const others = system.states.filter((other) => other !== state && !system.isReal(other) && system.occurs(other, state));
  if (others.length > MOST_EDGE_STATES) return ANY;
  const edges = others.reduce((lists, other) => lists.flatMap((zeros) => [zeros, [...zeros, other]]), [[state]]);
  return edges
    .map((zeros) => system.rate(state, zeros))
    .reduce((signs, rate) => signs | (rate ? system.prover().signs(rate) : 0), 0);
}

/** The non-negative orthant is invariant iff no state decreases where it is 0 (Nagumo's theorem). */
export function boundaryFlows(system: SymbolicSystem, writer: FormulaWriter): BoundaryFlow[] {
  const prover = system.prover();
  return system.states
    .filter((state) => !system.isReal(state))
    .map((state) => {
      const rate = system.rate(state, [state]);
      const name = system.model.states[state];
      if (!rate) return { state: name, flow: 'unknown' };
      // A sign is proved wherever the rate has a value, which must not be nowhere.
      const isReal = ({ value, signs }: Condition): boolean => signs === NON_ZERO || prover.proves({ value, signs });
      const inside = rate.isZero || system.definedness(state, [state]).every(isReal) ? prover.signs(rate) : ANY;
      // By continuity, the sign where the other states are positive settles their edges too. A jump has to be looked at there.
      const signs = hasJump(system.rhs[state]) && within(inside, NON_NEGATIVE) ? inside | signsOnEdges(system, state) : inside;
      return {
        state: name,
        rate: writer.write(rate),
        flow:
          rate.isZero && signs === NOUGHT ? 'zero'
          : signs !== 0 && within(signs, NON_NEGATIVE) ? 'inward'
          : signs === NEGATIVE ? 'outward'
          : 'unknown',
      };
    });
}
