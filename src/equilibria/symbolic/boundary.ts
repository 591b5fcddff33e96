import { numberValue } from '../../expression/build.js';
import { type Expression, nodesOf, symbolsOf } from '../../expression/tree.js';
import { type Model, rightHandSides } from '../../model/model.js';
import { NEGATIVE, NON_NEGATIVE, within } from '../../prove/signs/signs.js';
import type { BoundaryFlow, Invariance } from '../findings.js';
import type { SymbolicSystem } from './system.js';
import type { FormulaWriter } from './writer.js';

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

/** The non-negative orthant is invariant iff no state decreases where it is 0 (Nagumo's theorem). */
export function boundaryFlows(system: SymbolicSystem, writer: FormulaWriter): BoundaryFlow[] {
  // By continuity, the sign where the other states are positive settles their edges too.
  const prover = system.prover();
  return system.states
    .filter((state) => !system.isReal(state))
    .map((state) => {
      const rate = system.rate(state, [state]);
      const name = system.model.states[state];
      if (!rate) return { state: name, flow: 'unknown' };
      const signs = prover.signs(rate);
      return {
        state: name,
        rate: writer.write(rate),
        flow:
          rate.isZero ? 'zero'
          : signs !== 0 && within(signs, NON_NEGATIVE) ? 'inward'
          : signs === NEGATIVE ? 'outward'
          : 'unknown',
      };
    });
}
