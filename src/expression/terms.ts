import { negate, product } from './build.js';
import { termsOf } from './compact.js';
import type { Expression } from './tree.js';

/** The additive terms of an equation, with a leading state multiplied into its bracket: x*(a - b) gives x*a and -x*b. */
export function additiveTerms(expression: Expression, opens: (bracket: Expression) => boolean): Expression[] {
  if (expression.kind === 'sum') return expression.terms.flatMap((term) => additiveTerms(term, opens));
  if (expression.kind === 'negation') return additiveTerms(expression.operand, opens).map(negate);
  const factors = expression.kind === 'product' ? expression.factors : [];
  const place = factors.findIndex((factor) => factor.kind === 'sum' && opens(factor));
  if (place < 0) return [expression];
  return termsOf(factors[place]).flatMap((term) => additiveTerms(product(factors.with(place, term)), opens));
}
