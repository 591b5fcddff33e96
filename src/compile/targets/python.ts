import {
  FLOOR_NOTE,
  type GenerationJob,
  HAIR_NOTE,
  JACOBIAN_NOTE,
  LANDMARK_NOTE,
  MARKER_NOTE,
  PIECES_NOTE,
  SLOPE_NOTE,
  headings,
  lines,
} from './job.js';
import { type Language, wrap } from './language.js';
import { type CodeBlock, Listing } from './listing.js';
import { FAILURE, PROGRAM_NAMES, settingsOf } from './settings.js';

const PYTHON: Language = {
  reserved: `${PROGRAM_NAMES} np float special False None True and as assert async await break class continue def del elif else
    except finally for from global if import in is lambda nonlocal not or pass raise return try while with yield`,
  longestName: 200,
  needsPoint: true,
  double: 'np.float64',
  power: { operator: '**' },
  prefix: 'np.',
  functions: {
    asin: 'np.arcsin',
    acos: 'np.arccos',
    atan: 'np.arctan',
    atan2: 'np.arctan2',
    asinh: 'np.arcsinh',
    acosh: 'np.arccosh',
    atanh: 'np.arctanh',
    min: 'np.minimum',
    max: 'np.maximum',
    factorial: 'special.gamma(np.floor($0) + 1.0)',
  },
  choose: (condition, yes, no) => `(${yes} if ${condition} else ${no})`,
};

/** PEP 8 allows a team 99 columns. */
const WIDTH = 99;

function assign(target: string, value: string, indent = '    '): string {
  const line = `${indent}${target} = ${value}`;
  return line.length <= WIDTH ? line : lines(`${indent}${target} = (`, flush(`${indent}    ${value}`), `${indent})`);
}

/** Wraps with every line at the same depth, as inside brackets. */
const flush = (line: string): string => wrap(line, '', WIDTH).replaceAll('\n    ', '\n');

function modelFunction(listing: Listing, note: string, name: string, block: CodeBlock, results?: string[]): string {
  const { states, parameters, usesTime, steps } = block;
  return lines(
    `def ${name}(${listing.time}, state, par=PARAMETERS):`,
    `    """${note}"""`,
    usesTime && assign(listing.time, `np.float64(${listing.time})`),
    states.length > 0 && assign('state', 'np.asarray(state, dtype=float)'),
    states.some(({ floored }) => floored) && `    # ${FLOOR_NOTE}`,
    states.map(({ name: x, index, floored }) => assign(x, floored ? `np.maximum(state[${index}], 0.0)` : `state[${index}]`)),
    parameters.map((parameter) => assign(parameter, `np.float64(par["${parameter}"])`)),
    steps.map((step) => assign(step.name, step.text)),
    results ?? ['    return np.array([', ...block.results.map((text) => flush(`        ${text},`)), '    ], dtype=float)'],
    '\n',
  );
}

const QUIETLY = '@np.errstate(all="ignore")';

const RK4 = `\
${QUIETLY}
def solve(par=PARAMETERS, initial=INITIAL, until=UNTIL, every=EVERY):
    """The times and a row of states for each, by the classical Runge-Kutta method."""
    times = grid(until, STEP)
    states = np.empty((len(times), len(initial)))
    states[0] = initial
    for i, h in enumerate(np.diff(times)):
        t, state = times[i], states[i]
        k1 = rhs(t, state, par)
        k2 = rhs(t + h/2, state + h/2*k1, par)
        k3 = rhs(t + h/2, state + h/2*k2, par)
        k4 = rhs(t + h, state + h*k3, par)
        states[i + 1] = state + h/6*(k1 + 2*k2 + 2*k3 + k4)
    rows = np.append(np.arange(0, len(times) - 1, round(every/STEP)), len(times) - 1)
    rows = rows[np.isfinite(states[rows]).all(axis=1)]
    return times[rows], states[rows]`;

const MENDED = `\
def mended(jac, t, state, par):
    """${SLOPE_NOTE}"""
    for j in np.flatnonzero(~np.isfinite(jac).all(axis=0)):
        moved = np.array(state, dtype=float)
        moved[j] += 1e-8*(abs(moved[j]) + 1e-8)
        slopes = (rhs(t, moved, par) - rhs(t, state, par))/(moved[j] - state[j])
        jac[:, j] = np.where(np.isfinite(jac[:, j]), jac[:, j], slopes)
    return np.where(np.isfinite(jac), jac, 0.0)

`;

const NEXT_LANDMARK = `\
def next_landmark(start, until, par):
    """${LANDMARK_NOTE}"""
    for i, now in enumerate(markers(start, None, par)):
        def differs(t):
            value = markers(t, None, par)[i]
            return value != now and not np.isnan([value, now]).all()

        low, high = start, until*(1 - 2e-16)
        if high > low and differs(high):
            while low < (middle := low + (high - low)/2) < high:
                low, high = (low, middle) if differs(middle) else (middle, high)
            until = high
    return until

`;

const AT_ONCE = `\
    states = integrate(times, initial, par)`;

const IN_PIECES = `\
    # ${PIECES_NOTE}
    start, state, states = 0.0, initial, [initial]
    while start < until:
        landmark = next_landmark(start, until, par)
        end = landmark*(1 - 1e-15)  # ${HAIR_NOTE}
        wanted = np.minimum(np.append(times[(start < times) & (times <= landmark)], end), end)
        wanted[wanted - start < 1e-13*wanted + 1e-100] = start
        stops = np.union1d(start, wanted)
        rows = integrate(stops, state, par) if len(stops) > 1 else [state]
        states += [rows[i] for i in np.searchsorted(stops, wanted[:-1]) if i < len(rows)]
        if len(rows) < len(stops):
            break
        start, state = landmark, rows[-1]`;

