// The theorem on the stability of one family of equilibria.
import type { Analysis } from '../../analysis/analyze.js';
import type { Family } from '../../analysis/findings.js';
import { balanced } from '../../equilibria/symbolic/writer.js';
import { ONE, symbol } from '../../expression/build.js';
import { toPlain } from '../../expression/plain.js';
import { type Inequality, symbolsOf } from '../../expression/tree.js';
import { POSITIVE } from '../../prove/signs/signs.js';
import type { Linearisation } from '../../stability/findings.js';
import type { Block, Line } from '../document.js';
import { sharedNames } from '../sections/analysis.js';
import { isAlwaysUnique, ownNames, statedExistence } from '../sections/family.js';
import { nameFormula } from '../wording/phrases.js';
import { capitalised, conditionsOf, defining, namesOf, neededBy, plural, prose, runOn, say, sidesOf } from '../wording/prose.js';
import { adjectiveOf, existenceNames, isSingle, isUnsolved } from './equilibria.js';
import { proofOf } from './proof.js';

export const theoremName = ({ name }: Family): string => `stability-${name}`;

export const alwaysExists = (family: Family): boolean =>
  statedExistence(family).length === 0 && family.free.length === 0 && family.roots.every(isAlwaysUnique);

/** With a linearisation, the only note on a family is that the derivatives may not be continuous. */
export const isSmooth = ({ notes }: Family): boolean => notes.length === 0;

const isStrict = ({ relation }: Inequality): boolean => relation === '<' || relation === '>';

const reversed = (condition: Inequality): Inequality => ({ ...condition, relation: condition.relation === '<' ? '>' : '<' });

function keyOf({ left, relation, right }: Inequality): string {
  return (relation === '<' ? [right, left] : [left, right]).map(toPlain).join(relation === '<' ? '>' : relation);
}

/**
 * Inequalities of which each gives an eigenvalue with positive real part. Conditions that were simplified with each
 * other's help cannot just be reversed, so those are given as the tests that they came from.
 */
export function instabilities({ factors }: Linearisation, { reproduction }: Analysis): Inequality[] {
  const tests = factors.flatMap(({ tests: own, eigenvalue }) => own.map((test) => ({ ...test, eigenvalue })));
  const unsettled = tests.filter(({ outcome }) => outcome === 'open' || outcome === 'implied');
  const open = unsettled
    .filter(({ outcome }) => outcome === 'open')
    .map(({ criterion, reduced, eigenvalue }) => {
      if (unsettled.length === 1 && reduced?.length === 1 && isStrict(reduced[0])) return reversed(reduced[0]);
      return eigenvalue ? balanced(eigenvalue, POSITIVE) : reversed(criterion);
    });
  if (!reproduction || !unsettled.some(({ reason }) => reason?.by === 'next-generation')) return open;
  const thresholds = reproduction.parts.length > 0 ? reproduction.parts : [reproduction];
  return [...thresholds.map(({ name }): Inequality => ({ left: symbol(name), relation: '>', right: ONE })), ...open];
}

function instabilityClause(local: Linearisation, unstable: readonly Inequality[]): Line {
  const { conditions = [] } = local;
  const keys = new Set(unstable.map(keyOf));
  const isMirror =
    conditions.length === keys.size && conditions.every((each) => isStrict(each) && keys.has(keyOf(reversed(each))));
  if (!isMirror) return conditionsOf(unstable, 'or');
  const { left, right } = unstable[0];
  if (conditions.length === 1 && (toPlain(left) + toPlain(right)).length <= 16) return conditionsOf([reversed(conditions[0])]);
  return [
    conditions.length === 1 ?
      'this inequality is reversed'
    : `${conditions.length > 2 ? 'any' : 'either'} of these inequalities is reversed`,
  ];
}

