// The sign prover. A polynomial whose terms have one sign has that sign. To get there, the conditions are built into the
// variables by a chart, and several charts are tried, since each solves for other variables. Floating samples of the set come
// first: where they show both signs, no proof is attempted.
import { fractions } from '../../algebra/arithmetic.js';
import { Fraction } from '../../algebra/fraction.js';
import { unlessUndefined } from '../../algebra/rational.js';
import type { Ring } from '../../expression/ring.js';
import { type Budget, unlessLimited } from '../../support/budget.js';
import { seededRandom } from '../../support/random.js';
import { WORK } from '../../support/tuning.js';
import { type Certificate, ofParts } from '../certificate.js';
import { Chart } from './chart.js';
import { kernelConditions, kernelSigns } from './kernel-facts.js';
import { type Composite, type Sample, counterexample, estimate, estimateAt, estimatedSigns, samplePoints } from './sampling.js';
import {
  ANY,
  type Condition,
  NEGATIVE,
  NON_NEGATIVE,
  NON_ZERO,
  NOUGHT,
  POSITIVE,
  type Signs,
  type VariableSigns,
  evidentSigns,
  isStrict,
  powerSigns,
  signsOfNumber,
  timesSigns,
  within,
} from './signs.js';

const MOST_CHARTS = 8;
/** Sampling is cheaper than factoring, for a goal with more terms than this. */
const SHORTEST_SAMPLED_FIRST = 4;
/** Likewise, a hunt for a counterexample is cheaper than a failed proof. */
const SHORTEST_REFUTED_FIRST = 8;

/** What every prover on one problem shares. */
export interface Universe {
  readonly ring: Ring;
  /** The signs of the named variables. */
  readonly signsOf: VariableSigns;
  /** The variables to solve for first, such as the coordinates of an equilibrium. */
  readonly isState?: (variable: number) => boolean;

  /** By default, meeting sqrt(u) makes u >= 0 a fact. With this, it has to follow from the conditions. */
  readonly doubtsRoots?: boolean;
}

/** The signs that a quantity can take, and why. */
export interface SignFinding {
  readonly signs: Signs;
  readonly certificate: Certificate;
}

export const UNDECIDED: SignFinding = { signs: ANY, certificate: { by: 'terms' } };

/**
 * Proves signs on the set where some conditions hold. Every answer is a superset of the signs really taken where the
 * quantity is defined, so ANY means "not decided". Work is drawn from the ring's budget.
 */
export class SignProver {
  private readonly charts: (Chart | undefined)[] = [];
  private readonly findings = new Map<string, SignFinding>();
  private readonly kernels = new Set<number>();
  private readonly known: Condition[];
  private readonly signsOfKernels: Signs[] = [];
  private rationalPart: SignProver | undefined;
  private unsolved: Chart | undefined;
  private samples: Sample[] | undefined;
  private sampled: Chart | undefined;
  private inheritance: Sample[] | undefined;

  constructor(
    readonly universe: Universe,
    readonly conditions: readonly Condition[] = [],
    private readonly wider?: SignProver,
  ) {
    this.known = [...conditions];
    this.meet(conditions.map(({ value }) => value));
  }

  private given(more: readonly Condition[]): SignProver {
    return more.length === 0 ? this : new SignProver(this.universe, [...this.conditions, ...more], this);
  }

  proves({ value, signs }: Condition): Certificate | undefined {
    if (within(this.termSigns(value), signs)) return { by: 'terms' };
    if (!within(this.observed(value, signs), signs)) return undefined;
    if (within(this.plainSigns(value), signs)) return { by: 'premises' };
    const found = this.find(value);
    if (within(found.signs, signs)) return found.certificate;
    const isImplied = this.conditions.length > 0 && this.given([{ value, signs: ANY & ~signs }]).isContradictory();
    return isImplied ? { by: 'substitution', steps: [] } : undefined;
  }

  /** The quantity as it stands, and then in each chart, for tactics that look harder at its terms. */
  *images(f: Fraction): Generator<{ chart: Chart; image: Fraction }> {
    this.meet([f]);
    yield { chart: this.plain(), image: f };
    for (const next of this.eachChart()) {
      const chart = next();
      const image = chart?.steps.length ? imageOf(f, chart, this.universe.ring.budget) : undefined;
      if (chart && image) yield { chart, image };
    }
  }

  /** Whether the conditions are proved to exclude each other. */
  isContradictory(): boolean {
    if (this.inherited().length > 0) return false;
    if (this.plain().isEmpty) return true;
    if (this.points().length > 0) return false;
    return this.eachChart().some((chart) => chart()?.isEmpty);
  }

