// The proof of a theorem on stability: the matrix, the factors of its characteristic polynomial, and the sign of each test.
import type { Analysis } from '../../analysis/analyze.js';
import type { Family } from '../../analysis/findings.js';
import { symbol } from '../../expression/build.js';
import { inequalityToPlain, toPlain } from '../../expression/plain.js';
import { type Definition, type Expression, type Inequality, sameExpression, sizeOf, symbolsOf } from '../../expression/tree.js';
import type { CriterionWords } from '../../stability/criteria/criterion.js';
import {
  type CharacteristicFactor,
  type Grounds,
  type Linearisation,
  type ProvedSign,
  type RootEvidence,
  type SignStatement,
  type Test,
  isProved,
} from '../../stability/findings.js';
import { type Block, type Line, formula } from '../document.js';
import { listed, nameFormula, polynomialIn } from '../wording/phrases.js';
import {
  conditionsOf,
  defining,
  inWords,
  namesOf,
  neededBy,
  plural,
  prose,
  runOn,
  say,
  sentenceWhere,
} from '../wording/prose.js';
import { signSentences } from '../wording/reason.js';
import { thresholdSentence } from '../wording/reproduction.js';

/** In tokens. */
const LONGEST_COEFFICIENT = 130;

/** The names lambda1, lambda2, ... of the eigenvalues that have a formula, by their factors. */
function eigenvalueNames(
  { factors }: Linearisation,
  { variable, model }: Analysis,
  family: Family,
): Map<CharacteristicFactor, string> {
  const taken = [...model.states, ...model.parameters, ...[...model.definitions, ...family.where].map(({ name }) => name)];
  const stems = [variable, 'xi', 'zeta', 'chi', 'eig'];
  const stem = stems.find((each) => !taken.some((name) => name.replace(/_?\d+$/, '') === each)) ?? 'eigenvalue';
  return new Map(factors.filter(({ eigenvalue }) => eigenvalue).map((factor, k) => [factor, `${stem}${k + 1}`]));
}

/** A test or a sign of an eigenvalue, with the eigenvalue's name in place of its formula. */
const withName = <T extends SignStatement>(comparison: T, name?: string): T =>
  name ? { ...comparison, left: symbol(name) } : comparison;

function criterionBlocks({ coefficients, tests, minors }: CharacteristicFactor, words: CriterionWords): Block[] {
  const [degree, { shortForm, matrix }] = [coefficients.length - 1, words];
  const name = shortForm && degree > shortForm.aboveDegree ? shortForm.authors.join('–') : words.name;
  const criterion = say`By the ${name} criterion, ${degree === 2 ? 'both' : 'all its'} roots have ${words.decaying} if and only if
    ${conditionsOf(tests.map((test) => test.criterion))}.`;
  if (!minors) return prose(criterion);
  const { orders, named } = minors;
  const meaning =
    orders.length > 1 ?
      say`The last ${inWords(orders.length)} inequalities say that the leading minors of orders
      ${listed(orders.map(String))} are positive in the ${matrix} matrix`
    : say`The last inequality says that the ${matrix} determinant of order ${String(orders[0])} is positive, which is the determinant of`;
  return prose(
    criterion,
    say`${meaning} ${formula({ kind: 'matrix', rows: minors.matrix })}.`,
    named.length > 0 &&
      say`We write ${namesOf(named.map((minor) => minor.name))} for the ${plural(named, 'minor of order', 'minors of orders')}
      ${listed(named.map(({ order }) => String(order)))}.`,
  );
}

