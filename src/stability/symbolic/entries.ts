// The Jacobian at a family of equilibria, each entry in the shortest of the forms that the equilibrium equations allow.
import { Fraction } from '../../algebra/fraction.js';
import { unlessUndefined } from '../../algebra/rational.js';
import type { ExactFamily } from '../../equilibria/symbolic/exact-family.js';
import type { FamilyProver } from '../../equilibria/symbolic/family-prover.js';
import type { SymbolicSystem } from '../../equilibria/symbolic/system.js';
import type { FormulaWriter } from '../../equilibria/symbolic/writer.js';
import { ZERO, multiply, negate, sum, symbol } from '../../expression/build.js';
import { termsOf } from '../../expression/compact.js';
import { derivative } from '../../expression/derivative.js';
import { FUNCTIONS } from '../../expression/functions.js';
import { toPlain } from '../../expression/plain.js';
import { additiveTerms } from '../../expression/terms.js';
import { type Expression, folding, nodesOf, sizeOf, symbolsOf, withChildren } from '../../expression/tree.js';
import { onKnownSides } from '../../prove/piecewise.js';
import { type Condition, NOUGHT, POSITIVE, isStrict } from '../../prove/signs/signs.js';

const CONTINUOUS = ['abs', 'min', 'max'];
const [MOST_TERMS_ADDED, MOST_TERMS_JOINED] = [12, 60];

/** A quantity at the equilibrium: its exact value, and how it is written. */
export interface Quantity {
  readonly value: Fraction;
  readonly form: Expression;
}

export interface LocalJacobian {
  readonly entries: readonly (readonly Fraction[])[];
  /** Conditions on exponents that were assumed. */
  readonly provided: readonly Condition[];
  /** Whether the derivatives are known to be continuous at the point, as the theorem of linearised stability requires. */
  readonly isSmooth: boolean;
}

/** The slope at 0 along one axis. It may exist where the general formula has no value, as for x*sqrt(x). */
function slopeAtZero(system: SymbolicSystem, row: number, state: number, zeros: readonly number[]): Fraction | undefined {
  const { ring } = system;
  let ratio = system.rate(
    row,
    zeros.filter((other) => other !== state),
  );
  const atZero = system.rate(row, zeros);
  if (!ratio || !atZero) return undefined;
  const x = Fraction.variable(state);
  ratio = ratio.subtract(atZero).divide(x);
  const root = ratio.variables
    .map((v) => ({ v, meaning: ring.meaning(v) }))
    .find(({ meaning }) => meaning.kind === 'root' && meaning.args[0].equals(x));
  const inRoot =
    root?.meaning.kind === 'root' ? ratio.substitute(state, Fraction.variable(root.v).power(root.meaning.order)) : ratio;
  return unlessUndefined(() => ring.substitute(inRoot, state, Fraction.ZERO));
}

/** Undefined where some derivative does not exist. */
export function localJacobian(locus: ExactFamily, site: FamilyProver): LocalJacobian | undefined {
  const { system, zeros } = locus;
  const { ring, model } = system;
  const vanishes = (expression: Expression): boolean => {
    const value = system.fraction(expression, zeros);
    return value === undefined || unlessUndefined(() => locus.reduce(value)?.isZero) !== false;
  };
  const broken = [...nodesOf(system.rhs)].filter(
    (node) => node.kind === 'call' && [FUNCTIONS[node.name].breaks?.(node.args)].some((at) => at && vanishes(at)),
  );
  if (broken.some((node) => node.kind === 'call' && !CONTINUOUS.includes(node.name))) return undefined;
  // A kink does no harm where the slopes are the same on all its sides, as for y*abs(y) at 0.
  const withOpenSides = folding<Expression>((node, children) =>
    node.kind === 'call' && node.name === 'sign' && vanishes(node.args[0]) ?
      symbol(`side ${toPlain(node)}`)
    : withChildren(node, children),
  );
  const dependsOnSide = (slope: Expression): boolean => {
    const open = withOpenSides(slope);
    const value = unlessUndefined(() => [system.fraction(open, zeros)].map((f) => f && locus.reduce(f))[0]);
    return !value || [...symbolsOf(open)].some((name) => name.startsWith('side ') && ring.mentions(value, ring.variable(name)));
  };
  if (broken.length > 0 && system.rhs.some((f) => model.states.some((state) => dependsOnSide(derivative(f, state)))))
    return undefined;
  const provided = new Map<string, Condition>();
  let isSmooth = true;
  const entry = (row: number, state: number): Fraction | undefined => {
    if (!system.occurs(state, row)) return Fraction.ZERO;
    const slope = derivative(system.rhs[row], model.states[state]);
    // The slope of y*x^n at the origin is 0 for every n, but is continuous there for n > 1 only.
    for (const node of nodesOf([slope])) {
      const exponent =
        node.kind === 'power' && system.fraction(node.base, zeros)?.isZero ? system.fraction(node.exponent, zeros) : undefined;
      if (exponent && !exponent.constant && site.signs(exponent) !== POSITIVE)
        provided.set(exponent.key, { value: exponent, signs: POSITIVE });
    }
    let value = system.fraction(slope, zeros);
    // In one variable, sums of roots that have a slope at 0 have a continuous one.
    const isOfOneState = system.states.every((other) => other === state || !system.occurs(other, row));
    if (!value && !(isOfOneState && system.fractions[row].variables.every((v) => ring.meaning(v).kind !== 'call')))
      isSmooth = false;
    value ??= zeros.includes(state) ? slopeAtZero(system, row, state, zeros) : undefined;
    for (const variable of value?.variables ?? []) {
      // 0^(n - 1) is 0 for n > 1.
      const meaning = ring.meaning(variable);
      if (meaning.kind !== 'power' || !meaning.args[0].isZero) continue;
      if (site.signs(meaning.args[1]) !== POSITIVE)
        provided.set(meaning.args[1].key, { value: meaning.args[1], signs: POSITIVE });
      value = unlessUndefined(() => value?.substitute(variable, Fraction.ZERO));
    }
    const general = value;
    const found = general && unlessUndefined(() => onKnownSides(ring, general, (gap) => site.signs(gap)));
    return found && unlessUndefined(() => (site.isZero(found) ? Fraction.ZERO : found));
  };
  const entries = system.states.map((row) => system.states.map((state) => entry(row, state)));
  return entries.flat().includes(undefined) ?
      undefined
    : { entries: entries as Fraction[][], provided: [...provided.values()], isSmooth };
}

