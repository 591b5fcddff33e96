import { DRIFT_NOTE, FLOOR_NOTE, type GenerationJob, JACOBIAN_NOTE, MARKER_NOTE, commented, headings, lines } from './job.js';
import { type Language, wrap } from './language.js';
import { type CodeBlock, Listing } from './listing.js';
import { FAILURE, PROGRAM_NAMES, settingsOf } from './settings.js';
import { type Kind, type StepperSyntax, stepper, tableText } from './steppers.js';

const JAVASCRIPT: Language = {
  reserved: `${PROGRAM_NAMES} Math Array NaN Infinity undefined zeros factorial
    arguments await break case catch class const continue debugger default delete do else enum eval export extends false
    finally for function if implements import in instanceof interface let new null package private protected public return
    static super switch this throw true try typeof var void while with yield`,
  longestName: 200,
  power: { operator: '**' },
  bracketsNegatedPower: true,
  prefix: 'Math.',
  functions: { factorial: 'factorial' },
  choose: (condition, yes, no) => `(${condition} ? ${yes} : ${no})`,
  equals: '===',
};

const TYPES: Record<Kind, string> = {
  real: 'number',
  integer: 'number',
  input: 'readonly number[]',
  vector: 'number[]',
  matrix: 'number[][]',
  parameters: 'ModelParameters',
};

type Annotate = (type: string) => string;

const dialect = (as: Annotate): StepperSyntax => ({
  comment: (text) => `/** ${text} */`,
  header: (result, name, ...args) =>
    wrap(`function ${name}(${args.map(([kind, arg]) => arg + as(TYPES[kind])).join(', ')})${as(result ? 'number' : 'void')} {`),
  constant: (name, value) => `const ${name} = ${value};`,
  variable: (_kind, name, value) => `${name === 'row' ? 'const' : 'let'} ${name} = ${value};`,
  // Those that a function of the model fills are declared where it is called.
  array: (name) => {
    if (name === 'k') return `const k${as('number[][]')} = [];`;
    return /^(k\d|w|by_time)$/.test(name) ? '' : `const ${name} = zeros();`;
  },
  table: (name, values) => tableText(`const ${name}`, values, '[]'),
  evaluate: (name, time, state, target) => `${target.includes('[') ? '' : 'const '}${target} = ${name}(${time}, ${state}, par);`,
  markers: (time, target) => `const ${target} = markers(${time}, [], par);`,
  math: (name) => `Math.${name}`,
  isFinite: 'Number.isFinite',
  equals: '===',
});

function modelFunction(listing: Listing, as: Annotate, note: string, name: string, block: CodeBlock, results?: string[]): string {
  const { states, parameters, usesTime, steps } = block;
  const unusedMark = (used: boolean): string => (used ? '' : '_');
  const args = [
    `${unusedMark(usesTime)}${listing.time}${as('number')}`,
    `${unusedMark(states.length > 0)}state${as(TYPES.input)}`,
    `${unusedMark(parameters.length > 0)}par = PARAMETERS`,
  ];
  const whole = states.length === listing.states.length && listing.floored.size === 0;
  const body = [
    ...(whole ?
      [`const [${listing.states.join(', ')}] = state;`]
    : states.map(
        ({ name: x, index, floored }) => `const ${x} = ${floored ? `Math.max(state[${index}], 0)` : `state[${index}]`};`,
      )),
    ...(parameters.length > 0 ? [`const { ${parameters.join(', ')} } = par;`] : []),
    ...steps.map((step) => `const ${step.name} = ${step.text};`),
    ...(results ?? ['return [', ...block.results.map((text) => `  ${text},`), '];']),
  ];
  return lines(
    `/** ${note} */`,
    wrap(`export function ${name}(${args.join(', ')})${as(results ? TYPES.matrix : TYPES.vector)} {`),
    states.some(({ floored }) => floored) && `  // ${FLOOR_NOTE}`,
    body.map((line) => wrap(`  ${line}`)),
    '}',
    '',
  );
}

const annotator =
  (typed: boolean): Annotate =>
  (type) =>
    typed ? `: ${type}` : '';

