// The real roots of a polynomial whose coefficients are balls. It is monotonic between the roots of its derivative, so
// definite signs there prove how many roots it has.
import { newton } from '../../numerics/newton.js';
import { Ball } from './ball.js';

/** Enough for bisection alone to narrow a wide bracket. */
const MOST_STEPS = 200;

/** Coefficients run from the constant term up. */
function valueAt(f: readonly Ball[], x: Ball): Ball {
  let { mid, radius } = f[f.length - 1];
  for (let k = f.length - 2; k >= 0; k--) ({ mid, radius } = new Ball(mid, radius).multiply(x).add(f[k]));
  return new Ball(mid, radius);
}

/** Newton's method, kept within a bracket. `sign` is that at the lower end. */
function approximateRoot(f: readonly Ball[], from: number, to: number, sign: number): number {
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
        value = value * x + f[k].mid;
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

function rootBetween(f: readonly Ball[], slopes: readonly Ball[], low: number, high: number, sign: number): Ball | undefined {
  const x = approximateRoot(f, low, high, sign);
  const value = valueAt(f, new Ball(x, 0));
  const radius =
    (2 * (Math.abs(value.mid) + value.radius)) / Math.abs(valueAt(slopes, new Ball(x, 0)).mid) + 2 * Number.EPSILON * Math.abs(x);
  const root = new Ball(x, radius);
  // The slope is so large throughout the ball that the value must reach 0 within it.
  const slope = valueAt(slopes, root);
  const isEnclosed = (Math.abs(slope.mid) - slope.radius) * radius > 1.01 * (Math.abs(value.mid) + value.radius);
  return isEnclosed && x - 2 * radius > low && x + 2 * radius < high ? root : undefined;
}

/** By rising value; with `onlyPositive`, those above 0. Undefined where rounding leaves their number in doubt. */
export function ballRoots(f: readonly Ball[], onlyPositive: boolean): Ball[] | undefined {
  const degree = f.length - 1;
  const lead = f[degree];
  if (lead.sign === 0) return undefined;
  if (degree === 0) return [];
  if (f[0].isZero && onlyPositive) return ballRoots(f.slice(1), true);
  if (degree === 1) {
    const root = f[0].negate().divide(lead);
    return (
      !onlyPositive || root.sign > 0 ? [root]
      : root.sign < 0 ? []
      : undefined
    );
  }
  const slopes = f.slice(1).map((c, k) => c.multiply(new Ball(k + 1, 0)));
  // Descartes' rule of signs settles the usual cases at once.
  const signs = f.filter((c) => !c.isZero).map((c) => c.sign);
  const isSimple = onlyPositive && !signs.includes(0) && signs.filter((sign, k) => sign === -signs[k - 1]).length <= 1;
  const turns = isSimple ? [] : ballRoots(slopes, onlyPositive);
  if (!turns) return undefined;
  // Twice Fujiwara's bound.
  const least = Math.abs(lead.mid) - lead.radius;
  const bound =
    4 *
    f.reduce(
      (most, c, k) => (k < degree ? Math.max(most, ((Math.abs(c.mid) + c.radius) / least) ** (1 / (degree - k))) : most),
      0,
    );
  const roots: Ball[] = [];
  let [low, sign] = onlyPositive ? [0, f[0].sign] : [-bound, degree % 2 === 0 ? lead.sign : -lead.sign];
  for (let k = 0; k <= turns.length; k++) {
    const turn = turns[k] as Ball | undefined;
    const next = turn ? valueAt(f, turn).sign : lead.sign;
    if (sign === 0 || next === 0) return undefined;
    if (next !== sign) {
      const root = rootBetween(f, slopes, low, turn ? turn.mid - turn.radius : bound, sign);
      if (!root) return undefined;
      roots.push(root);
    }
    [low, sign] = [turn ? turn.mid + turn.radius : bound, next];
  }
  return roots;
}
