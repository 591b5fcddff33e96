// Sensitivity indices (p/R0)*dR0/dp. An index is a logarithmic derivative, so it is the sum of those of R0's factors, and
// each of these is short: 1 for p itself, and -p/(p + mu) for an outflow rate. A long factor is cleared through R0.
import { ONE, ZERO, divide, isZero, multiply, number, numberValue, power, product, sum, symbol } from '../../expression/build.js';
import { positiveFirst, shortest } from '../../expression/compact.js';
import { chainRule, derivative } from '../../expression/derivative.js';
import { tidy } from '../../expression/tidy.js';
import { type Definition, type Expression, folding } from '../../expression/tree.js';
import { expandDefinitions } from '../../model/model.js';
import { identityTest } from '../../numerics/identity.js';

interface Factor {
  readonly base: Expression;
  readonly exponent: number;
}

/** The number as a root of this order. */
function asRoot(node: Expression): { radicand: Expression; order: number } {
  if (node.kind === 'call' && node.name === 'sqrt') return { radicand: node.args[0], order: 2 };
  const exponent = node.kind === 'power' ? numberValue(node.exponent) : undefined;
  return node.kind === 'power' && exponent?.numerator === 1n ?
      { radicand: node.base, order: Number(exponent.denominator) }
    : { radicand: node, order: 1 };
}

const raised = (factors: readonly Factor[], times: number): Factor[] =>
  factors.map(({ base, exponent }) => ({ base, exponent: exponent * times }));

const productOf = (factors: readonly Factor[]): Expression =>
  product(
    factors.map(({ base, exponent }) =>
      exponent > 0 ? power(base, number(exponent)) : divide(ONE, power(base, number(-exponent))),
    ),
  );

/** Gives the indices of named quantities. */
export class IndexWriter {
  private readonly meanings: ReadonlyMap<string, Expression>;
  private readonly expanded: ReadonlyMap<string, Expression>;
  private readonly isSame = identityTest((name) => this.meanings.get(name));

  /** Each of the definitions may use those before it. */
  constructor(definitions: readonly Definition[]) {
    this.meanings = new Map(definitions.map(({ name, value }) => [name, value]));
    this.expanded = expandDefinitions(definitions);
  }

  /** Straight from the definition, with no name left in it. */
  plain(name: string, parameter: string): Expression {
    const whole = this.expanded.get(name)!;
    return divide(multiply(symbol(parameter), derivative(whole, parameter)), whole);
  }

  /** For a reader. It may mention the defined names, `name` among them. */
  short(name: string, parameter: string): Expression {
    const [form, plain] = [this.indexOf(symbol(name), parameter), this.plain(name, parameter)];
    return this.isSame(form, plain) ? form : plain;
  }

  private indexOf(node: Expression, parameter: string): Expression {
    const value = (node.kind === 'symbol' && this.meanings.get(node.name)) || node;
    // The largest of several numbers has the index of whichever that is.
    if (value.kind === 'call' && value.name === 'max')
      return chainRule(
        value,
        value.args.map((each) => this.indexOf(each, parameter)),
      );
    const { radicand, order } = asRoot(value);
    const factors = this.factorsOf(radicand);
    const slopeOf: (root: Expression) => Expression = folding<Expression>((each, slopes) => {
      if (each.kind !== 'symbol') return chainRule(each, slopes);
      return each.name === parameter ? ONE : slopeOf(this.meanings.get(each.name) ?? ZERO);
    });
    const shares = factors.map(({ base, exponent }, k) => {
      const weight = divide(number(exponent), number(order));
      if (base.kind === 'symbol' && base.name === parameter) return weight;
      const change = multiply(weight, symbol(parameter), slopeOf(base));
      if (isZero(change)) return ZERO;
      const others = productOf(factors.toSpliced(k, 1));
      const isLong = exponent === 1 && base.kind === 'sum' && node.kind === 'symbol';
      const throughName = isLong ? [divide(multiply(change, others), power(node, number(order)))] : [];
      return shortest([divide(change, base), ...throughName].map((form) => tidy(form)));
    });
    const total = positiveFirst([sum(shares)].flatMap((each) => (each.kind === 'sum' ? each.terms : [each])));
    return total.kind === 'sum' ? tidy(total) : total;
  }

  /** A definition is opened only where it is a product itself. */
  private factorsOf(node: Expression): Factor[] {
    if (node.kind === 'product') return node.factors.flatMap((factor) => this.factorsOf(factor));
    if (node.kind === 'quotient') return [...this.factorsOf(node.numerator), ...raised(this.factorsOf(node.denominator), -1)];
    const exponent = node.kind === 'power' ? numberValue(node.exponent) : undefined;
    if (node.kind === 'power' && exponent?.isInteger) return raised(this.factorsOf(node.base), exponent.toNumber());
    const meaning = node.kind === 'symbol' ? this.meanings.get(node.name) : undefined;
    return meaning && meaning.kind !== 'sum' ? this.factorsOf(meaning) : [{ base: node, exponent: 1 }];
  }
}
