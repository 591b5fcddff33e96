// The solvers that programs in C, JavaScript and TypeScript carry, written once for all three.
import { DOPRI5_FRACTIONS, RODAS5P } from '../tableaux.js';
import { type GenerationJob, HAIR_NOTE, LANDMARK_NOTE, PIECES_NOTE, SLOPE_NOTE, hasOneTolerance, lines } from './job.js';
import { wrap } from './language.js';
import type { Listing } from './listing.js';

/** `input` is a vector that is only read. */
export type Kind = 'real' | 'integer' | 'input' | 'vector' | 'matrix' | 'parameters';
export type CoefficientTable = string[] | string[][];

/** What differs between the languages with braces. Indentation is written as two spaces. */
export interface StepperSyntax {
  readonly comment: (text: string) => string;
  readonly header: (result: 'real' | undefined, name: string, ...args: [Kind, string][]) => string;
  readonly constant: (name: string, value: string) => string;
  readonly variable: (kind: 'real' | 'integer', name: string, value: string) => string;
  /** Room for one value per state, or for `rows` times as many. */
  readonly array: (name: string, rows?: string) => string;
  readonly table: (name: string, values: CoefficientTable) => string;
  /** A statement that evaluates one of the model's functions. */
  readonly evaluate: (name: string, time: string, state: string, target: string) => string;
  readonly math: (name: 'abs' | 'max' | 'min' | 'pow' | 'sqrt') => string;
  /** A statement that declares `target` and puts the markers' values at a time into it. */
  readonly markers: (time: string, target: string) => string;
  readonly isFinite: string;
  readonly equals: string;
}

const loop = (d: StepperSyntax, index: string, to = 'N_STATES', from = '0'): string =>
  `for (${d.variable('integer', index, from)} ${index} < ${to}; ${index}++)`;

const ATTEMPT: [Kind, string][] = [
  ['real', 't'],
  ['real', 'h'],
  ['input', 'state'],
  ['parameters', 'par'],
  ['vector', 'next'],
  ['vector', 'error'],
];

const advanceHeader = (d: StepperSyntax, name = 'advance'): string =>
  d.header('real', name, ['real', 't'], ['real', 'end'], ['real', 'h'], ['vector', 'state'], ['parameters', 'par']);

const rk4 = (d: StepperSyntax): string => `\
${d.comment('The classical Runge-Kutta method: moves the state from t to end. Returns h, or 0 after a blow-up.')}
${advanceHeader(d)}
  ${['k1', 'k2', 'k3', 'k4', 'next'].map((name) => d.array(name)).join('\n  ')}
  while (end - t > 1e-6*h) {
    ${d.constant('dt', `${d.math('min')}(h, end - t)`)}
    ${d.evaluate('rhs', 't', 'state', 'k1')}
    ${loop(d, 'i')} next[i] = state[i] + dt/2*k1[i];
    ${d.evaluate('rhs', 't + dt/2', 'next', 'k2')}
    ${loop(d, 'i')} next[i] = state[i] + dt/2*k2[i];
    ${d.evaluate('rhs', 't + dt/2', 'next', 'k3')}
    ${loop(d, 'i')} next[i] = state[i] + dt*k3[i];
    ${d.evaluate('rhs', 't + dt', 'next', 'k4')}
    ${loop(d, 'i')} {
      state[i] += dt/6*(k1[i] + 2*k2[i] + 2*k3[i] + k4[i]);
      if (!${d.isFinite}(state[i])) return 0;
    }
    t += dt;
  }
  return h;
}`;

function dopri5(d: StepperSyntax, listing: Listing): string {
  const { a, c, error } = DOPRI5_FRACTIONS;
  const row = (fractions: typeof c): string[] =>
    fractions.map(([top, bottom]) => (bottom === 1 ? `${top}` : `${listing.number(top)}/${bottom}`));
  return `\
${d.comment('The method of Dormand and Prince (1980), of order 5 with an error estimate of order 4.')}
${d.table('RK_C', row(c))}
${d.table('RK_A', a.map(row))}
${d.table('RK_ERROR', row(error))}

${d.header(undefined, 'attempt', ...ATTEMPT)}
  ${d.array('k', '7')}
  ${loop(d, 's', '7')} {
    ${loop(d, 'i')} {
      next[i] = state[i];
      ${loop(d, 'j', 's')} next[i] += h*RK_A[s][j]*k[j][i];
    }
    ${d.evaluate('rhs', 't + RK_C[s]*h', 'next', 'k[s]')}
  }
  ${loop(d, 'i')} {
    error[i] = 0;
    ${loop(d, 's', '7')} error[i] += h*RK_ERROR[s]*k[s][i];
  }
}`;
}

