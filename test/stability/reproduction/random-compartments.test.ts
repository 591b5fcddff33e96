// Random compartment models are built from their flows, so the test knows F and V without reading the equations.
import { expect, it } from 'vitest';
import { toModel } from '../../../src/api/model.js';
import { evaluate } from '../../../src/expression/evaluate.js';
import { reproductionNumberOf } from '../../../src/stability/reproduction-number.js';
import { Budget } from '../../../src/support/budget.js';
import { seededRandom } from '../../../src/support/random.js';

const NAMES = ['S', 'I', 'R', 'E', 'T', 'V', 'x', 'y', 'A', 'H', 'I2', 'S_h', 'W'];

const shuffled = (list, random) =>
  list
    .map((item) => [random(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);

/** State 0 is susceptible, 1 to `stages` are infected, and the last one is recovered. #k stands for state k. */
function randomModel(random) {
  const stages = 1 + Math.floor(3 * random());
  const values = new Map();
  const rate = (value = 0.2 + 2 * random()) => {
    values.set(`k${values.size}`, value);
    return [`k${values.size - 1}`, value];
  };
  const rows = Array.from({ length: stages + 2 }, () => []);
  const [F, V] = [0, 1].map(() => Array.from({ length: stages }, () => Array(stages).fill(0)));
  const [[inflow, L], [death, m]] = [rate(), rate()];
  rows[0].push(`+ ${inflow}`);
  rows.forEach((row, i) => row.push(`- ${death}*#${i}`));
  V.forEach((row, i) => (row[i] = m));
  const flow = (from, to, term) => [rows[from].push(`- ${term}`), rows[to].push(`+ ${term}`)];
  const transfer = (from, to) => {
    const [name, value] = rate();
    flow(from, to, random() < 0.3 ? `${name}*#${from}/(1 + ${rate()[0]}*#${from})` : `${name}*#${from}`);
    V[from - 1][from - 1] += value;
    if (to >= 1 && to <= stages) V[to - 1][from - 1] -= value;
  };
  const total = rows.map((_, i) => `#${i}`).join(' + ');
  for (let i = 1; i <= stages; i++) {
    transfer(i, i + 1);
    if (i > 1 && random() < 0.4) transfer(i, Math.floor(i * random()));
    if (i === stages || random() < 0.5) {
      const [name, value] = rate();
      const form = Math.floor(3 * random());
      flow(0, 1, `${name}*#0*#${i}${['', `/(${total})`, `/(1 + #${i})`][form]}`);
      F[0][i - 1] += form === 1 ? value : (value * L) / m;
    }
    if (random() < 0.3) {
      const [name, value] = rate();
      rows[1].push(`+ ${name}*#${i}`);
      F[0][i - 1] += value;
    }
  }
  if (random() < 0.5) flow(stages + 1, 0, `${rate()[0]}*#${stages + 1}`);
  return { rows, values, F, V };
}

/** All new infections enter the first stage, so R0 is F's first row times the solution of V*x = (1, 0, ...). */
function nextGenerationNumber(F, V) {
  const x = V.map(() => 0);
  for (let sweep = 0; sweep < 2000; sweep++)
    V.forEach((row, i) => (x[i] += (Number(i === 0) - row.reduce((total, v, j) => total + v * x[j], 0)) / row[i]));
  return F[0].reduce((total, f, j) => total + f * x[j], 0);
}

it.each(Array.from({ length: 40 }, (_, seed) => seed))('R0 of random model %i does not depend on names or order', (seed) => {
  const random = seededRandom(seed);
  const { rows, values, F, V } = randomModel(random);
  for (let naming = 0; naming < 3; naming++) {
    const names = shuffled(NAMES, random);
    const equations = rows.map((row, i) => `#${i}' = ${shuffled(row, random).join(' ')}`);
    const text = shuffled(equations, random)
      .join('\n')
      .replaceAll(/#(\d)/g, (_, state) => names[state]);
    const found = reproductionNumberOf(toModel(text), new Budget());
    expect(found?.isProved, text).toBe(true);
    expect(evaluate(found.value, values) / nextGenerationNumber(F, V), text).toBeCloseTo(1, 9);
  }
});
