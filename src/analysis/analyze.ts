import { requireAutonomous } from '../equilibria/autonomous.js';
import { conservedWeights } from '../equilibria/numeric/conserved.js';
import { FreshNames } from '../equilibria/symbolic/names.js';
import { subtract, symbol } from '../expression/build.js';
import { evaluate, meets } from '../expression/evaluate.js';
import { type Definition, type Expression, symbolsOf } from '../expression/tree.js';
import { type Model, type Setting, expandDefinitions } from '../model/model.js';
import { findName } from '../model/setting.js';
import { mentionsAny, replacer } from '../prove/atoms.js';
import type { Criterion } from '../stability/criteria/criterion.js';
import { CRITERIA } from '../stability/criteria/table.js';
import type { GeneralPolynomial } from '../stability/findings.js';
import { jacobianOf } from '../stability/jacobian.js';
import { numericEquilibria } from '../stability/numeric/equilibria.js';
import type { NumericEquilibrium, NumericResult } from '../stability/numeric/result.js';
import { checkedValue } from '../stability/reproduction/checked-value.js';
import { generalPolynomial } from '../stability/symbolic/named-polynomial.js';
import { Budget, unlessLimited } from '../support/budget.js';
import { InputError, LimitError } from '../support/errors.js';
import type { Host } from '../support/host.js';
import { suggestName } from '../support/nearest.js';
import { SECONDS, SHARE, WORK } from '../support/tuning.js';
import { audited } from './audit/audit.js';
import { withThresholdsAudited } from './audit/threshold-checks.js';
import type { Family, SymbolicAnalysis } from './findings.js';
import { analyzeSymbolically } from './symbolic.js';

const LARGEST_GENERAL_ORDER = 8;
const MATCHING_TOLERANCE = 1e-6;

export interface AnalysisOptions {
  /** In seconds. */
  readonly timeout?: number;
  /** The parameter in which bifurcations are stated, where they depend on it. */
  readonly parameter?: string;
  readonly host?: Host;
  readonly onProgress?: (step: string) => void;
}

export interface Analysis extends SymbolicAnalysis {
  readonly model: Model;
  readonly setting: Setting;
  readonly jacobian: readonly (readonly Expression[])[];
  /** The Jacobian's name: J, unless the model has names such as J1. */
  readonly matrix: string;
  /** The name of the characteristic polynomial's variable: lambda, unless the model uses it. */
  readonly variable: string;
  readonly criterion: Criterion;
  readonly general?: GeneralPolynomial;
  /** Absent where a parameter has no value, or a limit was reached. */
  readonly numeric?: NumericResult;
}

function parameterNamed({ parameters }: Model, typed: string): string {
  const name = findName(typed, parameters);
  if (name !== undefined) return name;
  throw new InputError(`the model has no parameter ${typed}`, { cure: suggestName(typed, parameters, 'parameters') });
}

export function analyzeModel(
  model: Model,
  setting: Setting,
  {
    timeout = SECONDS.analysis,
    host,
    onProgress,
    parameter: wished,
    withProofs,
  }: AnalysisOptions & { withProofs?: boolean } = {},
): Analysis {
  requireAutonomous(model);
  const parameter = wished === undefined ? undefined : parameterNamed(model, wished);
  const budget = Budget.seconds(timeout);
  const jacobian = jacobianOf(model);
  const names = new FreshNames(model);
  const [matrix, variable] = [names.stem('J', 'M', 'L'), names.single('lambda', 'xi', 'zeta', 'z')];
  const criterion = CRITERIA.ode;
  const general = unlessLimited(() => {
    if (model.states.length > LARGEST_GENERAL_ORDER) return undefined;
    const stem = names.copy(model).stem('A', 'B', 'C', 'P', 'Q', 'U', 'W');
    return generalPolynomial(criterion, jacobian, { matrix, stem }, budget);
  });
  const share = budget.part(WORK.families.total, SHARE.formulas * timeout);
  const derived = analyzeSymbolically(model, {
    criterion,
    budget: share,
    names,
    general: jacobian,
    matrix,
    host,
    onProgress,
    parameter,
    withProofs,
  });
  onProgress?.('auditing the formulas');
  const symbolic = withThresholdsAudited(model, audited(model, derived));
  const result = { ...symbolic, model, setting, jacobian, matrix, variable, criterion, general };
  if (!model.parameters.every((name) => setting.parameters.has(name))) return result;
  onProgress?.('equilibria at the given values');
  try {
    return {
      ...result,
      numeric: numericEquilibria(model, setting, { budget, conserved: conservedWeights(model, setting, symbolic.conserved) }),
    };
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    return {
      ...result,
      incomplete: [...symbolic.incomplete, { kind: 'numbers', limit: error.message }],
    };
  }
}

