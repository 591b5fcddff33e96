import type { Fraction } from '../algebra/fraction.js';
import type { Step } from './signs/chart.js';
import type { Condition } from './signs/signs.js';

/** How a statement was proved, in the variables of its region. `reasonOf` writes it for a reader. */
export type Certificate =
  /** By the signs of its terms; or of its factors, which are among the premises. */
  | { readonly by: 'terms' | 'premises' }
  /** After the steps, which build the premises into the variables, the quantity is `image`, whose terms show its sign. */
  | { readonly by: 'substitution'; readonly steps: readonly Step[]; readonly image?: Fraction }
  /** From `facts` that are true of any values: the inequality of means, or bounds of exp and log. */
  | { readonly by: 'means' | 'functions'; readonly facts: readonly Condition[]; readonly steps?: readonly Step[] }
  /** In each of some cases that together cover the region. */
  | { readonly by: 'cases'; readonly cases: readonly ProvedCase[] }
  /** Its denial contradicts the equations, once these variables are eliminated. */
  | { readonly by: 'elimination'; readonly variables: readonly number[] }
  /** Each of its parts was proved. */
  | { readonly by: 'parts'; readonly parts: readonly Certificate[] }
  /** By a theorem of the caller's subject, whose hypotheses were proved. */
  | { readonly by: 'lemma'; readonly name: string }
  | { readonly by: 'algebrite' | 'z3' };

export interface ProvedCase {
  /** What sets the case apart. It is empty where the statement was only rewritten. */
  readonly where: readonly Condition[];
  readonly certificate: Certificate;
}

export const ofParts = (parts: readonly Certificate[]): Certificate => (parts.length === 1 ? parts[0] : { by: 'parts', parts });

/** The certificate and all those within it. */
export function partsOfCertificate(certificate: Certificate): Certificate[] {
  const inner =
    certificate.by === 'parts' ? certificate.parts
    : certificate.by === 'cases' ? certificate.cases.map((each) => each.certificate)
    : [];
  return [certificate, ...inner.flatMap(partsOfCertificate)];
}
