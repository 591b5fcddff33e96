// Names the likely slip: the one small change to a wrong formula that makes it right at every sample point.
import { Rational } from '../../algebra/rational.js';
import { isZero, number, numberValue, symbol } from '../../expression/build.js';
import { termsOf } from '../../expression/compact.js';
import { evaluate } from '../../expression/evaluate.js';
import { type Expression, childrenOf, folding, nodesOf, sizeOf, symbolsOf, withChildren } from '../../expression/tree.js';
import { magnitudes } from '../../numerics/magnitudes.js';
import { compileExpressions } from '../../numerics/program/compile.js';
import { minus, over, plus, times } from '../../prove/atoms.js';
import type { Point } from '../../prove/point.js';
import type { Claim, ClaimLocus } from '../claim.js';
import type { Phrase } from '../result.js';
import { simplest } from './forms.js';
import type { Comparison } from './witness.js';

const [MOST_SLOTS, MOST_NAMES, MOST_TERMS_DIVIDED] = [1200, 60, 40];
const [LARGEST_QUOTED, LARGEST_FACTOR] = [45, 14];
const AGREEMENT = 1e-11;
/** A gap smaller than this would be closed by any change that hardly matters. */
const VISIBLE = 1e-7;

/** A place in the claim's text. Its value becomes scale*value + shift. */
interface Slot {
  readonly parent: Expression;
  readonly index: number;
  readonly written: Expression;
  readonly within?: string;
}

interface Change {
  readonly slots: readonly number[];
  readonly scale: number;
  readonly shift: Expression;
  readonly phrase: Phrase;
}

const unsigned = (term: Expression): Expression => (term.kind === 'negation' ? term.operand : term);

const isClose = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-9 * Math.abs(a) && a !== 0;

function changesOf(claim: Claim, slots: readonly Slot[]): Change[] {
  const { model, meanings } = claim;
  const names = [...model.states, ...model.parameters, ...meanings.keys()].slice(0, MOST_NAMES);
  const change = (at: readonly number[], scale: number, shift: Expression | number, ...phrase: Phrase): Change => {
    const { within } = slots[at[0]];
    const where = within !== undefined && at.every((i) => slots[i].within === within) ? [', in ', symbol(within)] : [];
    return { slots: at, scale, shift: typeof shift === 'number' ? number(shift) : shift, phrase: [...phrase, ...where] };
  };
  const term = (written: Expression): Phrase =>
    sizeOf(written) <= LARGEST_QUOTED ? ['the term ', unsigned(written)] : ['a term'];
  const swaps = (at: readonly number[], name: string, where: Phrase): Change[] =>
    names
      .filter((other) => other !== name)
      .map((other) => change(at, 0, meanings.get(other) ?? symbol(other), symbol(name), ' should be ', symbol(other), ...where));
  const ofSlot = ({ parent, index, written }: Slot, i: number): Change[] => {
    const whole = claim.origins.get(parent)?.written as Expression;
    const inside: Phrase = sizeOf(whole) <= LARGEST_QUOTED ? [' in ', whole] : [];
    const value = numberValue(written)?.toNumber();
    const steps = value === undefined || !Number.isInteger(value) ? [] : [1, -1, 2, -2].filter((step) => value + step > 0);
    const child = childrenOf(parent)[index];
    const mayLackSquare = sizeOf(written) <= LARGEST_FACTOR && written.kind !== 'number' && written.kind !== 'power';
    const what = parent.kind === 'power' && index === 1 ? 'the exponent ' : '';
    return [
      ...(parent.kind === 'sum' ? [change([i], -1, 0, ...term(written), ' has the wrong sign')] : []),
      ...(parent.kind === 'sum' ? [change([i], 0, 0, ...term(written), ' does not belong')] : []),
      ...(written.kind === 'symbol' ? swaps([i], written.name, inside) : []),
      ...steps.map((step) => change([i], 1, step, `${what}${value} should be ${(value as number) + step}`, ...inside)),
      ...(parent.kind === 'product' ? [change([i], 0, 1, 'the factor ', written, ' does not belong', ...inside)] : []),
      ...(parent.kind === 'sum' ? [2, 3].map((k) => change([i], k, 0, ...term(written), ` lacks a factor ${k}`)) : []),
      ...(mayLackSquare ? [change([i], 0, times(child, child), written, ' should be squared', ...inside)] : []),
    ];
  };
  const occurrences = new Map<string, number[]>();
  slots.forEach(
    ({ written }, i) => written.kind === 'symbol' && occurrences.set(written.name, [...(occurrences.get(written.name) ?? []), i]),
  );
  const throughout = [...occurrences].flatMap(([name, at]) => (at.length > 1 ? swaps(at, name, [' throughout']) : []));
  return [...slots.flatMap(ofSlot), ...throughout];
}

