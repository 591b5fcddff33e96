// Expanded, a1*a2 - a3 can have thousands of terms. With the coefficients as symbols of their own it has two, and a
// claim that states the Routh-Hurwitz conditions is proved at a glance, in whatever form it writes the coefficients.
import { ZERO, negate, symbol } from '../expression/build.js';
import { Ring } from '../expression/ring.js';
import { type Expression, childrenOf, withChildren } from '../expression/tree.js';
import { remembered } from '../support/remembered.js';
import { WORK } from '../support/tuning.js';
import { type Atom, minus, vanishing } from './atoms.js';
import { evidentlyImplies, implies } from './decide.js';
import type { Point } from './point.js';
import { Region } from './region.js';
import { ANY, NOUGHT, POSITIVE, type Signs } from './signs/signs.js';

const AGREEMENT = 1e-8;
/** A quantity of so few terms is more use as it is. */
const LONGEST_KEPT = 2;

export class Abstraction {
  private readonly bare: Region;
  private readonly landmarks: readonly Expression[];
  private readonly rewritten = new Map<Expression, Expression>();

  /** `samples` are points of the region. They only suggest which parts equal a landmark; each match is then proved. */
  constructor(
    private readonly region: Region,
    landmarks: readonly Expression[],
    private readonly samples: readonly Point[],
  ) {
    this.landmarks = [...new Set(landmarks)].filter((value) => (region.fraction(value)?.length ?? Infinity) > LONGEST_KEPT);
    const signs = this.landmarks.map((value, i) => {
      const f = region.fraction(value);
      return {
        value: symbol(`#${i}`),
        signs: (f && region.within(WORK.proving.landmarkSign, () => region.prover().plainSigns(f))) || ANY,
      };
    });
    const signsOfName = (name: string): Signs => (name.startsWith('#') ? ANY : region.signsOfName(name));
    this.bare = new Region({
      ring: new Ring(region.names, { isPositive: (name) => signsOfName(name) === POSITIVE, budget: region.budget }),
      signsOfName,
      isState: region.isState,
      fixed: region.fixed,
      atoms: signs.filter((atom) => atom.signs !== ANY && atom.signs !== NOUGHT),
    });
  }

  implies(given: readonly Atom[], goal: Atom): boolean {
    const abstract = ({ value, signs }: Atom): Atom => ({ value: this.rewrite(value), signs });
    const target = abstract(goal);
    return target.value !== goal.value && evidentlyImplies(this.bare, given.map(abstract), target);
  }

  private rewrite(node: Expression): Expression {
    return remembered(this.rewritten, node, () => {
      const children = childrenOf(node);
      const match = children.length > 0 ? this.match(node) : undefined;
      if (match) return match;
      const parts = children.map((child) => this.rewrite(child));
      return parts.every((part, i) => part === children[i]) ? node : withChildren(node, parts);
    });
  }

  private match(node: Expression): Expression | undefined {
    const seems = (other: Expression, sign: number): boolean =>
      this.samples.length > 0 &&
      this.samples.every(
        (point) => Math.abs(point.number(node) - sign * point.number(other)) < AGREEMENT * Math.abs(point.number(other)),
      );
    const isZero = (value: Expression): boolean => implies(this.region, [], vanishing(value));
    if (
      this.landmarks.includes(node) &&
      this.samples.length > 0 &&
      this.samples.every((point) => point.sign(node) === 0) &&
      isZero(node)
    )
      return ZERO;
    for (const [i, landmark] of this.landmarks.entries()) {
      if (node === landmark || (seems(landmark, 1) && isZero(minus(node, landmark)))) return symbol(`#${i}`);
      if (seems(landmark, -1) && isZero(minus(node, negate(landmark)))) return negate(symbol(`#${i}`));
    }
    return undefined;
  }
}
