// The content MathML that SBML allows. Tests become the numbers 1 and 0.
import { ONE, ZERO, call, number, symbol } from '../../expression/build.js';
import { type Expression, symbolsOf } from '../../expression/tree.js';
import type { Warning } from '../../support/errors.js';
import {
  type Callable,
  Inliner,
  argumentName,
  comparison,
  describeArity,
  either,
  findCallable,
  isOdd,
  logarithm,
  negation,
  not,
  oddRoot,
  piecewise,
  productOf,
  quotient,
  remainder,
  root,
  sumOf,
  truncated,
} from '../calls.js';
import { LIMITS, SizeGuard, tooDeep } from '../limits.js';
import { type XmlElement, type XmlFile, childOf, elementsOf, tagOf } from './xml.js';

/** What the names in a formula stand for. */
export interface SbmlScope {
  readonly find: (id: string) => Expression | undefined;
  readonly time: Expression;
  readonly pi: Expression;
  readonly rateOf: (id: string, element: XmlElement) => Expression;
}

const AVOGADRO = '6.02214179e23';
const RELATIONS = new Map(Object.entries({ lt: '<', leq: '<=', gt: '>', geq: '>=', eq: '=', neq: '!=' }));
const TESTS = /^(?:lt|leq|gt|geq|eq|neq|and|or|xor|not|implies|true|false)$/;

const any = (apply: Callable['apply'], least = 0, most = Infinity): Callable => ({ least, most, apply });

/** Where a parameter gives the degree, its value decides whether a negative number has a root. */
const anyRoot = (x: Expression, degree: Expression): Expression =>
  symbolsOf(degree).size > 0 ? call('ifelse', isOdd(degree), oddRoot(x, degree), root(x, degree)) : root(x, degree);

const OPERATORS = new Map<string, Callable>(
  Object.entries({
    plus: any(sumOf),
    times: any(productOf),
    minus: any(([a, b]) => (b ? sumOf([a, negation(b)]) : negation(a)), 1, 2),
    divide: any(([a, b]) => quotient(a, b), 2, 2),
    quotient: any(([a, b]) => truncated(quotient(a, b)), 2, 2),
    rem: any(([a, b]) => remainder(a, b), 2, 2),
    and: any(productOf),
    or: any(either),
    xor: any((tests) => tests.reduce((a, b) => not(call('equal', a, b)), ZERO)),
    not: any(([test]) => not(test), 1, 1),
    implies: any(([a, b]) => either([not(a), b]), 2, 2),
    ...Object.fromEntries(
      [...RELATIONS].map(([tag, relation]) => [
        tag,
        any((sides) => productOf(sides.slice(1).map((side, i) => comparison(sides[i], relation, side)))),
      ]),
    ),
  }),
);

const meaningOf = (csymbol: XmlElement): string | undefined => (csymbol.attributes.definitionURL ?? '').trim().split('/').at(-1);

export class MathReader {
  /** Undefined while the function's own body is being read. */
  private readonly functions = new Map<string, Callable | undefined>();
  private readonly inliner = new Inliner();
  private depth = 0;

  constructor(
    private readonly xml: XmlFile,
    private readonly lambdas: ReadonlyMap<string, XmlElement>,
    private readonly global: SbmlScope,
    private readonly warnings: Warning[],
  ) {}

  /** The formula in the `<math>` of this element, if it has one. `locals` hide other names. */
  mathOf(parent: XmlElement | undefined, locals?: ReadonlyMap<string, Expression>): Expression | undefined {
    const [formula, second] = elementsOf(childOf(parent, 'math'));
    if (second) throw this.xml.error(second, '<math> holds more than one formula');
    return formula && this.read(formula, (id) => locals?.get(id) ?? this.global.find(id));
  }

  private read(element: XmlElement | undefined, find: SbmlScope['find'], parent?: XmlElement): Expression {
    if (!element) throw this.xml.error(parent ?? this.xml.root, 'a formula is missing here');
    if (++this.depth > 2 * LIMITS.nesting) throw tooDeep(this.xml.placeOf(element));
    const formula = tagOf(element) === 'apply' ? this.application(element, find) : this.operand(element, find);
    this.depth--;
    return formula;
  }

  private operand(element: XmlElement, find: SbmlScope['find']): Expression {
    const { xml, global } = this;
    const tag = tagOf(element);
    switch (tag === 'csymbol' ? meaningOf(element) : tag) {
      case 'ci': {
        const found = find(element.text.trim());
        if (found) return found;
        throw xml.error(element, `nothing in the model is called ${element.text.trim().slice(0, 60)}`);
      }
      case 'cn':
        return this.number(element);
      case 'time':
        return global.time;
      case 'avogadro':
        return xml.figure(AVOGADRO, element);
      case 'pi':
        return global.pi;
      case 'exponentiale':
        return call('exp', ONE);
      case 'true':
      case 'false':
        return tag === 'true' ? ONE : ZERO;
      case 'infinity':
      case 'notanumber':
        return quotient(tag === 'infinity' ? ONE : ZERO, ZERO);
      case 'semantics':
        return this.read(elementsOf(element)[0], find, element);
      case 'piecewise':
        return this.pieces(element, find);
      default:
        throw xml.error(element, `<${tag}> cannot be read as a value`);
    }
  }

