// The R0 that a model has of its own, held against the derived one.
import { Fraction } from '../../algebra/fraction.js';
import { unlessUndefined } from '../../algebra/rational.js';
import type { SymbolicSystem } from '../../equilibria/symbolic/system.js';
import type { Threshold } from '../../equilibria/symbolic/writer.js';
import { symbol } from '../../expression/build.js';
import { evaluate } from '../../expression/evaluate.js';
import type { Expression } from '../../expression/tree.js';
import { POSITIVE } from '../../prove/signs/signs.js';
import { seededRandom } from '../../support/random.js';
import type { AuthorsNumber } from '../findings.js';
import type { Radius } from './spectral-radius.js';

const USUAL_NAME = /^R_?(?:0|o|zero|naught|nought)$/;
const SAMPLES = 12;
const TOLERANCE = 1e-9;

/** The name of a definition that starts with R and equals the radius. */
export function authorsName(system: SymbolicSystem, { form, value, order }: Radius): string | undefined {
  const derived = order === 1 && value ? value : system.fraction(form);
  const isEqual = (own?: Fraction): boolean =>
    own !== undefined &&
    (derived?.equals(own) === true || (order > 1 && value?.equals(system.ring.reduce(own.power(order))) === true));
  return system.model.definitions.find(({ name }) => name.startsWith('R') && isEqual(system.fraction(symbol(name))))?.name;
}

/** Pairs of values at seeded points. Parameters stay below 1, so that fractions such as 1 - p are positive. */
function sampled(system: SymbolicSystem, formulas: readonly Expression[]): number[][] {
  const random = seededRandom(SAMPLES);
  const whole = formulas.map((formula) => system.restricted(formula, []));
  return Array.from({ length: SAMPLES }, () => new Map(system.model.parameters.map((name) => [name, random() ** 2])))
    .map((point) => whole.map((formula) => evaluate(formula, point)))
    .filter((values) => values.every((value) => Number.isFinite(value) && value > 0));
}

/**
 * Undefined where the model has no R0 in its parameters, or one that was not shown to differ. A difference is shown by a
 * point, and a relation between the two is proved.
 */
export function differingNumber(
  system: SymbolicSystem,
  derived: Expression,
  threshold?: Pick<Threshold, 'value'>,
): AuthorsNumber | undefined {
  const { model } = system;
  const name = [...model.definitions.map((definition) => definition.name), ...model.parameters].find((own) =>
    USUAL_NAME.test(own),
  );
  const pairs = name === undefined ? [] : sampled(system, [symbol(name), derived]);
  if (name === undefined || pairs.every(([own, other]) => Math.abs(own - other) <= TOLERANCE * other)) return undefined;
  const [own, other] = [system.fraction(symbol(name)), system.fraction(derived)];
  const isSquare = (a?: Fraction, b?: Fraction): boolean =>
    a !== undefined && b !== undefined && system.ring.reduce(b.power(2)).equals(a);
  if (isSquare(own, other)) return { name, relation: 'square' };
  if (isSquare(other, own)) return { name, relation: 'square root' };
  const ratio =
    own && threshold && unlessUndefined(() => own.subtract(Fraction.ONE).divide(threshold.value.subtract(Fraction.ONE)));
  return { name, relation: ratio && system.prover().signs(ratio) === POSITIVE ? 'same threshold' : 'other' };
}
