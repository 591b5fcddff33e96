// Sorts equations into derivatives, definitions and initial values, and enters their names in the context.
import { LIMITS, tooManyStates } from '../limits.js';
import { placeIn } from '../source.js';
import { ONLY_ODES } from './alphabet.js';
import type { TypedText } from './context.js';
import { differentialAt, isNoiseAt } from './formula.js';
import { type Head, labelIn, readHead } from './heads.js';
import { letterJoiner } from './letters.js';
import { assembleNames } from './names.js';
import { RELATIONS, type Token, isEquals, isSign, spanOf, splitOutside } from './token.js';

export interface TypedLine {
  readonly head: Head;
  readonly right: readonly Token[];
  /** Mathematica's `a -> 1`, which gives a parameter its value. */
  readonly isRule?: boolean;
}

/** An equation whose right sides, usually one, are still in pieces. */
interface Draft {
  head: Head;
  readonly sides: Token[][];
  readonly isRule: boolean;
}

function draftOf(statement: readonly Token[], join: ReturnType<typeof letterJoiner>, context: TypedText): Draft {
  const isRule = context.dialect === 'mathematica' && !statement.some(isEquals);
  const marks: Token[] = [];
  const sides = splitOutside(
    statement,
    (at) => (isRule ? isSign(statement[at], '->') : isEquals(statement[at])) && marks.push(statement[at]) > 0,
  );
  // `eq1 := diff(x(t), t) = ...` and `eq1 = x'[t] == ...` give the equation itself a name.
  const isNamed = marks.length > 1 && sides[0].length === 1 && (marks[0].text === ':=' || marks[1].text === '==');
  const [left, ...rest] = isNamed ? sides.slice(1) : sides;
  if (left.length === 0 || rest.length === 0) throw context.error(statement[0], 'nothing stands on the left of =');
  const empty = rest.findIndex((side) => side.length === 0);
  if (empty >= 0) throw context.error(marks[empty + (isNamed ? 1 : 0)], 'nothing stands on the right of =');
  if (differentialAt(left, 0) && !left.some((token) => isSign(token, '/', '\\over'))) refuseDifferential(left, rest[0], context);
  const head = readHead(left, join, context);
  // Maple's `f := (x, y) -> ...`
  const arrow = isRule ? -1 : rest[0].findIndex((token) => isSign(token, '->'));
  if (arrow < 0 || head.kind !== 'definition') return { head, sides: rest, isRule };
  const formals = rest[0].slice(0, arrow).flatMap(({ kind, text }) => (kind === 'name' ? [text] : []));
  return { head: { ...head, formals }, sides: [rest[0].slice(arrow + 1), ...rest.slice(1)], isRule };
}

/** `dx = f dt + g dW` */
function refuseDifferential(left: readonly Token[], right: readonly Token[], context: TypedText): void {
  if (!right.some((_, at) => differentialAt(right, at) === 't')) return;
  const isNoisy = right.some((_, at) => isNoiseAt(right, at, context) || /^[BWZwz]/.test(differentialAt(right, at) ?? ''));
  if (isNoisy) throw context.error(spanOf(left), 'noise (a stochastic differential equation) is not supported', ONLY_ODES);
  throw context.error(spanOf(left), 'an equation between differentials cannot be read', 'Divide by dt, and write dx/dt = ....');
}

/** Beside `dx/dt`, a line `\beta' = ...` defines a primed name if the other lines use that name. */
function settlePrimes(drafts: readonly Draft[], context: TypedText): void {
  if (!drafts.some(({ head }) => head.kind === 'derivative' && head.primed)) return;
  if (!drafts.some(({ head }) => head.kind === 'derivative' && !head.primed)) return;
  const used = new Set(drafts.flatMap(({ sides }) => assembleNames(sides[0], context).map(({ text }) => text)));
  for (const draft of drafts) {
    const { head } = draft;
    if (head.kind === 'derivative' && head.primed && used.has(head.primed))
      draft.head = { kind: 'definition', name: head.primed, span: head.span };
  }
}

