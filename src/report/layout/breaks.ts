// Breaks a formula into lines. What cannot be broken as it stands, such as a long fraction, is first written on one level.
import {
  type Box,
  type BoxRow,
  DOT,
  type Fence,
  TIMES,
  argumentsBox,
  bracketed,
  functionGlyph,
  glyph,
  isOperator,
  isTall,
  roleOf,
  startsWithDigit,
} from '../../expression/notation.js';
import { boxWidth, widthOf } from './measure.js';

type Bracket = Extract<Box, { kind: 'bracket' }>;

const SLASH = glyph('binary', '/', '\\big/');
const ELLIPSIS = glyph('upright', '…', '\\ldots');
const COST = { relation: 0, comma: 1, term: 2, level: 4, factor: 7, fragment: 30, shortLine: 12, forced: 1000 };
/** Room for what clings to a box at the start of a line: an operator, a sign, a bracket. */
const MARGIN = 2.5;

const digits = (text: string): BoxRow => [glyph('digits', text)];
const fragment = (text: string): Box => glyph('fragment', text, `\\mathrm{${text.replaceAll('_', '\\_')}}`);

function bracketOf(box: Box): Bracket | undefined {
  const inner = box.kind === 'scripts' ? box.base : box;
  return inner.kind === 'bracket' ? inner : undefined;
}

function openFence(fence: Fence, body: BoxRow, room: number, applied?: boolean): BoxRow {
  const inside = opened(body, room);
  const half = (side: 0 | 1): Box => ({ kind: 'bracket', fence, side, tall: isTall(inside), applied });
  return [half(0), ...inside, half(1)];
}

function openFraction(top: BoxRow, bottom: BoxRow, room: number, before?: Box, after?: Box): BoxRow {
  const whole = (row: BoxRow): BoxRow =>
    row.length === 1 && row[0].kind !== 'fraction' ? opened(row, room) : openFence('[]', row, room);
  if (widthOf(bottom) < 0.4 * room) {
    return [
      ...(before && startsWithDigit(before) ? [DOT] : []),
      { kind: 'fraction', top: digits('1'), bottom },
      ...openFence('[]', top, room),
    ];
  }
  const level = [...(before && !isOperator(before) ? [DOT] : []), ...whole(top), SLASH, ...whole(bottom)];
  // A factor after a/b would seem to belong to the denominator.
  return after && (!isOperator(after) || after === DOT) ? openFence('()', level.slice(level[0] === DOT ? 1 : 0), room) : level;
}

function openScripts(box: Extract<Box, { kind: 'scripts' }>, room: number): BoxRow {
  const { base, sub, sup } = box;
  if (widthOf([...(sub ?? []), ...(sup ?? [])]) < room / 2) {
    const row = opened([base], room - boxWidth(box) + boxWidth(base));
    return row.with(-1, { ...box, base: row.at(-1)! });
  }
  if (!sup) return opened([base, glyph('upright', '_', '\\_'), ...(sub ?? [])], room);
  return opened([functionGlyph('pow'), argumentsBox([[sub ? { kind: 'scripts', base, sub } : base], sup])], room);
}

function opened(row: BoxRow, room: number): BoxRow {
  return row.flatMap((box, i): BoxRow => {
    const width = boxWidth(box);
    if (box.kind === 'fenced' && width > room / 2) return openFence(box.fence, box.body, room, box.applied);
    if (width <= room) return [box];
    switch (box.kind) {
      case 'fraction':
        return openFraction(box.top, box.bottom, room, row[i - 1], row[i + 1]);
      case 'root':
        return openScripts({ kind: 'scripts', base: bracketed(box.body), sup: digits('1/2') }, room);
      case 'scripts':
        return openScripts(box, room);
      case 'accent':
        return opened([functionGlyph(box.accent), argumentsBox([[box.base]])], room);
      case 'glyph':
        if (!/^[\w./]+$/.test(box.text) || box.role === 'function' || box.role === 'fragment') return [box];
        return [...box.text.match(/.{1,3}/g)!.map(fragment), ...(row[i + 1] && !isOperator(row[i + 1]) ? [DOT] : [])];
      default:
        return [box];
    }
  });
}

function breakKind(before: Box, after: Box): keyof typeof COST {
  const [left, right] = [roleOf(before), roleOf(after)];
  if (left === 'comma' || left === 'text' || right === 'text') return 'comma';
  if (isOperator(before) || left === 'function' || bracketOf(before)?.side === 0 || bracketOf(after)?.side === 1) return 'forced';
  if (right === 'comma' || ('applied' in after && after.applied && !('side' in after && after.side === 1))) return 'forced';
  if (right === 'relation') return 'relation';
  if (right === 'binary') return after === DOT || after === TIMES ? 'factor' : 'term';
  return left === 'fragment' && roleOf(after.kind === 'scripts' ? after.base : after) === 'fragment' ? 'fragment' : 'factor';
}

/** Brackets that end up on one line become a fence again. */
function closed(line: BoxRow): BoxRow {
  const row: Box[] = [];
  const starts: number[] = [];
  for (const box of line) {
    const bracket = bracketOf(box);
    if (bracket?.side === 0) starts.push(row.length);
    if (bracket?.side === 1 && starts.length > 0) {
      const base: Box = {
        kind: 'fenced',
        fence: bracket.fence,
        body: row.splice(starts.pop()!).slice(1),
        applied: bracket.applied,
      };
      row.push(box.kind === 'scripts' ? { ...box, base } : base);
    } else row.push(box);
  }
  return row;
}

/** Lines of at most `room` em, of which all but the first leave `hang` em free. A line that continues a product starts with ×. */
export function breakRow(whole: BoxRow, room: number, hang: number): BoxRow[] {
  if (widthOf(whole) <= room) return [whole];
  const row = opened(whole, Math.max(room - hang - MARGIN, 4));
  const widths = row.map(boxWidth);
  let depth = 0;
  const levels = row.map((box) => (depth += [1, -1, 0][bracketOf(box)?.side ?? 2]));
  const lines: BoxRow[] = [];
  let lead: BoxRow = [];
  for (let start = 0; start < row.length;) {
    let [used, end, best] = [widthOf(lead) + (start > 0 ? hang : 0), start + 1, Infinity];
    for (let i = start; i < row.length && used + widths[i] <= room; i++) {
      used += widths[i];
      const kind = i + 1 < row.length ? breakKind(row[i], row[i + 1]) : undefined;
      if (kind === 'fragment' && used + boxWidth(ELLIPSIS) > room) continue;
      const cost = kind ? COST[kind] + levels[i] * COST.level + (used < 0.4 * room ? COST.shortLine : 0) : -1;
      if (cost <= best) [end, best] = [i + 1, cost];
    }
    const kind = end < row.length ? breakKind(row[end - 1], row[end]) : undefined;
    lines.push(closed([...lead, ...row.slice(start, end), ...(kind === 'fragment' ? [ELLIPSIS] : [])]));
    lead =
      kind === 'fragment' ? [ELLIPSIS]
      : kind === 'factor' && !isOperator(row[end]) ? [TIMES]
      : [];
    start = end;
  }
  return lines;
}
