import { Locus, zerosOf } from '../../equilibria/locus.js';
import { ONE, substitute, symbol } from '../../expression/build.js';
import { toPlain } from '../../expression/plain.js';
import { type Expression, folding, nodesOf, symbolsOf, withChildren } from '../../expression/tree.js';
import type { SpecNode } from '../../model/model.js';
import { identityTest } from '../../numerics/identity.js';
import { type Atom, minus, vanishing } from '../../prove/atoms.js';
import { InputError } from '../../support/errors.js';
import { type Claim, separated } from '../claim.js';
import { compareAt, confirmed, findDiscrepancy, partsOf, undisputed } from '../compare.js';
import { coordinateCorrection, coordinatesOf } from '../explain/coordinates.js';
import { witnessAt } from '../explain/witness.js';
import { type Judgement, areWrong, fails, holds } from '../result.js';
import { atEquilibria } from '../sites.js';

/**
 * In a closed population R0 depends on the total. Where it does so only through total/N, the author's N is that total, and
 * coordinates that are written with R0 are meant for that level.
 */
function levelsIn(claim: Claim, formulas: readonly Expression[]): Atom[] {
  const { states, parameters } = claim.model;
  const number = claim.meanings.get('R0');
  if (!number || !nodesOf(formulas).has(number)) return [];
  const totals = [...nodesOf([number])].filter(
    (node) => node.kind === 'sum' && [...symbolsOf(node)].every((name) => states.includes(name)),
  );
  return totals.flatMap((total) => {
    const atLevel = (name: string): Expression =>
      folding<Expression>((node, children) => (node === total ? symbol(name) : withChildren(node, children)))(number);
    const isRatio = (name: string): boolean => identityTest()(atLevel(name), substitute(atLevel(name), new Map([[name, ONE]])));
    const [level, other] = parameters.filter((name) => /^[NKHMP]/.test(name) && symbolsOf(number).has(name) && isRatio(name));
    if (level === undefined || other !== undefined) return [];
    claim.remarks.push(`The total ${toPlain(total)} was taken to be ${level}.`);
    return [vanishing(minus(total, symbol(level)))];
  });
}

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
    general: async (whole) => {
      const levels = levelsIn(claim, [...formulas.values()]);
      const locus = levels.length > 0 ? new Locus(claim, { at: whole.at, atoms: [...whole.atoms, ...levels] }) : whole;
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
