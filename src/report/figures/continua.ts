import { evaluate } from '../../expression/evaluate.js';
import type { Expression } from '../../expression/tree.js';
import type { Setting } from '../../model/model.js';
import type { Continuum } from '../../stability/numeric/result.js';
import type { PlotPoint, PlotRange } from './data.js';
import { zeroCurves } from './nullclines.js';

const STEPS = 400;

/** A curve of equilibria in a plane, as far as it lies in the domain. Empty unless the curve is known exactly. */
export function continuumCurves(
  { described, dimension, formulas, equations }: Continuum,
  setting: Setting,
  states: readonly [string, string],
  domain: [PlotRange, PlotRange],
): (readonly PlotPoint[])[] {
  if (!described || dimension !== 1) return [];
  const values = new Map([...setting.parameters].map(([name, { number }]) => [name, number]));
  const at = (f: Expression, x: number, y: number): number => evaluate(f, values.set(states[0], x).set(states[1], y));
  const given = states.findIndex((state) => Object.hasOwn(formulas, state));
  if (given < 0) return equations.length === 1 ? zeroCurves((x, y) => at(equations[0], x, y), domain) : [];
  if (equations.length > 0) return [];
  const [[from, to], [low, high]] = [domain[1 - given], domain[given]];
  const curve = Array.from({ length: STEPS + 1 }, (_, k): PlotPoint => {
    const free = from + ((to - from) * k) / STEPS;
    const value = at(formulas[states[given]], free, free);
    return (
      value < low || value > high ? [NaN, NaN]
      : given === 0 ? [value, free]
      : [free, value]
    );
  });
  return curve.some(([x]) => !Number.isNaN(x)) ? [curve] : [];
}