const linearAlgebra = (d: StepperSyntax): string => `\
${d.comment('LU factorisation in place. Before column j is eliminated, row j changes places with row pivot[j].')}
${d.header(undefined, 'factor', ['matrix', 'w'], ['vector', 'pivot'])}
  ${loop(d, 'j')} {
    ${d.variable('integer', 'best', 'j')}
    ${loop(d, 'i', 'N_STATES', 'j + 1')} {
      if (${d.math('abs')}(w[i][j]) > ${d.math('abs')}(w[best][j])) best = i;
    }
    pivot[j] = best;
    ${loop(d, 'm', 'N_STATES', 'j')} {
      ${d.constant('held', 'w[j][m]')}
      w[j][m] = w[best][m];
      w[best][m] = held;
    }
    ${loop(d, 'i', 'N_STATES', 'j + 1')} {
      if (w[i][j] ${d.equals} 0) continue;
      w[i][j] /= w[j][j];
      ${loop(d, 'm', 'N_STATES', 'j + 1')} w[i][m] -= w[i][j]*w[j][m];
    }
  }
}

${d.comment('Solves w x = b in place, after factor.')}
${d.header(undefined, 'substitute', ['matrix', 'w'], ['input', 'pivot'], ['vector', 'b'])}
  ${loop(d, 'j')} {
    ${d.variable('integer', 'row', 'pivot[j]')}
    ${d.constant('held', 'b[row]')}
    b[row] = b[j];
    b[j] = held;
    ${loop(d, 'i', 'N_STATES', 'j + 1')} b[i] -= w[i][j]*b[j];
  }
  for (${d.variable('integer', 'i', 'N_STATES - 1')} i >= 0; i--) {
    ${loop(d, 'j', 'N_STATES', 'i + 1')} b[i] -= w[i][j]*b[j];
    b[i] /= w[i][i];
  }
}`;

const mend = (d: StepperSyntax): string => `\
${d.comment(SLOPE_NOTE)}
${d.header(undefined, 'mend', ['matrix', 'w'], ['real', 't'], ['input', 'state'], ['parameters', 'par'])}
  ${['moved', 'k1', 'k2'].map((name) => d.array(name)).join('\n  ')}
  ${loop(d, 'j')} {
    ${d.variable('real', 'sum', '0')}
    ${loop(d, 'i')} sum += w[i][j];
    if (${d.isFinite}(sum)) continue;
    ${loop(d, 'i')} moved[i] = state[i];
    moved[j] += 1e-8*(${d.math('abs')}(state[j]) + 1e-8);
    ${d.evaluate('rhs', 't', 'state', 'k1')}
    ${d.evaluate('rhs', 't', 'moved', 'k2')}
    ${loop(d, 'i')} {
      if (!${d.isFinite}(w[i][j])) w[i][j] = (k2[i] - k1[i])/(moved[j] - state[j]);
    }
  }
}`;

function rosenbrock(d: StepperSyntax, { drifts }: Listing): string {
  const [row, timed] = [(values: number[]): string[] => values.map(String), drifts.length > 0];
  return lines(
    linearAlgebra(d),
    '',
    mend(d),
    '',
    d.comment('Rodas5P (Steinebach 2023), a Rosenbrock method of order 5 for stiff equations.'),
    d.table('ROS_C', row(RODAS5P.c)),
    timed && d.table('ROS_D', row(RODAS5P.d)),
    d.table('ROS_A', RODAS5P.a.map(row)),
    d.table('ROS_COUPLING', RODAS5P.coupling.map(row)),
    '',
    d.header(undefined, 'attempt', ...ATTEMPT),
    [d.array('k', '8'), d.array('w', 'N_STATES'), d.array('pivot'), d.evaluate('jacobian', 't', 'state', 'w')].map(
      (line) => `  ${line}`,
    ),
    '  mend(w, t, state, par);',
    timed && [`  ${d.array('by_time')}`, `  ${d.evaluate('drift', 't', 'state', 'by_time')}`],
    `\
  ${loop(d, 'i')} {
    ${loop(d, 'j')} w[i][j] = ${d.isFinite}(w[i][j]) ? -w[i][j] : 0;
    w[i][i] += 1/(${RODAS5P.gamma}*h);`,
    timed && `    if (!${d.isFinite}(by_time[i])) by_time[i] = 0;`,
    `\
  }
  factor(w, pivot);
  ${loop(d, 's', '8')} {
    ${loop(d, 'i')} {
      next[i] = state[i];
      ${loop(d, 'j', 's')} next[i] += ROS_A[s][j]*k[j][i];
    }
    ${d.evaluate('rhs', 't + ROS_C[s]*h', 'next', 'k[s]')}
    ${loop(d, 'i')} {
      ${loop(d, 'j', 's')} k[s][i] += ROS_COUPLING[s][j]/h*k[j][i];`,
    timed && '      k[s][i] += h*ROS_D[s]*by_time[i];',
    `\
    }
    substitute(w, pivot, k[s]);
  }
  ${loop(d, 'i')} {
    error[i] = k[7][i];
    next[i] += k[7][i];
  }
}`,
  );
}

