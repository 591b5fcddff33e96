import { multiply, negate, number, product, sum } from './build.js';
import { termsOf } from './compact.js';
import { type Expression, childrenOf, folding, sameExpression, withChildren } from './tree.js';

/** The additive terms of an equation, with a leading state multiplied into its bracket: x*(a - b) gives x*a and -x*b. */
export function additiveTerms(expression: Expression, opens: (bracket: Expression) => boolean): Expression[] {
  if (expression.kind === 'sum') return expression.terms.flatMap((term) => additiveTerms(term, opens));
  if (expression.kind === 'negation') return additiveTerms(expression.operand, opens).map(negate);
  const factors = expression.kind === 'product' ? expression.factors : [];
  const place = factors.findIndex((factor) => factor.kind === 'sum' && opens(factor));
  if (place < 0) return [expression];
  return termsOf(factors[place]).flatMap((term) => additiveTerms(product(factors.with(place, term)), opens));
}

/** m + (mu + m) becomes 2*m + mu. Such twins arise where a bracket was one variable. */
export const withTwinsJoined = (root: Expression): Expression =>
  folding<Expression>((node, children) => {
    const same = (term: Expression): Expression[] => children.filter((other) => sameExpression(other, term));
    const hasTwins = node.kind === 'sum' && children.some((term) => term.kind === 'symbol' && same(term).length > 1);
    if (hasTwins)
      return sum(
        children.flatMap((term, i) =>
          children.slice(0, i).some((other) => sameExpression(other, term)) ? [] : [multiply(number(same(term).length), term)],
        ),
      );
    return childrenOf(node).every((child, i) => child === children[i]) ? node : withChildren(node, children);
  })(root);
