// What solutions keep: their signs, and any conserved quantities.
import type { Analysis } from '../../analysis/analyze.js';
import type { BoundaryFlow, Invariance } from '../../equilibria/findings.js';
import { ZERO, symbol } from '../../expression/build.js';
import { type Block, type FormulaPart, type Line, formula } from '../document.js';
import { listed, paragraph, vanishing } from './phrases.js';
import { inWords, namesOf, plural, prose, runOn, say, section, series } from './prose.js';
import { Bibliography } from './references.js';

const VERDICTS: Record<Invariance['verdict'], string> = {
  invariant: 'The non-negative orthant is invariant, because no state decreases where it is 0.',
  'not invariant': 'The non-negative orthant is not invariant: a solution can leave it.',
  undecided: 'It is not decided whether the non-negative orthant is invariant.',
};

const BOUNDS: Record<BoundaryFlow['flow'], FormulaPart[]> = { inward: ['>=', ZERO], outward: ['<', ZERO], zero: [], unknown: [] };

/** "dx/dt = a >= 0", or that it is undefined. */
function rateLine({ state, rate, flow }: BoundaryFlow, time: string): Line {
  const slope = { kind: 'rate', state, time } as const;
  return rate ? [formula(slope, '=', rate, ...BOUNDS[flow])] : say`${formula(slope)} is undefined`;
}

const negativeAdvice = ({ verdict, obstacles }: Invariance): Line | false =>
  verdict === 'not invariant' &&
  say`Equilibria with a negative coordinate are not listed. If ${namesOf(obstacles.map(({ state }) => state))} may be negative, say so under "real" in the spec.`;

const lawsOf = ({ conserved }: Analysis): Line =>
  say`${listed(conserved.map((law) => formula(law)))} ${plural(conserved, 'is', 'are')}`;

export function invarianceBlocks(analysis: Analysis): Block[] {
  const { invariance, conserved, model } = analysis;
  const items = invariance.flows.map((each) => {
    const doubt = each.rate && each.flow === 'unknown' ? ', which is not proved non-negative' : '';
    return say`At ${vanishing(symbol(each.state))}, ${rateLine(each, model.time)}${doubt}.`;
  });
  return [
    ...(items.length > 0 ? [paragraph(VERDICTS[invariance.verdict]), { kind: 'list' as const, items }] : []),
    ...prose(
      negativeAdvice(invariance),
      conserved.length > 0 &&
        say`${lawsOf(analysis)} conserved. Each conserved quantity accounts for a zero eigenvalue, so stability is judged within
        the conserved sets.`,
    ),
  ];
}

function positivityBlocks({ model, invariance }: Analysis, works: Bibliography): Block[] {
  const { verdict, flows, obstacles, isLipschitz } = invariance;
  if (flows.length === 0) return [];
  const clauses = series(obstacles.map((each) => say`${rateLine(each, model.time)} at ${vanishing(symbol(each.state))}`));
  if (verdict === 'not invariant') {
    return prose(
      say`Solutions need not stay non-negative, because ${clauses}. The model is meaningful only until a
      state reaches zero in this way.`,
      negativeAdvice(invariance),
    );
  }
  if (verdict === 'undecided') {
    return prose(say`We have not decided whether solutions stay non-negative. That would need every rate to be non-negative
      where its own state vanishes, and this is not proved here: ${clauses}.`);
  }
  const signed = flows.map(({ state }) => state);
  const which =
    signed.length === model.states.length ? ['non-negative initial values'] : say`non-negative initial ${namesOf(signed)}`;
  const lasts = isLipschitz ? 'it exists' : 'it stays where the right-hand sides are locally Lipschitz';
  const kept = signed.length === model.states.length ? ['stays non-negative'] : say`keeps ${namesOf(signed)} non-negative`;
  const rates = flows.map(({ state, rate = ZERO, flow }) =>
    formula(
      { kind: 'rate', state, time: model.time },
      '=',
      rate,
      ...BOUNDS[flow],
      { kind: 'words', text: 'at' },
      symbol(state),
      '=',
      ZERO,
    ),
  );
  const proof = runOn([
    ...prose(say`On the boundary of the non-negative region,`),
    { kind: 'formulas', rows: rates, mark: '.' },
    ...prose(say`The vector field thus nowhere points out of the region, which is therefore forward invariant
      ${works.cite('invariance')}.`),
  ]);
  return [
    {
      kind: 'theorem',
      title: ['positivity'],
      statement: prose(say`A solution with ${which} ${kept} for as long as ${lasts}.`),
      proof,
    },
  ];
}

function conservationBlocks(analysis: Analysis): Block[] {
  const { conserved } = analysis;
  if (conserved.length === 0) return [];
  const zeros = plural(conserved, 'a zero eigenvalue', `at least ${inWords(conserved.length)} zero eigenvalues`);
  return prose(say`Combining the equations shows that ${lawsOf(analysis)}
    constant along every solution. A solution therefore stays in the level set in which it
    starts, and the Jacobian has ${zeros} at every equilibrium. We judge stability within a level set.`);
}

export function invarianceSection(analysis: Analysis, works: Bibliography): Block[] {
  const [positivity, conservation] = [positivityBlocks(analysis, works), conservationBlocks(analysis)];
  const title =
    conservation.length === 0 ? 'Positivity'
    : positivity.length === 0 ? 'Conservation'
    : 'Positivity and conservation';
  return section(title, [...positivity, ...conservation]);
}
