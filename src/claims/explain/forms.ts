// Formulas in the form in which a correction shows them.
import { number, rebuild, substitute, symbol } from '../../expression/build.js';
import { Compactor, shortest } from '../../expression/compact.js';
import { type Expression, childrenOf, nodesOf, sizeOf } from '../../expression/tree.js';
import { identityTest } from '../../numerics/identity.js';
import { replacer } from '../../prove/atoms.js';
import type { Amount } from '../../prove/point.js';
import { parametrisationsOf } from '../../prove/search/parametrisation.js';
import { NOUGHT } from '../../prove/signs/signs.js';
import { WORK } from '../../support/tuning.js';
import type { Claim, ClaimLocus } from '../claim.js';

const LARGEST_SHOWN = 160;
const MOST_TERMS_COMPACTED = 120;
/** A form that needs the equilibrium equations is harder to verify, so it has to be this much shorter. */
const WORTH_REDUCING = 0.6;
const DIGITS = 6;

export const ifReadable = (form: Expression | undefined): Expression | undefined =>
  form && sizeOf(form) <= LARGEST_SHOWN ? form : undefined;

/** A part of the claim, with abbreviations by their names again. */
export function asWritten(claim: Claim, node: Expression): Expression {
  const name = [...claim.meanings].find(([, meaning]) => meaning === node && node.kind !== 'symbol')?.[0];
  if (name !== undefined) return symbol(name);
  const written = claim.origins.get(node)?.written;
  return (
    written ??
    (sizeOf(node) > 50 * LARGEST_SHOWN ?
      node
    : rebuild(
        node,
        childrenOf(node).map((child) => asWritten(claim, child)),
      ))
  );
}

/** The same, but a lone abbreviation is spelt out. */
export const spelt = (claim: Claim, node: Expression): Expression | undefined =>
  ifReadable(claim.origins.get(node)?.written) ?? ifReadable(asWritten(claim, node));

function compacted(locus: ClaimLocus, expression: Expression): Expression | undefined {
  const { ring, subject: claim } = locus;
  const f = locus.within(WORK.writing.correction, () => ring.fraction(locus.place(expression)));
  if (!f || f.length > MOST_TERMS_COMPACTED) return undefined;
  return locus.within(WORK.writing.correction, () => {
    const compactor = new Compactor(ring, { rank: (variable) => variable + (locus.universe.isState?.(variable) ? 1000 : 0) });
    // The model's own brackets are the ones that its author will recognise.
    for (const node of nodesOf(claim.context.rates)) {
      const group = node.kind === 'sum' ? locus.fraction(node) : undefined;
      if (group?.poles.length === 0 && group.scale === 1n)
        compactor.learn(group.numerator, locus.place(node) === node ? node : undefined);
    }
    return [compactor.expression(f)].find((form) => identityTest()(form, ring.expression(f)));
  });
}

/** The shortest form that we can find on the locus; undefined where even that is too long to read. */
export function simplest(locus: ClaimLocus, expression: Expression): Expression | undefined {
  const direct = shortest([substitute(expression, locus.fixed, rebuild), compacted(locus, expression) ?? []].flat());
  const equations = locus
    .conditions()
    .filter(({ signs }) => signs === NOUGHT)
    .map(({ value }) => value);
  const ways = equations.length > 0 ? parametrisationsOf(locus, equations, 4).filter(({ hasRivals }) => !hasRivals) : [];
  const reduced = ways.flatMap(({ formulas }) => compacted(locus, replacer(formulas)(locus.place(expression))) ?? []);
  return ifReadable(shortest([direct, ...reduced.filter((form) => sizeOf(form) < WORTH_REDUCING * sizeOf(direct))]));
}

/** A number to set against a printed figure: with at least two digits more than that has. */
export function figureFor({ number: value, exact }: Amount, printed?: Expression): Expression | undefined {
  const typed = [...nodesOf(printed ? [printed] : [])].map((node) =>
    node.kind === 'number' ? (node.text?.replace(/e.*|^[0.]+|\./gi, '').length ?? 0) : 0,
  );
  if (exact && (!printed || typed.every((length) => length === 0))) return exact;
  return Number.isFinite(value) ?
      number(Number(value.toPrecision(Math.min(15, Math.max(DIGITS, ...typed.map((length) => length + 2))))))
    : undefined;
}
