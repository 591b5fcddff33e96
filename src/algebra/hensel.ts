// Multivariate factoring by Hensel lifting (Musser; Wang). The polynomial is made monic first, so every correction
// to a true factor is a polynomial over the integers, and a division that is not exact exposes a false one at once.
import type { Budget } from '../support/budget.js';
import { LimitError } from '../support/errors.js';
import { seededRandom } from '../support/random.js';
import { contentIn, dense } from './gcd.js';
import { gcdInteger } from './integer.js';
import { Polynomial } from './polynomial.js';
import { exactQuotient, leadingIn, pseudoRemainder } from './resultant.js';
import { factorUnivariate, subsets } from './univariate/factor.js';

const IMAGES_COMPARED = 3;
const MOST_POINTS = 200;
const LARGE_VALUE = 500;

interface Image {
  readonly point: ReadonlyMap<number, bigint>;
  readonly factors: readonly bigint[][];
}

/** Of a few square-free images of full degree, the one with the fewest factors. */
function bestImage(p: Polynomial, main: number, budget?: Budget): Image {
  const random = seededRandom(p.length);
  const images: Image[] = [];
  for (let attempt = 0; attempt < MOST_POINTS && images.length < IMAGES_COMPARED; attempt++) {
    // Large values seldom split an irreducible polynomial, while small ones keep the lifting sparse.
    const draw = (): bigint => BigInt(Math.round((2 * random() - 1) * (attempt === 0 ? LARGE_VALUE : attempt / 2 + 0.5)));
    const point = new Map(p.variables.filter((v) => v !== main).map((v) => [v, draw()]));
    let image = p;
    for (const [variable, value] of point) image = image.substitute(variable, Polynomial.constant(value));
    if (image.degree(main) < p.degree(main)) continue;
    const factors = factorUnivariate(dense(image), budget);
    if (factors.some(({ power }) => power > 1)) continue;
    images.push({ point, factors: factors.map(({ factor }) => factor) });
    if (factors.length === 1) break;
  }
  if (images.length === 0) throw new LimitError('a polynomial could not be factored');
  const cost = ({ point, factors }: Image): number =>
    factors.length + [...point.values()].filter((value) => value !== 0n).length / (point.size + 1);
  return images.reduce((best, image) => (cost(image) < cost(best) ? image : best));
}

/** t and the integer r with t*h = r modulo g, for coprime polynomials in one variable, g being monic. */
function scaledInverse(h: Polynomial, g: Polynomial, main: number): { t: Polynomial; r: Polynomial } {
  let [a, b] = [
    { r: g, t: Polynomial.ZERO },
    { r: pseudoRemainder(h, g, main), t: Polynomial.ONE },
  ];
  while (!b.r.isConstant) {
    const lead = b.r.leadingCoefficient;
    while (a.r.degree(main) >= b.r.degree(main)) {
      const step = Polynomial.variable(main, a.r.degree(main) - b.r.degree(main)).scale(a.r.leadingCoefficient);
      a = { r: a.r.scale(lead).subtract(b.r.multiply(step)), t: a.t.scale(lead).subtract(b.t.multiply(step)) };
    }
    const common = gcdInteger(a.r.content(), a.t.content());
    [a, b] = [b, { r: a.r.unscale(common), t: a.t.unscale(common) }];
  }
  return b;
}

/** The factor of a monic polynomial that is g0 where all other variables vanish. `layers` are its parts by their degree in those. */
function liftFactor(layers: readonly Polynomial[], g0: Polynomial, main: number, budget?: Budget): Polynomial | undefined {
  const h0 = exactQuotient(layers[0], g0);
  const { t, r } = scaledInverse(h0, g0, main);
  const [g, h] = [[g0], [h0]];
  for (let k = 1; k < layers.length; k++) {
    let error = layers[k];
    for (let i = 1; i < k; i++) error = error.subtract(g[i].multiply(h[k - i], budget));
    const step = pseudoRemainder(error.multiply(t, budget), g0, main, budget).divide(r, budget);
    if (!step) return undefined;
    g.push(step);
    h.push(exactQuotient(error.subtract(step.multiply(h0, budget)), g0, budget));
  }
  return Polynomial.sum(g);
}

/** A proper factor of a square-free polynomial whose factors all have every variable, or undefined where it is irreducible. */
export function splitByLifting(p: Polynomial, budget?: Budget): Polynomial | undefined {
  // Making p monic multiplies it by a power of its leading coefficient.
  const growth = (variable: number): number => (leadingIn(p, variable).length + 0.5) ** (p.degree(variable) - 1);
  const main = p.variables.reduce((best, variable) => (growth(variable) < growth(best) ? variable : best));
  const { point, factors } = bestImage(p, main, budget);
  if (factors.length === 1) return undefined;
  const shifted = (q: Polynomial, direction: bigint): Polynomial =>
    [...point].reduce(
      (r, [v, value]) => r.substitute(v, Polynomial.fromCoefficients(v, [direction * value, 1n]), undefined, budget),
      q,
    );
  const [x, lead] = [Polynomial.variable(main), leadingIn(p, main)];
  const monic = shifted(exactQuotient(p.substitute(main, x, lead, budget), lead, budget), 1n);
  const weights = monic.terms.map(({ powers }) =>
    powers.reduce((total, [v, exponent]) => (v === main ? total : total + exponent), 0),
  );
  const layers = Array.from({ length: weights.reduce((a, b) => Math.max(a, b)) + 1 }, (_, k) =>
    monic.filter((i) => weights[i] === k),
  );
  const leadThere = [...point].reduce((q, [v, value]) => q.substitute(v, Polynomial.constant(value)), lead);
  const starts = factors.map((f) => Polynomial.fromCoefficients(main, f).substitute(main, x, leadThere).primitive());
  for (let size = 1; 2 * size <= starts.length; size++) {
    for (const chosen of subsets(starts, size)) {
      const lifted = liftFactor(
        layers,
        chosen.reduce((a, b) => a.multiply(b)),
        main,
        budget,
      );
      if (!lifted || !monic.divide(lifted, budget)) continue;
      const multiple = shifted(lifted, -1n).substitute(main, x.multiply(lead), undefined, budget).primitive();
      return exactQuotient(multiple, contentIn(multiple, main, budget), budget);
    }
  }
  return undefined;
}
