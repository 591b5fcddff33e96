import { ONE, ZERO, isZero, numberValue, subtract } from '../../expression/build.js';
import { chainRule } from '../../expression/derivative.js';
import { FUNCTIONS } from '../../expression/functions.js';
import { type Expression, folding, symbolsOf } from '../../expression/tree.js';

/**
 * A derivative near a point, or how it fails to be continuous there: it jumps (`kink`), it grows more slowly than one over
 * the distance in its one state (`steep`, as for sqrt(x) at 0), or nothing is known (`broken`).
 */
type Slope = Expression | 'kink' | 'steep' | 'broken';

type SignOracle = (expression: Expression) => number | undefined;

const isSmooth = (slope: Slope): slope is Expression => typeof slope !== 'string';

const worstOf = (slopes: readonly Slope[]): Slope =>
  (['broken', 'steep', 'kink'] as const).find((kind) => slopes.includes(kind))!;

function differentiatorAt(state: string, states: ReadonlySet<string>, signAt: SignOracle): (root: Expression) => Slope {
  const hasOneState = (node: Expression): boolean => [...symbolsOf(node)].every((name) => name === state || !states.has(name));

  /** Whether it is zero wherever this state has its present value, whatever the others are. */
  const vanishesWithState = (node: Expression): boolean => {
    if (hasOneState(node)) return signAt(node) === 0;
    if (node.kind === 'product') return node.factors.some(vanishesWithState);
    if (node.kind === 'sum') return node.terms.every(vanishesWithState);
    if (node.kind === 'negation') return vanishesWithState(node.operand);
    return node.kind === 'quotient' && vanishesWithState(node.numerator);
  };

  /** A factor that vanishes tames a rough one, as in x*abs(x) and x*sqrt(x), but not in y*sqrt(x). */
  const ofProduct = (node: Expression, factors: readonly Expression[], slopes: readonly Slope[]): Slope => {
    const isTamed = (slope: Slope, i: number): boolean =>
      slope !== 'broken' &&
      factors.some(
        (other, k) => k !== i && signAt(other) === 0 && (slope === 'kink' || (slopes[k] !== 'steep' && vanishesWithState(other))),
      );
    const tamed = slopes.map((slope, i) => (isSmooth(slope) || !isTamed(slope, i) ? slope : ZERO));
    return tamed.every(isSmooth) ? chainRule(node, tamed) : worstOf(tamed);
  };

  const ofPowerAtZero = (base: Expression, exponent: Expression | undefined, slope: Slope): Slope => {
    if (slope === 'steep' || slope === 'broken') return 'broken';
    const excess = exponent ? signAt(subtract(exponent, ONE)) : -1;
    if (excess === 1) return ZERO;
    return excess === -1 && hasOneState(base) && (!exponent || signAt(exponent) === 1) ? 'steep' : 'broken';
  };

  return folding<Slope>((node, slopes) => {
    if (node.kind === 'symbol') return node.name === state ? ONE : ZERO;
    if (slopes.every((slope) => isSmooth(slope) && isZero(slope))) return ZERO;
    if (node.kind === 'product') return ofProduct(node, node.factors, slopes);
    if (node.kind === 'quotient' && !isSmooth(slopes[1])) return ofProduct(node, [node.numerator, node.denominator], slopes);
    if (node.kind === 'power' && signAt(node.base) === 0 && !(isSmooth(slopes[0]) && numberValue(node.exponent)?.isInteger)) {
      return isSmooth(slopes[1]) && isZero(slopes[1]) ? ofPowerAtZero(node.base, node.exponent, slopes[0]) : 'broken';
    }
    if (node.kind === 'call') {
      const { name, args } = node;
      if (name === 'sqrt' && signAt(args[0]) === 0) return ofPowerAtZero(args[0], undefined, slopes[0]);
      if (name === 'ifelse') return isSmooth(slopes[0]) ? slopes[signAt(args[0]) === 0 ? 2 : 1] : 'broken';
      const gap = FUNCTIONS[name].breaks?.(args);
      const side = gap && signAt(gap);
      if (side === 0) return name === 'abs' || name === 'min' || name === 'max' ? worstOf([...slopes, 'kink']) : 'broken';
      if (side && (name === 'min' || name === 'max')) return slopes[side > 0 === (name === 'max') ? 0 : 1];
    }
    return slopes.every(isSmooth) ? chainRule(node, slopes) : worstOf(slopes);
  });
}

/**
 * Formulas for the Jacobian that have the right value at one point, given the signs of expressions there.
 * Undefined where the rates are not evidently continuously differentiable at it.
 */
export function localJacobian(
  rates: readonly Expression[],
  states: readonly string[],
  signAt: SignOracle,
): Expression[][] | undefined {
  const columns = states.map((state) => differentiatorAt(state, new Set(states), signAt));
  const rows = rates.map((rate) => columns.map((slopeOf) => slopeOf(rate)));
  return rows.every((row): row is Expression[] => row.every(isSmooth)) ? rows : undefined;
}
