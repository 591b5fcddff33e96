import { DRIFT_NOTE, FLOOR_NOTE, type GenerationJob, JACOBIAN_NOTE, MARKER_NOTE, commented, headings, lines } from './job.js';
import { type Language, wrap } from './language.js';
import { type CodeBlock, Listing } from './listing.js';
import { FAILURE, FUNCTION_NAMES, PROGRAM_NAMES, settingsOf } from './settings.js';
import { type Kind, type StepperSyntax, stepper, tableText } from './steppers.js';

const C: Language = {
  reserved: `${PROGRAM_NAMES} ${FUNCTION_NAMES} Parameters MODEL_NO_MAIN main memset
    auto break case char const continue default do double else enum extern float for goto if inline int long register restrict
    return short signed sizeof static struct switch typedef union unsigned void volatile while asm typeof bool true false
    alignas alignof constexpr nullptr static_assert thread_local typeof_unqual complex imaginary I
    pow fabs fmin fmax tgamma gamma lgamma erf erfc y0 y1 yn j0 j1 jn nan signgam isfinite isinf isnan isnormal signbit
    NAN INFINITY HUGE HUGE_VAL HUGE_VALF HUGE_VALL MAXFLOAT DOMAIN SING OVERFLOW UNDERFLOW TLOSS PLOSS math_errhandling
    M_E M_PI M_PI_2 M_PI_4 M_1_PI M_2_PI M_2_SQRTPI M_LN2 M_LN10 M_LOG2E M_LOG10E M_SQRT2 M_SQRT1_2
    FP_NAN FP_INFINITE FP_ZERO FP_NORMAL FP_SUBNORMAL FP_ILOGB0 FP_ILOGBNAN MATH_ERRNO MATH_ERREXCEPT
    NULL EOF FILE BUFSIZ FILENAME_MAX FOPEN_MAX TMP_MAX L_tmpnam L_ctermid P_tmpdir SEEK_SET SEEK_CUR SEEK_END
    stdin stdout stderr errno linux unix i386`,
  longestName: 63,
  needsPoint: true,
  list: ['{', '}'],
  power: { call: 'pow' },
  functions: { abs: 'fabs', min: 'fmin', max: 'fmax', factorial: 'tgamma(floor($0) + 1.0)' },
  choose: (condition, yes, no) => `(${condition} ? ${yes} : ${no})`,
};

const DECLARATIONS: Record<Kind, string> = {
  real: 'double #',
  integer: 'int #',
  input: 'const double #[]',
  vector: 'double #[]',
  matrix: 'double #[][N_STATES]',
  parameters: 'const Parameters *#',
};

/** A square of so many states still fits on any stack. */
const MOST_STATES_ON_STACK = 100;

const dialect = ({ states: { length: size }, job }: Listing): StepperSyntax => ({
  comment: (text) => `/* ${text} */`,
  header: (result, name, ...args) => {
    const declared = args.map(([kind, arg]) => DECLARATIONS[kind].replace('#', arg));
    return `${wrap(`static ${result ? 'double' : 'void'} ${name}(${declared.join(', ')})`)}\n{`;
  },
  constant: (name, value) => `const double ${name} = ${value};`,
  variable: (kind, name, value) =>
    `${DECLARATIONS[kind].replace('#', name)} = ${value.startsWith('pivot') ? '(int)' : ''}${value};`,
  array: (name, rows) => {
    const storage = rows === 'N_STATES' && size > MOST_STATES_ON_STACK ? 'static ' : '';
    return `${storage}double ${name}${rows ? `[${rows}]` : ''}[N_STATES];`;
  },
  table: (name, values) => {
    const shape = `[${values.length}]${Array.isArray(values[0]) ? `[${values.length - 1}]` : ''}`;
    return tableText(`static const double ${name}${shape}`, values, '{}', '0');
  },
  evaluate: (name, time, state, target) => `model_${name}(${time}, ${state}, par, ${target});`,
  markers: (time, target) => `double ${target}[${job.markers.length}]; model_markers(${time}, NULL, par, ${target});`,
  math: (name) => (['abs', 'max', 'min'].includes(name) ? `f${name}` : name),
  isFinite: 'isfinite',
  equals: '==',
});

function modelFunction(
  { time }: Listing,
  note: string,
  name: string,
  result: string,
  block: CodeBlock,
  results: string[],
): string {
  const unused = [!block.usesTime && time, block.states.length === 0 && 'state', block.parameters.length === 0 && 'par'];
  const declare = (items: string[]): string[] =>
    Array.from(
      { length: Math.ceil(items.length / 50) },
      (_, i) => `const double ${items.slice(50 * i, 50 * i + 50).join(', ')};`,
    );
  const body = [
    ...(block.states.some(({ floored }) => floored) ? [`/* ${FLOOR_NOTE} */`] : []),
    ...declare(
      block.states.map(({ name: x, index, floored }) => `${x} = ${floored ? `fmax(state[${index}], 0.0)` : `state[${index}]`}`),
    ),
    ...declare(block.parameters.map((parameter) => `${parameter} = par->${parameter}`)),
    ...block.steps.map((step) => `const double ${step.name} = ${step.text};`),
    ...unused.filter(Boolean).map((argument) => `(void)${argument};`),
    ...results,
  ];
  const head = `void model_${name}(double ${time}, const double state[], const Parameters *par, double ${result})`;
  return lines(
    `/* ${note} */`,
    wrap(head),
    '{',
    body.map((line) => (line.startsWith('/*') ? `    ${line}` : wrap(`    ${line}`))),
    '}',
    '',
  );
}

