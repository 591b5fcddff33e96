// One family of equilibria, as labelled lines.
import type { Family } from '../../analysis/findings.js';
import type { Root } from '../../equilibria/findings.js';
import { symbol } from '../../expression/build.js';
import { type Block, type Line, formula } from '../document.js';
import { countLines, countReason, statedInCount, tellingArgument } from '../wording/count.js';
import { descartesLines } from '../wording/descartes.js';
import { ownNames, pointFormulas, rootNoun } from '../wording/family.js';
import { notesOn } from '../wording/notes.js';
import { conjunction, definitionFormula, listed, nameFormula, unlessUnreadable, vanishing } from '../wording/phrases.js';
import { neededBy, say } from '../wording/prose.js';
import { type FamilyContext, type LabelledRow, linearisationRows } from './linearisation.js';

function rootLine(root: Root): Line {
  const { variable, polynomial, degree, closedForms } = root;
  const known = closedForms.map((value) => formula(symbol(variable), '=', value));
  const [equation, solved] =
    degree === undefined ?
      [vanishing(polynomial), say`, which is solved by ${listed(known)}`]
    : [formula(polynomial), say`, so ${listed(known, 'or')}`];
  return say`${nameFormula(variable)} is a ${rootNoun(root)} of ${equation}${known.length > 0 ? solved : []}`;
}

export function familyBlocks(family: Family, context: FamilyContext): Block[] {
  const { roots, free, linearisation } = family;
  const { point, coordinates } = pointFormulas(family, context.states);
  const { conditions: exists, isCertain } = family.existence;
  const argument = tellingArgument(family);
  // Where the count leaves a number open, the signs of the coefficients may still settle it.
  const isSettled =
    argument?.isExact &&
    (argument.low || argument.high || argument.coordinates || argument.cases.every(({ counts }) => counts.length === 1));
  const own = ownNames(family, context.defined);
  const counting = argument ? neededBy([argument.equation, ...statedInCount(family)], own) : [];
  const names = own.filter((each) => !family.count?.argument?.names.includes(each.name));
  const rules = roots.flatMap(({ descartes }) => (descartes && !isSettled ? [descartesLines(descartes, family)] : []));
  const isSolved = family.gap !== 'unsolved';
  const each =
    free.length > 0 ? 'for any such coordinates'
    : isCertain ? 'always'
    : 'for each such root';
  const existence: LabelledRow[] = [
    {
      label: 'where',
      lines: [
        ...coordinates.map(unlessUnreadable),
        ...(isSolved ? roots.map(rootLine) : []),
        ...names.map(definitionFormula).map(unlessUnreadable),
      ],
    },
    {
      label: 'continuum',
      lines: free.length > 0 ? [[...listed(free.map(nameFormula)), free.length > 1 ? ' are free' : ' is free']] : [],
    },
    exists.length > 0 ?
      { label: 'exists iff', lines: conjunction(exists) }
    : { label: 'exists', lines: isSolved ? [[each]] : [] },
    { label: 'real roots iff', lines: roots.flatMap(({ realIff }) => (realIff && !isSettled ? conjunction([realIff]) : [])) },
    { label: 'number', lines: countLines(family) },
    {
      label: 'counted as',
      lines: [
        ...countReason(family),
        ...counting
          .filter((each) => !names.includes(each))
          .map(definitionFormula)
          .map(unlessUnreadable),
      ],
    },
    { label: 'positive roots', lines: rules.flatMap(({ lines }) => lines) },
  ];
  const stability: LabelledRow[] = [
    ...(linearisation ? linearisationRows(family, linearisation, context) : []),
    { label: 'note', lines: notesOn(family).map((note) => [note]) },
  ];
  const facts = (rows: readonly LabelledRow[], title?: Line): Block => ({
    kind: 'facts',
    title,
    rows: rows.filter(({ lines }) => lines.length > 0),
  });
  const tables = rules.flatMap(({ table }) => table ?? []);
  return tables.length > 0 ?
      [facts(existence, [point]), ...tables, facts(stability)]
    : [facts([...existence, ...stability], [point])];
}
