// The sensitivity indices of an analysis's reproduction number. Their formulas are worked out only when they are asked for.
import { isZero, substitute, symbol } from '../expression/build.js';
import { type Expression, symbolsOf } from '../expression/tree.js';
import { expandDefinitions } from '../model/model.js';
import { IndexWriter } from '../stability/reproduction/sensitivity.js';
import { type Analysis, evaluator, reproductionValue } from './analyze.js';

/** Strains' numbers that are nearer than this, relatively, may be equal, and there the largest has no derivative. */
const TIE_TOLERANCE = 1e-12;
/** An index below this is what rounding leaves of 0. */
const ROUNDING = 1e-13;

export interface SensitivityIndex {
  readonly parameter: string;
  readonly formula: () => Expression;
  /** At the given values, where the reproduction number has one. */
  readonly value?: number;
}

/** The indices of one number, for the parameters in its formula. */
export interface Sensitivity {
  readonly name: string;
  readonly indices: readonly SensitivityIndex[];
}

export interface Sensitivities {
  readonly whole: Sensitivity;
  /** Those of each strain's number, or else `whole` alone. */
  readonly parts: readonly Sensitivity[];
  /** The free coordinates of the disease-free family that the number mentions. The indices hold them fixed. */
  readonly fixed: readonly string[];
}

/** Undefined where R0 has no formula, or one with a coordinate that moves with the parameters. */
export function sensitivitiesOf(analysis: Analysis): Sensitivities | undefined {
  const { model, reproduction, families } = analysis;
  const family = families.find(({ name }) => name === reproduction?.at);
  if (!reproduction?.value || !family) return undefined;
  const definitions = [...model.definitions, ...reproduction.parts, { name: reproduction.name, value: reproduction.value }];
  const expanded = expandDefinitions(definitions);
  const namesIn = (name: string): ReadonlySet<string> => symbolsOf(substitute(symbol(name), expanded));
  const others = [...namesIn(reproduction.name)].filter((name) => !model.parameters.includes(name));
  const isAbsent = (name: string): boolean => model.states.some((state, i) => state === name && isZero(family.point[i]));
  const fixed = others.filter((name) => !isAbsent(name));
  if (!fixed.every((name) => family.free.includes(name))) return undefined;
  const [writer, at] = [new IndexWriter(definitions), evaluator(analysis, {}, definitions)];
  const largest = reproductionValue(analysis);
  const isTied = reproduction.parts.filter(({ value }) => at(value) >= (largest ?? NaN) * (1 - TIE_TOLERANCE)).length > 1;
  const of = (name: string, hasValues: boolean): Sensitivity => ({
    name,
    indices: model.parameters
      .filter((parameter) => namesIn(name).has(parameter))
      .map((parameter) => {
        const value = hasValues ? at(writer.plain(name, parameter)) : NaN;
        const formula = (): Expression => writer.short(name, parameter);
        return Number.isFinite(value) ?
            { parameter, formula, value: Math.abs(value) < ROUNDING ? 0 : value }
          : { parameter, formula };
      }),
  });
  const whole = of(reproduction.name, largest !== undefined && !isTied);
  const parts = reproduction.parts.map(({ name }) => of(name, largest !== undefined));
  return whole.indices.length > 0 ? { whole, parts: parts.length > 0 ? parts : [whole], fixed } : undefined;
}

/** Those that have a value, the most influential first. */
export const ranked = ({ indices }: Sensitivity): { parameter: string; value: number }[] =>
  indices
    .flatMap(({ parameter, value }) => (value === undefined ? [] : [{ parameter, value }]))
    .sort((a, b) => (Math.abs(Math.abs(b.value) - Math.abs(a.value)) < ROUNDING ? 0 : Math.abs(b.value) - Math.abs(a.value)));