function modelFunctions(listing: Listing): string {
  const { rhs, jacobian, columns, drift, markers, slopes, states } = listing;
  const vector = (note: string, name: string, result: string, block: CodeBlock): string =>
    modelFunction(
      listing,
      note,
      name,
      `${result}[]`,
      block,
      block.results.map((text, i) => `${result}[${i}] = ${text};`),
    );
  const clear = ['memset(jac, 0, N_STATES*sizeof jac[0]);'];
  const entries = slopes.map(({ row, column }, i) => `jac[${row}][${column}] = ${jacobian.results[i]};`);
  return lines(
    vector('The right-hand side.', 'rhs', 'rate', rhs),
    modelFunction(listing, JACOBIAN_NOTE, 'jacobian', 'jac[][N_STATES]', jacobian, [
      ...(slopes.length < states.length ** 2 ? clear : []),
      ...entries,
    ]),
    drift && vector(DRIFT_NOTE, 'drift', 'rate', drift),
    markers && vector(MARKER_NOTE, 'markers', 'values', markers),
    columns && vector('What is printed.', 'columns', 'values', columns),
  );
}

export function c(job: GenerationJob): string {
  const listing = new Listing(job, C);
  const { name, columns, method } = job;
  const heading =
    headings(job)
      .join(',')
      .match(/.{1,70}/g) ?? [];
  const functions = modelFunctions(listing);
  const header = listing.header(
    `Run it: cc -O2 ${name}.c -o ${name} -lm && ./${name} > ${name}.csv`,
    'Or link it, compiled with -DMODEL_NO_MAIN, and call model_rhs, model_jacobian or model_solve.',
  );
  const parameters = listing.parameters.length > 0 ? listing.parameters : [{ name: 'unused', value: '0.0' }];
  return lines(
    '/*',
    // Nothing may end the comment, open another, or join two lines.
    commented(' *', header).map((line) => line.replaceAll(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, '$& ').replace(/\\$/, '\\.')),
    ' */',
    '#include <math.h>',
    '#include <stdio.h>',
    '#include <string.h>',
    '',
    `enum { N_STATES = ${listing.states.length}${columns ? `, N_COLUMNS = ${columns.length}` : ''} };`,
    '',
    ['typedef struct {', wrap(`    double ${parameters.map((parameter) => parameter.name).join(', ')};`), '} Parameters;', ''],
    ['const Parameters PARAMETERS = {', ...parameters.map((parameter) => `    .${parameter.name} = ${parameter.value},`), '};'],
    [
      'const double INITIAL[N_STATES] = {',
      ...listing.initial.map((value, i) => `    ${value}, /* ${listing.states[i]} */`),
      '};',
    ],
    settingsOf(listing, true).map(
      ([setting, value, note]) => `const double ${setting}${value[0] === '{' ? '[]' : ''} = ${value}; /* ${note} */`,
    ),
    '',
    listing.called.has('sign') && 'static double sign(double x)\n{\n    return (x > 0.0) - (x < 0.0);\n}\n',
    functions,
    stepper(dialect(listing), listing).replaceAll(/^ +/gm, '$&$&'),
    `
/* Solves from time 0, in place, and hands each row to emit. Returns 0, or 1 if it cannot go on. */
int model_solve(const Parameters *par, double state[], double until, double every,
                void (*emit)(double t, const double state[], const Parameters *par))
{
    const double rows = ceil(until/every - 1e-6);
    double t = 0, h = ${method === 'rk4' ? 'STEP' : '1e-3*fmin(every, until)'};
    emit(t, state, par);
    for (double row = 1; t < until; row++) {
        const double end = row < rows ? row*every : until;
        h = advance(t, end, h, state, par);
        if (h == 0) return 1;
        t = end;
        emit(t, state, par);
    }
    return 0;
}

#ifndef MODEL_NO_MAIN
static void print_row(double t, const double state[], const Parameters *par)
{
    ${columns ? 'double values[N_COLUMNS];\n    model_columns(t, state, par, values);' : '(void)par;'}
    printf("%.15g", t);
    for (int i = 0; i < ${columns ? 'N_COLUMNS' : 'N_STATES'}; i++) printf(",%.17g", ${columns ? 'values' : 'state'}[i]);
    printf("\\n");
}

#if defined(__GNUC__) && !defined(_WIN32) && !defined(__CYGWIN__)
__attribute__((weak)) /* gives way to the main of a program that links this file */
#endif
int main(void)
{
    double state[N_STATES];
    for (int i = 0; i < N_STATES; i++) state[i] = INITIAL[i];`,
    heading.map((part, i) => `    printf("${part}${i + 1 === heading.length ? '\\n' : ''}");`),
    `\
    if (model_solve(&PARAMETERS, state, UNTIL, EVERY, print_row) == 0) return 0;
    fprintf(stderr, "stopped after the last row: ${FAILURE}\\n");
    return 3;
}
#endif
`,
  );
}
