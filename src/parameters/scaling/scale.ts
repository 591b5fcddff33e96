import { Fraction } from '../../algebra/fraction.js';
import { rowReduce } from '../../algebra/matrix.js';
import { Rational } from '../../algebra/rational.js';
import { FreshNames } from '../../equilibria/symbolic/names.js';
import { ONE, call, divide, multiply, power, product, rebuild, substitute, subtract, symbol } from '../../expression/build.js';
import { Compactor } from '../../expression/compact.js';
import { evaluate } from '../../expression/evaluate.js';
import { Ring } from '../../expression/ring.js';
import { type Definition, type Expression, symbolsOf } from '../../expression/tree.js';
import { type Model, rightHandSides } from '../../model/model.js';
import { Budget, unlessLimited } from '../../support/budget.js';
import { InputError } from '../../support/errors.js';
import { seededRandom } from '../../support/random.js';
import { WORK } from '../../support/tuning.js';
import { scalingSymmetries } from './symmetries.js';

const ORDERS_TRIED = 300;
/** Against a whole exponent of 1. */
const COST_OF_A_ROOT = 6;
const GREEK = [
  'alpha',
  'beta',
  'gamma',
  'delta',
  'eta',
  'theta',
  'kappa',
  'mu',
  'nu',
  'rho',
  'sigma',
  'phi',
  'chi',
  'psi',
  'omega',
  'epsilon',
  'zeta',
  'xi',
];
const HALF = Rational.of(1, 2);

export interface Scaling {
  /** Each old state, and the old time, in the new ones: N = K*n. */
  readonly oldStates: readonly Definition[];
  readonly oldTime: Definition;
  /** Each new parameter in the old ones. One that has no dimension stands for itself. */
  readonly parameters: readonly Definition[];
  readonly states: readonly string[];
  readonly time: string;
  readonly equations: readonly Expression[];
  /** What the exponents divide by, which must not be 0. */
  readonly divisors: readonly Expression[];
  /** How substituting back gave the model's equations: as an identity, or at sample points where functions hide it. */
  readonly checked: 'exactly' | 'numerically';
}

/** The parameters that serve as units, and for each of them the exponent that every name takes. */
interface Units {
  readonly columns: readonly number[];
  readonly exponents: readonly (readonly Fraction[])[];
}

/** Tries several sets of positive parameters as units, for the smallest whole exponents. */
function chooseUnits(symmetries: readonly Fraction[][], candidates: readonly number[], count: number, budget: Budget): Units {
  const others = Array.from({ length: count }, (_, j) => j).filter((j) => !candidates.includes(j));
  const inOrder = (order: readonly number[], allowance: Budget): Units => {
    const all = [...order, ...others];
    const { rows, pivots } = rowReduce(
      symmetries.map((row) => all.map((j) => row[j])),
      allowance,
    );
    const columns = pivots.filter((pivot) => pivot < order.length).map((pivot) => all[pivot]);
    return { columns, exponents: columns.map((_, k) => all.map((_name, j) => rows[k][all.indexOf(j)])) };
  };
  const costOf = (exponent: Fraction): number =>
    exponent.constant?.isInteger ? Math.abs(exponent.constant.toNumber()) : COST_OF_A_ROOT + 2 * exponent.poles.length;
  const cost = ({ exponents }: Units): number =>
    exponents.reduce((total, row) => row.reduce((sum, e, j) => sum + costOf(e) * (others.includes(j) ? 1.5 : 1), total), 0);
  const [random, search] = [seededRandom(count), budget.part(WORK.parameters.scalingSearch)];
  let best = inOrder(candidates, budget);
  for (let attempt = 0; attempt < ORDERS_TRIED; attempt++) {
    // Most of the best set so far stays in front.
    const ranked = candidates
      .map((j) => ({ j, rank: random() - (best.columns.includes(j) ? 0.6 : 0) }))
      .sort((a, b) => a.rank - b.rank);
    const other = unlessLimited(() =>
      inOrder(
        ranked.map(({ j }) => j),
        search,
      ),
    );
    if (!other) break;
    if (cost(other) < cost(best)) best = other;
  }
  return best;
}