/** A change to the claim's own text after which `gap` vanishes. All changes share one compiled function. */
export function repairOf(claim: Claim, gap: Expression, samples: readonly Point[]): Phrase | undefined {
  const slots = [...nodesOf([gap])].flatMap((parent): Slot[] => {
    const origin = claim.origins.get(parent);
    return origin ? childrenOf(origin.written).map((written, index) => ({ parent, index, written, within: origin.within })) : [];
  });
  if (slots.length === 0 || slots.length > MOST_SLOTS || samples.length < 2) return undefined;
  const first = new Map(slots.flatMap(({ parent, index }, i) => (index === 0 ? [[parent, i] as const] : [])));
  const adjustable = folding<Expression>((node, children) => {
    const start = first.get(node);
    const adjusted = (child: Expression, i: number): Expression => plus(times(symbol(`#s${i}`), child), symbol(`#t${i}`));
    return withChildren(node, start === undefined ? children : children.map((child, index) => adjusted(child, start + index)));
  })(gap);
  const names = [...symbolsOf(gap)];
  const routine = compileExpressions([adjustable], { inputs: [...slots.flatMap((_, i) => [`#s${i}`, `#t${i}`]), ...names] });
  routine.setParameters([]);
  const bulk = magnitudes()(gap);
  const trials = samples.slice(0, 4).map((point, k) => {
    // A name without a value is the variable of a polynomial.
    const values = new Map(names.map((name) => [name, point.rangeOfName(name) ? point.number(symbol(name)) : 0.7 + k / 3]));
    const inputs = Float64Array.from([...slots.flatMap(() => [1, 0]), ...values.values()]);
    return { point, inputs, scale: evaluate(bulk, values), before: Math.abs(evaluate(gap, values)) };
  });
  if (!trials.some(({ scale, before }) => before > VISIBLE * scale)) return undefined;
  const out = [0];
  const repairs = ({ slots: at, scale, shift }: Change): boolean =>
    trials.every((trial) => {
      const { inputs, point } = trial;
      for (const i of at) [inputs[2 * i], inputs[2 * i + 1]] = [scale, point.number(shift)];
      routine.evaluate(inputs, out);
      for (const i of at) [inputs[2 * i], inputs[2 * i + 1]] = [1, 0];
      return Math.abs(out[0]) <= AGREEMENT * trial.scale;
    });
  return changesOf(claim, slots).find(repairs)?.phrase;
}

/** The slip in one formula, from the plainest explanation to the least plain. */
export function slipIn(locus: ClaimLocus, { claimed, actual }: Comparison, samples: readonly Point[]): Phrase | undefined {
  if (samples.length < 2 || isZero(claimed)) return undefined;
  const isAlways = (a: Expression, b: Expression): boolean => samples.every((point) => isClose(point.number(a), point.number(b)));
  const ratio = over(actual, claimed);
  const constant =
    samples.every((point) => isClose(point.number(ratio), samples[0].number(ratio))) ? samples[0].amount(ratio).exact : undefined;
  const value = constant && numberValue(constant);
  if (value?.equals(Rational.of(-1))) return ['the sign is wrong'];
  if (value)
    return value.abs().numerator === 1n ?
        ['a factor ', number(value.inverse()), ' too many']
      : ['a factor ', constant, ' is missing'];
  const gap = minus(actual, claimed);
  const lost = termsOf(actual).find((term) => isAlways(term, gap));
  const shown = lost && simplest(locus, lost);
  if (shown && sizeOf(shown) <= LARGEST_QUOTED) return ['the term ', shown, ' is missing'];
  const repair = repairOf(locus.subject, gap, samples);
  if (repair || samples.every((point) => point.sign(actual) === 0)) return repair;
  const isShort = [claimed, actual].every((value) => (locus.fraction(value)?.length ?? Infinity) <= MOST_TERMS_DIVIDED);
  const factor = isShort ? simplest(locus, ratio) : undefined;
  if (factor && sizeOf(factor) <= LARGEST_FACTOR && sizeOf(factor) < sizeOf(claimed)) {
    const inverse = simplest(locus, over(claimed, actual)) ?? factor;
    if (factor.kind !== 'quotient') return ['a factor ', factor, ' is missing'];
    if (inverse.kind !== 'quotient') return ['a divisor ', inverse, ' is missing'];
  }
  return undefined;
}
