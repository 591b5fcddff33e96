import { convolve } from '../algebra/arithmetic.js';
import { type Analysis, type AnalysisOptions, analyzeModel, familyOf, reproductionValue } from '../analysis/analyze.js';
import { type Family, isComplete } from '../analysis/findings.js';
import { sensitivitiesOf } from '../analysis/sensitivity.js';
import { ONE, symbol } from '../expression/build.js';
import { inequalityToPlain, toPlain } from '../expression/plain.js';
import { type Definition, type Expression, type Inequality, sizeOf } from '../expression/tree.js';
import { type SettingOptions, resolveSetting } from '../model/setting.js';
import { renderText } from '../report/text.js';
import { notesOn, shortfallText } from '../report/wording/notes.js';
import { paragraph } from '../report/wording/phrases.js';
import { reproductionNotes } from '../report/wording/reproduction.js';
import type { StabilityVerdict } from '../stability/findings.js';
import { type NumericJson, numericJson } from '../stability/numeric/json.js';
import { EXPRESSIONS } from '../stability/symbolic/named-polynomial.js';
import type { Warning } from '../support/errors.js';
import { type JacobianResult, jacobianData } from './jacobian.js';
import { type ModelInput, toModel } from './model.js';
import { type ThresholdData, backwardData, thresholdsData } from './thresholds.js';

export interface AnalyzeOptions extends Omit<SettingOptions, 'until'>, AnalysisOptions {}

/** A family of equilibria. Formulas may mention states, which stand for its coordinates, and the names in `where`. */
export interface EquilibriumFamily {
  readonly name: string;
  /** A coordinate with no closed form stands as its state's name: it is in `roots`, or else free along a continuum. */
  readonly point: Record<string, string>;
  readonly roots: { readonly variable: string; readonly polynomial: string; readonly closedForms: string[] }[];
  /** All of these hold exactly where the point is in the domain. */
  readonly exists: string[];
  /** In the parameters alone: in general position, there is a point in the domain iff all of these hold. Null where not decided. */
  readonly occurs: string[] | null;
  /** A proved bound on the number of points in the domain, or null. */
  readonly most: number | null;
  /** [1, a1, ..., an]; null where there is no Jacobian, or a limit was reached. */
  readonly charpoly: string[] | null;
  /** Given `exists`, all eigenvalues have negative real part iff all of these hold: [] is always, ["false"] never. */
  readonly stable: string[] | null;
  /** The same for disturbances that keep the conserved quantities, where the model has some. */
  readonly stableWithinConserved?: string[];
  readonly verdict: StabilityVerdict | null;
  /** The eigenvalues that have a closed form. */
  readonly eigenvalues: string[];
  /** Conditions on exponents under which the Jacobian here is the one analysed, such as n > 1 for x^n at 0. */
  readonly provided: string[];
  readonly complete: boolean;
  readonly where: Record<string, string>;
  readonly notes: string[];
}

export interface AnalyzeResult extends JacobianResult {
  readonly equilibria: EquilibriumFamily[];
  /** Combinations of the states that never change. */
  readonly conserved: string[];
  /** Whether no solution leaves the non-negative orthant; null where that is not decided. */
  readonly invariant: boolean | null;
  /** The basic reproduction number. `formula` may mention the `where` of the family `at`. */
  readonly reproduction?: {
    readonly name: string;
    readonly at: string;
    readonly infected: string[];
    readonly formula: string | null;
    readonly value?: number;
    /** By parameter p, the index (p/R0)*dR0/dp. Its formula may mention `name`. */
    readonly sensitivity: Record<string, { readonly formula: string; readonly value?: number }> | null;
    /** Where R0 = 1, the bifurcation is backward iff all of these hold: ["false"] is always forward, null not decided. */
    readonly backward: string[] | null;
    /** Whether the hypotheses of the next-generation theorem are proved for all parameters. */
    readonly proved: boolean;
    readonly notes: string[];
  };
  /** The names that the formula of the reproduction number may use. */
  readonly where?: Record<string, string>;
  /** The bifurcations that are proved, with all parameters symbolic. */
  readonly thresholds: ThresholdData[];
  /** What a limit cut short, in words. Where it is not empty, `equilibria` may lack some. */
  readonly incomplete: string[];
  /** Where every parameter has a value. */
  readonly numeric?: NumericJson & { readonly equilibria: readonly { readonly family?: string }[] };
  readonly warnings: Warning[];
}

