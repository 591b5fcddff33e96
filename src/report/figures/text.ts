// Labels in SVG, with italic names, Greek letters and subscripts.
import { type Box, nameBox } from '../../expression/notation.js';
import { escapeMarkup } from '../characters.js';
import type { PlotLabel } from './data.js';

export const FONT_FAMILY = "'Times New Roman', Tinos, 'Liberation Serif', Times, serif";
export const FONT_SIZE = 14;

const ACCENTS = { hat: '\u0302', bar: '\u0304', tilde: '\u0303', dot: '\u0307' };
const SCRIPT_SCALE = 0.72;
/** In em, downwards. */
const [SUBSCRIPT, SUPERSCRIPT] = [0.22, -0.38];

export interface StyledText {
  readonly text: string;
  readonly italic?: boolean;
  readonly shift?: number;
}

function boxSpans(box: Box, shift = 0): StyledText[] {
  if (box.kind === 'accent') return boxSpans(box.base, shift).map((span) => ({ ...span, text: span.text + ACCENTS[box.accent] }));
  if (box.kind === 'glyph')
    return [{ text: box.text.replace('∗', '*'), italic: box.role === 'letter' || box.role === 'word', shift }];
  if (box.kind !== 'scripts') return [];
  // In a text font, stars and primes are raised already.
  return [
    ...boxSpans(box.base),
    ...(box.sub ?? []).flatMap((part) => boxSpans(part, SUBSCRIPT)),
    ...(box.sup ?? []).flatMap((part) => boxSpans(part)),
  ];
}

export const spansOf = (label: PlotLabel): StyledText[] =>
  label.flatMap((part) => (typeof part === 'string' ? [{ text: part }] : boxSpans(nameBox(part.name))));

export const powerOfTen = (exponent: number): StyledText[] => [
  { text: '10' },
  { text: String(exponent).replace('-', '−'), shift: SUPERSCRIPT },
];

/** About, in pixels. */
export const spanWidth = (spans: readonly StyledText[], size = FONT_SIZE): number =>
  spans.reduce(
    (sum, { text, shift }) =>
      sum + (0.46 * text.length + 0.25 * text.replaceAll(/[^A-Zmw]/g, '').length) * size * (shift ? SCRIPT_SCALE : 1),
    0,
  );

export const rounded = (pixels: number): number => Math.round(pixels * 100) / 100;

interface Placement {
  readonly anchor?: 'start' | 'middle' | 'end';
  readonly size?: number;
  readonly upwards?: boolean;
  /** A white outline, for text over a drawing. */
  readonly halo?: boolean;
}

/** Centred vertically on `y`. Shifts use `dy`, since Firefox and Word ignore `baseline-shift`. */
export function svgText(
  spans: readonly StyledText[],
  x: number,
  y: number,
  { anchor = 'middle', size = FONT_SIZE, upwards, halo }: Placement = {},
): string {
  const content = spans
    .map(({ text, italic, shift = 0 }, i) => {
      const dy = rounded((shift - (spans[i - 1]?.shift ?? 0)) * size);
      const style = `${italic ? ' font-style="italic"' : ''}${shift ? ` font-size="${rounded(size * SCRIPT_SCALE)}"` : ''}`;
      return `<tspan${style}${dy ? ` dy="${dy}"` : ''}>${escapeMarkup(text)}</tspan>`;
    })
    .join('');
  const transform = `translate(${rounded(x)},${rounded(y)})${upwards ? ' rotate(-90)' : ''}`;
  const placing = `transform="${transform}" y="${rounded(0.32 * size)}" text-anchor="${anchor}" font-size="${size}"`;
  const element = (paint: string): string => `<text ${placing} xml:space="preserve"${paint}>${content}</text>`;
  return (halo ? element(' fill="white" stroke="white" stroke-width="3" stroke-linejoin="round"') : '') + element('');
}