/** `leading` times a product of powers, as a quotient with positive exponents. */
function monomial(
  leading: Expression,
  powers: readonly (readonly [string, Fraction])[],
  compactor: Compactor,
  isLeadingLast = false,
): Expression {
  const raised = (name: string, exponent: Fraction): Expression =>
    exponent.constant?.equals(HALF) ? call('sqrt', symbol(name)) : power(symbol(name), compactor.expression(exponent));
  const isBelow = (exponent: Fraction): boolean => exponent.numerator.coefficients.every((c) => c < 0n);
  const above = powers.filter(([, e]) => !isBelow(e)).map(([name, e]) => raised(name, e));
  const below = powers.filter(([, e]) => !e.isZero && isBelow(e)).map(([name, e]) => raised(name, e.negate()));
  return divide(product(isLeadingLast ? [...above, leading] : [leading, ...above]), product(below));
}

function howChecked(gaps: readonly Expression[], originals: readonly Expression[], ring: Ring): Scaling['checked'] {
  if (unlessLimited(() => gaps.every((gap) => ring.fraction(gap).isZero))) return 'exactly';
  const [random, names] = [seededRandom(1), [...symbolsOf(gaps)]];
  for (let sample = 0; sample < 20; sample++) {
    const values = new Map(names.map((name) => [name, 0.5 + random()]));
    if (gaps.some((gap, i) => Math.abs(evaluate(gap, values)) > 1e-8 * (1 + Math.abs(evaluate(originals[i], values))))) {
      throw new Error('the dimensionless form did not give the model back');
    }
  }
  return 'numerically';
}

/** A dimensionless form with as few parameters as scaling allows. */
export function scaleModel(model: Model): Scaling {
  if (model.states.length === 0) throw new InputError('the model has no differential equation to scale');
  const rhs = rightHandSides(model);
  const used = symbolsOf(rhs);
  const isConstant = (name: string): boolean => name === 'pi' && !model.scenarios.get('default')?.parameters.has(name);
  const parameters = model.parameters.filter((name) => used.has(name) && !isConstant(name));
  const names = [...parameters, ...model.states, model.time];
  const ring = new Ring([], { isPositive: (name) => !model.real.has(name), budget: new Budget(WORK.parameters.scaling) });
  const candidates = [...parameters.keys()].filter((j) => !model.real.has(parameters[j]));
  const { columns, exponents } = chooseUnits(scalingSymmetries(model, names, ring), candidates, names.length, ring.budget);
  const compactor = new Compactor(ring);
  const unitOf = (name: string, sign = Fraction.ONE): [string, Fraction][] =>
    columns.map((j, k) => [names[j], exponents[k][names.indexOf(name)].multiply(sign)]);
  const fresh = new FreshNames(model);
  const renamed = (name: string, ...wishes: string[]): string =>
    unitOf(name).every(([, e]) => e.isZero) ? name : fresh.single(...wishes, `${name}_hat`);
  const time = renamed(model.time, 'tau', 't', 's');
  const letters = (i: number): string[] =>
    model.states.length <= 3 && model.states.every((state) => state.length === 1) ? ['uvw'[i], 'XYZ'[i]] : [];
  const states = model.states.map((state, i) => renamed(state, state[0].toLowerCase() + state.slice(1), ...letters(i)));
  const kept = parameters.filter((_, j) => !columns.includes(j));
  const pairs = [
    ...kept.map((name) => [name, renamed(name, ...GREEK)]),
    ...model.states.map((state, i) => [state, states[i]]),
    [model.time, time],
  ];
  const forward = new Map([
    ...columns.map((j) => [names[j], ONE] as const),
    ...pairs.map(([old, name]) => [old, symbol(name)] as const),
  ]);
  const equations = rhs.map((f) => substitute(f, forward, rebuild));
  const inOld = new Map(pairs.map(([old, name]) => [name, monomial(symbol(old), unitOf(old, Fraction.of(-1n)), compactor)]));
  const unit = (name: string): Expression => monomial(ONE, unitOf(name), compactor);
  const gaps = equations.map((f, i) =>
    subtract(divide(multiply(unit(model.states[i]), substitute(f, inOld)), unit(model.time)), rhs[i]),
  );
  const inNew = (old: string, name: string): Definition => ({
    name: old,
    value: monomial(symbol(name), unitOf(old), compactor, true),
  });
  const divisors = new Map(
    exponents
      .flat()
      .flatMap(({ poles }) => poles.flatMap(({ base }) => (ring.isPositive(base) ? [] : [[base.key, base] as const]))),
  );
  return {
    oldStates: model.states.map((state, i) => inNew(state, states[i])),
    oldTime: inNew(model.time, time),
    parameters: pairs.slice(0, kept.length).map(([, name]) => ({ name, value: inOld.get(name) as Expression })),
    states,
    time,
    equations,
    divisors: [...divisors.values()].map((base) => compactor.expression(base)),
    checked: howChecked(gaps, rhs, ring),
  };
}
