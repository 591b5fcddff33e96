import type { Expression } from '../expression/tree.js';

/** Why a sign is fixed. */
export type Reason =
  | { readonly by: 'terms' | 'existence' | 'next-generation' }
  /** After solving the equilibrium's equations or inequalities for these names, all terms have one sign. */
  | { readonly by: 'substitution'; readonly solvedFor: readonly Expression[]; readonly form?: Expression };
