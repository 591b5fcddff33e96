import { substitute, symbol } from '../../expression/build.js';
import { toPlain } from '../../expression/plain.js';
import { type Expression, type FunctionName, folding, nodesOf, symbolsOf, withChildren } from '../../expression/tree.js';
import { InputError } from '../../support/errors.js';

/** The functions that all three packages know. */
const SHARED_FUNCTIONS: readonly FunctionName[] = [
  'exp',
  'log',
  'sqrt',
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'sinh',
  'cosh',
  'tanh',
  'abs',
];

/** The reader of plain formulas. It belongs to the models, so whoever wants an answer back brings it. */
export type Parse = (text: string) => Expression;

/** Carries expressions to a package and back under neutral names, since the packages capture e, E, i, pi and gamma. */
export class Exchange {
  private readonly aliases: ReadonlyMap<string, Expression>;
  readonly isPossible: boolean;

  constructor(expressions: readonly Expression[]) {
    this.aliases = new Map([...symbolsOf(expressions)].map((name, k) => [name, symbol(`v${k}`)]));
    this.isPossible = [...nodesOf(expressions)].every((node) => node.kind !== 'call' || SHARED_FUNCTIONS.includes(node.name));
  }

  /** Decimals go as fractions, to stay exact. */
  write(expression: Expression): string {
    const exact = folding<Expression>((node, children) =>
      node.kind === 'number' ? { kind: 'number', value: node.value } : withChildren(node, children),
    );
    return toPlain(substitute(exact(expression), this.aliases));
  }

  /** Undefined for an answer that is not in our syntax, or that brings names of its own, such as i. */
  read(answer: string, parse: Parse): Expression | undefined {
    const originals = new Map([...this.aliases].map(([name, alias]) => [toPlain(alias), symbol(name)]));
    try {
      const parsed = parse(
        answer
          .replaceAll(/\barc(?=sin|cos|tan)/g, 'a')
          .replaceAll(/\bsgn\b/g, 'sign')
          .replaceAll(/\be\b/g, 'exp(1)'),
      );
      return [...symbolsOf(parsed)].every((name) => originals.has(name)) ? substitute(parsed, originals) : undefined;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }
}
