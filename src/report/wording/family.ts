// A family's point, and the names that its formulas use.
import type { Analysis } from '../../analysis/analyze.js';
import type { Family } from '../../analysis/findings.js';
import type { Root } from '../../equilibria/findings.js';
import { symbol } from '../../expression/build.js';
import { toPlain } from '../../expression/plain.js';
import { type Definition, sizeOf, symbolsOf } from '../../expression/tree.js';
import { type Formula, formula } from '../document.js';

/** In tokens. */
const LONGEST_INLINE_COORDINATE = 16;

/** E1 = (K, 0), with long coordinates standing as their states' names; and the formulas of those. */
export function pointFormulas({ name, point }: Family, states: readonly string[]): { point: Formula; coordinates: Formula[] } {
  const referred = symbolsOf(point.filter((value, i) => toPlain(value) !== states[i]));
  const isApart = (i: number): boolean =>
    toPlain(point[i]) !== states[i] && (sizeOf(point[i]) > LONGEST_INLINE_COORDINATE || referred.has(states[i]));
  return {
    point: formula(symbol(name), '=', {
      kind: 'tuple',
      items: point.map((value, i) => (isApart(i) ? symbol(states[i]) : value)),
    }),
    coordinates: point.flatMap((value, i) => (isApart(i) ? [formula(symbol(states[i]), '=', value)] : [])),
  };
}

/** "positive root", "real solution". */
export const rootNoun = ({ isPositive, degree }: Root): string =>
  `${isPositive ? 'positive' : 'real'} ${degree === undefined ? 'solution' : 'root'}`;

/** The names that a document defines once for all families. */
export const sharedNames = ({ reproduction }: Analysis): Set<string> =>
  new Set(reproduction ? [reproduction.name, ...reproduction.parts.map(({ name }) => name)] : []);

/** The family's names that are neither entries of its Jacobian nor coefficients or minors of its characteristic polynomial. */
export function ownNames({ where, linearisation: local }: Family, defined: ReadonlySet<string>): Definition[] {
  const coefficients = symbolsOf(local?.factors.flatMap((factor) => (factor.eigenvalue ? [] : factor.coefficients)) ?? []);
  const minors = local?.factors.flatMap((factor) => factor.minors?.named ?? []).map(({ name }) => name) ?? [];
  const isEntry = (name: string): boolean => local !== undefined && new RegExp(`^${local.matrix}\\d+(_\\d+)?$`).test(name);
  return where.filter(({ name }) => !defined.has(name) && !coefficients.has(name) && !isEntry(name) && !minors.includes(name));
}
