// The zeros of a function of two variables, by marching squares. Unlike a contour plot, it leaves out poles and jumps.
import type { PlotPoint, PlotRange } from './data.js';

const CELLS = 160;
const BISECTIONS = 24;

type Field = (x: number, y: number) => number;

/** The zero between two points of opposite sign, unless the function does not tend to zero there. */
function zeroBetween(f: Field, from: PlotPoint, to: PlotPoint): PlotPoint | undefined {
  let [a, b] = [from, to];
  const [start, scale] = [f(...a) > 0, Math.abs(f(...a) - f(...b))];
  for (let i = 0; i < BISECTIONS; i++) {
    const middle: PlotPoint = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
    if (f(...middle) > 0 === start) a = middle;
    else b = middle;
  }
  return Math.abs(f(...a) - f(...b)) < 0.01 * scale ? a : undefined;
}

/** Joins links into chains, starting at loose ends so that only loops are cut. */
function chains(links: ReadonlyMap<number, readonly number[]>): number[][] {
  const seen = new Set<number>();
  const starts = [...links.keys()].sort((a, b) => links.get(a)!.length - links.get(b)!.length);
  return starts.flatMap((start) => {
    const chain: number[] = [];
    for (
      let at: number | undefined = start;
      at !== undefined && !seen.has(at);
      at = links.get(at)!.find((next) => !seen.has(next))
    ) {
      seen.add(at);
      chain.push(at);
    }
    if (chain.length > 2 && links.get(chain.at(-1)!)!.includes(start)) chain.push(start);
    return chain.length > 1 ? [chain] : [];
  });
}

export function zeroCurves(f: Field, [xs, ys]: readonly [PlotRange, PlotRange]): PlotPoint[][] {
  // The grid stays just inside the ranges, since a population's rate vanishes all along the border where it is absent.
  const grid = ([low, high]: PlotRange, k: number): number => low + ((high - low) * (k + 1e-4)) / (CELLS + 2e-4);
  const side = CELLS + 1;
  const corner = (node: number): PlotPoint => [grid(xs, node % side), grid(ys, Math.floor(node / side))];
  const values = Float64Array.from({ length: side * side }, (_, node) => f(...corner(node)));
  const zeros = new Map<number, PlotPoint | undefined>();
  /** Edge 2n runs from node n to the right, and edge 2n + 1 upwards. */
  const crosses = (edge: number): boolean => {
    const [a, b] = [edge >> 1, (edge >> 1) + (edge % 2 ? side : 1)];
    if (values[a] > 0 === values[b] > 0 || Number.isNaN(values[a] + values[b])) return false;
    if (!zeros.has(edge)) zeros.set(edge, zeroBetween(f, corner(a), corner(b)));
    return zeros.get(edge) !== undefined;
  };
  const links = new Map<number, number[]>();
  for (let node = 0; node < side * CELLS; node++) {
    if (node % side === CELLS) continue;
    const edges = [2 * node, 2 * node + 1, 2 * (node + side), 2 * (node + 1) + 1].filter(crosses);
    for (let k = 0; k < edges.length - (edges.length % 2); k++)
      links.set(edges[k], [...(links.get(edges[k]) ?? []), edges[k ^ 1]]);
  }
  const borders: PlotPoint[][] = [
    [
      [xs[0], ys[0]],
      [xs[0], ys[1]],
    ],
    [
      [xs[0], ys[0]],
      [xs[1], ys[0]],
    ],
  ];
  const vanishes = ([[x0, y0], [x1, y1]]: PlotPoint[]): boolean =>
    [0.13, 0.37, 0.61, 0.89].every((s) => f(x0 + s * (x1 - x0), y0 + s * (y1 - y0)) === 0);
  return [...chains(links).map((chain) => chain.map((edge) => zeros.get(edge)!)), ...borders.filter(vanishes)];
}
