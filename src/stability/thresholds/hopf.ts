// Hopf bifurcations by Liu's criterion (1994): a polynomial of degree n has a simple imaginary pair, and its other roots decay,
// iff its Hurwitz determinant of order n - 1 is 0 while the earlier ones and the constant term are positive. The pair crosses at
// non-zero speed iff that determinant does.
import { type Arithmetic, fractions } from '../../algebra/arithmetic.js';
import { balanced } from '../../equilibria/symbolic/writer.js';
import { NEGATIVE, POSITIVE, isStrict } from '../../prove/signs/signs.js';
import { WORK } from '../../support/tuning.js';
import { upTo } from '../../support/up-to.js';
import type { CharacteristicFactor, Linearisation } from '../findings.js';
import { hurwitzDeterminants } from '../hurwitz.js';
import { EXPRESSIONS } from '../symbolic/named-polynomial.js';
import { ZeroCrossing } from './crossing.js';
import type { HopfTheorem } from './findings.js';
import { LARGEST_BLOCK, type SmoothFamily, positive } from './site.js';

function liu<T>(ring: Arithmetic<T>, coefficients: readonly T[]): { vanishing: T; positives: T[] } {
  const [degree, determinant] = [coefficients.length - 1, hurwitzDeterminants(ring, coefficients)];
  return { vanishing: determinant(degree - 1), positives: [...upTo(degree - 2).map(determinant), coefficients[degree]] };
}

const namesAt = ({ context, system }: SmoothFamily): string[] => {
  const names = context.names.copy(system.model);
  return [names.single('Delta', 'H'), names.single('Delta_p', 'H_p')];
};

/** Where the threshold is short, and has a closed form or the user's parameter in it. */
function inClosedForm(family: SmoothFamily, block: readonly number[]): HopfTheorem | undefined {
  const { ring, prover, context, system, blocks } = family;
  const coefficients = block.length <= LARGEST_BLOCK ? family.tried(() => family.polynomial(block)) : undefined;
  if (!coefficients || coefficients.length < 3 || block.length + 1 - coefficients.length > context.laws.length) return undefined;
  const { vanishing, positives } = liu(fractions(ring.budget), coefficients);
  if (isStrict(prover.termSigns(vanishing))) return undefined;
  if (context.parameter === undefined && !family.isSolvable(vanishing)) return undefined;
  const crossing = ZeroCrossing.of(family, vanishing.negate());
  const variation = crossing?.variation();
  if (!crossing || !variation || (!variation.critical && variation.parameter !== context.parameter)) return undefined;

  const decay = family.decay(blocks.filter((other) => other !== block));
  const needed = [...positives.map(positive), ...(decay ?? [])];
  const provided = family.hypotheses(crossing.judge, needed);
  const judge = crossing.judge.given(needed);
  if (!provided || provided === 'impossible') return undefined;

  const isWanted = context.withProofs === true || !variation.isSimple;
  const speed = isWanted && variation.speed ? crossing.simplest(variation.speed.negate()) : undefined;
  const found = speed && family.tried(() => judge.find(speed));
  const [determinant, slope] = namesAt(family);
  const [, a1, a2, a3] = coefficients;
  const frequency =
    context.withProofs ? family.tried(() => crossing.simplest(coefficients.length === 5 ? a3.divide(a1) : a2)) : undefined;
  return {
    kind: 'hopf',
    at: family.name,
    equation: crossing.equation,
    parameter: variation.parameter,
    critical: variation.critical,
    provided,
    areOthersPlaced: decay !== undefined,
    where: [],
    states: block.map((state) => system.model.states[state]),
    degree: coefficients.length - 1,
    unstable: crossing.above,
    determinant: family.coefficient(determinant, crossing.quantity.negate()),
    speed: speed ? family.coefficient(slope, speed, found) : { name: slope },
    isTransversal: variation.isSimple || isStrict(found?.signs ?? 0),
    mayBeEmpty: !family.hasPoints(judge),
    frequencySquared: frequency && family.shown(frequency),
  };
}

/** For a user who names the parameter: the criterion in the names of the polynomial's coefficients, where no more can be said. */
function byNames(
  family: SmoothFamily,
  { states, coefficients }: CharacteristicFactor,
  isAlone: boolean,
): HopfTheorem | undefined {
  const { parameter } = family.context;
  const degree = coefficients.length - 1;
  if (parameter === undefined || degree > LARGEST_BLOCK) return undefined;
  const { vanishing, positives } = liu(EXPRESSIONS, coefficients);
  const [determinant, slope] = namesAt(family);
  return {
    kind: 'hopf',
    at: family.name,
    equation: { ...balanced(vanishing, POSITIVE), relation: '=' },
    parameter,
    provided: positives.map((value) => balanced(value, POSITIVE)),
    areOthersPlaced: isAlone,
    where: [],
    states,
    degree,
    unstable: balanced(vanishing, NEGATIVE),
    determinant: { name: determinant, value: vanishing },
    speed: { name: slope },
    isTransversal: false,
  };
}

export function hopf(family: SmoothFamily, block: readonly number[], { factors }: Linearisation): HopfTheorem | undefined {
  const states = block.map((state) => family.system.model.states[state]);
  const factor = factors.find((each) => each.coefficients.length > 2 && `${each.states}` === `${states}`);
  const test = factor?.coefficients.length === 3 ? factor.tests[0] : factor?.tests.at(-1);
  if (!factor || (test?.outcome !== 'open' && test?.outcome !== 'implied')) return undefined;
  return (
    family.tried(() => inClosedForm(family, block), WORK.thresholds.hopfValue) ?? byNames(family, factor, factors.length === 1)
  );
}