  private number(element: XmlElement): Expression {
    const parts = element.children
      .map((child) =>
        child.type === 'element' ? '\0'
        : 'text' in child ? child.text
        : '',
      )
      .join('')
      .split('\0');
    const [first, second = ''] = parts.map((part) => part.trim());
    const type = element.attributes.type?.trim();
    if ((element.attributes.base ?? '10').trim() !== '10') throw this.xml.error(element, 'numbers must be in base 10');
    if (type === 'rational') return quotient(this.xml.figure(first, element), this.xml.figure(second, element));
    return this.xml.figure(type === 'e-notation' ? `${first}e${second}` : parts.join(' '), element);
  }

  /** Level 3 lets any number stand for a test: all but 0 are true. */
  private test(element: XmlElement | undefined, find: SbmlScope['find'], parent: XmlElement): Expression {
    const value = this.read(element, find, parent);
    const head = element && (tagOf(element) === 'apply' ? elementsOf(element)[0] : element);
    return head && TESTS.test(tagOf(head)) ? value : comparison(value, '!=', ZERO);
  }

  private pieces(element: XmlElement, find: SbmlScope['find']): Expression {
    const args = elementsOf(element)
      .filter((piece) => tagOf(piece) === 'piece')
      .flatMap((piece) => {
        const [value, test] = elementsOf(piece);
        return [this.test(test, find, piece), this.read(value, find, piece)];
      });
    const otherwise = childOf(element, 'otherwise');
    if (!otherwise && this.warnings.length < 20) {
      this.warnings.push({
        message: 'this <piecewise> has no <otherwise>, and is taken as 0 where no piece holds',
        place: this.xml.placeOf(element),
      });
    }
    return piecewise(args, otherwise ? this.read(elementsOf(otherwise)[0], find, otherwise) : ZERO);
  }

  private application(element: XmlElement, find: SbmlScope['find']): Expression {
    const { xml } = this;
    const [head, ...rest] = elementsOf(element);
    if (!head) throw xml.error(element, '<apply> is empty');
    const tag = tagOf(head);
    if (tag === 'csymbol' && meaningOf(head) === 'delay') throw xml.error(head, 'delays are not supported');
    if (tag === 'csymbol' && meaningOf(head) === 'rateOf' && rest.length === 1) {
      const target = this.read(rest[0], find);
      if (target.kind === 'symbol' && target.name[0] !== '#') return this.global.rateOf(target.name, head);
    }
    const qualifier = rest.find((child) => /^(?:degree|logbase)$/.test(tagOf(child)));
    const qualified = (standard: number): Expression =>
      qualifier ? this.read(elementsOf(qualifier)[0], find, qualifier) : number(standard);
    const callable =
      tag === 'ci' ? this.userFunction(head)
      : tag === 'root' ? any(([x]) => anyRoot(x, qualified(2)), 1, 1)
      : tag === 'log' ? any(([x]) => logarithm(x, qualified(10)), 1, 1)
      : /^(?:min|max)$/.test(tag) ? { ...(findCallable(tag) as Callable), least: 1 }
      : (OPERATORS.get(tag) ?? findCallable(tag));
    if (!callable) throw xml.error(head, `the function <${tag === 'csymbol' ? meaningOf(head) : tag}> is not supported`);
    const takesTests = /^(?:and|or|xor|not|implies)$/.test(tag);
    const args: Expression[] = [];
    for (const child of rest)
      if (child !== qualifier) args.push(takesTests ? this.test(child, find, element) : this.read(child, find));
    if (args.length < callable.least || args.length > callable.most) {
      throw xml.error(
        head,
        `${tag === 'ci' ? head.text.trim() : `<${tag}>`} takes ${describeArity(callable)}, not ${args.length}`,
      );
    }
    const isExponential = tag === 'power' && tagOf(rest[0]) === 'exponentiale';
    return isExponential ? call('exp', args[1]) : callable.apply(args);
  }

  private userFunction(name: XmlElement): Callable | undefined {
    const { xml, functions } = this;
    const id = name.text.trim();
    if (functions.get(id)) return functions.get(id);
    if (functions.has(id)) throw xml.error(name, `the function ${id} is defined in terms of itself`);
    const math = childOf(this.lambdas.get(id), 'math');
    const lambda = childOf(childOf(math, 'semantics') ?? math, 'lambda');
    if (!lambda) throw xml.error(name, `no function ${id.slice(0, 60)} is defined`);
    functions.set(id, undefined);
    const formals = elementsOf(lambda).filter((child) => tagOf(child) === 'bvar');
    const bound = new Map(formals.map((formal, i) => [formal.text.trim(), symbol(argumentName(i))]));
    this.depth += 3;
    const body = this.read(
      elementsOf(lambda).find((child) => tagOf(child) !== 'bvar'),
      (each) => bound.get(each) ?? this.global.find(each),
      lambda,
    );
    this.depth -= 3;
    new SizeGuard().check(body, () => xml.placeOf(lambda));
    functions.set(
      id,
      this.inliner.callable(formals.length, body, () => xml.placeOf(lambda)),
    );
    return functions.get(id);
  }
}