function declare(drafts: readonly Draft[], context: TypedText): void {
  const earlier = new Map<string, Head>();
  let timed: Head | undefined;
  for (const { head, isRule } of drafts) {
    const key = head.kind === 'initial' ? `${head.name}(0)` : head.name;
    const first = earlier.get(key);
    if (first) {
      const what =
        head.kind === 'derivative' && first.kind === 'derivative' ?
          `there are two equations for ${key}`
        : `${key} is defined twice`;
      throw context.error(
        head.span,
        `${what}, the first on line ${placeIn(context.source, first.span).line}`,
        'Remove one, or correct its name.',
      );
    }
    earlier.set(key, head);
    if (head.kind !== 'initial' && (!isRule || head.kind === 'definition')) context.known.add(head.name);
    if (head.kind !== 'derivative') continue;
    context.states.add(head.name);
    if (head.time === undefined) continue;
    if (timed && head.time !== context.time) {
      throw context.error(
        head.span,
        `time is ${head.time} here, but ${context.time} in ${context.quote(timed.span)}`,
        'Use one name for it.',
      );
    }
    [timed, context.time] = [head, head.time];
  }
  const clash = earlier.get(context.time);
  if (clash) throw context.error(clash.span, `${context.time} is the time, so it can have no equation`, 'Choose another name.');
  for (const { head, isRule } of drafts) {
    if (head.kind === 'initial' && !context.states.has(head.name)) {
      throw context.error(head.span, `${head.name} has an initial value, but no differential equation`);
    }
    if (head.kind !== 'definition' || isRule) continue;
    if (head.formals?.every((formal) => context.states.has(formal) || formal === context.time) ?? true)
      context.definitions.add(head.name);
  }
}

/** `x_i' = ..., i = 1, 2` stands for several equations. */
function refuseFamilies(drafts: readonly Draft[], context: TypedText): void {
  const indices = new Set([...context.states].map((state) => /_([ijkn])$/.exec(state)?.[1]));
  const range = drafts.find(
    ({ head, sides }) =>
      indices.has(head.name) && sides[0][0].kind === 'number' && /^\d+(?:,\d+)*$/.test(context.quote(spanOf(sides[0]))),
  );
  if (range && context.source.text[range.sides[0][0].end] === ',') {
    throw context.error(
      range.head.span,
      'indexed families of equations are not supported',
      'Write out the equation of each state.',
    );
  }
}

/** In `dx/dt = F(x, y) = ...` all sides but one are labels. A label that the other formulas use is a definition. */
function withoutLabels(
  { head, isRule }: Draft,
  sides: readonly Token[][],
  used: ReadonlyMap<string, number>,
  context: TypedText,
): TypedLine[] {
  if (head.kind === 'initial') {
    const last = sides[sides.length - 1];
    const right = splitOutside(last, (at) => RELATIONS.has(last[at].text))[0];
    const others = sides
      .slice(0, -1)
      .filter((side) => side.length > 1)
      .map((side) => readHead(side, (tokens) => tokens, context));
    return [head, ...others.filter(({ kind, name }) => kind === 'initial' && context.states.has(name))].map((each) => ({
      head: each,
      right,
    }));
  }
  if (sides.length === 1) return [{ head, right: sides[0], isRule }];
  const labels = sides
    .map((side) => labelIn(side, context))
    .map((label) => (label && !context.known.has(label.name) ? label : undefined));
  const formulas = sides.filter((_, i) => !labels[i]);
  if (formulas.length !== 1) {
    throw context.error(
      spanOf(sides[1]),
      'this equation has more than one right-hand side',
      'Keep one. Put each equation on a line of its own.',
    );
  }
  const needed = labels.filter((label): label is Head => label !== undefined && (used.get(label.name) ?? 0) > 1);
  for (const { name } of needed) for (const names of [context.known, context.definitions]) names.add(name);
  return [head, ...needed].map((each) => ({ head: each, right: formulas[0] }));
}

export function linesOf(statements: readonly Token[][], all: readonly Token[], context: TypedText): TypedLine[] {
  const joinHead = letterJoiner(all, context, false);
  let derivatives = 0;
  const drafts = statements.map((statement) => {
    const draft = draftOf(statement, joinHead, context);
    if (draft.head.kind === 'derivative' && ++derivatives > LIMITS.states) {
      throw tooManyStates(placeIn(context.source, draft.head.span));
    }
    return draft;
  });
  settlePrimes(drafts, context);
  declare(drafts, context);
  refuseFamilies(drafts, context);
  const join = letterJoiner(all, context, true);
  const sides = drafts.map((draft) => draft.sides.map((side) => assembleNames(join(side), context)));
  const used = new Map<string, number>();
  if (sides.some(({ length }) => length > 1)) for (const { text } of sides.flat(2)) used.set(text, (used.get(text) ?? 0) + 1);
  return drafts.flatMap((draft, i) => withoutLabels(draft, sides[i], used, context));
}