/** What is claimed. It begins without a capital, since a hypothesis may come before it. */
function claimOf(family: Family, local: Linearisation, unstable: readonly Inequality[]): Line {
  const { verdict, conditions = [], conservedZeros } = local;
  const point = nameFormula(family.name);
  const others = conservedZeros > 0 ? ', apart from the zeros that conservation causes,' : '';
  const spectrum = say`all eigenvalues of the Jacobian at ${point}${others} have negative real part`;
  const stable = `locally asymptotically stable${conservedZeros > 0 ? ' within its level set' : ''}`;
  if (!isSmooth(family)) {
    const fact =
      verdict === 'stable' ? spectrum
      : verdict === 'conditional' ? say`${spectrum} if and only if ${conditionsOf(conditions)}`
      : verdict === 'saddle' || verdict === 'unstable' ? say`the Jacobian at ${point} has an eigenvalue with positive real part`
      : say`it is never the case that ${spectrum}`;
    return say`${fact}. The derivatives are not known to be continuous at ${point}, so the eigenvalues need not decide its stability.`;
  }
  const otherwise = unstable.length > 0 ? say` It is unstable if ${instabilityClause(local, unstable)}.` : [];
  switch (verdict) {
    case 'stable':
      return say`${point} is ${stable}.`;
    case 'saddle':
      return say`${point} is a saddle, and hence unstable.`;
    case 'unstable':
      return say`${point} is unstable.`;
    case 'conditional':
      return say`${point} is ${stable} if ${conditionsOf(conditions)}.${otherwise} The
        ${plural(conditions, 'condition for stability is', 'conditions for stability are')} also necessary for all
        eigenvalues${others} to have negative real part.`;
    case 'never':
      return say`the Jacobian at ${point}${others} always has an eigenvalue whose real part is not negative, so the
        linearisation never shows ${point} to be stable.${otherwise}`;
    case 'critical': {
      if (!local.conditions) {
        return say`the Jacobian at ${point}${others} always has an eigenvalue whose real part is not negative. The linearisation
          therefore cannot show that ${point} is stable.${otherwise}`;
      }
      const rest = conditions.length > 0 ? say` if and only if ${conditionsOf(conditions)}` : [];
      const remaining = local.zeros < local.jacobian.length ? say` The other eigenvalues have negative real part${rest}.` : [];
      const often = conservedZeros > 0 ? ' more often than conservation explains' : '';
      return say`zero is an eigenvalue of the Jacobian at ${point}${often},
        so the linearisation cannot show that ${point} is stable.${remaining}${
          unstable.length > 0 ?
            say` The equilibrium is
        unstable if ${instabilityClause(local, unstable)}.`
          : []
        }`;
    }
  }
}

function hypothesisOf(family: Family, { provided }: Linearisation, analysis: Analysis): Line {
  const [point, exponents] = [nameFormula(family.name), conditionsOf(provided)];
  if (!isSingle(family)) {
    const member =
      family.free.length > 0 ?
        'any point of this continuum'
      : `any ${adjectiveOf(family, analysis)}equilibrium of the form above`;
    return say`Let ${point} be ${member}${provided.length > 0 ? say`, and suppose that ${exponents}` : []}.`;
  }
  if (alwaysExists(family)) return provided.length > 0 ? say`Suppose that ${exponents}.` : [];
  return say`Suppose that ${point} exists${provided.length > 0 ? say` and that ${exponents}` : []}.`;
}

export function theoremBlocks(family: Family, analysis: Analysis): Block[] {
  const { linearisation: local, notes } = family;
  const point = nameFormula(family.name);
  if (!local)
    return prose(say`The stability of ${point} is left open.`, ...(isUnsolved(family) ? [] : notes.map((note) => [note])));
  const unstable =
    ['conditional', 'critical', 'never'].includes(local.verdict) && isSmooth(family) ? instabilities(local, analysis) : [];
  const [hypothesis, claim] = [hypothesisOf(family, local, analysis), claimOf(family, local, unstable)];
  const alone = typeof claim[0] === 'string' ? capitalised(claim) : say`The equilibrium ${claim}`;
  const sentence = hypothesis.length > 0 ? say`${hypothesis} Then ${claim}` : alone;

  const known = existenceNames(family, analysis);
  const own = ownNames(family, sharedNames(analysis));
  const mentioned = sidesOf([...(local.conditions ?? []), ...unstable, ...local.provided]);
  const stated = neededBy(mentioned, own).filter((name) => !known.includes(name));
  const used = symbolsOf(mentioned);
  const later = family.where.filter(
    (each) => used.has(each.name) && !own.includes(each) && !sharedNames(analysis).has(each.name),
  );
  const statement = runOn([
    ...prose(
      sentence,
      later.length > 0 && say`Here ${namesOf(later.map(({ name }) => name))} ${plural(later, 'is', 'are')} as in the proof.`,
    ),
    ...(stated.length > 0 ? defining([later.length > 0 ? 'Moreover,' : 'Here'], stated) : []),
  ]);
  const proof = proofOf(
    family,
    local,
    analysis,
    own.filter((name) => !known.includes(name) && !stated.includes(name)),
  );
  return [
    {
      kind: 'theorem',
      name: theoremName(family),
      title: say`${adjectiveOf(family, analysis)}equilibrium ${point}`,
      statement,
      proof,
    },
  ];
}
