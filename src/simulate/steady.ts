// Two differences that modellers write all the time lose every digit as a state gets small: 1 - exp(-x), and the quadratic
// formula's b - sqrt(b^2 - c). They are computed from equal formulas that do not cancel.
import { ONE, TWO, ZERO, add, call, divide, multiply, negate, number, numberValue, sum } from '../expression/build.js';
import { additiveTerms } from '../expression/terms.js';
import { evaluate } from '../expression/evaluate.js';
import { type Expression, childrenOf, folding, sameExpression, withChildren } from '../expression/tree.js';
import { type Model, expandDefinitions, rightHandSides } from '../model/model.js';
import { MOVES, motionIn } from './jumps.js';
import { mayCancel } from './rounding.js';

/** Keeps 0/0 from a formula whose value is 0. */
const NEXT_TO_ZERO = number(1e-300);

const unsigned = (term: Expression): Expression => (term.kind === 'negation' ? term.operand : term);
const withSignOf = (term: Expression, value: Expression): Expression => (term.kind === 'negation' ? negate(value) : value);

const termsOf = (node: Expression): Expression[] => additiveTerms(node, () => false);

/** What is left of `terms` without `part`, if they hold all of it. */
function without(terms: readonly Expression[], part: readonly Expression[]): Expression[] | undefined {
  const left = [...terms];
  for (const term of part) {
    const k = left.findIndex((other) => sameExpression(other, term));
    if (k < 0) return undefined;
    left.splice(k, 1);
  }
  return left;
}

/** exp(u) - 1 = tanh(u/2)*(exp(u) + 1). */
function steadyExponential(term: Expression, others: readonly Expression[]): Expression | undefined {
  const node = unsigned(term);
  if (node.kind !== 'call' || node.name !== 'exp' || others.length !== 1) return undefined;
  if (numberValue(others[0])?.toNumber() !== (node === term ? -1 : 1)) return undefined;
  return withSignOf(term, multiply(call('tanh', divide(node.args[0], TWO)), add(node, ONE)));
}

const baseOf = (node: Expression, exponent: number): Expression | undefined =>
  node.kind === 'power' && evaluate(node.exponent, new Map()) === exponent ? node.base : undefined;

/** With r = sqrt(b^2 + c), r + b = max(0, 2*b) + c/(r + |b|). */
function steadyRoot(term: Expression, others: readonly Expression[]): Expression | undefined {
  const root = unsigned(term);
  const radicand = root.kind === 'call' && root.name === 'sqrt' ? root.args[0] : baseOf(root, 0.5);
  const parts = radicand ? termsOf(radicand) : [];
  for (const [k, part] of parts.entries()) {
    const base = baseOf(part, 2);
    for (const b of base ? [base, negate(base)] : []) {
      const rest = without(others, termsOf(withSignOf(term, b)));
      if (!rest) continue;

      const excess = divide(sum(parts.toSpliced(k, 1)), add(root, call('abs', b), NEXT_TO_ZERO));
      return sum([withSignOf(term, add(call('max', ZERO, multiply(TWO, b)), excess)), ...rest]);
    }
  }
  return undefined;
}

/** The same model, and the very same object if it has no such difference. */
export function steadied(model: Model): Model {
  if (!mayCancel(model)) return model;
  const moves = motionIn(model);
  let hasChanged = false;
  const steady = folding<Expression>((node, children) => {
    const same = childrenOf(node).every((child, i) => child === children[i]) ? node : withChildren(node, children);
    const terms = node.kind === 'sum' && moves(node) >= MOVES.withStates ? termsOf(same) : [];
    for (const [k, term] of terms.entries()) {
      if (!['call', 'power'].includes(unsigned(term).kind)) continue;
      const others = terms.toSpliced(k, 1);
      const better = steadyExponential(term, others) ?? steadyRoot(term, others);
      hasChanged ||= better !== undefined;
      if (better) return better;
    }
    return same;
  });
  const equations = rightHandSides(model).map(steady);
  const definitions = [...expandDefinitions(model.definitions)].map(([name, value]) => ({ name, value: steady(value) }));
  return hasChanged ? { ...model, equations, definitions } : model;
}
