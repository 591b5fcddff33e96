// The equilibria and their conditions of existence, in sentences.
import type { Analysis } from '../../analysis/analyze.js';
import type { Family } from '../../analysis/findings.js';
import type { Root } from '../../equilibria/findings.js';
import { symbol } from '../../expression/build.js';
import { toPlain } from '../../expression/plain.js';
import type { Definition, Expression } from '../../expression/tree.js';
import { type Block, type Formula, type Line, formula } from '../document.js';
import { countTheorem, tellingArgument } from '../wording/count.js';
import { descartesProse } from '../wording/descartes.js';
import { exclusionProse } from '../wording/exclusions.js';
import { ownNames, pointFormulas, rootNoun, sharedNames } from '../wording/family.js';
import { notesOn, shortfallText } from '../wording/notes.js';
import { listed, nameFormula, vanishing } from '../wording/phrases.js';
import {
  conditionsOf,
  defining,
  namesOf,
  neededBy,
  plural,
  prose,
  runOn,
  say,
  section,
  sentenceWhere,
  series,
  sidesOf,
} from '../wording/prose.js';
import type { Bibliography } from '../wording/references.js';

/** The word that a paper would put before "equilibrium", with a space after it. */
export const adjectiveOf = ({ role }: Family): string => (role ? `${role} ` : '');

/** The abbreviations that the section on equilibria introduces for a family. */
export function existenceNames(family: Family, analysis: Analysis): Definition[] {
  const roots = family.roots.flatMap(({ polynomial, closedForms }) => [polynomial, ...closedForms]);
  return neededBy([...family.point, ...roots, ...sidesOf(family.exists)], ownNames(family, sharedNames(analysis)));
}

const rootClause = (root: Root): Line =>
  say`${nameFormula(root.variable)} is a ${rootNoun(root)} of ${vanishing(root.polynomial)}`;

function closedFormSentence({ variable, degree, closedForms }: Root): Line {
  if (closedForms.length === 0) return [];
  const forms = closedForms.map((value) => formula(symbol(variable), '=', value));
  return degree === undefined ? say`This equation is solved by ${listed(forms)}.` : say`Explicitly, ${listed(forms, 'or')}.`;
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
  const kinds = [...new Set(families.map((family) => adjectiveOf(family)))];
  const groups = kinds.map((kind) => {
    const points = families
      .filter((family) => adjectiveOf(family) === kind)
      .map((family) => pointOf(family, analysis.model.states).point);
    return say`the ${kind}${plural(points, 'equilibrium', 'equilibria')} ${listed(points)}`;
  });
  return families.length > 0 ? say`The model always has ${series(groups)}.` : [];
}

function familyBlocks(family: Family, analysis: Analysis, works: Bibliography): Block[] {
  const { free, roots } = family;
  const { point, apart } = pointOf(family, analysis.model.states);
  const definitions = [...apart, ...existenceNames(family, analysis)];
  const [kind, exists] = [adjectiveOf(family), family.existence.conditions];
  const existence = exists.length > 0 ? say`exists if and only if ${conditionsOf(exists)}` : ['always exists'];
  const kin = analysis.families.filter((other) => adjectiveOf(other) === kind);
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
  if (family.gap === 'unsolved') return [...opening, ...prose(notesOn(family))];
  const plurality =
    isOnly && analysis.incomplete.length === 0 ? [`${kind}equilibria`] : say`equilibria of the form ${nameFormula(family.name)}`;
  const each = free.length > 0 ? 'Such a point lies in the domain' : 'Such a root gives an equilibrium';
  const always =
    free.length > 0 ?
      say`Every such point is an equilibrium.`
    : !family.existence.isCertain && say`Each such root gives an equilibrium.`;
  return [
    ...opening,
    ...prose(exists.length > 0 ? say`${each} if and only if ${conditionsOf(exists)}.` : always),
    ...roots.flatMap((root) => [
      ...(tellingArgument(family) ? [] : descartesProse(root, family, analysis.model.states, works)),
      ...prose(closedFormSentence(root)),
    ]),
    ...prose(family.existence.isCertain && say`Hence ${nameFormula(family.name)} always exists and is unique.`),
    ...countTheorem(family, plurality, existenceNames(family, analysis), ownNames(family, sharedNames(analysis)), works),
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
      ...incomplete.map((each) => [shortfallText(each)]),
    ),
    ...prose(certainSentence(certain, analysis)),
    ...families.flatMap((family) => (certain.includes(family) ? [] : runOn(familyBlocks(family, analysis, works)))),
    ...exclusionProse(analysis),
  ]);
}
