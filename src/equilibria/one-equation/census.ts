// Counts the positive equilibria of a transcendental model at given values. The equations are reduced to one state,
// and (0, infinity) is cut into pieces on which intervals show that there is no root, or just one.
import { ZERO } from '../../expression/build.js';
import { derivative } from '../../expression/derivative.js';
import { FUNCTIONS } from '../../expression/functions.js';
import { type Expression, symbolsOf } from '../../expression/tree.js';
import { type Range, ranger, signOfRange } from '../../numerics/interval.js';
import { type Atom, definednessOf, hasCall, positive, replacer } from '../../prove/atoms.js';
import { ClosedPoint } from '../../prove/point.js';
import { NON_ZERO, NOUGHT, signsOfNumber } from '../../prove/signs/signs.js';
import { WORK } from '../../support/tuning.js';
import type { Locus } from '../locus.js';
import { type Reduction, reductionsOf } from './reduction.js';

const MOST_PIECES = 4000;
/** Cuts avoid round numbers, where roots like to lie. */
const FIRST_CUT = 1.0123456789;

function cut([low, high]: Range): number {
  if (low === 0) return high === Infinity ? FIRST_CUT : high / 64;
  return high === Infinity ? low * 64 : Math.sqrt(low * high);
}

/**
 * Whether some right-hand side keeps its sign while the last state is in the piece. As they were written, the equations
 * often show this far out, where the reduced one is a difference of infinities.
 */
function isBarren(locus: Locus, coordinates: Reduction['coordinates'], piece: Range): boolean {
  const ofLast = ranger((node) => (node.kind === 'symbol' ? piece : undefined));
  const range = ranger((node): Range | undefined => {
    if (node.kind !== 'symbol') return undefined;
    const formula = coordinates.get(node.name);
    const [low, high] = formula ? ofLast(locus.place(formula)) : piece;
    return high > 0 ? [Math.max(0, low), high] : [0, Infinity];
  });
  return locus.subject.rates.some((rate) => signOfRange(range(locus.place(rate))) !== 0);
}

function countRoots(
  f: Expression,
  state: string,
  atoms: readonly Atom[],
  vanishesAtZero: boolean,
  isExcluded: (piece: Range) => boolean,
): number | undefined {
  const slope = derivative(f, state);
  const over = (piece: Range) => ranger((node) => (node.kind === 'symbol' ? piece : undefined));
  const pending: Range[] = [[0, Infinity]];
  let count = 0;
  for (let [piece, pieces] = [pending.pop(), 0]; piece; piece = pending.pop()) {
    const [[low, high], range] = [piece, over(piece)];
    const signs = atoms.map(({ value }) => signOfRange(range(value)));
    const isMet = (sign: number, i: number): boolean => (signsOfNumber(sign) & atoms[i].signs) !== 0;
    if (signOfRange(range(f)) !== 0 || signs.some((sign, i) => sign !== 0 && !isMet(sign, i))) continue;
    if (signOfRange(range(slope)) !== 0) {
      if (low === 0 && vanishesAtZero) continue;
      const [a, b] = [low, high].map((end) => (end === Infinity ? 0 : signOfRange(over([end, end])(f))));
      if (a * b > 0) continue;
      if (a * b < 0 && signs.every((sign) => sign !== 0)) {
        count++;
        continue;
      }
    }
    if (isExcluded(piece)) continue;
    const middle = cut(piece);
    if (++pieces > MOST_PIECES || !(low < middle && middle < high)) return undefined;
    pending.push([low, middle], [middle, high]);
  }
  return count;
}

function countFor(locus: Locus, { coordinates, needs, residual }: Reduction): number | undefined {
  const { ring, subject } = locus;
  const inState = replacer(coordinates);
  const wanted = [
    ...needs,
    ...locus.unknowns.flatMap((state) => (coordinates.has(state) ? [positive(coordinates.get(state)!)] : [])),
  ];
  const all = [...wanted, ...definednessOf(subject.rates)].map(({ value, signs }) => ({
    value: locus.place(inState(value)),
    signs,
  }));
  const constants = new ClosedPoint(new Map(), subject.host);
  const [fixed, varying] = [0, 1].map((names) => all.filter(({ value }) => Math.min(1, symbolsOf(value).size) === names));
  if (coordinates.size + (residual ? 1 : 0) < locus.model.states.length) return undefined;
  const isMet = fixed.every((atom) => constants.meets(atom));
  if (constants.hasDoubts) return undefined;
  if (!isMet || !residual) return isMet ? 1 : 0;
  const f = ring.expression(residual.equation);
  if (hasCall([f], ({ name }) => FUNCTIONS[name].breaks)) return undefined;
  const isOpen = ({ value, signs }: Atom): boolean =>
    signs !== NON_ZERO || (locus.prover([]).plainSigns(ring.fraction(value)) & NOUGHT) !== 0;
  return countRoots(
    f,
    residual.state,
    varying.filter(isOpen),
    locus.fraction(replacer(new Map([[residual.state, ZERO]]))(f))?.isZero === true,
    (piece) => isBarren(locus, coordinates, piece),
  );
}

/** The number of points of a locus whose parameters have values and whose unknowns are positive, where that can be proved. */
export function census(locus: Locus): number | undefined {
  if (locus.unknowns.some((state) => locus.model.real.has(state))) return undefined;
  for (const reduction of reductionsOf(locus).filter(({ isComplete }) => isComplete)) {
    const count = locus.within(WORK.families.countRoots, () => countFor(locus, reduction));
    if (count !== undefined) return count;
  }
  return undefined;
}
