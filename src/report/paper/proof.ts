// The proof of a theorem on stability: the matrix, the factors of its characteristic polynomial, and the sign of each test.
import type { Analysis } from '../../analysis/analyze.js';
import type { Family } from '../../analysis/findings.js';
import { ONE, ZERO, isZero, subtract, symbol } from '../../expression/build.js';
import { inequalityToPlain, toPlain } from '../../expression/plain.js';
import {
  type Definition,
  type Expression,
  type Inequality,
  childrenOf,
  sameExpression,
  sizeOf,
  symbolsOf,
} from '../../expression/tree.js';
import type { Model } from '../../model/model.js';
import type { Reason } from '../../prove/reason.js';
import type { CharacteristicFactor, Linearisation, Test } from '../../stability/findings.js';
import { hurwitzMatrix, lienardChipart } from '../../stability/hurwitz.js';
import { determinantName } from '../../stability/symbolic/named-polynomial.js';
import { type Block, type Line, formula } from '../document.js';
import { isByTheorem } from '../sections/linearisation.js';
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
import { generationMatrices } from '../wording/reproduction.js';

/** In tokens. */
const LONGEST_COEFFICIENT = 130;
const NEGATED = { '<': '>=', '>': '<=', '<=': '>', '>=': '<', '!=': '!=' } as const;

/** Whether a formula is built from positive parameters and numbers without a minus sign. */
function isPlainlyPositive(node: Expression, model: Model): boolean {
  if (node.kind === 'symbol') return model.parameters.includes(node.name) && !model.real.has(node.name);
  if (node.kind === 'number') return node.value.toNumber() > 0;
  return node.kind !== 'negation' && node.kind !== 'call' && childrenOf(node).every((child) => isPlainlyPositive(child, model));
}

/** Gives the eigenvalues that have a formula the names lambda1, lambda2, ..., and puts those into their tests. */
function withNamedEigenvalues({ factors }: Linearisation, { variable, model }: Analysis, family: Family) {
  const taken = [...model.states, ...model.parameters, ...[...model.definitions, ...family.where].map(({ name }) => name)];
  const stems = [variable, 'xi', 'zeta', 'chi', 'eig'];
  const stem = stems.find((each) => !taken.some((name) => name.replace(/_?\d+$/, '') === each)) ?? 'eigenvalue';
  return factors
    .flatMap(({ eigenvalue, tests }) => (eigenvalue ? [{ value: eigenvalue, tests }] : []))
    .map(({ value, tests }, k) => {
      const name = `${stem}${k + 1}`;
      return {
        name,
        value,
        tests: tests.map((test): Test => ({ ...test, criterion: { ...test.criterion, left: symbol(name) } })),
      };
    });
}

function criterionBlocks({ coefficients, tests }: CharacteristicFactor): Block[] {
  const degree = coefficients.length - 1;
  const criteria = conditionsOf(tests.map(({ criterion }) => criterion));
  if (degree <= 2)
    return prose(say`By the Routh–Hurwitz criterion, both roots have negative real part if and only if ${criteria}.`);
  const orders = lienardChipart(degree).determinants;
  const size = orders.at(-1);
  const rows = hurwitzMatrix(coefficients, ZERO)
    .slice(0, size)
    .map((row) => row.slice(0, size));
  const used = symbolsOf(tests.map(({ criterion }) => criterion.left));
  const nameOf = (order: number): string => determinantName(toPlain(coefficients[1]), order);
  const named = orders.filter((order) => used.has(nameOf(order)));
  const meaning =
    orders.length > 1 ?
      say`The last ${inWords(orders.length)} inequalities say that the leading minors of orders
      ${listed(orders.map(String))} are positive in the Hurwitz matrix`
    : say`The last inequality says that the Hurwitz determinant of order ${String(size)} is positive, which is the determinant of`;
  return prose(
    say`By the Liénard–Chipart criterion, all its roots have negative real part if and only if ${criteria}.`,
    say`${meaning} ${formula({ kind: 'matrix', rows })}.`,
    named.length > 0 &&
      say`We write ${namesOf(named.map(nameOf))} for the ${plural(named, 'minor of order', 'minors of orders')}
      ${listed(named.map(String))}.`,
  );
}

