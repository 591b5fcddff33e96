// The linearisation of a field at a place, with how far it can be trusted. Every analysis takes its Jacobian from here.
//
// Differentiating the formulas is not enough: at a kink the result has a value and is wrong, and for x*sqrt(x) at 0 it has
// none although the derivative exists. So each rate is split, from the leaves up, into a smooth formula and a rest
// (smoothness/germs.ts). A kink, a root or a power whose argument vanishes goes into the rest, of which only the order
// of vanishing is kept. If the rest is o(r), the Jacobian is that of the smooth formulas. If its derivatives tend to 0
// too, the field is C1. All that this needs to know of the place is signs, and a sign that the oracle cannot tell
// becomes a proviso.
import type { Matrix } from '../algebra/matrix.js';
import { ONE, ZERO } from '../expression/build.js';
import { differentiator } from '../expression/derivative.js';
import { FUNCTIONS } from '../expression/functions.js';
import { type Expression, nodesOf, sameExpression } from '../expression/tree.js';
import { NOUGHT } from '../prove/signs/signs.js';
import { isExact } from './smoothness/germ.js';
import { Germs } from './smoothness/germs.js';
import { Neighbourhood, type SignOracle } from './smoothness/neighbourhood.js';
import { marginsOf } from './smoothness/orders.js';
import { Provisos, type SignProviso } from './smoothness/provisos.js';

/**
 * `differentiable` is enough for eigenvalues off the imaginary axis to decide stability (Coddington and Levinson, 1955,
 * chapter 13). `C1` adds that the derivatives are continuous at the place. `smooth` means derivatives of every order,
 * which normal forms and centre manifolds need.
 */
export type Smoothness = 'no derivative' | 'not known' | 'differentiable' | 'C1' | 'smooth';

export interface LocalField {
  /** False where a rate is known to have no value, even if it has a limit. The rest is then about that limit. */
  readonly isDefined: boolean;
  readonly smoothness: Smoothness;
  /** Smooth formulas that agree with the rates at the place to first order, and all around it if the field is `smooth`. */
  readonly rates?: readonly Expression[];
  /** Their derivatives. Both are present where the field is differentiable. */
  readonly jacobian?: Matrix<Expression>;
  /** All of the above holds at those points of the place that meet these, and at which the rates have values. */
  readonly provisos: readonly SignProviso[];
}

export interface LinearisationOptions {
  /** The smoothness that is worth a proviso on exponents: for y*x^n at the origin, `C1` takes n > 1. */
  readonly wanted?: 'differentiable' | 'C1';
  /** Whether provisos are known to contradict what holds at the place, when they are taken together. */
  readonly areExcluded?: (provisos: readonly SignProviso[]) => boolean;
}

export const isC1 = ({ smoothness }: Pick<LocalField, 'smoothness'>): boolean => smoothness === 'C1' || smoothness === 'smooth';

function classify(
  rates: readonly Expression[],
  states: readonly string[],
  oracle: SignOracle,
  { wanted = 'differentiable', areExcluded = () => false }: LinearisationOptions,
): Omit<LocalField, 'jacobian'> {
  const near = new Neighbourhood(states, oracle);
  const provisos = new Provisos(near, areExcluded);
  const splitter = new Germs(near, provisos);
  const germs = rates.map((rate) => splitter.of(rate));
  const known = { isDefined: germs.every(({ isDefined }) => isDefined), provisos: provisos.list };
  const ofRests = germs.flatMap(({ rest }) => marginsOf(rest, ONE));
  const ofSlopes = germs.flatMap(({ slopes }) => marginsOf(slopes, ZERO));
  if (!provisos.supposeAll(ofRests))
    return { ...known, smoothness: germs.some(({ isSharp }) => isSharp) ? 'no derivative' : 'not known' };
  const areSlopesContinuous = wanted === 'C1' ? provisos.supposeAll(ofSlopes) : provisos.areMet(ofSlopes);
  return {
    ...known,
    rates: germs.map(({ smooth }) => smooth),
    smoothness:
      germs.every(isExact) ? 'smooth'
      : areSlopesContinuous ? 'C1'
      : 'differentiable',
  };
}

/** The oracle for the part of the place where this gap is 0. */
function onKink(oracle: SignOracle, gap: Expression): SignOracle {
  return {
    signs: (expression) => (sameExpression(expression, gap) ? NOUGHT : oracle.signs(expression)),
    vanishes: (expression) =>
      sameExpression(expression, gap) || (oracle.vanishes?.(expression) ?? oracle.signs(expression) === NOUGHT),
    isNonNegative: (state) => oracle.isNonNegative(state),
  };
}

export function linearisationAt(
  rates: readonly Expression[],
  states: readonly string[],
  oracle: SignOracle,
  options: LinearisationOptions = {},
): LocalField {
  const field = classify(rates, states, oracle, options);
  if (!field.rates) return field;
  // A kink that is tamed wherever it is met, as in x*abs(x), need not be avoided, and the usual formulas hold on it.
  const isNeeded = ({ value, about }: SignProviso): boolean => {
    if (about !== 'kink') return true;
    const there = classify(rates, states, onKink(oracle, value), {});
    return !isC1(there) || there.provisos.some((other) => !field.provisos.some((own) => sameExpression(own.value, other.value)));
  };
  const provisos = field.provisos.filter(isNeeded);
  const columns = states.map(differentiator);
  return {
    ...field,
    provisos,
    smoothness: provisos.length < field.provisos.length && isC1(field) ? 'C1' : field.smoothness,
    jacobian: field.rates.map((rate) => columns.map((slopeOf) => slopeOf(rate))),
  };
}

/** The Jacobian's formulas, if the field has a value and a derivative without any proviso. */
export const certainJacobian = ({ isDefined, provisos, jacobian }: LocalField): Matrix<Expression> | undefined =>
  isDefined && provisos.length === 0 ? jacobian : undefined;

/**
 * For callers that compile the rates' derivatives to use them at many points. Where those are finite and none of these
 * expressions is 0, they are the Jacobian. Elsewhere `linearisationAt` has to be asked.
 */
export const breaksOf = (rates: readonly Expression[]): Expression[] =>
  [...nodesOf(rates)].flatMap((node) => {
    if (node.kind !== 'call') return [];
    const [first] = node.args;
    const isComparison = first.kind === 'call' && (first.name === 'less' || first.name === 'equal');
    if (node.name === 'atan2' || (node.name === 'ifelse' && !isComparison)) return [first];
    return FUNCTIONS[node.name].breaks?.(node.args) ?? [];
  });