/** A function that gives formulas their values at the setting, with these coordinates and local names. */
export function evaluator(
  { model, setting }: Analysis,
  point: Readonly<Record<string, number>>,
  where: readonly Definition[],
): (f: Expression) => number {
  const values = new Map([
    ...[...setting.parameters].map(([name, value]) => [name, value.number] as const),
    ...Object.entries(point),
  ]);
  const formulas = new Map([...model.definitions, ...where].map(({ name, value }) => [name, value]));
  const at = (f: Expression): number => {
    for (const name of symbolsOf(f)) {
      const formula = formulas.get(name);
      if (formula && !values.has(name)) values.set(name, at(formula));
    }
    return evaluate(f, values);
  };
  return at;
}

/** The reproduction number at the setting, held against the stability of the infected states there. */
export function checkedReproduction(analysis: Analysis): ReturnType<typeof checkedValue> {
  const { reproduction, families } = analysis;
  const family = families.find(({ name }) => name === reproduction?.at);
  if (!reproduction || !family) return undefined;
  const at = evaluator(analysis, {}, [...family.where, ...reproduction.coordinates, ...reproduction.parts]);
  return checkedValue(reproduction, family.exists, at);
}

/** The same, where it has a value that passes. */
export function reproductionValue(analysis: Analysis): number | undefined {
  const number = checkedReproduction(analysis);
  return typeof number === 'number' ? number : undefined;
}

export function assumesOfStates({ assume, definitions, states }: Model): boolean {
  const expanded = replacer(expandDefinitions(definitions));
  return assume.some(({ left, right }) => mentionsAny(expanded(subtract(left, right)), states));
}

/** The name of the family whose formulas give this equilibrium. */
export function familyOf(analysis: Analysis, { point }: NumericEquilibrium): string | undefined {
  const { states, real } = analysis.model;
  const isNear = (a: number, b: number): boolean =>
    Math.abs(a - b) <= MATCHING_TOLERANCE * Math.max(Math.abs(b), MATCHING_TOLERANCE);
  const candidates = analysis.families.filter((family) => {
    const at = evaluator(analysis, point, family.where);
    const isRoot = ({ variable, polynomial }: (typeof family.roots)[number]): boolean => {
      const moved = evaluator(
        analysis,
        { ...point, [variable]: at(symbol(variable)) * (1 + 1000 * MATCHING_TOLERANCE) },
        family.where,
      )(polynomial);
      return (at(symbol(variable)) !== 0 || real.has(variable)) && Math.abs(at(polynomial)) <= 0.01 * Math.abs(moved);
    };
    return family.point.every((formula, i) => isNear(at(formula), point[states[i]])) && family.roots.every(isRoot);
  });
  // One formula may serve on both sides of a switch, under different conditions.
  const exists = ({ exists: conditions, where }: Pick<Family, 'exists' | 'where'>): boolean =>
    conditions.every(({ left, relation, right }) => meets(relation, evaluator(analysis, point, where)(subtract(left, right))));
  const isAssumed = analysis.model.assume.every((condition) => exists({ exists: [condition], where: [] }));
  return isAssumed || !assumesOfStates(analysis.model) ? (candidates.find(exists) ?? candidates[0])?.name : undefined;
}
