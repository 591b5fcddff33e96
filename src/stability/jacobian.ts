import { ONE, ZERO, isZero, negate, substitute, sum } from '../expression/build.js';
import { termsOf } from '../expression/compact.js';
import { chainRule } from '../expression/derivative.js';
import { tidy } from '../expression/tidy.js';
import { type Expression, folding, sizeOf, sizeUpTo, symbolsOf } from '../expression/tree.js';
import { type Model, expandDefinitions } from '../model/model.js';
import { identityTest } from '../numerics/identity.js';
import { LimitError } from '../support/errors.js';
import { throughConstants } from './named-constants.js';

/** In tokens, over all attempts. Beyond it, entries are left as the rules of differentiation give them. */
const TIDYING_ALLOWANCE = 20_000;
const COST_OF_A_LONG_ONE = 400;
/** A whole entry is rewritten only for this much gain, since that loses the model's terms. */
const WORTH_REWRITING = 0.7;
const MOST_DEFINITIONS_TRIED = 30;
const MOST_TOKENS_WRITTEN = 20_000_000;

/** Differentiates in the author's structure, shortening each product and quotient. Definitions stay by name. */
class Differentiator {
  private readonly definitions: ReadonlyMap<string, Expression>;
  private readonly states: ReadonlySet<string>;
  private readonly isSame = identityTest();
  private allowance = TIDYING_ALLOWANCE;
  private readonly rules = new Map<string, (root: Expression) => Expression>();

  constructor(model: Pick<Model, 'states' | 'definitions'>) {
    this.definitions = new Map(model.definitions.map(({ name, value }) => [name, value]));
    this.states = new Set(model.states);
  }

  /** The sum of the derivatives of these terms. */
  ofTerms(terms: readonly Expression[], state: string): Expression {
    const entry = sum(terms.map(this.rule(state)));
    const short = entry.kind === 'sum' ? this.shortened(entry) : entry;
    return short !== entry && sizeOf(short) <= WORTH_REWRITING * sizeOf(entry) ? short : entry;
  }

  private shortened(expression: Expression): Expression {
    if (this.allowance <= 0) return expression;
    this.allowance -= sizeUpTo(expression, COST_OF_A_LONG_ONE);
    return [tidy(expression, this.states)].find((form) => form === expression || this.isSame(form, expression)) ?? expression;
  }

  private rule(state: string): (root: Expression) => Expression {
    const known = this.rules.get(state);
    if (known) return known;
    const slopeOf: (root: Expression) => Expression = folding<Expression>((node, slopes) => {
      if (node.kind === 'symbol') {
        const definition = this.definitions.get(node.name);
        return (
          node.name === state ? ONE
          : definition ? slopeOf(definition)
          : ZERO
        );
      }
      const slope = chainRule(node, slopes);
      if (node.kind === 'negation' && slope.kind === 'negation' && slope.operand.kind === 'sum')
        return sum(slope.operand.terms.map(negate));
      return node.kind === 'sum' || node.kind === 'negation' || isZero(slope) ? slope : this.shortened(slope);
    });
    this.rules.set(state, slopeOf);
    return slopeOf;
  }
}

/** The name of an entry, given its row and column from 0: J12, or J10_2 in a matrix of more than nine rows. */
export const entryName = (i: number, j: number, order: number, stem = 'J'): string =>
  `${stem}${i + 1}${order > 9 ? '_' : ''}${j + 1}`;

/** The Jacobian matrix in readable form. Entries may mention the model's definitions. */
export function jacobianOf(model: Model): Expression[][] {
  const differentiator = new Differentiator(model);
  const named = model.definitions.length <= MOST_DEFINITIONS_TRIED ? throughConstants(model) : (entry: Expression) => entry;
  const columns = new Map(model.states.map((state, j) => [state, j]));
  const inside = new Map(model.states.map((state) => [state, [state]]));
  const statesIn = (expression: Expression): string[] => [
    ...new Set([...symbolsOf(expression)].flatMap((name) => inside.get(name) ?? [])),
  ];
  for (const { name, value } of model.definitions) inside.set(name, statesIn(value));
  return model.equations.map((equation) => {
    const termsWith = new Map<string, Expression[]>();
    for (const term of termsOf(equation)) {
      for (const state of statesIn(term)) (termsWith.get(state) ?? termsWith.set(state, []).get(state))?.push(term);
    }
    const row = model.states.map(() => ZERO);
    for (const [state, terms] of termsWith) row[columns.get(state) as number] = named(differentiator.ofTerms(terms, state));
    return row;
  });
}

/** A function that writes definitions out. It refuses to go on once nested ones have multiplied beyond reading. */
export function expander(model: Pick<Model, 'definitions'>): (expression: Expression) => Expression {
  const definitions = expandDefinitions(model.definitions);
  let written = 0;
  return (expression) => {
    if (expression === ZERO) return expression;
    const expanded = definitions.size === 0 ? expression : substitute(expression, definitions);
    written += sizeOf(expanded);
    if (written <= MOST_TOKENS_WRITTEN) return expanded;
    throw new LimitError(`written out, the formulas would have more than ${MOST_TOKENS_WRITTEN / 1e6} million symbols`);
  };
}
