// Hides transcendental terms from the algebra while equations are reduced. Its normal form would write 1/(1 + exp(-200*(x - 5)))
// with exp(1000) and exp(200*x), and clear the denominator, which leaves nothing that intervals can enclose.
// A sealed term is a call of `ifelse` on a label and the term's unknowns: a kernel of which the algebra knows only what it
// depends on. A positive term is the exponential of such a call.
import { ZERO, call, numberValue, substitute, symbol } from '../../expression/build.js';
import { toPlain } from '../../expression/plain.js';
import { type Expression, childrenOf, folding, nodesOf, symbolsOf, withChildren } from '../../expression/tree.js';
import { mapSaturations } from '../../numerics/saturation.js';
import { remembered } from '../../support/remembered.js';

/** Higher powers are sealed like exponentials. */
const HIGHEST_OPEN_POWER = 12;

function isSteep(node: Expression): boolean {
  if (node.kind !== 'power') return node.kind === 'call' && node.name === 'exp';
  const exponent = numberValue(node.exponent);
  return !exponent?.isInteger || exponent.abs().toNumber() > HIGHEST_OPEN_POWER;
}

interface Sealed {
  readonly term: Expression;
  readonly names: readonly string[];
  readonly isPositive: boolean;
}

/** For formulas that do not call `ifelse` themselves. */
export class Seals {
  private readonly terms = new Map<string, Sealed>();
  private readonly standIns = new Map<string, Expression>();

  constructor(
    private readonly unknowns: readonly string[],
    private readonly isPositive: (term: Expression) => boolean,
  ) {}

  readonly seal = (node: Expression): Expression => {
    const holdsSteep = (part: Expression): boolean => [...nodesOf([part])].some(isSteep);
    if (!holdsSteep(node)) return node;
    if (isSteep(node)) return this.standIn(node);
    const isSwitch = (divisor: Expression): boolean => holdsSteep(divisor) && this.namesIn(divisor).length > 0;
    return (
      mapSaturations(node, isSwitch, (term) => this.standIn(term), this.seal) ??
      withChildren(node, childrenOf(node).map(this.seal))
    );
  };

  readonly open = folding<Expression>((node, children) => {
    if (node.kind !== 'call') return children.length > 0 ? withChildren(node, children) : node;
    const sealed = this.sealedAs(node);
    if (!sealed) {
      const [inner] = children;
      const isUndone = node.name === 'exp' && this.sealedAs(node.args[0])?.isPositive && inner.kind === 'call';
      return isUndone ? inner.args[0] : withChildren(node, children);
    }
    const values = new Map<string, Expression>();
    sealed.names.reduce<readonly Expression[]>((link, name) => (values.set(name, link[1]), childrenOf(link[2])), children);
    const term = substitute(sealed.term, values);
    return sealed.isPositive ? call('log', term) : term;
  });

  private sealedAs(node: Expression): Sealed | undefined {
    const label = node.kind === 'call' && node.name === 'ifelse' ? node.args[0] : undefined;
    return label?.kind === 'symbol' ? this.terms.get(label.name) : undefined;
  }

  private namesIn(term: Expression): string[] {
    const names = symbolsOf(term);
    return this.unknowns.filter((name) => names.has(name));
  }

  private standIn(term: Expression): Expression {
    return remembered(this.standIns, toPlain(term), () => {
      const [label, names, isPositive] = [`#sealed${this.terms.size}`, this.namesIn(term), this.isPositive(term)];
      this.terms.set(label, { term, names, isPositive });
      const [first = ZERO, ...others] = names.map(symbol);
      const rest = others.reduceRight((chain, name) => call('ifelse', symbol('#and'), name, chain), ZERO);
      const kernel = call('ifelse', symbol(label), first, rest);
      return isPositive ? call('exp', kernel) : kernel;
    });
  }
}
