import { toPlain } from '../../expression/plain.js';
import type { EquilibriumList, NumericEquilibrium, NumericResult } from './result.js';

export type EquilibriumJson = Omit<NumericEquilibrium, 'exact' | 'bounds'>;

export interface EquilibriumListJson {
  /** Whether the list is proved complete, with every type proved too. */
  readonly certified: boolean;
  /** Why it is not. */
  readonly reason?: string;
  /** Those that belong to no continuum. */
  readonly equilibria: readonly EquilibriumJson[];
  /** Present where some equilibria are not isolated. */
  readonly continuum?: true;
  readonly continua?: readonly {
    readonly example: EquilibriumJson;
    readonly dimension?: number;
    /** States in terms of those that are left out. */
    readonly formulas: Readonly<Record<string, string>>;
    /** Expressions in the states left out that vanish on it. */
    readonly equations: readonly string[];
    /** Whether all points of the domain that satisfy the formulas and equations are equilibria. */
    readonly described: boolean;
  }[];
}

/** The equilibria at one set of values. */
export interface NumericJson extends EquilibriumListJson {
  readonly scenario: string;
  /** The equilibria at which the conserved quantities have their initial values. */
  readonly levelSet?: EquilibriumListJson & { readonly levels: readonly { readonly quantity: string; readonly value: number }[] };
}

const plain = ({ exact: _exact, bounds: _bounds, ...data }: NumericEquilibrium): EquilibriumJson => data;

function listJson({ certified, reason, equilibria, continua }: EquilibriumList): EquilibriumListJson {
  const list = { certified, ...(reason !== undefined && { reason }), equilibria: equilibria.map(plain) };
  if (continua.length === 0) return list;
  const written = continua.map((continuum) => ({
    ...continuum,
    example: plain(continuum.example),
    formulas: Object.fromEntries(Object.entries(continuum.formulas).map(([state, value]) => [state, toPlain(value)])),
    equations: continuum.equations.map(toPlain),
  }));
  return { ...list, continuum: true, continua: written };
}

export function numericJson(result: NumericResult): NumericJson {
  const { scenario, levelSet } = result;
  const levels = levelSet?.levels.map(({ quantity, value }) => ({ quantity: toPlain(quantity), value })) ?? [];
  return { scenario, ...listJson(result), ...(levelSet && { levelSet: { levels, ...listJson(levelSet) } }) };
}
