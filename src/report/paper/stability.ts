// The Jacobian, the method, a theorem for each family, and the table that sums them up.
import type { Analysis } from '../../analysis/analyze.js';
import type { Family } from '../../analysis/findings.js';
import { isZero, symbol } from '../../expression/build.js';
import type { Inequality } from '../../expression/tree.js';
import { type Block, type Line, formula } from '../document.js';
import { lineWidth } from '../layout/flow.js';
import { countTheoremName, tellingArgument } from '../wording/count.js';
import { ownNames, sharedNames } from '../wording/family.js';
import { insightTheorems } from '../wording/insight.js';
import { nameFormula } from '../wording/phrases.js';
import { conditionsOf, inWords, namesOf, plural, prose, runOn, say, section, see } from '../wording/prose.js';
import type { Bibliography } from '../wording/references.js';
import { theoremBlocks, theoremName } from './theorem.js';

/** In em: no formula in a cell has to be broken, and no cell takes more than a few lines. */
const [WIDEST_POINT, WIDEST_CONDITION, WIDEST_CONDITIONS] = [9.5, 12.5, 36];

const isShort = (conditions: readonly Inequality[]): boolean =>
  conditions.every((each) => lineWidth(conditionsOf([each])) <= WIDEST_CONDITION) &&
  lineWidth(conditionsOf(conditions)) <= WIDEST_CONDITIONS;

function existenceCell(family: Family): Line {
  if (family.gap === 'unsolved') return ['not decided'];
  const { conditions: exists, openRoots: open } = family.existence;
  if (tellingArgument(family)) {
    const { occurs } = family.count ?? {};
    const theorem = see(countTheoremName(family));
    if (!occurs || !isShort(occurs)) return say`see ${theorem}`;
    return say`${occurs.length > 0 ? conditionsOf(occurs) : 'always'} (${theorem})`;
  }
  if (!isShort(exists)) return ['see the text'];
  if (open.length === 0) return exists.length > 0 ? conditionsOf(exists) : ['always'];
  const each = say`each root ${namesOf(open)}`;
  return exists.length > 0 ? say`${each} with ${conditionsOf(exists)}` : each;
}

function stabilityCell(family: Family): Line {
  const { linearisation: local } = family;
  if (!local?.isSmooth || local.verdict === 'critical') return ['not decided'];
  const { verdict, conditions = [], provided } = local;
  if (!isShort(provided)) return ['see the theorem'];
  const words = { stable: 'stable', saddle: 'saddle', unstable: 'unstable', never: 'never linearly stable' };
  const said =
    verdict !== 'conditional' ? [words[verdict]]
    : isShort(conditions) ? say`stable if ${conditionsOf(conditions)}`
    : ['conditionally stable'];
  return provided.length > 0 ? say`${said}, given ${conditionsOf(provided)}` : said;
}

function summaryBlocks({ families, model, conserved }: Analysis): Block[] {
  if (families.length < 2) return [];
  const rows = families.map((family): Line[] => {
    const pattern = family.point.map((value, i) => (isZero(value) ? value : symbol(model.states[i])));
    const forms = [family.point, pattern].map((items) =>
      formula(symbol(family.name), '=', items.length > 1 ? { kind: 'tuple', items } : items[0]),
    );
    const point = forms.find((form) => lineWidth([form]) <= WIDEST_POINT) ?? nameFormula(family.name);
    const proof = family.linearisation ? say` (${see(theoremName(family))})` : [];
    return [[point], existenceCell(family), [...stabilityCell(family), ...proof]];
  });
  const within = conserved.length > 0 ? ' within a level set' : '';
  const caption = say`The equilibria. “Stable” means locally asymptotically stable${within}, where the equilibrium exists.`;
  return [
    ...prose(say`${see('summary')} sums up these results.`),
    { kind: 'table', name: 'summary', caption, header: [['Equilibrium'], ['Existence'], ['Stability']], rows },
  ];
}

export function stabilitySection(analysis: Analysis, works: Bibliography): Block[] {
  const { families, jacobian, matrix, model } = analysis;
  const degrees = families.flatMap(
    ({ linearisation }) => linearisation?.factors.map(({ coefficients }) => coefficients.length - 1) ?? [],
  );
  const highest = degrees.reduce((most, degree) => Math.max(most, degree), 0);
  const { name, sources, shortForm, decaying, growing } = analysis.criterion.words;
  const cheaper =
    shortForm && highest > shortForm.aboveDegree ?
      `, from degree ${inWords(shortForm.aboveDegree + 1)} on in the shorter form of ${works.name(shortForm.source)}`
    : '';
  const coordinates = plural(model.states, 'the state stands for the value', 'the states stand for the coordinates');
  const entries = highest > 1 ? say`, and ${nameFormula(`${matrix}_ij`)} for the entries of its Jacobian` : [];
  return section('Local stability', [
    ...runOn([
      ...prose(say`The Jacobian of the model is`),
      { kind: 'formulas', rows: [formula(symbol(matrix), '=', { kind: 'matrix', rows: jacobian })], mark: '.' },
      ...prose(
        say`Provided that it is continuous there, an equilibrium is locally asymptotically stable if all its eigenvalues
          have ${decaying}, and unstable if one has ${growing} ${works.cite('linearisation')}. In the
          remaining case the linearisation does not decide.`,
        highest > 1 &&
          say`Where the eigenvalues have no simple formula, we apply the ${name} criterion
          ${works.cite(...sources)} to the characteristic polynomial or its factors${cheaper}.`,
        families.length > 0 && say`In each theorem and proof, ${coordinates} of the equilibrium at hand${entries}.`,
      ),
    ]),
    ...families.flatMap((family) => [
      ...theoremBlocks(family, analysis),
      ...insightTheorems(family, ownNames(family, sharedNames(analysis))),
    ]),
    ...summaryBlocks(analysis),
  ]);
}
