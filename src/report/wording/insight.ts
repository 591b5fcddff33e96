// Which points are saddles, the signs in the Jacobian and a sufficient condition: for the terminal, and as theorems.
import type { Family } from '../../analysis/findings.js';
import { ZERO, isZero, multiply, symbol } from '../../expression/build.js';
import { type Definition, type Expression, type Inequality, sameExpression } from '../../expression/tree.js';
import type { EntrySign, SlopeRule } from '../../stability/interior/findings.js';
import { entryName } from '../../stability/jacobian.js';
import { type Block, type Line, formula } from '../document.js';
import { conjunction, listed, nameFormula, vanishing } from './phrases.js';
import { conditionsOf, eachOf, namesOf, neededBy, prose, runOn, say, sentenceWhere, sidesOf } from './prose.js';
import { reasonWords } from './reason.js';

/** That the constant term has this sign, in terms of the slope. */
const slopeCondition = ({ derivative, sign }: SlopeRule, wanted: number): Inequality => ({
  left: derivative,
  relation: sign === wanted ? '>' : '<',
  right: ZERO,
});

/** A condition of stability that only names the constant term, restated. */
function throughSlope({ insight }: Family, { left, relation, right }: Inequality): Inequality | undefined {
  const slope = insight?.slope;
  const isBare = slope?.coefficient && sameExpression(left, slope.coefficient) && relation === '>' && isZero(right);
  return isBare ? slopeCondition(slope, 1) : undefined;
}

/** "J11, J22 < 0 and J21 > 0". */
function signsOf({ linearisation, point }: Family, entries: readonly EntrySign[]): Line {
  const nameOf = ({ row, column }: EntrySign): Expression => symbol(entryName(row, column, point.length, linearisation?.matrix));
  return listed(
    [-1, 1].flatMap((sign) => {
      const names = entries.filter((entry) => entry.sign === sign).map(nameOf);
      return names.length > 0 ? [eachOf(names, sign > 0 ? '>' : '<', ZERO)] : [];
    }),
  );
}

/** With a negative determinant, two eigenvalues have opposite signs. */
const unstableKind = ({ states }: SlopeRule): string => (states.length === 2 ? 'a saddle' : 'unstable');

/** "A2 = ..." or its like in words. */
function identityOf({ point }: Family, { coefficient, factor, derivative, states }: SlopeRule): Line {
  const value = multiply(factor.proved.left, derivative);
  if (coefficient) return [formula(coefficient, '=', value)];
  const block = states.length < point.length ? say` in the rows and columns of ${namesOf(states)}` : [];
  return say`the constant term of the characteristic polynomial${block} is ${formula(value)}`;
}

/** The constant term's sign, where the family never has a second point and so that sign is fixed. */
const settledSign = ({ count, insight }: Family): number | undefined =>
  count?.most === 1 ? insight?.slope?.outermost?.sign : undefined;

/** The conditions of stability that the slope does not settle, each with the one that it restates. */
export function remainingConditions(family: Family): { shown: Inequality; source?: Inequality }[] {
  return (family.linearisation?.conditions ?? []).flatMap((condition) => {
    const shown = throughSlope(family, condition);
    return (
      !shown ? [{ shown: condition }]
      : settledSign(family) === 1 ? []
      : [{ shown, source: condition }]
    );
  });
}

/** At which points the constant term is negative. */
function orderOf({ count }: Family, { alternates, outermost, variable }: SlopeRule): Line {
  const [x, most] = [nameFormula(variable), count?.most ?? Infinity];
  if (!alternates) return [];
  if (!outermost) return most > 1 ? say`at every second point in the order of ${x}` : [];
  const isSecond = outermost.sign > 0;
  if (most === 1) return [isSecond ? 'at no point' : 'at every point'];
  if (most === 2) {
    const which = (outermost.at === 'greatest') === isSecond ? 'smaller' : 'larger';
    const mayBeSingle = count?.argument?.cases.some(({ counts }) => counts.includes(1));
    return say`at the ${which} ${x} of two points${mayBeSingle ? `, and ${isSecond ? 'never' : 'always'} at a single one` : ''}`;
  }
  const places =
    isSecond ?
      most === 3 ?
        'second point'
      : 'points in even places'
    : 'points in odd places';
  return say`at the ${places}, counted from the ${outermost.at} ${x}`;
}

export function entryLines(family: Family): Line[] {
  const entries = family.insight?.entries ?? [];
  return entries.length > 0 ? [say`${signsOf(family, entries)} always`] : [];
}

