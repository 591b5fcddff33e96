// Isolates the roots of one equation in one unknown. The line is cut into pieces on which intervals show that there is no
// root, or that the function is continuous and monotone, so that its signs at the ends decide. Interval Newton steps
// (Moore, 1966) then narrow each root. A multiple root is never resolved, and makes the answer "not known".
import { derivative } from '../../expression/derivative.js';
import { FUNCTIONS } from '../../expression/functions.js';
import { type Expression, nodesOf } from '../../expression/tree.js';
import { Enclosure } from '../../numerics/enclosure.js';
import { commonPart, sharpEncloser } from '../../numerics/interval.js';
import type { Budget } from '../../support/budget.js';

const MOST_PIECES = 2000;
/** Cuts avoid round numbers, where roots like to lie. */
const FIRST_CUT = 1.0123456789;
const LEAST_STRIDE = 64;
/** The highest derivative that is asked for the sign of an unbounded piece. */
const HIGHEST_ORDER = 3;
/** In nodes. Derivatives of nested functions grow quickly. */
const LARGEST_DIFFERENTIATED = 150;
const [MOST_NARROWINGS, MOST_JUMPS] = [200, 3];
const KINKS = new Set(['abs', 'min', 'max']);

const isJump = (node: Expression): boolean =>
  node.kind === 'call' && FUNCTIONS[node.name].breaks !== undefined && !KINKS.has(node.name);

export const hasJumps = (formulas: readonly Expression[]): boolean => [...nodesOf(formulas)].some(isJump);

export interface UnivariateEquation {
  /** Ways to write the function whose roots are sought. Each may be the sharper somewhere. */
  readonly forms: readonly Expression[];
  readonly unknown: string;
  /** The values of all other names. */
  readonly constants: ReadonlyMap<string, Enclosure>;
  /** Otherwise the whole line is searched. */
  readonly isPositive: boolean;
  /** For a positive unknown: the function's sign at 0, where it is known. */
  readonly signAtZero?: number;
  /** Whether it is known that no root in this piece is wanted. */
  readonly isExcluded?: (piece: Enclosure) => boolean;
}

/** Halves the orders of magnitude, which grow ever faster towards 0 and infinity. */
function cut(low: number, high: number): number {
  if (low < 0 && high > 0)
    return (
      low === -Infinity ? -FIRST_CUT
      : high === Infinity ? 1 / FIRST_CUT
      : low + (high - low) / (1 + FIRST_CUT)
    );
  if (high <= 0) return -cut(-high, -low);
  if (low === 0) return high === Infinity ? FIRST_CUT : high / Math.max(LEAST_STRIDE, 1 / Math.sqrt(high));
  if (high === Infinity) return low * Math.max(LEAST_STRIDE, Math.sqrt(low));
  return high > 2 * low ? Math.sqrt(low) * Math.sqrt(high) : low + (high - low) / 2;
}

class Isolator {
  private readonly derivatives: Expression[];
  private readonly jumps: Expression[];

  constructor(
    private readonly equation: UnivariateEquation,
    private readonly budget: Budget,
  ) {
    const nodes = [...nodesOf(equation.forms)];
    this.derivatives = [equation.forms[0]];
    this.jumps = nodes.filter(isJump);
  }

  roots(): Enclosure[] | undefined {
    const pending = [[this.equation.isPositive ? 0 : -Infinity, Infinity]];
    const roots: Enclosure[] = [];
    for (let count = 0; pending.length > 0; count++) {
      const [low, high] = pending.pop()!;
      const found = this.rootsIn(Enclosure.between(low, high));
      const middle = cut(low, high);
      if (found) roots.push(...found);
      else if (count > MOST_PIECES || !(low < middle && middle < high)) return undefined;
      else pending.push([middle, high], [low, middle]);
    }
    return roots;
  }

  private over(piece: Enclosure, whereDefined = false, forced?: ReadonlyMap<Expression, Enclosure>) {
    const { unknown, constants } = this.equation;
    return sharpEncloser((node) => {
      this.budget.spend(1);
      return (
        node.kind === 'symbol' ?
          node.name === unknown ?
            piece
          : constants.get(node.name)
        : forced?.get(node)
      );
    }, whereDefined);
  }

  private derivative(order: number): Expression {
    return (this.derivatives[order] ??= derivative(this.derivative(order - 1), this.equation.unknown));
  }

  private at(x: number): Enclosure {
    return this.equation.forms.map(this.over(Enclosure.exactly(x))).reduce(commonPart);
  }

