// A block of typed equations, in any notation, as a system.
import { isOne, symbol } from '../../expression/build.js';
import { type Definition, type Expression, symbolsOf } from '../../expression/tree.js';
import type { Warning } from '../../support/errors.js';
import { Inliner, argumentName, productOf, quotient } from '../calls.js';
import { LIMITS, SizeGuard, type Where } from '../limits.js';
import { inDependencyOrder } from '../order.js';
import { type Source, type TextSpan, placeIn } from '../source.js';
import { ONLY_ODES } from './alphabet.js';
import { TypedText } from './context.js';
import type { Scope, UserFunction } from './cursor.js';
import { detectDialect, mathematicsOf, withoutStacks } from './dialect.js';
import { prepared, scopeOf } from './formula.js';
import { type TypedLine, linesOf } from './lines.js';
import { withoutMacros } from './macros.js';
import { fromMatlab } from './matlab.js';
import { Parser } from './parser.js';
import { scan } from './scan.js';
import { statementsOf } from './statements.js';
import type { Token } from './token.js';

/** What a block of equations says. */
export interface TypedSystem {
  readonly time: string;
  readonly states: readonly string[];
  readonly parameters: readonly string[];
  readonly equations: readonly Expression[];
  readonly definitions: readonly Definition[];
  /** From lines such as `x(0) = 1`. */
  readonly initial: ReadonlyMap<string, Expression>;
  /** From Mathematica's rules, `a -> 1`, and MATLAB's assignments. */
  readonly values: ReadonlyMap<string, Expression>;
}

class SystemReader {
  private readonly scope: Scope;
  private readonly functionLines = new Map<string, TypedLine>();
  /** Undefined while the function's own body is being read. */
  private readonly functions = new Map<string, UserFunction | undefined>();
  private readonly inliner = new Inliner();

  constructor(
    private readonly lines: readonly TypedLine[],
    private readonly context: TypedText,
  ) {
    for (const line of lines)
      if (line.head.kind === 'definition' && line.head.formals) this.functionLines.set(line.head.name, line);
    const formulas = lines.flatMap(({ head, right }) => (head.kind === 'derivative' ? [right, head.coefficient] : [right]));
    this.scope = { ...scopeOf(formulas, context), findFunction: (name) => this.findFunction(name) };
  }

  private where(span: TextSpan): Where {
    return () => placeIn(this.context.source, span);
  }

  private parse(tokens: readonly Token[], anchor: TextSpan, bound?: Scope['bound']): Expression {
    return new Parser(prepared(tokens, this.scope, this.context), this.context, { ...this.scope, bound }, anchor).whole();
  }

  private findFunction(name: Token): UserFunction | undefined {
    const { context } = this;
    const line = this.functionLines.get(name.text);
    if (line?.head.kind !== 'definition' || this.functions.get(name.text)) return this.functions.get(name.text);
    if (this.functions.has(name.text)) throw context.error(name, `${name.text} is defined in terms of itself`);
    this.functions.set(name.text, undefined);
    const formals = line.head.formals ?? [];
    context.nesting += 10;
    if (context.nesting > LIMITS.nesting * 3) throw context.error(name, 'too many functions call one another in a chain');
    const body = this.parse(line.right, line.head.span, new Map(formals.map((formal, i) => [formal, symbol(argumentName(i))])));
    context.nesting -= 10;
    new SizeGuard().check(body, this.where(line.head.span));
    const callable = this.inliner.callable(formals.length, body, this.where(line.head.span));
    const varies = [...symbolsOf(body)].some((used) => context.states.has(used) || context.definitions.has(used));
    const isFormal = (arg: Expression, i: number): boolean => arg.kind === 'symbol' && arg.name === formals[i];
    const shorthand = (args: readonly Expression[]): Expression | undefined => {
      if (
        varies &&
        args.some((arg, i) => formals[i] === context.time && !isFormal(arg, i) && !(arg.kind === 'symbol' && arg.name[0] === '#'))
      ) {
        throw context.error(line.head.span, `${name.text} is used at another time, and delays are not supported`, ONLY_ODES);
      }
      return context.definitions.has(name.text) && args.every(isFormal) ? symbol(name.text) : undefined;
    };
    this.functions.set(name.text, { ...callable, shorthand });
    return this.functions.get(name.text);
  }

