// The inequality of means with any number of terms, on the quantity itself or after a chart has built the premises in.
import { coveredByMeans } from '../signs/means.js';
import { ANY, type Condition, NOUGHT, within } from '../signs/signs.js';
import type { Tactic } from './tactic.js';

const MOST_CHARTS = 3;

export const byMeans: Tactic = {
  weight: 'heavy',
  prove({ region, premises, goal }) {
    const { budget } = region.ring;
    if (goal.signs === NOUGHT || goal.value.constant) return undefined;
    let tried = 0;
    for (const { chart, image } of region.prover(premises).images(goal.value)) {
      const facts: Condition[] = [];
      const signs = chart.signs(image, budget, (p) => {
        const found = coveredByMeans(p, chart.signsOf, budget);
        facts.push(...(found?.facts() ?? []));
        return found?.signs ?? ANY;
      });
      if (facts.length > 0 && within(signs, goal.signs)) return { by: 'means', facts, steps: chart.steps };
      if (++tried > MOST_CHARTS) break;
    }
    return undefined;
  },
};