/** Chooses how quantities are written at one family. */
export class FormChooser {
  constructor(
    private readonly locus: ExactFamily,
    private readonly site: FamilyProver,
    private readonly writer: FormulaWriter,
  ) {}

  /** The shortest form. One in the parameters alone counts as `bias` times its length, and a fixed sign counts too. */
  best(candidates: readonly (Quantity | undefined)[], bias: number): Quantity | undefined {
    const cost = ({ value, form }: Quantity): number =>
      sizeOf(form) * (this.locus.system.hasStates(value) ? 1 : bias) * (isStrict(this.site.termSigns(value)) ? 0.7 : 1);
    const costed = candidates.flatMap((quantity) => (quantity ? [{ quantity, cost: cost(quantity) }] : []));
    return costed.sort((a, b) => a.cost - b.cost)[0]?.quantity;
  }

  /** The sum of the parts: term by term and as a whole, with the coordinates as symbols and with their formulas. */
  forms(parts: readonly Fraction[]): Quantity[] {
    const { ring } = this.locus.system;
    const reduce = (f: Fraction): Fraction | undefined => unlessUndefined(() => this.locus.reduce(f));
    const whole = Fraction.sum(parts, ring.budget);
    const isWorthWriting = (f: Fraction | undefined, original: Fraction): boolean =>
      f !== undefined && f.length <= (this.locus.system.hasStates(f) ? original.length : 3 * original.length + MOST_TERMS_ADDED);
    const [reduced, reducedWhole] = [parts.map(reduce), reduce(whole)];
    const lists = [
      ...(isWorthWriting(reducedWhole, whole) && (reducedWhole?.length ?? 0) <= MOST_TERMS_JOINED ? [[reducedWhole]] : []),
      ...(reduced.every((f, k) => isWorthWriting(f, parts[k])) ? [reduced] : []),
      ...(parts.length === 1 || whole.length <= parts.reduce((total, part) => total + part.length, 0) ? [[whole]] : []),
      parts,
      ...(parts.length === 1 ? [[this.locus.lightened(whole)]] : []),
    ];
    const seen = new Set<string>();
    return lists.flatMap((list) => {
      const key = list.map((part) => part?.key).join(' ');
      if (seen.has(key)) return [];
      seen.add(key);
      const forms = list.map((part) => this.writer.readable(part));
      return forms.includes(undefined) ? [] : [{ value: Fraction.sum(list as Fraction[]), form: sum(forms as Expression[]) }];
    });
  }

  /** `general` is the entry as it is written for any point. An eigenvalue is wanted in the parameters at nearly any price. */
  entry(row: number, column: number, value: Fraction, general: Expression, isEigenvalue: boolean): Quantity {
    if (value.isZero) return { value, form: ZERO };
    const { system, zeros, loose } = this.locus;
    const partsOf = (terms: readonly Expression[]): Fraction[] | undefined => {
      const parts = terms.map((term) => system.fraction(term, zeros));
      return parts.includes(undefined) ? undefined : (parts as Fraction[]).filter((part) => !part.isZero);
    };
    const terms = partsOf(termsOf(general));
    const isWhole = terms !== undefined && Fraction.sum(terms).equals(value);
    const candidates = [
      ...this.forms(isWhole ? this.joined(terms) : [value]),
      ...(isWhole && zeros.length === 0 ? [{ value, form: general }] : []),
    ];
    if (row === column && !zeros.includes(row) && loose.length === 0 && !(this.site.termSigns(Fraction.variable(row)) & NOUGHT)) {
      // Where x' = 0 and x is not 0, the diagonal entry is x times the slope of x'/x.
      const [x, name] = [Fraction.variable(row), system.model.states[row]];
      const own = additiveTerms(system.rhs[row], (bracket) => termsOf(bracket).length > 2 || system.rhs[row].kind !== 'sum');
      const perCapita = partsOf(own.map((term) => sum([multiply(symbol(name), derivative(term, name)), negate(term)])));
      if (perCapita && isWhole) candidates.push(...this.forms(perCapita.map((part) => part.divide(x))));
    }
    return this.best(candidates, isEigenvalue ? 0.25 : 0.6) ?? { value, form: isWhole ? general : this.writer.write(value) };
  }

  /** Terms without a denominator become one, so that they can cancel and form groups. */
  private joined(parts: readonly Fraction[]): Fraction[] {
    const isPlain = (part: Fraction): boolean => part.poles.length === 0 && !this.locus.system.hasStates(part);
    return [...parts.filter((part) => !isPlain(part)), Fraction.sum(parts.filter(isPlain))].filter((part) => !part.isZero);
  }
}
