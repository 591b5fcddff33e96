import { Fraction } from '../algebra/fraction.js';
import { evaluate } from '../expression/evaluate.js';
import { WORK } from '../support/tuning.js';
import { Region } from './region.js';
import { Chart } from './signs/chart.js';
import { type Composite, estimateAt, estimatedSigns, samplePoints } from './signs/sampling.js';
import { ANY, type Condition, type Signs, type VariableSigns } from './signs/signs.js';

/**
 * The signs that a quantity shows at floating points where the conditions hold; none where no such point was found. The sign
 * prover's own samples take kernels as free variables. Here they have their true values, so what is seen really occurs.
 */
export function trueSigns(region: Region, conditions: readonly Condition[], goal: Fraction | Composite, expected?: Signs): Signs {
  const { ring } = region;
  const values = [...(goal instanceof Fraction ? [goal] : goal.parts), ...conditions.map(({ value }) => value)];
  const kernels = [...new Set(values.flatMap(({ variables }) => variables))].filter((variable) => !region.nameOf(variable));
  if (kernels.length === 0) return region.prover(conditions).observed(goal, expected);
  const key = `true samples ${kernels} ${ring.size} ${conditions.map(({ value, signs }) => `${signs} ${value.key}`)}`;
  const samples = region.remember(key, () => {
    const isFixed = (variable: number): boolean => kernels.some((kernel) => ring.dependsOn(kernel, variable));
    const signsOf: VariableSigns = (variable) => (region.nameOf(variable) ? region.universe.signsOf(variable) : ANY);
    const withKernels = (point: number[]): void => {
      const names = new Map(point.map((value, variable) => [region.nameOf(variable), value]));
      for (const kernel of kernels) point[kernel] = evaluate(ring.variableExpression(kernel), names);
    };
    const chart = region.within(WORK.proving.chart, () =>
      new Chart(signsOf, conditions, ring.budget).solve(ring.budget, { isFixed }),
    );
    ring.budget.spend(WORK.proving.samplingCharge);
    return chart ? samplePoints(chart, ring.size, withKernels) : [];
  });
  return samples.reduce((seen, { point }) => seen | estimatedSigns(estimateAt(goal, point)), 0);
}
