// How many points a family has in the domain, as a finding.
import { Polynomial } from '../../algebra/polynomial.js';
import { attempt } from '../../expression/attempt.js';
import { ONE, ZERO, add, divide, multiply, symbol } from '../../expression/build.js';
import type { Definition, Expression, Inequality } from '../../expression/tree.js';
import { infectionOf } from '../../model/infection.js';
import type { Certificate } from '../../prove/certificate.js';
import { constraintsOf, withoutEvident } from '../../prove/constraints.js';
import { switchesAmong } from '../../prove/elimination/switches.js';
import { type Reason, reasonOf } from '../../prove/reason.js';
import { POSITIVE } from '../../prove/signs/signs.js';
import { WORK } from '../../support/tuning.js';
import type { Count, CountLemma, Root, RootBound, RootCount } from '../findings.js';
import type { ExactFamily } from '../symbolic/exact-family.js';
import type { FamilyProver } from '../symbolic/family-prover.js';
import type { FreshNames } from '../symbolic/names.js';
import { realRootsIf, rootCoefficients, writtenPolynomial } from '../symbolic/roots.js';
import { type FormulaWriter, type Threshold, balanced, relationOf } from '../symbolic/writer.js';
import { descartesOf } from './descartes.js';
import { conditionsOnParameters } from './explicit.js';
import type { PointSign } from './premises.js';
import { type Tally, type TallyCondition, discriminantOf } from './tally.js';
import { bestTally } from './variable.js';

/** In terms: a longer discriminant is left in the polynomial's coefficients. */
const LONGEST_DISCRIMINANT = 6;

export interface CountSetting {
  readonly site: FamilyProver;
  readonly writer: FormulaWriter;
  readonly names: FreshNames;
  readonly thresholds: readonly Threshold[];
  /** The family's roots as they are printed, and its conditions of existence. */
  readonly roots: readonly Root[];
  readonly exists: readonly Inequality[];
}

export const reasonIn = ({ write }: FormulaWriter, certificate: Certificate): Reason =>
  reasonOf(certificate, { write, inequality: ({ value, signs }) => balanced(write(value), signs) });

class TallyWriter {
  readonly where: Definition[] = [];
  private readonly variable: string;
  private readonly equation: Expression;
  /** The equation's coefficients that are not 0, from the highest power down. */
  private readonly coefficients: readonly Expression[];

  constructor(
    private readonly tally: Tally,
    private readonly isOwn: boolean,
    private readonly setting: CountSetting,
  ) {
    const [{ locus }, { roots, writer, names }] = [tally, setting];
    this.variable = locus.system.nameOf(locus.roots[0].variable);
    const other = isOwn ? undefined : writtenPolynomial(rootCoefficients(locus, locus.roots[0]), this.variable, writer, names);
    this.equation = other?.polynomial ?? roots[0].polynomial;
    this.where.push(...(other?.where ?? []));
    this.coefficients = other?.shown ?? roots[0].descartes?.coefficients.map(({ value }) => value) ?? [];
  }

  count(): Count {
    const { tally, variable, equation, where } = this;
    const { locus, interval, moved, most, occurs } = tally;
    const { write } = this.setting.writer;
    const [low, high] = [interval.low && write(interval.low), interval.high && write(interval.high)];
    const bound = this.bound(low, high);
    const named = bound.by === 'descartes' ? bound.rule.coefficients : undefined;
    const ends =
      moved &&
      ([
        named?.at(-1) ?? { value: write(moved.values[0]), sign: moved.patterns.fixed.at(-1) },
        named?.[0] ?? { value: write(moved.values[moved.values.length - 1]), sign: moved.patterns.fixed[0] },
      ] as const);
    const coordinates =
      this.isOwn ? undefined : (
        locus.system.states.flatMap((state) => {
          const value = locus.chained(state);
          return value ? [{ name: locus.system.nameOf(state), value: write(value) }] : [];
        })
      );
    const argument: RootCount = {
      variable,
      equation,
      degree: moved && moved.values.length - 1,
      coordinates,
      low,
      high,
      ends,
      bound,
      names: where.map(({ name }) => name),
      start: tally.start && write(tally.start),
      isExact: interval.isExact,
      isCovered: tally.isCovered === true,
      given: this.conditions({ constraints: tally.given }),
      lemmas: tally.lemmas.map((lemma) => this.lemma(lemma)),
      cases: tally.cases.map((each) => ({ conditions: this.conditions(each), counts: each.counts })),
    };
    return { most, occurs: occurs && this.conditions(occurs), argument };
  }

