// The verdicts on claims, as a test runner shows them: a line for each, details for the failures, and a count.
import type { Complex } from '../../algebra/real/complex-roots.js';
import type { CheckedClaim, Correction, Phrase, Verdict, Witness } from '../../claims/result.js';
import { number, power, symbol } from '../../expression/build.js';
import { sameExpression } from '../../expression/tree.js';
import type { Amount } from '../../prove/point.js';
import { describePlace } from '../../support/errors.js';
import { type Block, type BlockOf, type FormulaPart, type Inline, type Line, type Tone, formula } from '../document.js';

type Row = BlockOf<'facts'>['rows'][number];

const TONES: Readonly<Record<Verdict, Tone>> = { holds: 'good', fails: 'bad', likely: 'unsure', undecided: 'unsure' };
const MOST_DIGITS = 15;

const verdictOf = ({ verdict, error }: CheckedClaim): Inline => ({
  kind: 'styled',
  text: error ? 'error' : verdict,
  tone: error ? 'bad' : TONES[verdict],
});

const MATHEMATICS = /\b(J\d+(?:_\d+)?|[A-Za-z]\w*\^\d+|lambda)\b/;

function withFormulas(text: string): Line {
  return text.split(MATHEMATICS).map((part, i) => {
    const [name, exponent = 1] = part.split('^');
    return i % 2 === 0 ? part : formula(power(symbol(name), number(Number(exponent))));
  });
}

/** Text between backticks is a key of the spec. */
const prose = (text: string): Line =>
  text.split('`').map((part, i) => (i % 2 === 0 ? part : { kind: 'styled', text: part, tone: 'code' }));

const reasonOf = ({ error, reason, verdict }: CheckedClaim): Line =>
  verdict === 'fails' && !reason.includes('`') ? withFormulas(reason) : prose(error?.message ?? reason);

const phraseLine = (phrase: Phrase): Line =>
  phrase.map((part) =>
    typeof part === 'string' ? part
    : 'relation' in part ? formula(part.left, part.relation, part.right)
    : formula(part),
  );

const amountPart = ({ exact, number: re }: Amount, digits?: number): FormulaPart => exact ?? { kind: 'decimal', re, digits };

const separated = (parts: readonly Inline[]): Line => parts.flatMap((part, i) => (i > 0 ? [', ', part] : [part]));

const valuesLine = (values: ReadonlyMap<string, Amount>): Line =>
  separated([...values].map(([name, amount]) => formula(symbol(name), amount.exact ? '=' : '≈', amountPart(amount, 8))));

function eigenvaluesLine(eigenvalues: readonly Complex[]): Line {
  const isPaired = ([re, im]: Complex): boolean => im !== 0 && eigenvalues.some((other) => other[0] === re && other[1] === -im);
  const shown = eigenvalues.filter((z) => z[1] >= 0 || !isPaired(z));
  return separated(shown.map((z) => formula({ kind: 'decimal', re: z[0], im: z[1], plusMinus: isPaired(z) })));
}

function differenceLine({ part, claimed, actual }: NonNullable<Witness['values']>[number]): Line {
  let digits = 6;
  while (digits < MOST_DIGITS && claimed.number.toPrecision(digits) === actual.number.toPrecision(digits)) digits += 3;
  const tail =
    Number.isNaN(claimed.number) ? [', and the claimed formula has no value'] : [', not ', formula(amountPart(claimed, digits))];
  return [...withFormulas(`${part} is `), formula(amountPart(actual, digits)), ...tail];
}

function witnessRow({ shows, parameters, point, isEquilibrium, eigenvalues, values = [], remark }: Witness): Row {
  const lines: Line[] = [
    ...(parameters.size > 0 ? [['with ', ...valuesLine(parameters)]] : []),
    ...(point.size > 0 ? [[isEquilibrium ? 'at the equilibrium ' : 'at ', ...valuesLine(point)]] : []),
    ...(eigenvalues ? [['the eigenvalues are ', ...eigenvaluesLine(eigenvalues)]] : []),
    ...values.map(differenceLine),
    ...(remark ? [phraseLine(remark)] : []),
  ];
  return { label: shows ?? 'witness', lines };
}

function correctionRows({ part, claimed, correct, difference, slip, isOutside }: Correction): Row[] {
  const isTelling = difference && !(claimed && sameExpression(claimed, difference));
  const forms = [
    ['claimed', claimed],
    [isOutside ? 'solution' : 'correct', correct],
    ['difference', isTelling ? difference : undefined],
  ] as const;
  const rows: Row[] = [
    ...forms.flatMap(([label, form]) => (form ? [{ label: `  ${label}`, lines: [[formula(form)]] }] : [])),
    ...(slip ? [{ label: '  likely slip', lines: [phraseLine(slip)] }] : []),
  ];
  return rows.length > 0 ? [{ label: part.replace(/^the /, ''), lines: [] }, ...rows] : [];
}

function detailBlock(claim: CheckedClaim): Block {
  const { id, note, place, corrections = [], witnesses = [], remarks, error } = claim;
  const at = error?.place ?? place;
  const source = [...(at ? [[describePlace({ file: at.file, line: at.line })]] : []), ...(note ? [[note]] : [])];
  return {
    kind: 'facts',
    title: [verdictOf(claim), ` ${id}: `, ...reasonOf(claim)],
    rows: [
      ...(source.length > 0 ? [{ label: 'claim', lines: source }] : []),
      ...corrections.flatMap(correctionRows),
      ...witnesses.map(witnessRow).filter(({ lines }) => lines.length > 0),
      ...(error?.cure ? [{ label: 'cure', lines: [prose(error.cure)] }] : []),
      ...(remarks.length > 0 ? [{ label: 'note', lines: remarks.map(prose) }] : []),
    ],
  };
}

function countLine(claims: readonly CheckedClaim[]): Line {
  const count = (verdict: Verdict): number => claims.filter((claim) => claim.verdict === verdict && !claim.error).length;
  const parts: [number, string, string, Tone][] = [
    [count('holds'), 'holds', 'hold', 'good'],
    [count('fails'), 'fails', 'fail', 'bad'],
    [count('likely'), 'is likely', 'are likely', 'unsure'],
    [count('undecided'), 'is undecided', 'are undecided', 'unsure'],
    [claims.filter(({ error }) => error).length, 'cannot be read', 'cannot be read', 'bad'],
  ];
  const counts = parts
    .filter(([n]) => n > 0)
    .map(([n, one, many, tone]): Inline => ({ kind: 'styled', text: `${n} ${n === 1 ? one : many}`, tone }));
  return [`${claims.length} claim${claims.length === 1 ? '' : 's'}: `, ...separated(counts), '.'];
}

/** Without a heading of its own. */
export function claimsSection(claims: readonly CheckedClaim[]): Block[] {
  const summary = (claim: CheckedClaim): Line[] => [[verdictOf(claim)], [claim.id], reasonOf(claim)];
  const detailed = claims.filter(
    ({ verdict, error, remarks, witnesses }) => verdict === 'fails' || error || remarks.length > 0 || witnesses?.length,
  );
  const isRepeated = claims.length === 1 && detailed.length === 1;
  return [
    ...(isRepeated ? [] : [{ kind: 'table', header: [], rows: claims.map(summary) } as const]),
    ...detailed.map(detailBlock),
    { kind: 'paragraph', text: countLine(claims) },
  ];
}
