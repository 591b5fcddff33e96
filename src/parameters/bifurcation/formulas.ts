// Gives events their formulas: the first that elimination offers, and that survives the audit.
import { type Expression, symbolsOf } from '../../expression/tree.js';
import type { Vector } from '../../numerics/linear.js';
import type { Budget } from '../../support/budget.js';
import type { Dynamics, Variation } from '../sweep/variation.js';
import { type AuditVerdict, ThresholdAudit } from './audit.js';
import { invariantPart } from './critical.js';
import { Flow } from './flow.js';
import type { EventKind } from './result.js';
import { thresholdFormula } from './threshold.js';

export class ThresholdFormulas {
  /** The values at which a formula disagreed with its event, and none took its place. */
  readonly withheld: number[] = [];
  private general: Flow | undefined;

  constructor(
    private readonly variation: Variation,
    private readonly dynamics: Dynamics,
    private readonly budget: Budget,
  ) {}

  of(event: EventKind, place: Vector): Expression | undefined {
    const { general: rates, model } = this.dynamics;
    const [{ states }, [parameter]] = [model, this.variation.names];
    const values = new Map([
      ...[...this.variation.fixed].map(([name, value]) => [name, value.number] as const),
      ...[...states, parameter].map((name, j) => [name, place[j]] as const),
    ]);
    // A state that no invariant face holds at 0 may be 0 by an accident of the given values.
    const all = states.filter((_, j) => place[j] === 0);
    const held = invariantPart(rates, states, all);
    const verdicts: AuditVerdict[] = [];
    for (const zero of held.length < all.length ? [held, all] : [held]) {
      const test = event.type === 'hopf' ? 'pair' : 'zero';
      const formula = thresholdFormula({ rates, states, parameter, zero }, values, test, this.budget);
      if (!formula) continue;
      const indices = zero.map((state) => states.indexOf(state));
      verdicts.push(new ThresholdAudit(this.generalFlow(), event, place, indices).verdictOn(formula));
      if (verdicts.at(-1) === 'agrees') return formula;
    }
    if (verdicts.includes('disagrees')) this.withheld.push(place.at(-1)!);
    return undefined;
  }

  /** With the other parameters left as names. */
  private generalFlow(): Flow {
    const [{ general, model }, { fixed, names }] = [this.dynamics, this.variation];
    const used = symbolsOf(general);
    const others = [...fixed].filter(([name]) => used.has(name));
    return (this.general ??= new Flow(
      { ...model, equations: general, parameters: [...names, ...others.map(([name]) => name)] },
      others.map(([, value]) => value.number),
    ));
  }
}
