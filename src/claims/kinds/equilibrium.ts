import { zerosOf } from '../../equilibria/locus.js';
import type { SpecNode } from '../../model/model.js';
import { InputError } from '../../support/errors.js';
import { type Claim, separated } from '../claim.js';
import { compareAt, confirmed, findDiscrepancy, partsOf, undisputed } from '../compare.js';
import { coordinateCorrection, coordinatesOf } from '../explain/coordinates.js';
import { witnessAt } from '../explain/witness.js';
import { type Judgement, areWrong, fails, holds } from '../result.js';
import { atEquilibria } from '../sites.js';

export function checkEquilibrium(claim: Claim, body: SpecNode): Promise<Judgement> {
  const formulas = claim.readCoordinates(body, '`equilibrium`');
  if (formulas.size === 0) {
    throw new InputError('`equilibrium` gives no coordinate', {
      place: body.place,
      cure: `Write equilibrium: {${claim.model.states[0]}: ...}.`,
    });
  }
  const point = formulas.size === claim.model.states.length ? separated(formulas) : undefined;
  // Whether a full point is an equilibrium is what every claim `at` it checks first.
  if (point)
    return atEquilibria(claim, point, {
      general: () => holds('every right-hand side vanishes there'),
      particular: () => confirmed(claim),
    });

  const comparisons = coordinatesOf(formulas);
  return atEquilibria(claim, new Map([...(claim.at ?? []), ...zerosOf(formulas)]), {
    general: async (locus) => {
      const findings = await findDiscrepancy(locus, comparisons);
      if (!findings.discrepancy) return undisputed(locus, findings);
      const { wrong, samples } = findings.discrepancy;
      return fails(areWrong(partsOf(wrong)), {
        wrong: partsOf(wrong),
        corrections: wrong.map((comparison) => coordinateCorrection(locus, comparison, samples)),
        witnesses: [witnessAt(claim, findings.discrepancy.point, { compared: wrong })],
      });
    },
    particular: (equilibrium) => compareAt(claim, equilibrium, comparisons),
  });
}
