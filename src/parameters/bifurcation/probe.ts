import type { Vector } from '../../numerics/linear.js';
import { seededRandom } from '../../support/random.js';
import type { Flow } from './flow.js';

const [SHAKE, SAFETY, TRIALS] = [1e-12, 100, 4];

/** The derivatives of the rates at one place. */
export interface Probe {
  readonly jacobian: number[][];
  /** The derivative by the parameter. */
  readonly drift: number[];
  along(...directions: Vector[]): number[];
}

/**
 * Works out some quantities at a place, and gives 0 for those that floating point cannot tell from it. To find them,
 * the place and every derivative are shaken in their last digits: no threshold then depends on the model's units.
 */
export function measure<Name extends string>(
  flow: Flow,
  place: Vector,
  quantities: (probe: Probe) => Record<Name, number>,
): Record<Name, number> {
  const random = seededRandom(1);
  const [plain, ...shaken] = Array.from({ length: 1 + TRIALS }, (_, trial) => {
    const shake = (values: Vector): number[] =>
      values.map((value) => (trial === 0 ? value : value * (1 + SHAKE * (2 * random() - 1))));
    const at = shake(place);
    const rows = flow.jacobian(at).map(shake);
    return quantities({
      jacobian: rows.map((row) => row.slice(0, -1)),
      drift: rows.map((row) => row.at(-1)!),
      along: (...directions) => shake(flow.along(at, ...directions.map(shake))),
    });
  });
  for (const name of Object.keys(plain) as Name[]) {
    if (
      shaken.some(
        (other) => Number.isFinite(plain[name]) && Math.abs(plain[name]) <= SAFETY * Math.abs(other[name] - plain[name]),
      )
    )
      plain[name] = 0;
  }
  return plain;
}
