import { RODAS5P } from '../compile/tableaux.js';
import { LEAST_PIVOT, SparseLU } from '../numerics/sparse-lu.js';
import { BEGIN_STEP, judgeStep, measureError } from './control.js';
import { StepperCode, weighted } from './kernel.js';
import type { SolverSettings } from './options.js';
import type { CompiledSystem, SystemAtValues } from './system.js';
import type { Stepper, Track } from './track.js';

/** In tolerances. The error of the interpolation is a small share of its last coefficient. */
const LARGEST_LAST_COEFFICIENT = 500;

const range = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, i) => from + i);

/** Source that sets `slope`. What has no finite value even for `slopesAt`, as a root at zero, counts as 0. */
function slopesSource(kernel: StepperCode, system: CompiledSystem): string {
  const { routine, entries } = system.jacobian;
  const slopesAt = (time: number, y: Float64Array): Float64Array => {
    const slopes = system.slopesAt(time, y);
    for (let k = 0; k < slopes.length; k++) if (!Number.isFinite(slopes[k])) slopes[k] = 0;
    return slopes;
  };
  return `
    ${kernel.call(routine, 't', 'y', 'slope')}
    let total = 0;
    ${kernel.each('total += slope[i];', entries.length)}
    if (total - total !== 0) {
      ${kernel.each('TRIAL[i] = y[i];')}
      const SLOPES = ${kernel.use('slopesAt', slopesAt)}(t, TRIAL);
      ${kernel.each('slope[i] = SLOPES[i];', entries.length)}
    }`;
}

/** `SparseLU.factor` as source that sets `regular`. */
function factorSource(kernel: StepperCode, lu: SparseLU): string {
  if (!kernel.unrolled) return `const regular = ${kernel.use('lu', lu)}.factor(slope, shift);`;
  const { order, start, columns, diagonal, places } = lu;
  const lines = ['let positive = true, large = true;'];
  columns.forEach((_, p) => {
    const entry = places.indexOf(p);
    lines.push(`let w${p} = ${diagonal.includes(p) ? 'shift' : '0'}${entry < 0 ? '' : ` - slope_${entry}`};`);
  });
  for (const row of order) {
    for (const p of range(start[row], diagonal[row])) {
      const above = columns[p];
      lines.push(`w${p} *= w${diagonal[above]};`);
      for (const q of range(diagonal[above] + 1, start[above + 1]))
        lines.push(`w${lu.placeOf(row, columns[q])} -= w${p} * w${q};`);
    }
    const pivot = `w${diagonal[row]}`;
    lines.push(`if (Math.abs(${pivot}) < ${LEAST_PIVOT} * shift) large = false; if (${pivot} < 0) positive = !positive;`);
    lines.push(`${pivot} = 1 / ${pivot};`);
  }
  return `${lines.join('\n')}\nconst regular = positive && large;`;
}

/** `SparseLU.solve` as source. */
function solveSource(kernel: StepperCode, { order, start, columns, diagonal }: SparseLU, b: string): string {
  if (!kernel.unrolled) return `lu.solve(${b});`;
  const rest = (row: number, from: number, to: number): string =>
    [`${b}_${row}`, ...range(from, to).map((p) => `w${p} * ${b}_${columns[p]}`)].join(' - ');
  const forward = [...order].map((row) => `${b}_${row} = ${rest(row, start[row], diagonal[row])};`);
  const backward = [...order].map(
    (row) => `${b}_${row} = (${rest(row, diagonal[row] + 1, start[row + 1])}) * w${diagonal[row]};`,
  );
  return [...forward, ...backward.reverse()].join('\n');
}

/**
 * Whether the last step's polynomial can be trusted. A state that only follows others is exact at the end of any step,
 * so the error estimate says nothing of what it does in between.
 */
export function interpolatesWell({ y, polynomial, tolerances }: Track, { rtol }: SolverSettings): boolean {
  for (let i = 0; i < y.length; i++) {
    if (Math.abs(polynomial[4][i]) > LARGEST_LAST_COEFFICIENT * (tolerances[i] + rtol * Math.abs(y[i]))) return false;
  }
  return true;
}

/** Rodas5P on the exact Jacobian, which is kept sparse. */
export function rosenbrock(field: SystemAtValues, track: Track, solver: SolverSettings): Stepper {
  const { gamma, a, c, d, coupling, dense } = RODAS5P;
  const { size, jacobian } = field.system;
  const lu = new SparseLU(size, jacobian.entries);
  const kernel = new StepperCode(
    field,
    track,
    a.length,
    jacobian.routine.body.length + lu.cost + 2 * a.length * lu.columns.length,
  );
  kernel.declare(size, 'rate', 'nextRate', 'drift');
  kernel.declare(jacobian.entries.length, 'slope');
  const drifts = jacobian.entries.flatMap(({ row, column }, entry) =>
    column === size ? [`${kernel.at('drift', row)} = ${kernel.at('slope', entry)};`] : [],
  );
  const stages = a.map((row, stage) => {
    const k = `k${stage}`;
    const drift = drifts.length > 0 && d[stage] !== 0 ? ` + dt * ${d[stage]} * drift[i]` : '';
    if (stage === 0) return `${kernel.each(`k0[i] = rate[i]${drift};`)}\n${solveSource(kernel, lu, k)}`;
    return `
      ${kernel.each(row.at(-1) === 1 ? `next[i] += k${stage - 1}[i];` : `next[i] = y[i] + ${weighted(row)};`)}
      ${kernel.rhs(c[stage] === 1 ? 'end' : `t + ${c[stage]} * dt`, 'next', k)}
      ${kernel.each(`${k}[i] += inverse * (${weighted(coupling[stage])})${drift};`)}
      ${solveSource(kernel, lu, k)}`;
  });
  const lastStage = `k${a.length - 1}[i]`;
  // A negative determinant means a growing mode that is too fast for this step, and which the method would damp.
  const body = `
    ${BEGIN_STEP}
    const inverse = 1 / dt, shift = inverse * ${1 / gamma};
    ${slopesSource(kernel, field.system)}
    ${drifts.join('\n')}
    ${factorSource(kernel, lu)}
    if (!regular) { h = 0.5 * dt; continue; }
    ${stages.join('\n')}
    ${kernel.each(`next[i] += ${lastStage};`)}
    ${kernel.rhs('end', 'next', 'nextRate')}
    ${kernel.each('error += 0 * nextRate[i];')}
    ${measureError(kernel, lastStage, solver)}
    ${judgeStep(kernel, solver, 5, 'nextRate')}
    ${kernel.accept(dense.map((row, power) => `P${power + 2}[i] = ${weighted(row)};`).join(' '), 'rate', 'nextRate')}`;
  return kernel.finish(body, 'rate');
}
