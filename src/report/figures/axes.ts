// Ranges and ticks.
import type { PlotRange, Values } from './data.js';
import { type StyledText, powerOfTen, spanWidth, spansOf } from './text.js';

export interface PlotAxis {
  readonly range: PlotRange;
  readonly logarithmic: boolean;
  readonly ticks: readonly number[];
  readonly format: (tick: number) => string;
  readonly title: readonly StyledText[];
}

/** Of the finite values, or nothing where there is none. */
export function extentOf(lists: readonly Values[]): PlotRange | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const values of lists) {
    for (let i = 0; i < values.length; i++) {
      if (Math.abs(values[i]) < 1e300) [low, high] = [Math.min(low, values[i]), Math.max(high, values[i])];
    }
  }
  return low <= high ? [low, high] : undefined;
}

/** Variation below this share of the values is rounding noise, which must not fill the frame. */
const LEAST_SPAN = 1e-6;

function widened([low, high]: PlotRange): PlotRange {
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (size < 1e-290) return [0, 1];
  return high - low > LEAST_SPAN * size ? [low, high] : [low - 0.1 * size, high + 0.1 * size];
}

/** A range with some air round the values. It reaches to zero where they come near it. */
export function rangeFor(lists: readonly Values[], air = 0.04): PlotRange {
  let [low, high] = widened(extentOf(lists) ?? [0, 1]);
  if (low > 0 && low < 0.3 * high) low = 0;
  if (high < 0 && high > 0.3 * low) high = 0;
  return [low - air * (high - low), high + air * (high - low)];
}

const minus = (text: string): string => text.replace(/^-(?=[0.]*$)/, '').replace('-', '−');

function logarithmicAxis(title: StyledText[], range: PlotRange): PlotAxis {
  const [first, last] = [Math.floor(Math.log10(range[0])), Math.ceil(Math.log10(range[1]))];
  const stride = Math.ceil((last - first) / 7);
  const decades = Array.from({ length: last - first + 1 }, (_, i) => first + i).filter((power) => power % stride === 0);
  const ticks = decades.flatMap((power) => (last - first <= 2 ? [1, 2, 5] : [1]).map((digit) => Number(`${digit}e${power}`)));
  const raised = (power: number): string => String(power).replaceAll(/./g, (char) => '⁻⁰¹²³⁴⁵⁶⁷⁸⁹'['-0123456789'.indexOf(char)]);
  const format = (tick: number): string => {
    const [digit, power] = tick.toExponential().split('e').map(Number);
    return first >= -3 && last <= 4 ? String(tick) : `${digit === 1 ? '' : `${digit}×`}10${raised(power)}`;
  };
  return { range, logarithmic: true, ticks: ticks.filter((tick) => tick >= range[0] && tick <= range[1]), format, title };
}

/** In pixels. More names than fit in this are left to the legend. */
const LONGEST_LIST = 90;

/** Very large or small ticks share a power of ten, which stands in the title. */
export function axisFor(names: readonly string[], given: PlotRange, { count = 6, logarithmic = false } = {}): PlotAxis {
  const listed = spansOf(names.flatMap((name, i) => (i > 0 ? [', ', { name }] : [{ name }])));
  const title = names.length > 1 && spanWidth(listed) > LONGEST_LIST ? [{ text: 'value' }] : listed;
  const range = widened([Math.min(...given), Math.max(...given)]);
  const [low, high] = range;
  if (logarithmic && low > 0 && high >= 10 * low) return logarithmicAxis(title, range);
  const rough = (high - low) / count;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 5, 10][[1.42, 3.17, 7.08, Infinity].findIndex((limit) => rough / unit < limit)];
  const first = Math.ceil(low / step - 1e-9);
  const ticks = Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
  const order = Math.floor(Math.log10(Math.max(...ticks.map(Math.abs))) + 1e-9);
  const exponent = order >= 5 || order <= -3 ? order : 0;
  const decimals = Math.max(0, exponent - Math.floor(Math.log10(step) + 1e-9));
  const format = (tick: number): string => minus((tick / 10 ** exponent).toFixed(decimals));
  if (exponent !== 0) title.push({ text: ' (×' }, ...powerOfTen(exponent), { text: ')' });
  return { range, logarithmic: logarithmic && low > 0, ticks, format, title };
}

/** From 0 at the low end of the axis to 1 at the high end. */
export function shareOf({ range: [low, high], logarithmic }: PlotAxis, value: number): number {
  return logarithmic ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}