const LONGEST_REPEATED = 150;

const written = (conditions?: readonly Inequality[]): string[] => conditions?.map(inequalityToPlain) ?? ['false'];

/** The product of the factors. Long partial products get names, or the text would double with every factor. */
function wholePolynomial({ linearisation, name }: Family, where: Definition[]): Expression[] | undefined {
  const named = (value: Expression): Expression => {
    if (sizeOf(value) <= LONGEST_REPEATED) return value;
    where.push({ name: `${name}part${where.length}`, value });
    return symbol(where[where.length - 1].name);
  };
  return linearisation?.factors.reduce((total, { coefficients }) => convolve(EXPRESSIONS, total.map(named), coefficients), [ONE]);
}

function familyData(family: Family, { model, reproduction }: Analysis): EquilibriumFamily {
  const { name, point, roots, exists, linearisation: local } = family;
  const where = [...model.definitions, ...(reproduction?.at === name ? reproduction.parts : []), ...family.where];
  const charpoly = wholePolynomial(family, where)?.map(toPlain) ?? null;
  return {
    name,
    point: Object.fromEntries(model.states.map((state, i) => [state, toPlain(point[i])])),
    roots: roots.map(({ variable, polynomial, closedForms }) => ({
      variable,
      polynomial: toPlain(polynomial),
      closedForms: closedForms.map(toPlain),
    })),
    exists: written(exists),
    occurs: family.count?.occurs?.map(inequalityToPlain) ?? null,
    most: family.count?.most ?? null,
    charpoly,
    stable: local ? written(local.scope === 'all' ? local.conditions : undefined) : null,
    ...(local &&
      local.conservedZeros > 0 && {
        stableWithinConserved: written(local.scope === 'conserved set' ? local.conditions : undefined),
      }),
    verdict: local?.verdict ?? null,
    eigenvalues: local?.factors.flatMap(({ eigenvalue }) => (eigenvalue ? [toPlain(eigenvalue)] : [])) ?? [],
    provided: written(local?.provided ?? []),
    complete: isComplete(family),
    where: Object.fromEntries(where.map((definition) => [definition.name, toPlain(definition.value)])),
    notes: notesOn(family),
  };
}

function sensitivityData(analysis: Analysis): NonNullable<AnalyzeResult['reproduction']>['sensitivity'] {
  const entries = sensitivitiesOf(analysis)?.whole.indices.map(
    ({ parameter, formula, ...value }) => [parameter, { formula: toPlain(formula()), ...value }] as const,
  );
  return entries ? Object.fromEntries(entries) : null;
}

export function analysisData(analysis: Analysis): AnalyzeResult {
  const { model, invariance, reproduction, numeric } = analysis;
  const value = reproductionValue(analysis);
  const numbers = numeric && numericJson(numeric);
  return {
    ...jacobianData(model, analysis.jacobian),
    equilibria: analysis.families.map((family) => familyData(family, analysis)),
    conserved: analysis.conserved.map(toPlain),
    invariant: invariance.verdict === 'undecided' ? null : invariance.verdict === 'invariant',
    ...(reproduction && {
      reproduction: {
        name: reproduction.name,
        at: reproduction.at,
        infected: [...reproduction.infected],
        formula: reproduction.value ? toPlain(reproduction.value) : null,
        ...(value !== undefined && { value }),
        sensitivity: sensitivityData(analysis),
        backward: backwardData(analysis),
        proved: reproduction.isProved,
        notes: reproductionNotes(analysis).map((note) =>
          renderText({ blocks: [paragraph(...note)] }, { columns: Infinity }).trim(),
        ),
      },
      where: Object.fromEntries([...model.definitions, ...reproduction.parts].map((each) => [each.name, toPlain(each.value)])),
    }),
    thresholds: thresholdsData(analysis),
    incomplete: analysis.incomplete.map(shortfallText),
    ...(numbers && {
      numeric: { ...numbers, equilibria: numbers.equilibria.map((point) => ({ ...point, family: familyOf(analysis, point) })) },
    }),
    warnings: [...model.warnings, ...analysis.setting.warnings],
  };
}

/** The whole analysis: every family of equilibria with its conditions, and the equilibria at the given values. */
export function analyze(input: ModelInput, options: AnalyzeOptions = {}): AnalyzeResult {
  const model = toModel(input);
  return analysisData(analyzeModel(model, resolveSetting(model, options), options));
}
