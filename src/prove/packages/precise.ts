// Constants such as exp(1/2) - log(3) to many digits, with the decimal numbers of mathjs.
import type * as MathJs from 'mathjs';
import { FUNCTIONS } from '../../expression/functions.js';
import { type Expression, type FunctionName, folding } from '../../expression/tree.js';
import type { Host } from '../../support/host.js';

type Decimal = MathJs.BigNumber;
type Maker = (new (value: string | number) => Decimal) & { clone(options: { precision: number }): Maker };

const [COARSE, FINE] = [50, 100];
/** Beyond it, exp and its kin take too long. */
const LARGEST_ARGUMENT = 1e5;

function applied(Big: Maker, name: FunctionName, [a, b, c]: readonly Decimal[]): Decimal | undefined {
  switch (name) {
    case 'log':
      return a.ln();
    case 'min':
    case 'max':
      return a.lt(b) === (name === 'min') ? a : b;
    case 'ifelse':
      return a.isZero() ? c : b;
    case 'sign':
    case 'heav':
    case 'less':
    case 'equal':
      return new Big(FUNCTIONS[name].evaluate(a.comparedTo(b ?? 0), 0));
    case 'atan2':
    case 'factorial':
      return undefined;
    default:
      return name === 'sqrt' || a.abs().lt(LARGEST_ARGUMENT) ? a[name]() : undefined;
  }
}

function evaluator(Big: Maker): (root: Expression) => Decimal | undefined {
  const combine = (node: Expression, parts: Decimal[]): Decimal | undefined => {
    switch (node.kind) {
      case 'number':
        return new Big(`${node.value.numerator}`).div(`${node.value.denominator}`);
      case 'symbol':
        return undefined;
      case 'sum':
        return parts.reduce((a, b) => a.plus(b));
      case 'product':
        return parts.reduce((a, b) => a.times(b));
      case 'negation':
        return parts[0].neg();
      case 'quotient':
        return parts[0].div(parts[1]);
      case 'power':
        return parts[0].pow(parts[1]);
      case 'call':
        return applied(Big, node.name, parts);
    }
  };
  return folding<Decimal | undefined>((node, parts) => {
    const value = parts.every((part) => part !== undefined) ? combine(node, parts) : undefined;
    return value?.isFinite() ? value : undefined;
  });
}

/**
 * A function that works out constants twice, to 50 and to 100 digits. A value that both agree on is right; one that
 * shrinks with the rounding is given as 0, which is no proof. Undefined where there is no real value.
 */
export function preciseEvaluator(host: Host): (constant: Expression) => number | undefined {
  const { BigNumber } = host.load('mathjs') as { BigNumber: Maker };
  const [coarse, fine] = [COARSE, FINE].map((precision) => evaluator(BigNumber.clone({ precision })));
  return (constant) => {
    const [rough, close] = [coarse(constant), fine(constant)];
    if (!rough || !close) return undefined;
    if (close.minus(rough).abs().lt(close.abs().times(1e-6))) return close.toNumber();
    return close.abs().lte(rough.abs().times(1e-20)) || close.abs().lt(1e-60) ? 0 : undefined;
  };
}
