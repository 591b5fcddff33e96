// `simulate` solves equations that are equal to the model's but kinder to rounding. A generated program is read by people, so
// it gets the author's own equations, and departs from them only where a trial run shows that it must.
import { divide, multiply, subtract, sum, symbol } from '../expression/build.js';
import { toPlain } from '../expression/plain.js';
import type { Model, Setting } from '../model/model.js';
import type { SolverSettings } from './options.js';
import { figure } from './outcome.js';
import type { Simplex } from './simplices.js';
import { steadied } from './steady.js';
import { vectorsOf } from './trajectory.js';
import { type TrialRun, tryOut } from './trial.js';
import { Walls } from './walls.js';

/** What a program solves. */
export interface Formulation {
  /** The author's states come first. */
  readonly model: Model;
  readonly setting: Setting;
  readonly trial: TrialRun;
  /** How it departs from the author's equations, for the reader. */
  readonly notes: readonly string[];
}

const STEADY_NOTE = 'A difference of nearly equal terms would lose its digits, so it is computed from an equal formula.';

/** Gives names that are new to the model, and to each other. */
function namer({ states, parameters, definitions, time }: Model, setting: Setting): (stem: string) => string {
  const taken = new Set([time, ...states, ...parameters, ...setting.parameters.keys(), ...definitions.map(({ name }) => name)]);
  return (stem) => {
    let name = stem;
    for (let count = 2; taken.has(name); count++) name = `${stem}${count}`;
    taken.add(name);
    return name;
  };
}

/** Takes the rate of each sum back from its members. That is nothing on the simplex, and keeps it from repelling. */
function withSumsHeld(plain: Formulation, solver: SolverSettings): Formulation {
  const { model, setting, trial } = plain;
  if (trial.sums.length === 0) return plain;
  const [equations, definitions, notes] = [[...model.equations], [...model.definitions], [...plain.notes]];
  const [fresh, held] = [namer(model, setting), new Set<number>()];
  const smallestFirst = (a: Simplex, b: Simplex): number => a.members.length - b.members.length;
  for (const { members, level } of trial.sums.toSorted(smallestFirst)) {
    if (members.some((i) => held.has(i))) continue;
    const [leak, total] = [fresh('leak'), sum(members.map((i) => symbol(model.states[i])))];
    definitions.push({ name: leak, value: divide(sum(members.map((i) => equations[i])), total) });
    for (const i of members) {
      equations[i] = subtract(equations[i], multiply(symbol(leak), symbol(model.states[i])));
      held.add(i);
    }
    notes.push(
      `The equations keep ${toPlain(total)} = ${figure(level)}, but would amplify its rounding. The term ${leak}, which is ` +
        'then 0, holds the sum where it starts. Take it out if you change the model so that the sum should move.',
    );
  }
  const steady = { ...model, equations, definitions };
  return { model: steady, setting, notes, trial: tryOut(steady, setting, solver) };
}

/** With factors such as 1 - x as further states, if one of them sinks below the tolerance and comes back. */
function withWalls(plain: Formulation, solver: SolverSettings): Formulation {
  const [fresh, notes] = [namer(plain.model, plain.setting), [...plain.notes]];
  const walls = new Walls(plain.model, solver.method, (factor, state) => {
    const name = fresh(`${state}_gap`);
    notes.push(
      `${name} is ${toPlain(factor)}, as a state of its own, so that it can come closer to 0 than rounding in ${state} ` +
        `would allow. If you change the initial value of ${state}, or that formula, change the initial value of ${name} too.`,
    );
    return name;
  });
  const [{ model }, count] = [walls, plain.model.states.length];
  if (model === plain.model) return plain;
  const { parameters, initial } = vectorsOf(plain.model, plain.setting);
  const added = walls.extend(parameters, initial).map((number, i) => [model.states[i], { number }] as const);
  const setting = { ...plain.setting, initial: new Map([...plain.setting.initial, ...added.slice(count)]) };
  const trial = tryOut(model, setting, solver);
  return trial.atols.slice(count).some((atol) => atol < solver.atol) ? { model, setting, trial, notes } : plain;
}

export function formulate(written: Model, setting: Setting, solver: SolverSettings): Formulation {
  const plain = { model: written, setting, trial: tryOut(written, setting, solver), notes: [] };
  const kept = solver.method === 'rk4' ? plain : withWalls(withSumsHeld(plain, solver), solver);
  if (!kept.trial.cancels) return kept;
  const model = steadied(kept.model);
  return { ...kept, model, trial: tryOut(model, kept.setting, solver), notes: [...kept.notes, STEADY_NOTE] };
}