/** `lead` names the factor's eigenvalues, unless it is the whole polynomial. */
function factorBlocks(
  factor: CharacteristicFactor,
  lead: string | undefined,
  family: Family,
  { variable, model }: Analysis,
): Block[] {
  const { coefficients, states, tests } = factor;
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
  if (tests.some(isByTheorem) && definitions.length > 2)
    return lead ? prose(say`${lead} are those of the block of ${namesOf(states)}.`) : [];
  const sentence =
    lead ? say`${lead}${origin} are the roots of ${polynomial}` : say`Its characteristic polynomial is ${polynomial}`;
  return [
    ...sentenceWhere(sentence, isWhole ? short : definitions),
    ...prose(isWhole && long.length > 0 && say`The ${plural(long, 'coefficient')} ${minors}.`),
    ...(tests.some(isByTheorem) ? [] : criterionBlocks(factor)),
  ];
}

/** The sentence that proves these facts, which share their reason. */
function signSentence(facts: readonly Inequality[], reason: Reason | undefined, { name }: Family): Line {
  const stated = conditionsOf(facts);
  if (reason?.by === 'terms') return say`The signs of the terms show that ${stated}.`;
  if (reason?.by !== 'substitution') return say`The assumptions and the existence of ${nameFormula(name)} give ${stated}.`;
  if (reason.solvedFor.length === 0) return say`The equilibrium equations and the conditions of existence give ${stated}.`;
  const solved = say`Using the equilibrium equations and the conditions of existence to eliminate
    ${listed(reason.solvedFor.map((value) => formula(value)))}`;
  const [{ left, right }] = facts;
  const quantity = facts.length > 1 ? ['each quantity'] : [formula(isZero(right) ? left : subtract(left, right))];
  if (reason.form && facts.length === 1)
    return say`${solved} shows that ${stated}, because it becomes ${formula(reason.form, '>', ZERO)}.`;
  return say`${solved} reduces ${quantity} to terms of one sign, which shows that ${stated}.`;
}

function signSentences(tests: readonly Test[], factOf: (test: Test) => Inequality, family: Family): Line[] {
  const keyOf = ({ reason }: Test): string =>
    `${reason?.by} ${reason?.by === 'substitution' ? reason.solvedFor.map(toPlain) : ''}`;
  return [...new Set(tests.map(keyOf))].map((key) => {
    const group = tests.filter((test) => keyOf(test) === key);
    return signSentence(group.map(factOf), group[0].reason, family);
  });
}

const holding = ({ criterion }: Test): Inequality => criterion;
const failing = ({ criterion }: Test): Inequality => ({ ...criterion, relation: NEGATED[criterion.relation] });
const opposite = ({ criterion }: Test): Inequality => ({ ...criterion, relation: criterion.relation === '<' ? '>' : '<' });

/** The data say that some failed test fails strictly, but not which. Where that is plain, one test is enough. */
function instabilitySentences(
  tests: readonly Test[],
  named: readonly (Definition & { tests: Test[] })[],
  family: Family,
  analysis: Analysis,
): Line[] {
  const failed = tests.filter(({ outcome }) => outcome === 'never');
  const plain = named.filter(({ value }) => isPlainlyPositive(value, analysis.model)).flatMap((each) => each.tests);
  const strict = failed.length === 1 ? failed : plain;
  const onEigenvalues = (strict.length > 0 ? strict : failed).every((test) => named.some((each) => each.tests.includes(test)));
  const isSaddle = family.linearisation?.verdict === 'saddle';
  const negative =
    isSaddle ?
      named
        .flatMap((each) => each.tests)
        .filter(({ outcome }) => outcome === 'always')
        .slice(0, 1)
    : [];
  const facts = strict.length > 0 ? strict : failed;
  const factOf = (test: Test): Inequality =>
    negative.includes(test) ? holding(test)
    : strict.length > 0 ? opposite(test)
    : failing(test);
  return [
    ...signSentences([...facts, ...negative], factOf, family),
    strict.length === 0 ? say`At least one of the failed conditions fails strictly.` : [],
    onEigenvalues ? [] : say`Hence some eigenvalue has positive real part.`,
    isSaddle && negative.length === 0 ?
      say`Some eigenvalue has negative real part, because the coefficients of one of these
      polynomials do not alternate in sign.`
    : [],
    onEigenvalues && !isSaddle ? say`So there is a positive eigenvalue.` : [],
    isSaddle ? say`So there are eigenvalues on both sides of the imaginary axis.` : [],
  ];
}

