// What is supposed where the oracle cannot tell a sign.
import { type Expression, sameExpression } from '../../expression/tree.js';
import { NON_NEGATIVE, POSITIVE, type Signs, within } from '../../prove/signs/signs.js';
import type { Neighbourhood } from './neighbourhood.js';
import type { Margin } from './orders.js';

/** That `value` has one of these signs at the place. */
export interface SignProviso {
  readonly value: Expression;
  readonly signs: Signs;
  /** An exponent is large enough, or the place avoids a kink, or a point that is rougher still. */
  readonly about: 'exponent' | 'kink' | 'singularity';
}

export class Provisos {
  readonly list: SignProviso[] = [];

  constructor(
    private readonly near: Neighbourhood,
    /** Whether the provisos are known to contradict what holds at the place, taken together. */
    private readonly areExcluded: (provisos: readonly SignProviso[]) => boolean,
  ) {}

  /** Narrows the signs of a value to the wanted ones, and gives what is left. Nothing is supposed if nothing is left. */
  suppose(value: Expression, wanted: Signs, about: SignProviso['about']): Signs {
    const known = this.near.signs(value);
    const signs = known & wanted;
    return signs === known || (signs !== 0 && this.add([{ value, signs, about }])) ? signs : 0;
  }

  areMet(margins: readonly Margin[]): boolean {
    return this.open(margins).length === 0;
  }

  /** Supposes all of the margins, or none. */
  supposeAll(margins: readonly Margin[]): boolean {
    const open = this.open(margins);
    return (
      open.every(({ value }) => this.near.signs(value) & POSITIVE) &&
      this.add(open.map(({ value }) => ({ value, signs: POSITIVE, about: 'exponent' })))
    );
  }

  private open(margins: readonly Margin[]): Margin[] {
    return margins.filter(({ value, mayBeZero }) => {
      const signs = this.near.signs(value);
      const isSupposed = this.list.some((known) => known.signs === POSITIVE && sameExpression(known.value, value));
      return !isSupposed && (signs === 0 || !within(signs, mayBeZero ? NON_NEGATIVE : POSITIVE));
    });
  }

  private add(provisos: readonly SignProviso[]): boolean {
    const all = [...this.list];
    for (const proviso of provisos) {
      const { value, signs, about } = proviso;
      if (!all.some((known) => known.signs === signs && known.about === about && sameExpression(known.value, value)))
        all.push(proviso);
    }
    if (all.length > this.list.length && this.areExcluded(all)) return false;
    this.list.push(...all.slice(this.list.length));
    return true;
  }
}