  /** The signs that need no search: from the terms, and from the conditions as they stand. */
  plainSigns(f: Fraction): Signs {
    this.meet([f]);
    return this.plain().isEmpty ? 0 : this.plain().signs(f, this.universe.ring.budget);
  }

  /**
   * Signs that sample points show, up to the first that is not `expected`. They are a hint, since kernels are sampled as if
   * they were free.
   */
  observed(goal: Fraction | Composite, expected: Signs = ANY): Signs {
    const parts = goal instanceof Fraction ? [goal] : goal.parts;
    this.meet(parts);
    const work = parts.reduce((total, part) => total + part.length, 0);
    let seen = 0;
    for (const source of [() => this.inherited(), () => this.points()]) {
      for (const { point } of source()) {
        this.universe.ring.budget.spend(work / 2);
        seen |= estimatedSigns(estimateAt(goal, point));
        if (seen === NON_ZERO || !within(seen, expected)) return seen;
      }
    }
    return seen;
  }

  find(goal: Fraction | Composite): SignFinding {
    if (!(goal instanceof Fraction)) return this.search(goal, UNDECIDED);
    const known = this.findings.get(goal.key);
    if (known) return known;
    const evident = this.termSigns(goal);
    if (isStrict(evident) || evident === NOUGHT) return { signs: evident, certificate: { by: 'terms' } };
    if (goal.length > SHORTEST_SAMPLED_FIRST && this.observed(goal) === NON_ZERO) return UNDECIDED;
    const signs = this.plainSigns(goal);
    const plain: SignFinding = { signs, certificate: { by: evident === signs ? 'terms' : 'premises' } };
    const finding = signs === 0 || signs === NOUGHT || isStrict(signs) ? plain : this.byFactors(goal, this.search(goal, plain));
    this.findings.set(goal.key, finding);
    return finding;
  }

  private readonly variableSigns: VariableSigns = (variable) => {
    const { ring, signsOf } = this.universe;
    if (ring.meaning(variable).kind === 'symbol') return signsOf(variable);
    return (this.signsOfKernels[variable] ??= kernelSigns(ring, variable, (f) => this.argumentSigns(f)));
  };

  /** The signs that the terms alone show. */
  termSigns(f: Fraction): Signs {
    const signsOf = (p: Fraction['numerator']): Signs => evidentSigns(p, this.variableSigns);
    return f.poles.reduce((total, { base, power }) => timesSigns(total, powerSigns(signsOf(base), -power)), signsOf(f.numerator));
  }

  /** The signs of a kernel's argument, from the conditions that are free of kernels. */
  private argumentSigns(f: Fraction): Signs {
    const { ring } = this.universe;
    const evident = this.termSigns(f);
    if (isStrict(evident) || !ring.isRational(f) || this.rationalPart === this) return evident;
    this.rationalPart ??= new SignProver(
      this.universe,
      this.conditions.filter(({ value }) => ring.isRational(value)),
    );
    this.rationalPart.rationalPart = this.rationalPart;
    return this.rationalPart.find(f).signs || evident;
  }

  /** Adds the facts about kernels that are new here. */
  private meet(values: readonly Fraction[]): void {
    const { ring, doubtsRoots } = this.universe;
    for (const variable of values.flatMap((value) => value.variables)) {
      if (this.samples?.length && variable >= this.samples[0].point.length) this.samples = undefined;
      if (ring.meaning(variable).kind === 'symbol' || this.kernels.has(variable)) continue;
      this.kernels.add(variable);
      const meaning = ring.meaning(variable);
      if (doubtsRoots && meaning.kind === 'root' && !within(this.argumentSigns(meaning.args[0]), NON_NEGATIVE)) continue;
      const facts = kernelConditions(ring, variable, (f) => this.argumentSigns(f));
      if (facts.length === 0) continue;
      this.known.push(...facts);
      [this.unsolved, this.samples, this.inheritance, this.charts.length] = [undefined, undefined, [], 0];
      this.meet(facts.map(({ value }) => value));
    }
  }

  private plain(): Chart {
    return (this.unsolved ??= new Chart(this.variableSigns, this.known, this.universe.ring.budget));
  }

