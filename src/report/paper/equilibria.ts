// The equilibria and their conditions of existence, in sentences.
import type { Analysis } from '../../analysis/analyze.js';
import type { Family } from '../../analysis/findings.js';
import type { Exclusion, Root } from '../../equilibria/findings.js';
import { ZERO, isZero, symbol } from '../../expression/build.js';
import { toPlain } from '../../expression/plain.js';
import { type Definition, type Expression, sizeOf, symbolsOf } from '../../expression/tree.js';
import { type Block, type Formula, type Line, formula } from '../document.js';
import { sharedNames } from '../sections/analysis.js';
import { descartesParts, isAlwaysUnique, ownNames, pointFormulas, statedExistence } from '../sections/family.js';
import { listed, nameFormula, vanishing } from '../wording/phrases.js';
import {
  conditionsOf,
  defining,
  eachOf,
  inWords,
  namesOf,
  neededBy,
  plural,
  prose,
  runOn,
  say,
  section,
  see,
  sentenceWhere,
  series,
  sidesOf,
} from '../wording/prose.js';
import type { Bibliography } from '../wording/references.js';

const MOST_EXCLUSIONS_LISTED = 12;
const LONGEST_QUOTED = 50;

/** Whether only the equations of the family are known, so that it may be empty. */
export const isUnsolved = ({ complete, linearisation, roots }: Family): boolean =>
  !complete && !linearisation && roots.length > 0 && roots.every(({ degree }) => degree === undefined);

/** Whether the family never has more than one point. */
export const isSingle = ({ free, roots }: Family): boolean =>
  free.length === 0 && roots.every(({ descartes }) => descartes?.most === 1);

/** The word that a paper would put before "equilibrium", with a space after it. */
export function adjectiveOf({ name, point, free }: Family, { model, reproduction }: Analysis): string {
  if (reproduction?.at === name) return 'disease-free ';
  if (point.every(isZero)) return 'trivial ';
  if (reproduction?.infected.some((state) => !isZero(point[model.states.indexOf(state)]))) return 'endemic ';
  if (free.length > 0 || model.states.some((state) => model.real.has(state))) return '';
  return (
    point.some(isZero) ? 'boundary '
    : model.states.length > 1 ? 'interior '
    : 'positive '
  );
}

/** The abbreviations that the section on equilibria introduces for a family. */
export function existenceNames(family: Family, analysis: Analysis): Definition[] {
  const roots = family.roots.flatMap(({ polynomial, closedForms }) => [polynomial, ...closedForms]);
  return neededBy([...family.point, ...roots, ...sidesOf(family.exists)], ownNames(family, sharedNames(analysis)));
}

function rootClause({ variable, polynomial, degree, isPositive }: Root): Line {
  const what = `${isPositive ? 'positive' : 'real'} ${degree === undefined ? 'solution' : 'root'}`;
  return say`${nameFormula(variable)} is a ${what} of ${vanishing(polynomial)}`;
}

function closedFormSentence({ variable, degree, closedForms }: Root): Line {
  if (closedForms.length === 0) return [];
  const forms = closedForms.map((value) => formula(symbol(variable), '=', value));
  return degree === undefined ? say`This equation is solved by ${listed(forms)}.` : say`Explicitly, ${listed(forms, 'or')}.`;
}