/** `lead` names the factor's eigenvalues, unless it is the whole polynomial. */
function factorBlocks(
  factor: CharacteristicFactor,
  lead: string | undefined,
  family: Family,
  { variable, model, criterion }: Analysis,
): Block[] {
  const { coefficients, states, isByThreshold } = factor;
  const { grounds, factors } = family.linearisation as Linearisation;
  const isCited = grounds.kind === 'growing root' && grounds.decaying?.factor === factors.indexOf(factor);
  const origin = states.length < model.states.length ? say`, from the rows and columns of ${namesOf(states)},` : [];
  const definitions = coefficients.flatMap((name) => family.where.filter((each) => each.name === toPlain(name)));
  const [short, long] = [true, false].map((wanted) =>
    definitions.filter(({ value }) => sizeOf(value) <= LONGEST_COEFFICIENT === wanted),
  );
  const isWhole = definitions.length === states.length;
  const orders = long.map((definition) => String(definitions.indexOf(definition) + 1));
  const minors = say`${namesOf(long.map(({ name }) => name))} ${plural(long, 'is', 'are')} too long to write out:
    ${plural(long, 'it is the sum', 'they are the sums')} of the principal minors of ${plural(long, 'order')} ${listed(orders)}
    of the negative of this ${origin.length > 0 ? 'block' : 'matrix'}`;
  const polynomial = formula(polynomialIn(variable, coefficients));
  if (isByThreshold && !isCited && definitions.length > 2)
    return lead ? prose(say`${lead} are those of the block of ${namesOf(states)}.`) : [];
  const sentence =
    lead ? say`${lead}${origin} are the roots of ${polynomial}` : say`Its characteristic polynomial is ${polynomial}`;
  return [
    ...sentenceWhere(sentence, isWhole ? short : definitions),
    ...prose(isWhole && long.length > 0 && say`The ${plural(long, 'coefficient')} ${minors}.`),
    ...(isByThreshold ? [] : criterionBlocks(factor, criterion.words)),
  ];
}

const holding = ({ criterion }: Test): Inequality => criterion;

/** `nameOf` gives the name of a factor's eigenvalue, where it has one. */
function instabilitySentences(
  { growing, decaying }: Extract<Grounds, { kind: 'growing root' }>,
  nameOf: (factor: number) => string | undefined,
  point: string,
  words: CriterionWords,
): Line[] {
  const signsOf = ({ factor, signs }: RootEvidence): ProvedSign[] =>
    signs.map(({ proved, reason }) => ({ proved: withName(proved, nameOf(factor)), reason }));
  const hence = ({ factor, argument }: RootEvidence, side: string, link = 'Hence'): Line =>
    nameOf(factor) ? [] : say`${link} ${argument ? `${words.arguments[argument]}, so ` : ''}some eigenvalue has ${side}.`;
  const isNamed = decaying !== undefined && nameOf(decaying.factor) !== undefined;
  const first = [...growing, ...(isNamed ? [decaying] : [])].flatMap(signsOf);
  const isNew = ({ proved }: ProvedSign): boolean => !first.some((sign) => sameExpression(sign.proved.left, proved.left));
  const second = decaying ? signsOf(decaying).filter(isNew) : [];
  return [
    ...signSentences(first, point),
    hence(growing[0], words.growing),
    ...signSentences(second, point),
    decaying ? hence(decaying, words.decaying, second.length > 0 ? 'Hence' : 'Likewise') : [],
    decaying ? say`So there are eigenvalues on both sides of ${words.border}.`
    : nameOf(growing[0].factor) ? say`So there is a positive eigenvalue.`
    : [],
  ];
}

/** `tests` are those of the factors that the next-generation theorem leaves. */
function conclusionSentences(tests: readonly Test[], local: Linearisation, family: Family, analysis: Analysis): Line[] {
  const having = (outcome: Test['outcome']): Test[] => tests.filter((test) => test.outcome === outcome);
  const proving = (outcome: Test['outcome']): Line[] => signSentences(having(outcome).filter(isProved), family.name);
  const [open, implied, { grounds, conditions = [] }] = [having('open'), having('implied'), local];
  if (grounds.kind === 'test on its boundary') {
    const equalities = conditionsOf(having('zero').flatMap(({ proved }) => proved ?? []));
    return [say`But ${equalities} for all values of the parameters, so the criterion is never met.`];
  }
  if (grounds.kind === 'failed test') return [...proving('never'), say`So these conditions are never all met.`];
  const byTheorem = local.factors.some(({ isByThreshold }) => isByThreshold);
  const settled = [...proving('always'), byTheorem ? thresholdSentence(analysis) : []];
  if (grounds.kind === 'incompatible tests') {
    const remaining = open.length > 0 ? say`, ${conditionsOf(open.map(holding))},` : [];
    return [...settled, say`The remaining conditions${remaining} cannot all hold where ${nameFormula(family.name)} exists.`];
  }
  const follows =
    implied.length > 0 ?
      say`The ${plural(implied, 'condition')} ${conditionsOf(implied.map(holding))}
    ${plural(implied, 'follows', 'follow')} from the others.`
    : [];
  if (conditions.length === 0) {
    return [
      ...settled,
      follows,
      local.zeros < local.jacobian.length ?
        say`So every ${local.zeros > 0 ? 'non-zero ' : ''}eigenvalue has ${analysis.criterion.words.decaying}.`
      : [],
    ];
  }
  if (open.length === 0) return [...settled, follows];
  const isAsStated = open.every(
    ({ criterion, reduced }) => reduced?.map(inequalityToPlain).join() === inequalityToPlain(criterion),
  );
  const isOnlyStep = settled.flat().length + follows.length === 0 && local.factors.length === 1 && !local.factors[0].eigenvalue;
  const stated = byTheorem ? 'the rest of the stated conditions' : `the stated ${plural(conditions, 'condition')}`;
  if (isOnlyStep && isAsStated) return [say`These are the stated conditions.`];
  const verb = isAsStated ? plural(open, 'is', 'are') : `${plural(open, 'is', 'together are')} equivalent to`;
  const isPlain = isAsStated || open.every(({ reduced, criterion }) => criterion.relation === '<' && reduced?.length === 1);
  const how = isPlain ? '' : ', as is seen by substituting and cancelling factors of known sign';
  return [...settled, follows, say`It remains to require ${conditionsOf(open.map(holding))}, which ${verb} ${stated}${how}.`];
}