function thresholdSentence(analysis: Analysis): Line {
  const { name = '', infected = [], parts = [] } = analysis.reproduction ?? {};
  const [f, v] = generationMatrices(analysis).map(symbol);
  const compared = (relation: '<' | '>') => formula(symbol(name), relation, ONE);
  return say`The ${plural(infected, 'row and column', 'rows and columns')} of ${namesOf(infected)} form
    the matrix ${formula(subtract(f, v))}, in which ${formula(f)} is non-negative and ${formula(v)} is a non-singular M-matrix. By
    the next-generation theorem, its eigenvalues all have negative real part if and only if ${compared('<')}, and one has
    positive real part if ${compared('>')}${
      parts.length > 0 ?
        say`; here ${nameFormula(name)} is the largest of
    ${namesOf(parts.map((part) => part.name))}`
      : []
    }.`;
}

function conclusionSentences(tests: readonly Test[], local: Linearisation, family: Family, analysis: Analysis): Line[] {
  const having = (outcome: Test['outcome']): Test[] => tests.filter((test) => test.outcome === outcome && !isByTheorem(test));
  const [open, implied, never, zero] = [having('open'), having('implied'), having('never'), having('zero')];
  if (zero.length > 0) {
    const equalities = listed(zero.map(({ criterion: { left, right } }) => formula(left, '=', right)));
    return [say`But ${equalities} for all values of the parameters, so the criterion is never met.`];
  }
  if (never.length > 0) return [...signSentences(never, failing, family), say`So these conditions are never all met.`];
  const byTheorem = tests.some(isByTheorem);
  const settled = [...signSentences(having('always'), holding, family), byTheorem ? thresholdSentence(analysis) : []];
  if (!local.conditions) {
    const remaining = open.length > 0 ? say`, ${conditionsOf(open.map(holding))},` : [];
    return [...settled, say`The remaining conditions${remaining} cannot all hold where ${nameFormula(family.name)} exists.`];
  }
  const follows =
    implied.length > 0 ?
      say`The ${plural(implied, 'condition')} ${conditionsOf(implied.map(holding))}
    ${plural(implied, 'follows', 'follow')} from the others.`
    : [];
  if (local.conditions.length === 0) {
    return [
      ...settled,
      follows,
      local.zeros < local.jacobian.length ?
        say`So every ${local.zeros > 0 ? 'non-zero ' : ''}eigenvalue has negative real part.`
      : [],
    ];
  }
  if (open.length === 0) return [...settled, follows];
  const isAsStated = open.every(
    ({ criterion, reduced }) => reduced?.map(inequalityToPlain).join() === inequalityToPlain(criterion),
  );
  const isOnlyStep = settled.flat().length + follows.length === 0 && local.factors.length === 1 && !local.factors[0].eigenvalue;
  const stated = byTheorem ? 'the rest of the stated conditions' : `the stated ${plural(local.conditions, 'condition')}`;
  if (isOnlyStep && isAsStated) return [say`These are the stated conditions.`];
  const verb = isAsStated ? plural(open, 'is', 'are') : `${plural(open, 'is', 'together are')} equivalent to`;
  const isPlain = isAsStated || open.every(({ reduced, criterion }) => criterion.relation === '<' && reduced?.length === 1);
  const how = isPlain ? '' : ', as is seen by substituting and cancelling factors of known sign';
  return [...settled, follows, say`It remains to require ${conditionsOf(open.map(holding))}, which ${verb} ${stated}${how}.`];
}

/** `unstated` are the family's abbreviations that the report has not yet defined. */
export function proofOf(family: Family, local: Linearisation, analysis: Analysis, unstated: readonly Definition[]): Block[] {
  const named = withNamedEigenvalues(local, analysis, family);
  const curved = local.factors.filter(({ eigenvalue }) => !eigenvalue);
  // Where the next-generation theorem decides a factor, its other tests add nothing.
  const tests = [...named, ...curved].flatMap(({ tests: own }) => (own.some(isByTheorem) ? own.filter(isByTheorem) : own));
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
  const isUnstable = local.verdict === 'saddle' || local.verdict === 'unstable';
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
        instabilitySentences(tests, named, family, analysis)
      : conclusionSentences(tests, local, family, analysis)),
      isReversible && say`Where an inequality of the criterion is reversed, a root has positive real part.`,
    ),
  ]);
}
