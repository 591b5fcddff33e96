// The equilibria that `at` selects when every parameter has a value.
import { type Coordinates, type Subject, equilibriaWith, zerosOf } from '../equilibria/locus.js';
import { conservedWeights } from '../equilibria/numeric/conserved.js';
import { isZero, symbol } from '../expression/build.js';
import { toPlain } from '../expression/plain.js';
import type { Expression } from '../expression/tree.js';
import type { Setting } from '../model/model.js';
import { valueOf } from '../model/value.js';
import { isEmpty } from '../prove/decide.js';
import { ClosedPoint, type Point } from '../prove/point.js';
import { numericEquilibria } from '../stability/numeric/equilibria.js';
import { remembered } from '../support/remembered.js';
import { ClaimContext } from './context.js';
import { Figures } from './figures.js';
import { SolvedPoint } from './solved-point.js';

export interface Selection {
  /** The isolated equilibria that match. */
  readonly points: Point[];
  /** Those with the same zeros, whether or not the other coordinates match. */
  readonly kin: Point[];
  /** One point from each continuum with these zeros. */
  readonly continua: Point[];
  /** Why the list may lack some; undefined where it is proved complete. */
  readonly doubt: () => string | undefined;
}

/** What the selection needs of a claim. */
interface Asker extends Subject {
  readonly context: ClaimContext;
  readonly figures: Figures;
  readonly setting: Setting | undefined;
}

/** `real` also lists the solutions outside the domain. With `sums`, only those where these are as at the initial values. */
export function equilibriaAt(
  claim: Asker,
  valued: ClosedPoint,
  at: Coordinates,
  domain: 'model' | 'real' = 'model',
  sums: readonly Expression[] = [],
): Selection {
  const { model, context, figures } = claim;
  const values = new Map([...valued.values].filter(([name]) => !model.states.includes(name)));
  const parameters = new Map([...values].map(([name, value]) => [name, valueOf(value, new Map())]));
  // A printed 0.00 is a figure like any other.
  const isNought = (value: Expression): boolean => isZero(value) && !figures.isPrinted(value);
  const pattern = new Map<string, 'zero' | 'non-zero'>();
  for (const state of model.states) {
    if (at.has(state) ? isNought(at.get(state)!) : !model.real.has(state))
      pattern.set(state, at.has(state) ? 'zero' : 'non-zero');
  }
  const key = `${domain} ${sums.length > 0 && claim.setting?.scenario} ${[...pattern]} ${[...values].map(([name, value]) => `${name}=${toPlain(value)}`)}`;
  const initial = (sums.length > 0 && claim.setting?.initial) || new Map();
  const setting = { scenario: claim.setting?.scenario ?? 'default', parameters, initial, warnings: [] };
  const conserved = conservedWeights(model, setting, sums);
  const result = remembered(context.lists, key, () =>
    numericEquilibria(model, setting, { domain, pattern, conserved, budget: claim.budget }),
  );
  const list = result.levelSet ?? result;
  const known = new ClosedPoint(values, context.options.host);
  const all = list.equilibria.map((equilibrium) => new SolvedPoint(known, equilibrium));
  const isPresent = (point: Point, state: string): boolean => point.number(symbol(state)) !== 0;
  const doubt = (): string | undefined => {
    if (list.certified || list.enclosed) return undefined;
    const zeros = zerosOf(at);
    const found = all.filter((point) => model.states.every((state) => zeros.has(state) !== isPresent(point, state))).length;
    const locus = equilibriaWith(claim, zeros, { values });
    return domain === 'model' && found === 0 && isEmpty(locus) ? undefined : list.reason;
  };
  return {
    points: all.filter((point) =>
      [...at].every(([state, value]) => isNought(value) || figures.agree(point, value, symbol(state))),
    ),
    kin: all.filter((point) => [...at].every(([state, value]) => isZero(value) || isPresent(point, state))),
    continua: list.continua.map(({ example }) => new SolvedPoint(known, example)),
    doubt,
  };
}
