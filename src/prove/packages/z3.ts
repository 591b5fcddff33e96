// The optional package z3-solver, for polynomial inequalities that neither the prover nor the search could settle.
// Kernels such as exp(x) go in as free variables, so "impossible" is a proof, while an example has to be verified.
import type { Z3_context, Z3_solver, Z3_tactic } from 'z3-solver';
import type { Polynomial } from '../../algebra/polynomial.js';
import type { Budget } from '../../support/budget.js';
import { SECONDS } from '../../support/tuning.js';
import { ANY, type Condition, NON_ZERO, NOUGHT, type Signs, type VariableSigns } from '../signs/signs.js';

/** z3's own count of work, which does not depend on the machine. The clock is only the last resort. */
const RESOURCE_LIMIT = 3_000_000;
const MOST_TERMS = 3000;
const DECIMALS = 20;
/** z3's own codes. Its enumerations would load the package. */
const [OK, SATISFIABLE, UNSATISFIABLE]: readonly number[] = [0, 1, -1];
const RELATIONS = ['', '<', '=', '<=', '>', 'distinct', '>='];

export type Z3Answer =
  { readonly kind: 'impossible' | 'unknown' } | { readonly kind: 'example'; readonly values: ReadonlyMap<number, number> };

type Package = typeof import('z3-solver');
type Loaded = Awaited<ReturnType<Package['init']>> & Pick<Package, 'killThreads'>;
type Api = Loaded['Z3'];

const integer = (n: bigint): string => (n < 0n ? `(- ${-n})` : `${n}`);

function written(p: Polynomial): string {
  const terms = p.terms.map(
    ({ coefficient, powers }) => `(* ${integer(coefficient)} 1${powers.map(([v, k]) => ` v${v}`.repeat(k)).join('')})`,
  );
  return `(+ 0 0 ${terms.join(' ')})`;
}

const relation = (term: string, signs: Signs): string => (signs === ANY ? 'true' : `(${RELATIONS[signs]} ${term} 0)`);

/** A quotient has the sign of the product, where its denominator is not zero. */
function statement({ value, signs }: Condition): string {
  const odd =
    signs === NOUGHT || signs === NON_ZERO ?
      []
    : value.poles.filter(({ power }) => power % 2 === 1).map(({ base }) => written(base));
  const defined = value.poles.map(({ base }) => `(distinct ${written(base)} 0)`);
  return `(and ${relation(`(* 1 ${written(value.numerator)} ${odd.join(' ')})`, signs)} ${defined.join(' ')})`;
}

/** There are no values of `variables` that meet `conditions`. */
export interface Denial {
  readonly variables: readonly number[];
  readonly conditions: readonly Condition[];
}

function script(
  conditions: readonly Condition[],
  signsOf: VariableSigns,
  denial?: Denial,
): { text: string; variables: number[] } {
  const all = [...conditions, ...(denial?.conditions ?? [])];
  const variables = [...new Set(all.flatMap(({ value }) => value.variables))].filter((v) => !denial?.variables.includes(v));
  const signs = (v: number): string => relation(`v${v}`, signsOf(v));
  const lines = [
    ...variables.map((v) => `(declare-const v${v} Real) (assert ${signs(v)})`),
    ...conditions.map((condition) => `(assert ${statement(condition)})`),
  ];
  if (denial) {
    const body = [...denial.variables.map(signs), ...denial.conditions.map(statement)].join(' ');
    lines.push(`(assert (forall (${denial.variables.map((v) => `(v${v} Real)`).join(' ')}) (not (and ${body}))))`);
  }
  return { text: lines.join('\n'), variables };
}

function solverFor(Z3: Api, context: Z3_context, method: string, milliseconds: number): Z3_solver {
  // What is not counted as in use is freed at the next call. Deleting the context frees the rest.
  const kept = (tactic: Z3_tactic): Z3_tactic => {
    Z3.tactic_inc_ref(context, tactic);
    return tactic;
  };
  const [first, second] = ['simplify', method].map((name) => kept(Z3.mk_tactic(context, name)));
  const solver = Z3.mk_solver_from_tactic(context, kept(Z3.tactic_and_then(context, first, second)));
  Z3.solver_inc_ref(context, solver);
  const limits = Z3.mk_params(context);
  Z3.params_inc_ref(context, limits);
  Z3.params_set_uint(context, limits, Z3.mk_string_symbol(context, 'rlimit'), RESOURCE_LIMIT);
  Z3.params_set_uint(context, limits, Z3.mk_string_symbol(context, 'timeout'), milliseconds);
  Z3.solver_set_params(context, solver, limits);
  return solver;
}

function valuesFrom(Z3: Api, context: Z3_context, solver: Z3_solver, variables: readonly number[]): Map<number, number> {
  const model = Z3.solver_get_model(context, solver);
  Z3.model_inc_ref(context, model);
  return new Map(
    variables.flatMap((v) => {
      const name = Z3.mk_const(context, Z3.mk_string_symbol(context, `v${v}`), Z3.mk_real_sort(context));
      const value = Z3.model_eval(context, model, name, true);
      return value ? [[v, Number.parseFloat(Z3.get_numeral_decimal_string(context, value, DECIMALS))] as const] : [];
    }),
  );
}

export class Z3Solver {
  /** Whether it was needed, but is not installed. */
  isMissing = false;
  private loading: Promise<Loaded | undefined> | undefined;

  constructor(private readonly isEnabled: boolean) {}

  async ask(conditions: readonly Condition[], signsOf: VariableSigns, budget: Budget, denial?: Denial): Promise<Z3Answer> {
    const size = [...conditions, ...(denial?.conditions ?? [])].reduce((total, { value }) => total + value.length, 0);
    const milliseconds = Math.floor(1000 * Math.min(SECONDS.z3, budget.secondsLeft));
    const loaded = this.isEnabled && size <= MOST_TERMS && milliseconds > 0 && (await (this.loading ??= this.load()));
    if (!loaded) return { kind: 'unknown' };
    const { Z3 } = loaded;
    const { text, variables } = script(conditions, signsOf, denial);
    const config = Z3.mk_config();
    const context = Z3.mk_context(config);
    Z3.del_config(config);
    try {
      const solver = solverFor(Z3, context, denial ? 'nlqsat' : 'qfnra-nlsat', milliseconds);
      // Not eval_smtlib2_string: its thread reads the text from a stack that is being overwritten meanwhile.
      Z3.solver_from_string(context, solver, text);
      if (Z3.get_error_code(context) !== OK) return { kind: 'unknown' };
      const answer: number = await Z3.solver_check(context, solver);
      if (answer !== SATISFIABLE) return { kind: answer === UNSATISFIABLE ? 'impossible' : 'unknown' };
      return { kind: 'example', values: valuesFrom(Z3, context, solver, variables) };
    } finally {
      Z3.del_context(context);
    }
  }

  /** Ends z3's threads, which would keep the process alive. */
  async close(): Promise<void> {
    const loaded = await this.loading;
    await loaded?.killThreads(loaded.em);
  }

  private async load(): Promise<Loaded | undefined> {
    try {
      const { init, killThreads } = await import('z3-solver');
      // Its threads would otherwise complain on standard error when they are ended.
      return { ...(await init({ printErr: () => undefined })), killThreads };
    } catch {
      this.isMissing = true;
      return undefined;
    }
  }
}