/** `unstated` are the family's abbreviations that the report has not yet defined. */
export function proofOf(family: Family, local: Linearisation, analysis: Analysis, unstated: readonly Definition[]): Block[] {
  const [names, { grounds, factors }, { words }] = [eigenvalueNames(local, analysis, family), local, analysis.criterion];
  const named = [...names].map(([{ eigenvalue }, name]): Definition => ({ name, value: eigenvalue as Expression }));
  const curved = factors.filter(({ eigenvalue }) => !eigenvalue);
  const tests = [...names.keys(), ...curved].flatMap((factor) =>
    (factor.isByThreshold ? [] : factor.tests).map((test) => ({
      ...test,
      criterion: withName(test.criterion, names.get(factor)),
      proved: test.proved && withName(test.proved, names.get(factor)),
    })),
  );
  const inCoefficients = family.where.filter((each) => !unstated.includes(each)).map(({ value }) => value);
  const abbreviations = neededBy([...local.jacobian.flat(), ...named.map(({ value }) => value), ...inCoefficients], unstated);
  const matrix = formula({ kind: 'applied', name: local.matrix, args: [symbol(family.name)] }, '=', {
    kind: 'matrix',
    rows: local.jacobian,
  });
  const isExplicit = analysis.model.states.every((state) => !symbolsOf(local.jacobian.flat()).has(state));
  const having =
    curved.length > 0 ? `It has the ${plural(named, 'eigenvalue')}` : `Its ${plural(named, 'eigenvalue is', 'eigenvalues are')}`;
  const leadOf = (k: number): string | undefined => {
    const which =
      k === curved.length - 1 ? 'The other'
      : named.length + k === 0 ? 'The first'
      : 'A further';
    return named.length + curved.length > 1 ? `${which} ${inWords(curved[k].coefficients.length - 1)} eigenvalues` : undefined;
  };
  const isUnstable = grounds.kind === 'growing root';
  const isGeneral = local.jacobian.every((row, i) => row.every((entry, j) => sameExpression(entry, analysis.jacobian[i][j])));
  const jacobian = say`Jacobian at ${nameFormula(family.name)}`;
  const isReversible = !isUnstable && curved.some((factor) => factor.tests.some(({ outcome }) => outcome === 'open'));
  return runOn([
    ...prose(
      isExplicit || isGeneral ? say`The ${jacobian} is` : say`Using the equilibrium equations, we can write the ${jacobian} as`,
    ),
    { kind: 'formulas', rows: [matrix], mark: abbreviations.length > 0 ? ',' : '.' },
    ...(abbreviations.length > 0 ? defining(['where'], abbreviations) : []),
    ...(named.length > 0 ? defining([having], named) : []),
    ...curved.flatMap((factor, k) => factorBlocks(factor, leadOf(k), family, analysis)),
    ...prose(
      local.conservedZeros > 0 &&
        say`Conservation accounts for ${inWords(local.conservedZeros)} zero eigenvalue${local.conservedZeros > 1 ? 's' : ''}.`,
      ...(isUnstable ?
        instabilitySentences(grounds, (factor) => names.get(factors[factor]), family.name, words)
      : conclusionSentences(tests, local, family, analysis)),
      isReversible && say`Where an inequality of the criterion is reversed, a root has ${words.growing}.`,
    ),
  ]);
}