function adaptive({ method, stiff, step, markers, radicands }: GenerationJob): string {
  // Radau copes with stiff and mild models alike, and stops at a blow-up, where LSODA can go on for ever.
  // But the root of a rounding error is too rough for its Newton iteration.
  const solver =
    method === 'dopri5' || (method === 'auto' && !stiff && radicands.length > 0) ? 'RK45'
    : method === 'dop853' ? 'DOP853'
    : 'Radau';
  return `\
def integrate(times, initial, par):
    """From the first of the times, a row of states for each that the solver reaches."""
    if not np.isfinite(rhs(times[0], initial, par)).all():
        return [initial]
    solution = solve_ivp(
        rhs, (times[0], times[-1]), initial, args=(par,), t_eval=times[1:],
        method="${solver}",${solver === 'Radau' ? ' jac=jacobian,' : ''} rtol=RTOL, atol=ATOL,${step ? ' max_step=MAX_STEP,' : ''}
    )
    return [initial, *takewhile(lambda row: np.isfinite(row).all(), np.transpose(solution.y))]


${QUIETLY}
def solve(par=PARAMETERS, initial=INITIAL, until=UNTIL, every=EVERY):
    """The times and a row of states for each. They end early if the solver cannot go on."""
    times = grid(until, every)
${markers.length > 0 ? IN_PIECES : AT_ONCE}
    return times[:len(states)], np.array(states, dtype=float)`;
}

function plot({ name, columns, model }: GenerationJob): string {
  const phase = (columns ?? model.states).length > 1;
  return lines(
    'def plot(times, rows):',
    `    """Draws the time series${phase ? ' and the phase plane of the first two columns' : ''}."""`,
    '    import matplotlib.pyplot as plt',
    '',
    phase ?
      '    figure, (series, phase) = plt.subplots(1, 2, figsize=(10, 4))'
    : '    figure, series = plt.subplots(figsize=(6, 4))',
    '    series.plot(times, rows)',
    `    series.set_xlabel("${model.time}")`,
    '    series.legend(NAMES)',
    phase && [
      '    phase.plot(rows[:, 0], rows[:, 1], marker="o", markevery=[0])',
      '    phase.set(xlabel=NAMES[0], ylabel=NAMES[1])',
    ],
    '    figure.tight_layout()',
    `    figure.savefig("${name}-plot.png", dpi=200)`,
    '    if plt.get_backend().lower() != "agg":',
    '        plt.show()',
    '\n',
  );
}

export function python(job: GenerationJob): string {
  const listing = new Listing(job, PYTHON);
  const { rhs, jacobian, columns, markers, slopes, states } = listing;
  const header = listing.header(
    `Run it: python3 ${job.name}.py > ${job.name}.csv`,
    'Or import rhs, jacobian, solve, PARAMETERS and INITIAL from it.',
  );
  const entries = slopes.map(({ row, column }, i) => assign(`jac[${row}, ${column}]`, jacobian.results[i]));
  return lines(
    `"""${header
      .join('\n')
      .replaceAll('\\', '\\\\')
      .replaceAll(/"(?=")|^"/g, '\\"')}`,
    '"""',
    'import sys',
    job.method !== 'rk4' && 'from itertools import takewhile',
    '',
    'import numpy as np',
    job.method !== 'rk4' && 'from scipy.integrate import solve_ivp',
    listing.called.has('factorial') && 'from scipy import special',
    '',
    ['PARAMETERS = {', ...listing.parameters.map(({ name, value }) => `    "${name}": ${value},`), '}'],
    ['INITIAL = [', ...listing.initial.map((value, i) => `    ${value},  # ${states[i]}`), ']'],
    settingsOf(listing).map(([name, value, note]) => `${name} = ${value}  # ${note}`),
    [
      'NAMES = [',
      flush(
        `    ${headings(job)
          .slice(1)
          .map((name) => `"${name}",`)
          .join(' ')}`,
      ),
      ']',
      '\n',
    ],
    "# NumPy's doubles overflow to infinity and divide by zero, where Python's own raise an error.",
    modelFunction(listing, 'The right-hand side.', 'rhs', rhs),
    modelFunction(listing, JACOBIAN_NOTE.replace('the entry in ', ''), 'jacobian', jacobian, [
      `    jac = np.zeros((${states.length}, ${states.length}))`,
      ...entries,
      ...job.floored.flatMap((j) => [`    if state[${j}] < 0:`, `        jac[:, ${j}] = 0`]),
      `    return jac if np.isfinite(jac).all() else mended(jac, ${listing.time}, state, par)`,
    ]),
    MENDED,
    markers && [modelFunction(listing, MARKER_NOTE, 'markers', markers), NEXT_LANDMARK],
    columns && modelFunction(listing, 'What is printed.', 'columns', columns),
    `\
def grid(until, spacing):
    """0, spacing, 2*spacing, ..., until."""
    return np.append(spacing*np.arange(max(1, np.ceil(until/spacing - 1e-6))), until)

`,
    job.method === 'rk4' ? RK4 : adaptive(job),
    '\n',
    job.plot && plot(job),
    QUIETLY,
    'def main():',
    '    times, rows = solve()',
    columns && '    rows = np.array([columns(t, state) for t, state in zip(times, rows)])',
    `    print("${headings(job)[0]}", *NAMES, sep=",")`,
    '    for t, row in zip(times, rows):',
    '        print(f"{t:.15g}", *row.tolist(), sep=",")',
    job.plot && '    plot(times, rows)',
    `\
    if times[-1] < UNTIL:
        print(f"stopped after t = {times[-1]:g}:", file=sys.stderr, end=" ")
        print("${FAILURE}", file=sys.stderr)
        sys.exit(3)


if __name__ == "__main__":
    main()
`,
  );
}