  private conditions({ constraints, needsRealRoots }: TallyCondition): Inequality[] {
    const { locus } = this.tally;
    const written = constraints.map((constraint) => this.setting.writer.inequality(constraint));
    if (!needsRealRoots) return written;
    const { ring } = locus.system;
    const value = discriminantOf(ring, rootCoefficients(locus, locus.roots[0]));
    const parts = constraintsOf(ring, { value, signs: POSITIVE }).flatMap((part) => withoutEvident(locus.prover(), part));
    const isShort = parts.every(({ factors }) => factors.every(({ length }) => length <= LONGEST_DISCRIMINANT));
    if (isShort || this.coefficients.length < 3) return [...written, ...this.conditions({ constraints: parts })];
    return [...written, { ...realRootsIf(this.coefficients), relation: '>' }];
  }

  private lemma({ value, signs, certificate }: PointSign): CountLemma {
    const { writer } = this.setting;
    return {
      proved: { left: writer.write(value), relation: relationOf(signs), right: ZERO },
      reason: reasonIn(writer, certificate),
    };
  }

  private bound(low?: Expression, high?: Expression): RootBound {
    const { slope, moved, interval } = this.tally;
    const { writer, names } = this.setting;
    if (slope) return { by: 'slope', ...this.lemma(slope) };
    if (!moved || (!interval.isExact && moved.patterns.most === moved.values.length - 1)) return { by: 'degree' };
    if (!low && !high) return { by: 'descartes', rule: descartesOf(moved.patterns, this.coefficients) };
    const variable = names.single('u', 'w', 'z', 'v');
    const u = symbol(variable);
    const { polynomial, shown, where } = writtenPolynomial(moved.values, variable, writer, names);
    this.where.push(...where);
    const substitution = high ? divide(add(low ?? ZERO, multiply(high, u)), add(ONE, u)) : add(low ?? ZERO, u);
    return { by: 'descartes', rule: descartesOf(moved.patterns, shown), moved: { variable, substitution, polynomial } };
  }
}

export interface Counting {
  readonly count: Count;
  /** The family in the variable of the count's argument. */
  readonly counted: ExactFamily;
  readonly where?: readonly Definition[];
}

/** Undefined where no bound is known. */
export function countOf(locus: ExactFamily, setting: CountSetting): Counting | undefined {
  const { system, roots, free } = locus;
  // Beside a switch, a formula may vanish on an open set of parameters, so general position is no help.
  const hasSwitch = ({ variables }: Polynomial): boolean => switchesAmong(system.ring, variables).length > 0;
  if (free.length > 0 || roots.some(({ polynomial }) => hasSwitch(polynomial))) return undefined;
  const isSwitched = locus.constraints.some(({ factors }) => factors.some(hasSwitch));
  const isRadical = roots.every(({ radicand }) => radicand && !system.hasStates(radicand));
  const degrees = roots.map(({ variable, polynomial, isAlgebraic, radicand }) =>
    radicand && !system.isReal(variable) ? 1
    : isAlgebraic ? polynomial.degree(variable)
    : Infinity,
  );
  const most = degrees.reduce((total, degree) => total * degree, 1);
  const occurs = isRadical ? conditionsOnParameters(locus, setting.exists, setting.writer, setting.thresholds) : undefined;
  if (occurs || roots.length === 0) return { count: { most, occurs }, counted: locus };
  const argued = attempt(system.ring, WORK.interior.count, () => {
    const tally = isRadical || isSwitched ? undefined : bestTally(locus, setting.site, infectionOf(system.model).infectious);
    if (!tally || tally.most === 0) return undefined;
    const written = new TallyWriter(tally, tally.locus === locus, setting);
    return { count: written.count(), counted: tally.locus, where: written.where };
  });
  return argued ?? (most < Infinity ? { count: { most }, counted: locus } : undefined);
}
