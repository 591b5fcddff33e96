import { symbol } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import { type GenerationJob, commented, lines } from './job.js';
import type { Language } from './language.js';
import { Listing } from './listing.js';

const XPP: Language = {
  reserved: `t pi sin cos tan asin acos atan atan2 sinh cosh tanh exp ln log log10 sqrt abs max min sign heav flr ceil mod not
    if then else sum of delay shift del_shft ishift ran normal poisson besselj bessely besseli erf erfc lgamma hom_bcs set
    finite start end nxxqq mouse_x mouse_y mouse_vx mouse_vy ${Array.from({ length: 20 }, (_, i) => `arg${i + 1}`).join(' ')}`,
  longestName: 9,
  ignoresCase: true,
  oneScope: true,
  time: 't',
  plainValues: true,
  power: { operator: '^' },
  bracketsNegatedPower: true,
  bracketsComparisons: true,
  longestFormula: 150,
  functions: {
    log: 'ln',
    floor: 'flr',
    ceil: '(-flr(-$0))',
    heav: 'heav',
    factorial: 'flr(exp(lgamma(flr($0) + 1)) + 0.5)',
    asinh: '(sign($0)*ln(abs($0) + sqrt($0^2 + 1)))',
    acosh: 'ln($0 + sqrt($0^2 - 1))',
    atanh: '(ln((1 + $0)/(1 - $0))/2)',
  },
  choose: (condition, yes, no) => `(if(${condition})then(${yes})else(${no}))`,
};

/** XPPAUT has room for a few hundred names of each kind. */
const MOST_JACOBIAN_ENTRIES = 100;

/** It stores its rows in single precision. */
const BOUND = '3e38';

/** Its solvers square the error over the tolerance. */
const LEAST_ATOL = 1e-140;

function solverOptions({ method, stiff, step, rtol, atol: usual, atols }: GenerationJob): string[] {
  // It has one absolute tolerance for all states.
  const atol = atols.some((each) => each > usual) ? Math.max(...atols) : Math.max(Math.min(...atols), LEAST_ATOL);
  // CVODE would step over any dt.
  if (stiff && step !== undefined) return [`@ meth=2rb, tol=${rtol}, atol=${atol}`];
  if (stiff)
    return [
      '# With cvode, XPPAUT takes tol as the absolute tolerance and atol as the relative one.',
      `@ meth=cvode, tol=${atol}, atol=${rtol}`,
    ];
  return [method === 'rk4' ? '@ meth=rungekutta' : `@ meth=${method === 'dop853' ? '83dp' : '5dp'}, tol=${rtol}, atol=${atol}`];
}

export function xpp(job: GenerationJob): string {
  const listing = new Listing(job, XPP);
  const { names, states, floored } = listing;
  const slopes = listing.slopes.length <= MOST_JACOBIAN_ENTRIES ? listing.slopes : [];
  const extra = (job.columns ?? []).filter((name) => !job.model.states.includes(name));
  // A state cannot be given another value, so the formulas get a floored copy of it.
  const inputs = states.map((state, i) => (floored.has(i) ? names.of(`${job.model.states[i]}/pos`) : state));
  const defined = new Set<string>();
  const statements = (expressions: readonly Expression[], line: (i: number, text: string) => string): string[] => {
    const { steps, results } = listing.block(expressions, inputs);
    const fresh = steps.filter(({ name }) => !defined.has(name) && defined.add(name));
    return [...fresh.map(({ name, text }) => `${name} = ${text}`), ...results.map((text, i) => line(i, text))];
  };
  // Its adaptive methods land on every dt and print a row there, so a longest step means more rows.
  const stride = job.step === undefined ? 1 : Math.ceil(job.every / job.step - 1e-6);
  const header = listing.header(
    `Run it: xppaut ${job.name}.ode, or xppaut ${job.name}.ode -silent to write the rows to output.dat.`,
  );
  return lines(
    // Even in a comment, brackets start an array and a backslash joins two lines.
    commented('#', header).map((line) => line.replaceAll('[', '(').replaceAll(']', ')').replaceAll('\\', '/')),
    '',
    listing.parameters.map(({ name, value }) => `par ${name}=${value}`),
    listing.initial.map((value, i) => `init ${states[i]}=${value}`),
    '',
    [...floored].map((i) => `${inputs[i]} = max(${states[i]}, 0)`),
    statements(job.model.equations, (i, text) => `${states[i]}' = ${text}`),
    statements(extra.map(symbol), (i, text) => `aux ${names.of(`${extra[i]}/`)} = ${text}`),
    slopes.length > 0 && [
      '',
      '# The exact Jacobian: J_i_j is the derivative of rate i by state j. Entries left out are 0.',
      '# One that overflows or has no value is shown as 0, since XPPAUT would stop the run.',
      `finite(v) = if(abs(v) < ${BOUND})then(v)else(0)`,
    ],
    statements(
      slopes.map(({ value }) => value),
      (i, text) => `aux ${names.of(`J/${slopes[i].row + 1}/${slopes[i].column + 1}`)} = finite(${text})`,
    ),
    '',
    solverOptions(job),
    `@ total=${job.until}, dt=${job.method === 'rk4' ? job.step : job.every / stride}, nout=${job.method === 'rk4' ? stride : 1}`,
    `@ maxstor=${Math.ceil(job.until / job.every) * stride + 10}, bound=${BOUND}, xlo=0, xhi=${job.until}`,
    'done\n',
  );
}
