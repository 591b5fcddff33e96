// The theorem on the stability of one family of equilibria.
import type { Analysis } from '../../analysis/analyze.js';
import type { Family } from '../../analysis/findings.js';
import { toPlain } from '../../expression/plain.js';
import { type Inequality, symbolsOf } from '../../expression/tree.js';
import type { CriterionWords } from '../../stability/criteria/criterion.js';
import type { Linearisation } from '../../stability/findings.js';
import { isStrictInequality, reversed } from '../../stability/symbolic/verdict.js';
import type { Block, Line } from '../document.js';
import { ownNames, sharedNames } from '../wording/family.js';
import { notesOn } from '../wording/notes.js';
import { nameFormula } from '../wording/phrases.js';
import { capitalised, conditionsOf, defining, namesOf, neededBy, plural, prose, runOn, say, sidesOf } from '../wording/prose.js';
import { adjectiveOf, existenceNames } from './equilibria.js';
import { proofOf } from './proof.js';

export const theoremName = ({ name }: Family): string => `stability-${name}`;

function keyOf({ left, relation, right }: Inequality): string {
  return (relation === '<' ? [right, left] : [left, right]).map(toPlain).join(relation === '<' ? '>' : relation);
}

function instabilityClause({ conditions = [], unstableIf: unstable }: Linearisation): Line {
  const keys = new Set(unstable.map(keyOf));
  const isMirror =
    conditions.length === keys.size && conditions.every((each) => isStrictInequality(each) && keys.has(keyOf(reversed(each))));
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
function claimOf(family: Family, local: Linearisation, { decaying, growing, notDecaying }: CriterionWords): Line {
  const { verdict, conditions = [], conservedZeros, unstableIf: unstable } = local;
  const point = nameFormula(family.name);
  const others = conservedZeros > 0 ? ', apart from the zeros that conservation causes,' : '';
  const spectrum = say`all eigenvalues of the Jacobian at ${point}${others} have ${decaying}`;
  const stable = `locally asymptotically stable${conservedZeros > 0 ? ' within its level set' : ''}`;
  if (!local.isSmooth) {
    const fact =
      verdict === 'stable' ? spectrum
      : verdict === 'conditional' ? say`${spectrum} if and only if ${conditionsOf(conditions)}`
      : verdict === 'saddle' || verdict === 'unstable' ? say`the Jacobian at ${point} has an eigenvalue with ${growing}`
      : say`it is never the case that ${spectrum}`;
    return say`${fact}. The derivatives are not known to be continuous at ${point}, so the eigenvalues need not decide its stability.`;
  }
  const otherwise = unstable.length > 0 ? say` It is unstable if ${instabilityClause(local)}.` : [];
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
        eigenvalues${others} to have ${decaying}.`;
    case 'never':
      return say`the Jacobian at ${point}${others} always has an eigenvalue whose ${notDecaying}, so the
        linearisation never shows ${point} to be stable.${otherwise}`;
    case 'critical': {
      if (local.grounds.kind === 'test on its boundary') {
        return say`the Jacobian at ${point}${others} always has an eigenvalue whose ${notDecaying}. The linearisation
          therefore cannot show that ${point} is stable.${otherwise}`;
      }
      const rest = conditions.length > 0 ? say` if and only if ${conditionsOf(conditions)}` : [];
      const remaining = local.zeros < local.jacobian.length ? say` The other eigenvalues have ${decaying}${rest}.` : [];
      const often = conservedZeros > 0 ? ' more often than conservation explains' : '';
      return say`zero is an eigenvalue of the Jacobian at ${point}${often},
        so the linearisation cannot show that ${point} is stable.${remaining}${
          unstable.length > 0 ?
            say` The equilibrium is
        unstable if ${instabilityClause(local)}.`
          : []
        }`;
    }
  }
}

function hypothesisOf(family: Family, { provided }: Linearisation): Line {
  const [point, exponents] = [nameFormula(family.name), conditionsOf(provided)];
  if (!family.existence.isSingle) {
    const member =
      family.free.length > 0 ? 'any point of this continuum' : `any ${adjectiveOf(family)}equilibrium of the form above`;
    return say`Let ${point} be ${member}${provided.length > 0 ? say`, and suppose that ${exponents}` : []}.`;
  }
  if (family.existence.isCertain) return provided.length > 0 ? say`Suppose that ${exponents}.` : [];
  return say`Suppose that ${point} exists${provided.length > 0 ? say` and that ${exponents}` : []}.`;
}

export function theoremBlocks(family: Family, analysis: Analysis): Block[] {
  const { linearisation: local } = family;
  const point = nameFormula(family.name);
  if (!local) return prose(say`The stability of ${point} is left open.`, family.gap !== 'unsolved' && notesOn(family));
  const [hypothesis, claim] = [hypothesisOf(family, local), claimOf(family, local, analysis.criterion.words)];
  const alone = typeof claim[0] === 'string' ? capitalised(claim) : say`The equilibrium ${claim}`;
  const sentence = hypothesis.length > 0 ? say`${hypothesis} Then ${claim}` : alone;

  const known = existenceNames(family, analysis);
  const own = ownNames(family, sharedNames(analysis));
  const mentioned = sidesOf([...(local.conditions ?? []), ...local.unstableIf, ...local.provided]);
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
      title: say`${adjectiveOf(family)}equilibrium ${point}`,
      statement,
      proof,
    },
  ];
}
