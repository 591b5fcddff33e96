import { Fraction } from '../algebra/fraction.js';
import { type Expression, type Inequality, sizeOf } from '../expression/tree.js';
import { type Certificate, partsOfCertificate } from './certificate.js';
import type { Condition } from './signs/signs.js';

/** Why a sign is fixed: a certificate, as far as a reader needs it. */
export type Reason =
  | { readonly by: 'terms' | 'existence' | 'next-generation' }
  /** After solving the equilibrium's equations or inequalities for these names, all terms have one sign. */
  | { readonly by: 'substitution'; readonly solvedFor: readonly Expression[]; readonly form?: Expression }
  /** From instances of the inequality of means, or of log(u) <= u - 1. Those that have no short form are left out. */
  | { readonly by: 'means' | 'functions'; readonly facts: readonly Inequality[] }
  /** On each side of the places where these vanish. */
  | { readonly by: 'cases'; readonly gaps: readonly Expression[] }
  /** The opposite would contradict the equilibrium's equations, the conditions, or that exp and log increase. */
  | { readonly by: 'contradiction' };

/** How the caller writes the variables of its region. */
export interface ReasonWriter {
  readonly write: (f: Fraction) => Expression;
  readonly inequality: (condition: Condition) => Inequality;
}

const LONGEST_SHOWN = 50;

export function reasonOf(certificate: Certificate, writer: ReasonWriter): Reason {
  const parts = partsOfCertificate(certificate);
  const isShort = ({ length }: Fraction): boolean => length <= LONGEST_SHOWN;
  const gaps = parts.flatMap((part) =>
    part.by === 'cases' ? part.cases.flatMap(({ where }) => where.map(({ value }) => value)) : [],
  );
  if (gaps.length > 0) return { by: 'cases', gaps: [...new Map(gaps.map((gap) => [gap.key, gap])).values()].map(writer.write) };
  for (const part of parts) {
    if (part.by === 'elimination') return { by: 'contradiction' };
    if (part.by !== 'means' && part.by !== 'functions') continue;
    // A slack has no name to print.
    const facts = part.steps?.some(({ slack }) => slack !== undefined) ? [] : part.facts.filter(({ value }) => isShort(value));
    return { by: part.by, facts: facts.map(writer.inequality) };
  }
  if (certificate.by === 'terms' || certificate.by === 'premises')
    return { by: certificate.by === 'terms' ? 'terms' : 'existence' };
  const { steps = [], image } = certificate.by === 'substitution' ? certificate : {};
  const solvedFor = [...new Set(steps.map(({ variable }) => variable))].map((variable) =>
    writer.write(Fraction.variable(variable)),
  );
  const form = image && isShort(image) && steps.every(({ slack }) => slack === undefined) ? writer.write(image) : undefined;
  return { by: 'substitution', solvedFor, form: form && sizeOf(form) <= LONGEST_SHOWN ? form : undefined };
}