function descartesBlocks({ variable, descartes }: Root, family: Family, states: readonly string[], works: Bibliography): Block[] {
  if (!descartes) return [];
  const { coefficients, cases, most } = descartes;
  const signed = (value: Expression, sign: number): Line =>
    value.kind === 'negation' ? signed(value.operand, -sign) : [formula(value, sign > 0 ? '>' : '<', ZERO)];
  const fixed = [1, -1].flatMap((sign) => {
    const named = coefficients.filter((each) => each.sign === sign && each.value.kind === 'symbol').map(({ value }) => value);
    const own = named.filter((value) => value.kind === 'symbol' && family.where.some(({ name }) => name === value.name));
    return own.length > 0 ? [eachOf(own, sign > 0 ? '>' : '<', ZERO)] : [];
  });
  // The signs may rest on whatever existence asks of the parameters.
  const exists = statedExistence(family);
  const isOnParameters = !states.some((state) => symbolsOf(sidesOf(exists)).has(state));
  const given =
    exists.length === 0 ? ''
    : isOnParameters ? 'In that case '
    : 'For parameters that allow this, ';
  const rule = `Descartes’ rule of signs ${works.cite('realAlgebra')}`;
  const lead =
    fixed.length > 0 ? say`${given || 'Here '}${listed(fixed)}, so by ${rule}` : say`${given ? `${given}by` : 'By'} ${rule}`;
  const equation = family.roots.length > 1 ? say`the equation for ${nameFormula(variable)}` : ['the equation'];
  const roots = (counts: readonly number[]): string => {
    const words = listed(
      counts.map((count) => (count === 0 && counts.length > 1 ? 'zero' : inWords(count))),
      'or',
    ).join('');
    return counts.join() === '1' ? 'exactly one positive root' : `${words} positive root${counts.at(-1)! > 1 ? 's' : ''}`;
  };
  const multiple = most > 1 ? ', counted with multiplicity' : '';
  if (cases.length === 0)
    return prose(say`${lead} ${equation} has at most ${inWords(most)} positive root${most > 1 ? 's' : ''}.`);
  if (cases.every(({ counts }) => counts.join() === cases[0].counts.join())) {
    return prose(say`${lead} ${equation} has ${roots(cases[0].counts)}${multiple}.`);
  }
  const { table } = descartesParts(descartes);
  if (table?.kind === 'table') {
    const name = `roots-${family.name}-${variable}`;
    const caption = say`The number of positive roots ${nameFormula(variable)} for ${nameFormula(family.name)}${multiple}, by the
      signs of the coefficients.`;
    const header = [...table.header.slice(0, -1), ['Positive roots']];
    return [...prose(say`${lead} the number of positive roots is as in ${see(name)}.`), { ...table, header, name, caption }];
  }
  const unfixed = coefficients.filter(({ sign }) => !sign).map(({ value }) => value);
  const parts = cases.map(
    ({ signs, counts }) => say`${roots(counts)} if ${series(signs.map((sign, k) => signed(unfixed[k], sign)))}`,
  );
  return prose(say`${lead} ${equation} has ${series(parts)}${multiple}.`);
}

/** As `pointFormulas`, with the long coordinates as definitions, and with no brackets round a single state. */
function pointOf(family: Family, states: readonly string[]): { point: Formula; apart: Definition[] } {
  if (states.length === 1) return { point: formula(symbol(family.name), '=', family.point[0]), apart: [] };
  const { point, coordinates } = pointFormulas(family, states);
  const all = states.map((name, i) => ({ name, value: family.point[i] }));
  const isApart = (name: string): boolean => coordinates.some(({ parts }) => toPlain(parts[0] as Expression) === name);
  return { point, apart: all.filter(({ name }) => isApart(name)) };
}

/** One sentence for the families that need no more than their coordinates. */
function certainSentence(families: readonly Family[], analysis: Analysis): Line {
  const kinds = [...new Set(families.map((family) => adjectiveOf(family, analysis)))];
  const groups = kinds.map((kind) => {
    const points = families
      .filter((family) => adjectiveOf(family, analysis) === kind)
      .map((family) => pointOf(family, analysis.model.states).point);
    return say`the ${kind}${plural(points, 'equilibrium', 'equilibria')} ${listed(points)}`;
  });
  return families.length > 0 ? say`The model always has ${series(groups)}.` : [];
}

function familyBlocks(family: Family, analysis: Analysis, works: Bibliography): Block[] {
  const { free, roots, notes } = family;
  const { point, apart } = pointOf(family, analysis.model.states);
  const definitions = [...apart, ...existenceNames(family, analysis)];
  const [kind, exists] = [adjectiveOf(family, analysis), statedExistence(family)];
  const existence = exists.length > 0 ? say`exists if and only if ${conditionsOf(exists)}` : ['always exists'];
  const kin = analysis.families.filter((other) => adjectiveOf(other, analysis) === kind);
  const isOnly = kind !== '' && kin.length === 1;
  if (roots.length + free.length === 0) {
    const article =
      kin.length === 1 ? 'The'
      : kin[0] === family ? 'One'
      : 'Another';
    if (definitions.length === 0) return prose(say`The ${kind}equilibrium ${point} ${existence}.`);
    return [...sentenceWhere(say`${article} ${kind}equilibrium is ${point}`, definitions), ...prose(say`It ${existence}.`)];
  }
  const clauses = [
    ...(free.length > 0 ? [say`${namesOf(free)} ${plural(free, 'is', 'are')} free`] : []),
    ...roots.map(rootClause),
  ];
  const subject =
    free.length > 0 ? `There is a continuum of ${kind}equilibria`
    : isOnly && analysis.incomplete.length === 0 ? `Every ${kind}equilibrium has the form`
    : `There may be ${kind}equilibria of the form`;
  const form = say`${subject} ${point}, where ${series(clauses)}`;
  const opening = definitions.length > 0 ? defining(say`${form}, with`, definitions) : prose(say`${form}.`);
  if (isUnsolved(family)) return [...opening, ...prose(...notes.map((note) => [note]))];
  const each = free.length > 0 ? 'Such a point lies in the domain' : 'Such a root gives an equilibrium';
  const always =
    free.length > 0 ?
      say`Every such point is an equilibrium.`
    : !roots.every(isAlwaysUnique) && say`Each such root gives an equilibrium.`;
  return [
    ...opening,
    ...prose(exists.length > 0 ? say`${each} if and only if ${conditionsOf(exists)}.` : always),
    ...roots.flatMap((root) => [
      ...descartesBlocks(root, family, analysis.model.states, works),
      ...prose(closedFormSentence(root)),
    ]),
    ...prose(
      exists.length + free.length === 0 &&
        roots.every(isAlwaysUnique) &&
        say`Hence ${nameFormula(family.name)} always exists and is unique.`,
    ),
  ];
}

