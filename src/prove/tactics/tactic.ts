import { Fraction } from '../../algebra/fraction.js';
import { denied } from '../atoms.js';
import type { Certificate } from '../certificate.js';
import { Region } from '../region.js';
import { type Condition, POSITIVE } from '../signs/signs.js';

/** Whether the goal holds wherever the premises do and it has a value. The premises include the region's own. */
export interface Question {
  readonly region: Region;
  readonly premises: readonly Condition[];
  readonly goal: Condition;
  /** A tactic that fails may add the equations of a case that it left open: a good place to look for a counterexample. */
  readonly leads: (readonly Fraction[])[];
}

/** Hands a simpler question back to the table; with `lightly`, to its light tactics only. */
export type Ask = (premises: readonly Condition[], goal: Condition, lightly?: boolean) => Certificate | undefined;

export interface Tactic {
  /** Which allowance of the effort it runs on. */
  readonly weight: 'light' | 'heavy' | 'splitting';
  /** Undefined where it does not apply or finds no proof. It may run out of work by throwing. */
  readonly prove: (question: Question, ask: Ask) => Certificate | undefined;
}

/** The goal of a question whether the premises exclude each other. */
export const ABSURD: Condition = { value: Fraction.ZERO, signs: POSITIVE };

/** Conditions that have no common solution exactly where the answer is yes. */
export const refutation = ({ premises, goal }: Question): Condition[] => [...premises, denied(goal)];

/** Undefined as soon as one has no proof. */
export function proveEach<T, Proof>(
  items: readonly T[],
  prove: (item: T, index: number) => Proof | undefined,
): Proof[] | undefined {
  const proofs: Proof[] = [];
  for (const [index, item] of items.entries()) {
    const proof = prove(item, index);
    if (!proof) return undefined;
    proofs.push(proof);
  }
  return proofs;
}
