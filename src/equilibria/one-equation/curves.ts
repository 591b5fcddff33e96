// Turns equations in positive unknowns, at given values, into a curve and one equation along it, in forms that intervals
// can enclose. Several are offered in turn, since one may lose solutions or prove too coarse where another does not.
import type { Polynomial } from '../../algebra/polynomial.js';
import { ZERO, add, isZero, multiply, subtract, symbol } from '../../expression/build.js';
import type { Ring } from '../../expression/ring.js';
import { type Expression, childrenOf, folding, nodesOf, sameExpression, symbolsOf, withChildren } from '../../expression/tree.js';
import { type Atom, replacer, vanishing } from '../../prove/atoms.js';
import { NEGATIVE, NOUGHT, POSITIVE, type Signs } from '../../prove/signs/signs.js';
import { type Coordinates, Locus, type Subject } from '../locus.js';
import { reductionsOf } from './reduction.js';
import { Seals } from './sealing.js';

/** The name, of either sign, for the argument of a function of several unknowns. */
const ARGUMENT = '#argument';

/** The solutions are the points at which the residual vanishes and the needs hold. */
export interface ReducedCurve {
  /** For all unknowns, in the residual's unknown. */
  readonly coordinates: Coordinates;
  readonly needs: readonly Atom[];
  /** Absent where the coordinates are constants. */
  readonly residual?: {
    readonly forms: readonly Expression[];
    readonly unknown: string;
    readonly isPositive: boolean;
    readonly signAtZero?: number;
  };
}

/** The positive solutions of equations in some of the subject's states. */
export const solutionsOf = (subject: Subject, states: readonly string[], equations: readonly Expression[]): Locus =>
  new Locus({ ...subject, model: { ...subject.model, states } }, { atoms: equations.map(vanishing) });

/** The signs that a formula evidently has, wherever it has a value and the unknowns are positive. Undefined if it has none. */
export function evidentSignsOf(locus: Locus, formula: Expression): Signs | undefined {
  const fraction = locus.fraction(formula);
  return fraction && locus.prover([]).plainSigns(fraction);
}

/** Horner's form, which keeps the sign of the leading term far out. */
function nested(ring: Ring, p: Polynomial, order: readonly number[]): Expression {
  const variable = order.find((v) => p.degree(v) > 0);
  if (variable === undefined) return ring.expression(p);
  const parts = p.coefficientsIn(variable).map((c) => nested(ring, c, order));
  return parts.reduceRight((inner, c) => add(c, multiply(ring.variableExpression(variable), inner)));
}

function signAtZeroOf(plain: Locus, formula: Expression, unknown: string): number | undefined {
  const signs = evidentSignsOf(plain, replacer(new Map([[unknown, ZERO]]))(formula));
  return { [NEGATIVE]: -1, [NOUGHT]: 0, [POSITIVE]: 1 }[signs ?? 0];
}

function* curvesBy(
  plain: Locus,
  locus: Locus,
  open: (formula: Expression) => Expression,
  kept?: string,
): Generator<ReducedCurve> {
  const { ring } = locus;
  for (const { isComplete, coordinates, needs, residual } of reductionsOf(locus, kept)) {
    if (!isComplete || coordinates.size + (residual ? 1 : 0) < locus.unknowns.length) continue;
    const curve = {
      coordinates: new Map(plain.unknowns.map((state) => [state, open(coordinates.get(state) ?? symbol(state))])),
      needs: needs.map(({ value, signs }) => ({ value: open(replacer(coordinates)(value)), signs })),
    };
    if (!residual) {
      yield curve;
      continue;
    }
    const { state: unknown, equation } = residual;
    const orders = [equation.variables, equation.variables.toReversed()];
    const forms = orders.map((order) => open(nested(ring, equation, order)));
    const isPositive = unknown !== ARGUMENT;
    yield {
      ...curve,
      residual: { forms, unknown, isPositive, signAtZero: isPositive ? signAtZeroOf(plain, forms[0], unknown) : undefined },
    };
  }
}

function* sealedCurves(plain: Locus, equations: readonly Expression[], states: readonly string[], kept: readonly string[]) {
  const seals = new Seals(states, (term) => evidentSignsOf(plain, term) === POSITIVE);
  const locus = solutionsOf(plain.subject, states, equations.map(seals.seal));
  for (const state of kept) yield* curvesBy(plain, locus, seals.open, state);
}

/** The arguments of functions, and the bases of powers, in which several unknowns meet. */
function sharedArguments(equations: readonly Expression[], states: readonly string[]): Expression[] {
  const all = [...nodesOf(equations)]
    .flatMap((node) => (node.kind === 'call' || node.kind === 'power' ? childrenOf(node).slice(0, 1) : []))
    .filter((argument) => states.filter((state) => symbolsOf(argument).has(state)).length > 1);
  return all.filter((argument, i) => all.findIndex((other) => sameExpression(other, argument)) === i);
}

/** Each of these holds all solutions of the locus, whose atoms are equations that do not call `ifelse`. */
export function* curvesThrough(plain: Locus): Generator<ReducedCurve> {
  const { unknowns } = plain;
  const equations = plain.atoms.map(({ value }) => value).filter((value) => !isZero(value));
  yield* sealedCurves(plain, equations, unknowns, unknowns);
  // Where x = S(a*x - b*y), both x and y are explicit in the argument of S, however steep S is.
  for (const argument of sharedArguments(equations, unknowns)) {
    const named = folding<Expression>((node, children) =>
      sameExpression(node, argument) ? symbol(ARGUMENT)
      : children.length > 0 ? withChildren(node, children)
      : node,
    );
    yield* sealedCurves(
      plain,
      [...equations.map(named), subtract(symbol(ARGUMENT), argument)],
      [...unknowns, ARGUMENT],
      [ARGUMENT],
    );
  }
  yield* curvesBy(plain, plain, (formula) => formula);
  if (unknowns.length !== 1) return;
  // One equation as it was written, which may be a product of several that can each vanish.
  const [unknown] = unknowns;
  const forms = equations.filter((formula) => evidentSignsOf(plain, formula) !== NOUGHT);
  if (forms.length !== 1) return;
  const residual = { forms, unknown, isPositive: true, signAtZero: signAtZeroOf(plain, forms[0], unknown) };
  yield { coordinates: new Map([[unknown, symbol(unknown)]]), needs: [], residual };
}