function exclusionSentence({ zero, positive, why, isPartial }: Exclusion, time: string): Line {
  const group = (states: readonly string[], relation: '=' | '>') =>
    states.length > 0 ? [eachOf(states.map(symbol), relation, ZERO)] : [];
  const pattern = [...group(positive, '>'), ...group(zero, '=')];
  const none = say`There is no ${isPartial ? 'further ' : ''}equilibrium${pattern.length > 0 ? say` with ${listed(pattern)}` : []}`;
  const there = pattern.length > 0 ? ' there' : '';
  const isShort = (value: Expression): boolean => sizeOf(value) <= LONGEST_QUOTED;
  switch (why.kind) {
    case 'sign':
      return say`${none}, because${there} ${formula({ kind: 'rate', state: why.state, time }, why.sign > 0 ? '>' : '<', ZERO)}.`;
    case 'undefined':
      return say`${none}, because${there} ${formula({ kind: 'rate', state: why.state, time })} is undefined.`;
    case 'outside':
      if (!why.state || !why.value || !isShort(why.value))
        return say`${none}, because no solution of the equations with these signs lies in the domain.`;
      return say`${none}, because it would have ${formula(symbol(why.state), '=', why.value)}, which is not positive.`;
    case 'inconsistent':
      return say`${none}, because the equations have no such solution in the domain.`;
    case 'special':
      if (why.unless.length > 0 && why.unless.every(isShort))
        return say`${none}, unless ${listed(why.unless.map(vanishing), 'or')}.`;
      return say`${none}, unless the parameters satisfy a special equation.`;
  }
}

function exclusionBlocks({ excluded, model, families }: Analysis): Block[] {
  if (excluded.length === 0) return [];
  const items = excluded.slice(0, MOST_EXCLUSIONS_LISTED).map((exclusion) => exclusionSentence(exclusion, model.time));
  if (items.length <= 2) return prose(...items);
  const rest = excluded.length - items.length;
  return [
    ...prose(say`The ${families.length > 0 ? 'other ' : ''}cases are as follows.`),
    { kind: 'list', items: rest > 0 ? [...items, say`The same arguments rule out ${inWords(rest)} more.`] : items },
  ];
}

export function equilibriaSection(analysis: Analysis, works: Bibliography): Block[] {
  const { model, families, incomplete } = analysis;
  const { states } = model;
  const byCases = states.length > 1 && states.some((state) => !model.real.has(state));
  const order = states.length > 1 ? say` We write them as ${formula({ kind: 'tuple', items: states.map(symbol) })}.` : [];
  const certain = families.filter(
    (family) =>
      [family.roots, family.free, family.exists, pointOf(family, states).apart, existenceNames(family, analysis)].flat()
        .length === 0,
  );
  return section('Equilibria', [
    ...prose(
      say`The equilibria are found by setting the right-hand ${plural(states, 'side', 'sides')} to
        zero${byCases ? ', and taking in turn each choice of the states that vanish' : ''}.${order}`,
      states.some((state) => !model.real.has(state)) &&
        say`An equilibrium is said to exist when it is real and has the signs
        that the model requires.`,
      model.parameters.length > 0 &&
        say`The results of this section and the theorems on stability are for parameters in general
        position: where the parameters satisfy some equation exactly, equilibria may merge, or further ones may appear.`,
      incomplete.length > 0 && say`The symbolic analysis is incomplete, so what follows may not be all.`,
      ...incomplete.map((text) => [text]),
    ),
    ...prose(certainSentence(certain, analysis)),
    ...families.flatMap((family) => (certain.includes(family) ? [] : runOn(familyBlocks(family, analysis, works)))),
    ...exclusionBlocks(analysis),
  ]);
}