function adaptive(d: StepperSyntax, name: string, job: GenerationJob): string {
  const [limited, atol] = [job.step !== undefined, hasOneTolerance(job) ? 'ATOL' : 'ATOL[i]'];
  const [abs, max, min] = [d.math('abs'), d.math('max'), d.math('min')];
  return `\
${d.comment('Moves the state from t to end, first trying a step h. Returns the next step, or 0 if it fails.')}
${advanceHeader(d, name)}
  ${d.array('next')}
  ${d.array('error')}
  for (${d.variable('real', 'steps', '0')} t < end; steps++) {
    if (!(h > 2e-15*t) || steps >= MAX_STEPS) return 0;
    ${d.constant('dt', `${min}(${limited ? `${min}(h, MAX_STEP)` : 'h'}, end - t)`)}
    attempt(t, dt, state, par, next, error);
    ${d.variable('real', 'sum', '0')}
    ${loop(d, 'i')} {
      ${d.constant('ratio', `error[i]/(${atol} + RTOL*${max}(${abs}(state[i]), ${abs}(next[i])))`)}
      sum += ${d.isFinite}(ratio + next[i]) ? ratio*ratio : 1e100;
    }
    ${d.constant('size', `${d.math('sqrt')}(sum/N_STATES)`)}
    ${d.constant('proposal', `dt*${min}(5, ${max}(0.2, 0.9*${d.math('pow')}(size, -0.2)))`)}
    if (size > 1 || dt < end - t) h = proposal;
    if (size > 1) continue;
    t = dt < end - t ? t + dt : end;
    ${loop(d, 'i')} state[i] = next[i];
  }
  return h;
}`;
}

const inPieces = (d: StepperSyntax, count: number): string => `\
${d.comment(LANDMARK_NOTE)}
${d.header('real', 'next_landmark', ['real', 'start'], ['real', 'until'], ['parameters', 'par'])}
  ${d.markers('start', 'before')}
  ${loop(d, 'i', `${count}`)} {
    ${d.variable('real', 'low', 'start')}
    ${d.variable('real', 'high', 'until*(1 - 2e-16)')}
    for (${d.variable('real', 'middle', 'high')} middle > low; middle = low + (high - low)/2) {
      ${d.markers('middle', 'after')}
      if (after[i] ${d.equals} before[i] || !(${d.isFinite}(after[i]) || ${d.isFinite}(before[i]))) low = middle;
      else until = high = middle;
      if (low + (high - low)/2 >= high) break;
    }
  }
  return until;
}

${d.comment(PIECES_NOTE)}
${advanceHeader(d)}
  while (t < end && h > 0) {
    ${d.constant('landmark', 'next_landmark(t, end, par)')}
    ${d.constant('last', 'landmark*(1 - 1e-15)')} ${d.comment(HAIR_NOTE).replace('/**', '/*')}
    h = advance_smoothly(t, last, ${d.math('max')}(h, 1e-12*t), state, par);
    t = landmark;
  }
  return h;
}`;

/** The function `advance`, with all that it needs. */
export function stepper(d: StepperSyntax, listing: Listing): string {
  const { method, stiff, markers } = listing.job;
  if (method === 'rk4') return rk4(d);
  const hasMarkers = markers.length > 0;
  return lines(
    stiff ? rosenbrock(d, listing) : dopri5(d, listing),
    '',
    adaptive(d, hasMarkers ? 'advance_smoothly' : 'advance', listing.job),
    hasMarkers && ['', inPieces(d, markers.length)],
  );
}

/** A table's rows between the given brackets. */
export function tableText(head: string, values: CoefficientTable, [open, close]: string, empty = ''): string {
  const row = (cells: string[]): string => `${open}${cells.join(', ') || empty}${close}`;
  if (!Array.isArray(values[0])) return wrap(`${head} = ${row(values as string[])};`, '', 96);
  return lines(
    `${head} = ${open}`,
    (values as string[][]).map((cells) => wrap(`  ${row(cells)},`, '', 92)),
    `${close};`,
  );
}
