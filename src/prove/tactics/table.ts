import { byAlgebrite } from './algebrite.js';
import { byCases } from './cases.js';
import { byElimination } from './elimination.js';
import { byMeans } from './means.js';
import { byRaisingRoots } from './roots.js';
import { bySigns } from './signs.js';
import type { Tactic } from './tactic.js';
import { byTangents } from './tangents.js';

/** In the order in which they are tried: the cheap ones, and those whose proofs read best, first. */
export const TACTICS: readonly Tactic[] = [byRaisingRoots, bySigns, byMeans, byTangents, byCases, byElimination, byAlgebrite];