  private rate({ head, right }: TypedLine): Expression {
    const rate = this.parse(right, head.span);
    if (head.kind !== 'derivative' || head.coefficient.length === 0) return rate;
    const coefficient = this.parse(head.coefficient, head.span);
    if (coefficient.kind !== 'quotient') return quotient(rate, coefficient);
    const scaled = productOf([coefficient.denominator, rate]);
    return isOne(coefficient.numerator) ? scaled : quotient(scaled, coefficient.numerator);
  }

  read(): TypedSystem {
    const { context } = this;
    const [rates, defined, initial, values] = [0, 1, 2, 3].map(() => new Map<string, Expression>());
    const spans = new Map<string, TextSpan>();
    const guard = new SizeGuard();
    for (const line of this.lines) {
      const { head } = line;
      if (head.kind === 'initial' || line.isRule) {
        const value = this.parse(line.right, head.span);
        guard.check(value, this.where(head.span));
        (line.isRule ? values : initial).set(head.name, value);
      } else if (head.kind === 'derivative' || context.definitions.has(head.name)) {
        (head.kind === 'derivative' ? rates : defined).set(head.name, this.rate(line));
        spans.set(head.name, head.span);
      } else this.findFunction({ kind: 'name', text: head.name, ...head.span });
    }
    const ordered = inDependencyOrder(defined, (circle) => {
      const how = circle.length > 2 ? `: ${circle.join(' -> ')}` : '';
      const cure = 'Algebraic equations and maps are not supported: solve for the name.';
      throw context.error(spans.get(circle[0]) as TextSpan, `${circle[0]} is defined in terms of itself${how}`, cure);
    });
    for (const [name, value] of ordered) guard.check(value, this.where(spans.get(name) as TextSpan), name);
    for (const [name, rate] of rates) guard.check(rate, this.where(spans.get(name) as TextSpan));
    const free = symbolsOf([...rates.values(), ...ordered.values()]);
    return {
      time: context.time,
      states: [...rates.keys()],
      parameters: [...free].filter((name) => name !== context.time && !rates.has(name) && !ordered.has(name)),
      equations: [...rates.values()],
      definitions: [...ordered].map(([name, value]) => ({ name, value })),
      initial,
      values,
    };
  }
}

/** In a program, `r = 1.5` gives a parameter its value. */
function withParameters(system: TypedSystem): TypedSystem {
  const numbers = system.definitions.filter(({ value }) => symbolsOf(value).size === 0);
  const values = new Map(numbers.map(({ name, value }) => [name, value]));
  const definitions = system.definitions.filter(({ name }) => !values.has(name));
  const used = symbolsOf([...system.equations, ...definitions.map(({ value }) => value)]);
  const parameters = [...used].filter((name) => values.has(name) || system.parameters.includes(name));
  return { ...system, parameters, definitions, values };
}

/** `declared` are the names that a spec gives values to. They settle what a run of letters or `e^x` means. */
export function readSystem(typed: Source, declared: Iterable<string>, warnings: Warning[]): TypedSystem {
  const program = fromMatlab(typed);
  const source = program ?? withoutMacros(typed);
  const dialect = detectDialect(source);
  const context = new TypedText(source, dialect, declared, warnings);
  const delimited = dialect === 'latex' ? mathematicsOf(source.text) : undefined;
  const tokens = scan(source, dialect, context.known, delimited ?? withoutStacks(source.text));
  const statements = statementsOf(tokens, delimited !== undefined || dialect === 'mathematica', context);
  const lines = linesOf(statements, tokens, context);
  if (context.states.size === 0) {
    throw context.error(
      lines[0]?.head.span ?? { start: 0, end: 0 },
      'there is no differential equation',
      "Write one for each state, as dx/dt = ... or x' = ....",
    );
  }
  const system = new SystemReader(lines, context).read();
  return program ? withParameters(system) : system;
}