  /** Each chart is built when it is first asked for; it is undefined where it repeats another or is too large. */
  private eachChart(): (() => Chart | undefined)[] {
    const { ring, isState = () => false } = this.universe;
    const fingerprint = (chart?: Chart): string =>
      chart?.steps
        .map(({ variable, value }) => `${variable}=${value.key}`)
        .sort()
        .join() ?? '';
    const build = (k: number): Chart | undefined => {
      const budget = ring.budget.part(WORK.proving.chart);
      const isPreferred = k % 2 === 0 ? (variable: number) => !isState(variable) : isState;
      const chart = unlessLimited(() =>
        new Chart(this.variableSigns, this.known, budget).solve(budget, {
          random: k < 2 ? undefined : seededRandom(k),
          isPreferred,
        }),
      );
      return chart?.isEmpty || !this.charts.some((other) => other && fingerprint(other) === fingerprint(chart)) ?
          chart
        : undefined;
    };
    const count = this.plain().facts.some(({ signs }) => signs !== NON_ZERO) ? MOST_CHARTS : 1;
    return Array.from({ length: count }, (_, k) => () => {
      while (this.charts.length <= k) this.charts.push(build(this.charts.length));
      return this.charts[k];
    });
  }

  /** The wider set's sample points that lie in this one. They often settle a question before any chart is built. */
  private inherited(): Sample[] {
    const { wider } = this;
    if (!wider || this.inheritance) return this.inheritance ?? [];
    const added = this.conditions.slice(wider.conditions.length);
    const candidates = added.some(({ signs }) => signs === NOUGHT) ? [] : [...wider.inherited(), ...wider.points()];
    this.universe.ring.budget.spend((candidates.length * added.reduce((total, { value }) => total + value.length, 0)) / 2);
    return (this.inheritance = candidates.filter(({ point }) =>
      added.every(({ value, signs }) => estimatedSigns(estimate(value, point)) & signs),
    ));
  }

  private points(): Sample[] {
    if (this.samples) return this.samples;
    this.universe.ring.budget.spend(WORK.proving.samplingCharge);
    this.samples = [];
    for (const next of this.eachChart().slice(0, 3)) {
      const chart = next();
      if (chart) [this.sampled, this.samples] = [chart, samplePoints(chart, this.universe.ring.size)];
      if (this.samples.length > 0 || chart?.isEmpty) break;
    }
    return this.samples;
  }

  /** Whether the other sign turns up in a small region that the samples missed. That point becomes a sample. */
  private isRefuted(goal: Fraction | Composite, seen: Signs): boolean {
    const samples = this.points();
    if (
      !isStrict(seen) ||
      !this.sampled ||
      samples.length === 0 ||
      (goal instanceof Fraction && goal.length <= SHORTEST_REFUTED_FIRST)
    )
      return false;
    this.universe.ring.budget.spend(WORK.proving.samplingCharge);
    const found = counterexample(this.sampled, samples, (point) => estimateAt(goal, point), seen);
    if (found) samples.unshift(found);
    return found !== undefined;
  }

  private search(goal: Fraction | Composite, start: SignFinding): SignFinding {
    const seen = this.observed(goal);
    if (seen === NON_ZERO || this.isRefuted(goal, seen)) return start;
    const allowance = this.universe.ring.budget.part(WORK.proving.allCharts);
    let best = start;
    for (const next of this.eachChart()) {
      const chart = next();
      if (chart?.isEmpty) return { signs: 0, certificate: { by: 'substitution', steps: chart.steps } };
      const image = chart && imageOf(goal, chart, allowance.part(WORK.proving.allCharts / 2));
      const signs = chart && image ? best.signs & chart.signs(image, allowance) : best.signs;
      if (chart && signs !== best.signs) best = { signs, certificate: { by: 'substitution', steps: chart.steps, image } };
      if ([0, NOUGHT, POSITIVE, NEGATIVE].includes(signs)) break;
    }
    return best;
  }

  /** Different factors may need different charts. */
  private byFactors(goal: Fraction, whole: SignFinding): SignFinding {
    if (isStrict(whole.signs) || within(whole.signs, NOUGHT) || this.observed(goal) === NON_ZERO) return whole;
    const parts = unlessLimited(() => goal.factored(this.universe.ring.budget.part(WORK.proving.chart)));
    if (!parts || parts.factors.length < 2) return whole;
    const findings = parts.factors.map(({ base }) => this.find(Fraction.of(base)));
    const each = findings.map(({ signs }, k) => powerSigns(signs, parts.factors[k].power));
    const signs = whole.signs & each.reduce(timesSigns, signsOfNumber(parts.constant.sign));
    return signs === whole.signs ? whole : { signs, certificate: ofParts(findings.map(({ certificate }) => certificate)) };
  }
}

function imageOf(goal: Fraction | Composite, chart: Chart, budget: Budget): Fraction | undefined {
  const image = (): Fraction =>
    goal instanceof Fraction ?
      chart.image(goal, budget)
    : goal.combine(
        fractions(budget),
        goal.parts.map((part) => chart.image(part, budget)),
      );
  return unlessUndefined(() => unlessLimited(image));
}