  private signAt(x: number): number | undefined {
    const { forms, isPositive, signAtZero } = this.equation;
    if (!Number.isFinite(x)) return undefined;
    if (x !== 0 || !isPositive) return this.at(x).sign || undefined;
    // The limit is wanted, and at 0 itself a factor of 0 would hide an infinite one.
    return forms.map(this.over(Enclosure.between(0, Number.MIN_VALUE))).reduce(commonPart).sign || signAtZero;
  }

  /** Undefined where the piece has to be cut. */
  private rootsIn(piece: Enclosure): Enclosure[] | undefined {
    const { forms, isExcluded } = this.equation;
    const loosely = this.over(piece, true);
    if (forms.some((form) => loosely(form).sign !== 0) || isExcluded?.(piece)) return [];
    const enclose = this.over(piece);
    const jumps = this.jumps.filter((jump) => enclose(jump).low !== enclose(jump).high);
    if (jumps.length > 0) return this.leapsOverZero(piece, jumps) ? [] : undefined;
    if (Number.isNaN(enclose(forms[0]).low)) return undefined;
    const slope = enclose(this.derivative(1));
    if (!piece.isBounded) return this.recedes(piece) ? [] : undefined;
    if (slope.sign === 0) {
      const middle = cut(piece.low, piece.high);
      return this.at(middle).add(slope.multiply(piece.subtract(Enclosure.exactly(middle)))).sign === 0 ? undefined : [];
    }
    const [first, last] = [this.signAt(piece.low), this.signAt(piece.high)];
    if (first === 0 || first === slope.sign || last === -slope.sign) return [];
    return first && last ? [this.narrowed(piece, slope.sign)] : undefined;
  }

  /** Whether the function is not 0 for any of the values that its step functions take on the piece. */
  private leapsOverZero(piece: Enclosure, jumps: readonly Expression[]): boolean {
    const enclose = this.over(piece);
    let cases = [new Map<Expression, Enclosure>()];
    for (const jump of jumps) {
      const { low, high } = enclose(jump);
      if (jumps.length > MOST_JUMPS || !(high - low <= 2) || (jump.kind === 'call' && jump.name === 'factorial')) return false;
      const values = [low, low + 1, high].map(Enclosure.exactly);
      cases = cases.flatMap((forced) => values.map((value) => new Map([...forced, [jump, value]])));
    }
    return cases.every((forced) => this.over(piece, true, forced)(this.equation.forms[0]).sign !== 0);
  }

  /** Whether some derivative keeps its sign on an unbounded piece, and all lower ones start out by moving away from 0. */
  private recedes(piece: Enclosure): boolean {
    const [start, direction] = piece.high === Infinity ? [piece.low, 1] : [piece.high, -1];
    const sign = this.signAt(start);
    if (!sign) return false;
    const [throughout, atStart] = [this.over(piece), this.over(Enclosure.exactly(start))];
    const hasKinks = [...nodesOf(this.equation.forms)].some((node) => node.kind === 'call' && KINKS.has(node.name));
    for (let order = 1; order <= (hasKinks ? 1 : HIGHEST_ORDER); order++) {
      const [formula, away] = [this.derivative(order), sign * direction ** order];
      if (throughout(formula).sign === away) return true;
      if (
        atStart(formula).sign !== away ||
        Number.isNaN(throughout(formula).low) ||
        nodesOf([formula]).size > LARGEST_DIFFERENTIATED
      )
        return false;
    }
    return false;
  }

  /** The one root in a piece on which the function rises, or falls. */
  private narrowed(piece: Enclosure, direction: number): Enclosure {
    let root = piece;
    for (let step = 0; step < MOST_NARROWINGS; step++) {
      const middle = cut(root.low, root.high);
      const value = this.at(middle);
      const side =
        value.sign === 0 ? root
        : value.sign === direction ? Enclosure.between(root.low, middle)
        : Enclosure.between(middle, root.high);
      const next = commonPart(side, Enclosure.exactly(middle).subtract(value.divide(this.over(root)(this.derivative(1)))));
      if (next.low === root.low && next.high === root.high) break;
      root = next;
    }
    return root;
  }
}

/** Narrow enclosures that hold one root each and all the wanted roots together, rising. Undefined where that is not proved. Throws LimitError. */
export const isolateRoots = (equation: UnivariateEquation, budget: Budget): Enclosure[] | undefined =>
  new Isolator(equation, budget).roots();