export function determinantLines(family: Family): Line[] {
  const slope = family.insight?.slope;
  if (!slope) return [];
  const sign = slope.sign > 0 ? 'the sign of' : 'the opposite sign to';
  const lines = [identityOf(family, slope), say`which has ${sign} the slope of the equation for ${nameFormula(slope.variable)}`];
  return settledSign(family) === 1 ? [...lines, ['and so is positive at its one root']] : lines;
}

export function sufficientLines(family: Family): Line[] {
  const sufficient = family.insight?.sufficient;
  return sufficient ?
      [
        ...conjunction(sufficient.conditions),
        say`(then ${signsOf(family, sufficient.entries)}, and the signs of the entries suffice)`,
      ]
    : [];
}

export function instabilityRow(family: Family): { label: string; lines: Line[] } {
  const slope = settledSign(family) === 1 ? undefined : family.insight?.slope;
  const order = slope ? orderOf(family, slope) : [];
  return {
    label: slope?.states.length === 2 ? 'saddle if' : 'unstable if',
    lines: [...(slope ? conjunction([slopeCondition(slope, -1)]) : []), ...(order.length > 0 ? [say`that is, ${order}`] : [])],
  };
}

function slopeTheorem(family: Family, slope: SlopeRule, own: readonly Definition[]): Block {
  const { variable, equation, factor, states } = slope;
  const [point, x, order] = [nameFormula(family.name), nameFormula(variable), orderOf(family, slope)];
  const isRestated = family.linearisation?.conditions?.some((condition) => throughSlope(family, condition));
  const remaining = remainingConditions(family).map(({ shown }) => shown);
  const growth = say`${point} is ${unstableKind(slope)} if ${conditionsOf([slopeCondition(slope, -1)])}${order.length > 0 ? say`, which is so ${order}` : []}.`;
  const statement = runOn([
    ...sentenceWhere(say`At any point ${point}, ${identityOf(family, slope)}`, neededBy([factor.proved.left], own)),
    ...prose(
      settledSign(family) === 1 ? say`This is positive.` : say`Hence ${growth}`,
      isRestated &&
        say`The point is locally asymptotically stable${remaining.length > 0 ? say` if ${conditionsOf(remaining)}` : []}.`,
    ),
  ]);
  const proof = prose(
    say`Regard the other coordinates as functions of ${x}, by the formulas that solve for them. Along this curve each right-hand side is a
      multiple of ${formula(equation)}. We differentiate with respect to ${x} at a root, and solve for the curve’s tangent by Cramer’s rule.
      This shows that the determinant is the derivative of that expression times the determinant in which the multipliers replace the column
      of ${x}, which gives the formula.`,
    say`${reasonWords(factor.reason, family.name).sentence([factor.proved])}, so the derivative decides the sign of the constant term.`,
    say`Where that is negative, the polynomial has a positive root${states.length === 2 ? ' and a negative one' : ''}.`,
    order.length > 0 &&
      say`The points are all the roots of ${vanishing(equation)} in an interval. At neighbouring simple roots the derivative has opposite
      signs${slope.outermost ? say`, and at the ${slope.outermost.at} root its sign follows from that of the equation at that end of the interval` : []}.`,
  );
  return { kind: 'theorem', title: say`the determinant at ${point}`, statement, proof };
}

function sufficientTheorem(family: Family, own: readonly Definition[]): Block[] {
  const { sufficient, entries = [] } = family.insight ?? {};
  if (!sufficient) return [];
  const point = nameFormula(family.name);
  const statement = runOn(
    sentenceWhere(
      say`Any point ${point} with ${conditionsOf(sufficient.conditions)} is locally asymptotically stable`,
      neededBy(sidesOf(sufficient.conditions), own),
    ),
  );
  const proof = prose(
    entries.length > 0 &&
      say`In the Jacobian above, the assumptions and the conditions of existence give ${signsOf(family, entries)}.`,
    say`The hypothesis says that ${signsOf(family, sufficient.entries)}.`,
    say`With these signs, each quantity that the criterion requires to be positive is a sum of positive products of entries.`,
  );
  return [{ kind: 'theorem', title: say`a sufficient condition at ${point}`, statement, proof }];
}

/** They follow the theorem on the family's stability. `own` are the family's abbreviations. */
export function insightTheorems(family: Family, own: readonly Definition[]): Block[] {
  const slope = family.insight?.slope;
  return [...(slope ? [slopeTheorem(family, slope, own)] : []), ...sufficientTheorem(family, own)];
}
