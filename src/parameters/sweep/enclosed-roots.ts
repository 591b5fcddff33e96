// The real roots of a polynomial whose coefficients are enclosures. It is monotonic between the roots of its derivative, so
// definite signs there prove how many roots it has.
import { Enclosure } from '../../numerics/enclosure.js';
import { newton } from '../../numerics/newton.js';

/** Enough for bisection alone to narrow a wide bracket. */
const MOST_STEPS = 200;

/** Coefficients run from the constant term up. */
function valueAt(f: readonly Enclosure[], x: Enclosure): Enclosure {
  let total = f[f.length - 1];
  for (let k = f.length - 2; k >= 0; k--) total = total.multiply(x).add(f[k]);
  return total;
}

/** Newton's method, kept within a bracket. `sign` is that at the lower end. */
function approximateRoot(f: readonly Enclosure[], from: number, to: number, sign: number): number {
  let [low, high] = [from, to];
  let slope = 0;
  return newton<number, number, number>((from + to) / 2, {
    mostSteps: MOST_STEPS,
    // Horner's rule gives the slope along with the value.
    residual: (x) => {
      let value = 0;
      let derivative = 0;
      for (let k = f.length - 1; k >= 0; k--) {
        derivative = derivative * x + value;
        value = value * x + f[k].value;
      }
      slope = derivative;
      return value;
    },
    jacobian: () => slope,
    solve: (derivative, value) => value / derivative,
    move: (x, correction, value) => {
      if (value * sign > 0) low = x;
      else high = x;
      const next = x - correction;
      if (Math.abs(next - x) <= 1e-13 * Math.abs(x)) return { x: next, status: 'converged' };
      return { x: next > low && next < high ? next : (low + high) / 2, status: 'going' };
    },
  }).x;
}

function rootBetween(
  f: readonly Enclosure[],
  slopes: readonly Enclosure[],
  low: number,
  high: number,
  sign: number,
): Enclosure | undefined {
  const x = approximateRoot(f, low, high, sign);
  const { greatest: residual } = valueAt(f, Enclosure.exactly(x));
  const radius = (2 * residual) / Math.abs(valueAt(slopes, Enclosure.exactly(x)).value) + 2 * Number.EPSILON * Math.abs(x);
  const root = Enclosure.within(x, radius);
  // The slope is so large throughout the enclosure that the value must reach 0 within it.
  const isEnclosed = valueAt(slopes, root).least * radius > 1.01 * residual;
  return isEnclosed && root.low > low && root.high < high ? root : undefined;
}

/** By rising value; with `onlyPositive`, those above 0. Undefined where rounding leaves their number in doubt. */
export function enclosedRoots(f: readonly Enclosure[], onlyPositive: boolean): Enclosure[] | undefined {
  const degree = f.length - 1;
  const lead = f[degree];
  if (lead.sign === 0) return undefined;
  if (degree === 0) return [];
  if (f[0].isZero && onlyPositive) return enclosedRoots(f.slice(1), true);
  if (degree === 1) {
    const root = f[0].negate().divide(lead);
    return (
      !onlyPositive || root.sign > 0 ? [root]
      : root.sign < 0 ? []
      : undefined
    );
  }
  const slopes = f.slice(1).map((c, k) => c.multiply(Enclosure.exactly(k + 1)));
  // Descartes' rule of signs settles the usual cases at once.
  const signs = f.filter((c) => !c.isZero).map((c) => c.sign);
  const isSimple = onlyPositive && !signs.includes(0) && signs.filter((sign, k) => sign === -signs[k - 1]).length <= 1;
  const turns = isSimple ? [] : enclosedRoots(slopes, onlyPositive);
  if (!turns) return undefined;
  // Twice Fujiwara's bound.
  const bound =
    4 * f.reduce((most, c, k) => (k < degree ? Math.max(most, (c.greatest / lead.least) ** (1 / (degree - k))) : most), 0);
  const roots: Enclosure[] = [];
  let [low, sign] = onlyPositive ? [0, f[0].sign] : [-bound, degree % 2 === 0 ? lead.sign : -lead.sign];
  for (let k = 0; k <= turns.length; k++) {
    const turn = turns[k] as Enclosure | undefined;
    const next = turn ? valueAt(f, turn).sign : lead.sign;
    if (sign === 0 || next === 0) return undefined;
    if (next !== sign) {
      const root = rootBetween(f, slopes, low, turn ? turn.low : bound, sign);
      if (!root) return undefined;
      roots.push(root);
    }
    [low, sign] = [turn ? turn.high : bound, next];
  }
  return roots;
}
