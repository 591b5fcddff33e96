// An oscillation that falls below the tolerance is lost to the error control. Long steps then damp it, even where it
// should grow again, and the run ends on an equilibrium that the true solution leaves.
import { symbolsOf } from '../expression/tree.js';
import type { Model } from '../model/model.js';
import type { Numbers } from '../numerics/program/program.js';
import { Integrator } from './integrator.js';

/** Shares of a state's size: what is small beside the largest state, the nudge, and the distance that counts as moving. */
const [SMALL, NUDGE, GONE] = [1e-3, 1e-4, 2e-2];
const MOST_STEPS = 5000;

/** Whether a finished run has come to rest at a point that it would leave, if nudged, within as long a time again. */
export function restsUnstably(
  model: Model,
  parameters: Numbers,
  initial: Numbers,
  { y, rate, until }: Integrator['track'],
): boolean {
  // A single state cannot oscillate.
  if (y.length < 2) return false;
  const hasMoved = y.some((value, i) => Math.abs(value - initial[i]) > GONE * Math.abs(value));
  const size = y.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const scales = y.map((value) => Math.abs(value) + SMALL * size);
  if (!hasMoved || !rate.every((value, i) => Math.abs(value) * until < GONE * scales[i])) return false;
  if (symbolsOf([...model.equations, ...model.definitions.map(({ value }) => value)]).has(model.time)) return false;
  const nudged = new Integrator(model, { maxSteps: MOST_STEPS });
  // A state that has died out stays so.
  const start = y.map((value, i) => (Math.abs(value) < 1e-9 * size ? 0 : value * (1 + NUDGE * Math.cos(i))));
  nudged.start(parameters, start, until);
  nudged.reach(until);
  return nudged.track.y.some((value, i) => Math.abs(value - y[i]) > GONE * scales[i]);
}
