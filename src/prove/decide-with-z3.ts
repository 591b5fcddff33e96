// The last step of `decide`, which stands apart because z3 can only be waited for.
import { Fraction } from '../algebra/fraction.js';
import { EFFORT, WORK } from '../support/tuning.js';
import type { Atom } from './atoms.js';
import { type Decision, type Implication, type Statement, decide, edgesOf, violation } from './decide.js';
import { type Z3Answer, Z3Solver } from './packages/z3.js';
import { Region } from './region.js';
import { THOROUGH, WitnessSearch } from './search/witness-search.js';
import { Chart } from './signs/chart.js';
import { kernelConditions, kernelSigns } from './signs/kernel-facts.js';
import { estimate } from './signs/sampling.js';
import { type Condition, NOUGHT, type VariableSigns } from './signs/signs.js';

/** Once z3 has given up on so many parts of a statement, it is not asked about the rest. */
const MOST_UNSETTLED = 2;

const signsAnywhere = (region: Region) => (f: Fraction) => region.prover([]).plainSigns(f);

export function variableSigns(region: Region): VariableSigns {
  return (v) => (region.nameOf(v) ? region.universe.signsOf(v) : kernelSigns(region.ring, v, signsAnywhere(region)));
}

export function withKernelFacts(region: Region, conditions: readonly Condition[]): Condition[] {
  const kernels = [...new Set(conditions.flatMap(({ value }) => value.variables))].filter((v) => !region.nameOf(v));
  return [...conditions, ...kernels.flatMap((v) => kernelConditions(region.ring, v, signsAnywhere(region)))];
}

export const byName = (region: Region, values: ReadonlyMap<number, number>): Map<string, number> =>
  new Map([...values].map(([variable, value]) => [region.nameOf(variable), value]));

/** Hands z3 the conditions after a chart has used up the equations, since its cost explodes with their number. */
async function ask(solver: Z3Solver, region: Region, atoms: readonly Atom[]): Promise<Z3Answer> {
  const { ring } = region;
  const open = withKernelFacts(region, region.conditions(atoms)).filter(({ value }) => !value.constant);
  const equations = open.filter(({ signs }) => signs === NOUGHT);
  const charted = region.within(WORK.proving.prepareForZ3, () => {
    const isPreferred = (variable: number): boolean => !region.universe.isState?.(variable);
    const chart = new Chart(variableSigns(region), equations, ring.budget).solve(ring.budget, { isPreferred });
    const images = open
      .filter(({ signs }) => signs !== NOUGHT)
      .map(({ value, signs }) => ({ value: chart.image(value, ring.budget), signs }));
    const facts = chart.facts.map(({ polynomial, signs }) => ({ value: Fraction.of(polynomial), signs }));
    return { chart, conditions: [...facts, ...images] };
  });
  if (charted?.chart.isEmpty) return { kind: 'impossible' };
  const answer = await solver.ask(charted?.conditions ?? open, charted?.chart.signsOf ?? variableSigns(region), region.budget);
  if (answer.kind !== 'example') return answer;
  const values = Array.from({ length: ring.size }, (_, v) => answer.values.get(v) ?? 1);
  for (const { variable, value } of charted?.chart.steps.toReversed() ?? []) values[variable] = estimate(value, values).value;
  return { kind: 'example', values: new Map(values.entries()) };
}

/** `decide` at full effort, and then z3 on the parts that are left. */
export async function decideWithZ3<Part extends Implication>(
  region: Region,
  statement: Statement<Part>,
  solver: Z3Solver,
): Promise<Decision<Part>> {
  const decision = decide(region, statement, EFFORT.full);
  if (decision.kind !== 'unknown') return decision;
  const { confirm, others } = statement;
  let unsettled = 0;
  for (const part of decision.open) {
    if (unsettled >= MOST_UNSETTLED) break;
    const atoms = violation(region, part);
    const answer = region.fraction(part.goal.value) ? await ask(solver, region, atoms) : { kind: 'unknown' as const };
    if (answer.kind !== 'impossible') unsettled++;
    if (answer.kind !== 'example') continue;
    for (const shape of [atoms, ...edgesOf(atoms, region)]) {
      const point = new WitnessSearch(region, shape, { effort: THOROUGH, confirm, others }).near(byName(region, answer.values));
      if (point) return { kind: 'refuted', point, part };
    }
  }
  return unsettled > 0 ? decision : { kind: 'proved', certificate: { by: 'z3' } };
}
