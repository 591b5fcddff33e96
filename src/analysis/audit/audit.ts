// Before anything is printed, the formulas are held against the numbers at a few seeded parameter values.
//
// Forwards: each point that a family says exists must be an equilibrium in the domain, and have the Jacobian, the polynomial
// and the stability that the family says. That takes only evaluations, so many values are drawn until each family has had its
// turn. Backwards: each equilibrium that the numerical analysis finds, which shares no elimination with the symbolic one, must
// be in a family. Formulas are enclosed in intervals, so that rounding never makes a fault. What disagrees is withheld.
import { Rational } from '../../algebra/rational.js';
import type { Descartes } from '../../equilibria/findings.js';
import { isZero } from '../../expression/build.js';
import { nodesOf } from '../../expression/tree.js';
import type { Model } from '../../model/model.js';
import { areApart } from '../../numerics/identity.js';
import { around } from '../../numerics/interval.js';
import { numericEquilibria } from '../../stability/numeric/equilibria.js';
import type { NumericEquilibrium } from '../../stability/numeric/result.js';
import { Budget, unlessLimited } from '../../support/budget.js';
import { seededRandom } from '../../support/random.js';
import { WORK } from '../../support/tuning.js';
import { expressionsIn } from '../abbreviate.js';
import type { Family, Fault, SymbolicAnalysis } from '../findings.js';
import { contradictsCount, miscounts } from './count-checks.js';
import { type FamilyPoint, FamilyReader } from './family-points.js';
import { ModelField } from './field-at.js';
import { contradictsInsight } from './insight-checks.js';
import { parameterSamples, truthOfAll } from './sample.js';
import { contradictsReproduction, contradictsStability } from './stability-checks.js';

const MOST_SAMPLES = 36;
/** How often a family is to be seen with its conditions of stability met, and again with them not met. */
const POINTS_WANTED = 2;
/** The relative error of a coordinate from the numerical analysis. */
const LISTED_ERROR = 1e-9;

type Values = ReadonlyMap<string, number>;

/** Whether Descartes' rule, as it is stated, leaves room for so many simple positive roots. */
const allows = (rule: Descartes | undefined, roots: number): boolean =>
  !rule || (roots <= rule.most && (rule.count.kind !== 'same' || rule.count.counts.includes(roots)));

class Audit {
  readonly faults: Fault[] = [];
  private readonly field: ModelField;
  private readonly readers: readonly FamilyReader[];
  private readonly seen = new Map<string, number>();
  private readonly listing = new Budget(WORK.audit.backwards);
  private readonly random = seededRandom(1);

  constructor(
    private readonly model: Model,
    private readonly analysis: SymbolicAnalysis,
  ) {
    this.field = new ModelField(model);
    this.readers = analysis.families.filter(({ gap }) => gap !== 'unsolved').map((family) => new FamilyReader(model, family));
  }

  run(): void {
    const budget = new Budget(WORK.audit.forwards);
    const sizes = this.readers.map(
      ({ family }) => nodesOf(expressionsIn([family.point, family.roots, family.exists, family.where])).size,
    );
    const crowds: { values: Values; points: number }[] = [];
    for (const values of parameterSamples(this.model, MOST_SAMPLES)) {
      if (crowds.length === 0) this.checkLaws(values);
      const wanting = [...this.readers.keys()].filter((k) => this.wantsMore(this.readers[k].family));
      const counts = wanting.map(
        (k) => unlessLimited(() => (budget.spend(sizes[k]), this.forwards(this.readers[k], values))) ?? 0,
      );
      crowds.push({ values, points: counts.reduce((a, b) => a + b, 0) / (wanting.length || 1) });
    }
    for (const { family, values } of miscounts(this.model, this.readers)) this.report('count', values, family);
    // The families are the most apt to be wrong where they are many, and to lack one where they are few.
    crowds.sort((a, b) => b.points - a.points);
    for (const { values } of new Set([...crowds.slice(0, 1), ...crowds.slice(-1)])) this.backwards(values);
  }

  private report(about: Fault['about'], values: Values, family?: Family): void {
    if (!this.faults.some((fault) => fault.about === about && fault.family === family?.name))
      this.faults.push({ about, values, family: family?.name });
  }

  private wantsMore({ name, linearisation }: Family): boolean {
    const count = (isMet?: boolean): number => this.seen.get(`${name} ${isMet}`) ?? 0;
    const isConditional = (linearisation?.conditions?.length ?? 0) > 0;
    return isConditional ? Math.min(count(true), count(false)) < POINTS_WANTED : count(true) + count(false) < POINTS_WANTED;
  }

  private checkLaws(values: Values): void {
    const range = this.field.rangesAt(
      values,
      this.model.states.map(() => around(0.5 + this.random())),
    );
    if (this.analysis.conserved.some((law) => this.field.changes(law, range))) this.report('conservation', values);
  }

