import type { Model } from '../../model/model.js';

/** Hands out names that the model does not use. */
export class FreshNames {
  private readonly taken: Set<string>;

  constructor(model: Model, reserved: Iterable<string> = []) {
    this.taken = new Set([
      model.time,
      ...model.states,
      ...model.parameters,
      ...model.definitions.map(({ name }) => name),
      ...reserved,
    ]);
  }

  /** The first of the wishes that is free, or else the first with a number. */
  single(...wishes: string[]): string {
    let name = wishes.find((wish) => !this.taken.has(wish));
    for (let k = 1; name === undefined; k++) if (!this.taken.has(`${wishes[0]}${k}`)) name = `${wishes[0]}${k}`;
    this.taken.add(name);
    return name;
  }

  /** A stem for numbered names, such as A for A1, A2, ... and Delta_A4; a wish that is no name by itself either comes first. */
  stem(...wishes: string[]): string {
    const isFree = (stem: string): boolean =>
      ![...this.taken].some((name) => /^(?:Delta_)?(\D+)\d+(_\d+)?$/.exec(name)?.[1] === stem);
    let stem = wishes.find((wish) => isFree(wish) && !this.taken.has(wish)) ?? wishes.find(isFree) ?? wishes[0];
    while (!isFree(stem)) stem += wishes[0];
    this.taken.add(`${stem}0`);
    return stem;
  }

  /** For names that are local to one family. */
  copy(model: Model): FreshNames {
    return new FreshNames(model, this.taken);
  }
}
