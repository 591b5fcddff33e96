// Adds eigenvalues and types to the equilibria that intervals enclose. Where intervals cannot prove a type, floating point gives it.
import type { Complex } from '../../algebra/real/complex-roots.js';
import { floatingSigns } from '../../equilibria/numeric/floating-signs.js';
import type { Problem } from '../../equilibria/numeric/problem.js';
import { type EquilibriumBox, census, enclosedSigns, encloserOver } from '../../equilibria/one-equation/census.js';
import { symbolsOf } from '../../expression/tree.js';
import type { Model } from '../../model/model.js';
import { EnclosedSpectrum } from '../../numerics/enclosed-spectrum.js';
import { Enclosure } from '../../numerics/enclosure.js';
import { NOUGHT, isStrict } from '../../prove/signs/signs.js';
import type { Budget } from '../../support/budget.js';
import { certainJacobian, linearisationAt } from '../linearisation.js';
import { type EquilibriumList, describeEquilibrium } from './result.js';
import { judgeInFloats } from './spectra.js';

/** A decimal this short is preferred to the middle of an enclosure, so that 0.5 is not given as 0.49999999999999994. */
const ROUND_DIGITS = 8;

function representative({ low, high }: Enclosure): number {
  const middle = low + (high - low) / 2;
  const round = Number(middle.toPrecision(ROUND_DIGITS));
  return (
    low <= 0 && high >= 0 ? 0
    : low <= round && round <= high ? round
    : middle
  );
}

/** null where it is proved that there is no Jacobian, and undefined where anything is in doubt. */
function provedEigenvalues(problem: Problem, box: EquilibriumBox): Complex[] | null | undefined {
  const { rates, states, nonNegative } = problem;
  const enclose = encloserOver(problem, box);
  let isInDoubt = false;
  const field = linearisationAt(rates, states, {
    signs: (formula) => {
      const signs = enclosedSigns(formula, enclose);
      isInDoubt ||= !isStrict(signs) && signs !== NOUGHT;
      return signs;
    },
    isNonNegative: (state) => nonNegative?.has(state) ?? false,
  });
  const formulas = certainJacobian(field);
  if (!formulas) return isInDoubt ? undefined : null;
  const centred = (entry: Enclosure): Enclosure => new Enclosure(entry.low, representative(entry), entry.high);
  return new EnclosedSpectrum().of(formulas.map((row) => row.map((entry) => centred(enclose(entry)))));
}

/** All equilibria, where the equations reduce to one whose roots intervals can isolate. Throws LimitError. */
export function enclosedEquilibria(model: Model, problem: Problem, budget: Budget): EquilibriumList | undefined {
  const { states, inexact } = problem;
  const boxes = census(model, problem, budget);
  if (!boxes) return undefined;
  const spectra = boxes.map((box) => provedEigenvalues(problem, box));
  const equilibria = boxes.map((box, i) => {
    const coordinates = box.map(representative);
    const root = {
      x: Float64Array.from(coordinates),
      error: Float64Array.from(box, ({ low, high }) => high - low),
      singular: false,
    };
    const signOf = floatingSigns(new Map([...inexact, ...states.map((state, j) => [state, coordinates[j]] as const)]));
    const inFloats = spectra[i] === undefined ? judgeInFloats(problem, { coordinates, root, signOf }) : undefined;
    return {
      ...(inFloats ?? describeEquilibrium(problem, coordinates, spectra[i] ?? undefined)),
      bounds: new Map(states.map((state, j) => [state, [box[j].low, box[j].high] as const])),
    };
  });
  const rounded = [...symbolsOf([...problem.rates])].find((name) => inexact.has(name));
  const reason =
    rounded ? `the value of ${rounded} is not a rational number`
    : spectra.includes(undefined) ? 'a type could be decided only in floating point'
    : undefined;
  return { certified: !reason, enclosed: true, ...(reason && { reason }), equilibria, continua: [] };
}