  /** Gives the number of the family's points that exist. */
  private forwards(reader: FamilyReader, values: Values): number {
    const { family } = reader;
    const { points, positiveRoots } = reader.pointsAt(values, this.random);
    const existing = points.filter(({ exists }) => exists);
    const isMiscounted = existing.length > 0 && positiveRoots !== undefined && !allows(family.roots[0].descartes, positiveRoots);
    if (isMiscounted || (family.existence.isSingle && existing.length > 1)) this.report('point', values, family);
    for (const point of existing) this.checkPoint(family, point, values);
    return existing.length;
  }

  private checkPoint(family: Family, { coordinates, range }: FamilyPoint, values: Values): void {
    const { field, analysis, model } = this;
    const actual = field.rangesAt(values, coordinates);
    if (field.rulesOut(actual)) return this.report('point', values, family);
    const { linearisation: said, name } = family;
    const key = `${name} ${truthOfAll(said?.conditions ?? [], range) === true}`;
    if (this.seen.set(key, (this.seen.get(key) ?? 0) + 1).get(key)! > POINTS_WANTED) return;
    const truth = field.linearisedAt(actual);
    if (truth && said && contradictsStability(said, range, truth)) this.report('stability', values, family);
    if (truth && contradictsInsight(family, model.states, range, truth)) this.report('insight', values, family);
    const { reproduction } = analysis;
    if (!truth || reproduction?.at !== name) return;
    if (
      contradictsReproduction(
        reproduction,
        model.states,
        field.rangesAt(values, coordinates, [...family.where, ...reproduction.parts]),
        truth,
      )
    )
      this.report('reproduction', values);
  }

  private backwards(values: Values): void {
    const { model, analysis, field } = this;
    const isListed = analysis.incomplete.every(({ kind }) => kind === 'families');
    const listed: Family[] = [];
    for (const { point, counts } of isListed ? this.listAt(values) : []) {
      const coordinates = model.states.map((state) => around(point[state], LISTED_ERROR));
      const actual = field.rangesAt(values, coordinates);
      const isUnsolved = ({ gap, point: own }: Family): boolean =>
        gap === 'unsolved' && own.every((formula, i) => !isZero(formula) || point[model.states[i]] === 0);
      if (counts?.zero !== 0 || field.rulesOut(actual) || !truthOfAll(model.assume, actual) || analysis.families.some(isUnsolved))
        continue;
      const states = new Map(model.states.map((state, i) => [state, coordinates[i]]));
      const matches = this.readers.flatMap((reader) => {
        const own = reader.pointThrough(values, states);
        return own?.coordinates.every((range, i) => !areApart(range, coordinates[i])) ? [{ reader, own }] : [];
      });
      const members = matches.filter(({ own }) => own.exists !== false);
      if (members.length === 0) this.report('list', values);
      if (members.length === 1 && members[0].own.exists) listed.push(members[0].reader.family);
      for (const { reader, own } of members) if (own.exists && !reader.isSolvable) this.checkPoint(reader.family, own, values);
    }
    for (const family of new Set(listed)) {
      const least = listed.filter((other) => other === family).length;
      if (contradictsCount(model, family, values, { least, areAll: false })) this.report('count', values, family);
    }
  }

  private listAt(values: Values): readonly NumericEquilibrium[] {
    const parameters = new Map([...values].map(([name, number]) => [name, { number, exact: Rational.parse(`${number}`) }]));
    const setting = { scenario: 'audit', parameters, initial: new Map(), warnings: [] };
    return unlessLimited(() => numericEquilibria(this.model, setting, { budget: this.listing }).equilibria) ?? [];
  }
}

/** The analysis without what the faults are about. */
function withheld(analysis: SymbolicAnalysis, faults: readonly Fault[]): SymbolicAnalysis {
  const has = (about: Fault['about'], family?: string): boolean =>
    faults.some((fault) => fault.about === about && fault.family === family);
  const families = analysis.families
    .filter(({ name }) => !has('point', name))
    .map((family): Family => (has('count', family.name) ? { ...family, count: undefined } : family))
    // The order of the saddles rests on the count.
    .map((family): Family =>
      has('count', family.name) || has('insight', family.name) ? { ...family, insight: undefined } : family,
    )
    .map((family): Family =>
      has('stability', family.name) || has('conservation') ?
        { ...family, linearisation: undefined, insight: undefined, gap: 'withheld' }
      : family,
    );
  const { reproduction } = analysis;
  return {
    ...analysis,
    families,
    excluded: has('list') ? [] : analysis.excluded,
    conserved: has('conservation') ? [] : analysis.conserved,
    reproduction: has('reproduction') || has('point', reproduction?.at) ? undefined : reproduction,
    incomplete: [...analysis.incomplete, ...faults.map((fault) => ({ kind: 'fault' as const, ...fault }))],
  };
}

export function audited(model: Model, analysis: SymbolicAnalysis): SymbolicAnalysis {
  if (analysis.families.length + analysis.excluded.length === 0) return analysis;
  const audit = new Audit(model, analysis);
  audit.run();
  return audit.faults.length > 0 ? withheld(analysis, audit.faults) : analysis;
}