/** The values, the model's functions and `solve`. */
function solver(listing: Listing, typed: boolean): string {
  const [{ job }, as] = [listing, annotator(typed)];
  const { rhs, jacobian, drift, markers, columns, slopes } = listing;
  const entries = slopes.map(({ row, column }, i) => `jac[${row}][${column}] = ${jacobian.results[i]};`);
  return lines(
    ['export const PARAMETERS = {', ...listing.parameters.map(({ name, value }) => `  ${name}: ${value},`), '};'],
    typed && 'export type ModelParameters = typeof PARAMETERS;',
    ['export const INITIAL = [', ...listing.initial.map((value, i) => `  ${value}, // ${listing.states[i]}`), '];'],
    settingsOf(listing, true).map(([name, value, note]) => `const ${name} = ${value}; // ${note}`),
    '',
    'const N_STATES = INITIAL.length;',
    `const zeros = ()${as('number[]')} => Array.from({ length: N_STATES }, () => 0);`,
    listing.called.has('factorial') &&
      `const factorial = (x${as('number')})${as('number')} =>\n  x > 171 ? Infinity : x >= 2 ? Math.floor(x)*factorial(x - 1) : x >= 0 ? 1 : NaN;`,
    '',
    modelFunction(listing, as, 'The right-hand side.', 'rhs', rhs),
    modelFunction(listing, as, JACOBIAN_NOTE, 'jacobian', jacobian, [
      'const jac = zeros().map(zeros);',
      ...entries,
      'return jac;',
    ]),
    drift && modelFunction(listing, as, DRIFT_NOTE, 'drift', drift),
    markers && modelFunction(listing, as, MARKER_NOTE, 'markers', markers),
    columns && modelFunction(listing, as, 'What is printed.', 'columns', columns),
    stepper(dialect(as), listing).replaceAll(/^ +\n/gm, ''),
    `
/** Solves from time 0, and yields rows of the time and the states. Throws if it cannot go on. */
export function* solve(par = PARAMETERS, initial = INITIAL, until = UNTIL, every = EVERY) {
  const state = [...initial];
  const rows = Math.ceil(until/every - 1e-6);
  let h = ${job.method === 'rk4' ? 'STEP' : '1e-3*Math.min(every, until)'};
  yield [0, ...state];
  for (let row = 1, t = 0; t < until; row++) {
    const end = row < rows ? Number((row*every).toPrecision(15)) : until;
    h = advance(t, end, h, state, par);
    if (h === 0) throw new RangeError(\`stopped after t = \${t}: ${FAILURE}\`);
    t = end;
    yield [t, ...state];
  }
}`,
  );
}

function program(job: GenerationJob, typed: boolean): string {
  const [listing, as, { columns }] = [new Listing(job, JAVASCRIPT), annotator(typed), job];
  const header = listing.header(
    `Run it: ${typed ? `npx tsx ${job.name}.ts` : `node ${job.name}.mjs`} > ${job.name}.csv`,
    'Or import rhs, jacobian, solve, PARAMETERS and INITIAL from it.',
  );
  return lines(
    '/*',
    commented(' *', header).map((line) => line.replaceAll('*/', '* /').replaceAll(/@(?=ts-|jsx)/gi, '@ ')),
    ' */',
    "import { realpathSync } from 'node:fs';",
    "import { fileURLToPath } from 'node:url';",
    '',
    solver(listing, typed),
    `
function isRunAsProgram()${as('boolean')} {
  try {
    return realpathSync(process.argv[1]) === fileURLToPath(import.meta.url);
  } catch {
    return false;
  }
}

if (isRunAsProgram()) {
  console.log('${headings(job).join(',')}');
  try {
    for (const ${columns ? '[t, ...state]' : 'row'} of solve()) console.log(${columns ? '[t, ...columns(t, state)]' : 'row'}.join(','));
  } catch (error) {
    console.error(String(error));
    process.exitCode = 3;
  }
}
`,
  );
}

export const js = (job: GenerationJob): string => program(job, false);
export const ts = (job: GenerationJob): string => program(job, true);

/** The body of a function that returns the program's `solve`. Of the user's text it holds only identifiers. */
export const jsSolver = (job: GenerationJob): string =>
  `${solver(new Listing(job, JAVASCRIPT), false).replaceAll(/^export /gm, '')}\nreturn solve;`;
