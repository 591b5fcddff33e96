import type { Matrix } from '../../algebra/matrix.js';
import type { Complex } from '../../algebra/real/complex-roots.js';
import { ZERO } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import type { SpecNode } from '../../model/model.js';
import { asText } from '../../model/spec-node.js';
import { type Atom, denied, positive, vanishing } from '../../prove/atoms.js';
import { type Decision, type Implication, type Statement, evidentlyImplies } from '../../prove/decide.js';
import type { Point } from '../../prove/point.js';
import { NON_NEGATIVE } from '../../prove/signs/signs.js';
import { CRITERIA } from '../../stability/criteria/table.js';
import { stabilityOf } from '../../stability/eigenvalue-types.js';
import { Monic } from '../../stability/monic.js';
import { Spectrum } from '../../stability/spectrum.js';
import { InputError } from '../../support/errors.js';
import { suggestName } from '../../support/nearest.js';
import type { Claim, ClaimLocus } from '../claim.js';
import { witnessAt } from '../explain/witness.js';
import { withJacobian } from '../linearisation.js';
import { type Judgement, fails, holds, undecided } from '../result.js';
import { decideClaim, unrefuted } from '../verdict.js';

const TYPES = [
  'stable',
  'unstable',
  'saddle',
  'center',
  'stable node',
  'stable spiral',
  'unstable node',
  'unstable spiral',
] as const;

type Type = (typeof TYPES)[number];

function readType(body: SpecNode): Type {
  const typed = asText(body, '`type`')
    .text.trim()
    .toLowerCase()
    .replaceAll(/[\s_-]+/g, ' ');
  const name = typed
    .replace('centre', 'center')
    .replace('focus', 'spiral')
    .replace(/^(?:locally )?(?:asymptotically )?| point$/g, '');
  const type = TYPES.find((known) => known === name);
  if (type) return type;
  throw new InputError(`"${typed}" is not a type of equilibrium`, { place: body.place, cure: suggestName(name, TYPES, 'types') });
}

function isOfType(type: Type, eigenvalues: readonly Complex[]): boolean {
  const { type: actual, stable } = stabilityOf(eigenvalues);
  return (
    type === 'stable' ? stable === true
    : type === 'unstable' ? stable === false
    : type === actual
  );
}

function describe(eigenvalues: readonly Complex[]): string {
  const { type } = stabilityOf(eigenvalues);
  return type === 'unstable' || type === 'non-hyperbolic' ? type : `${type.startsWith('un') ? 'an' : 'a'} ${type}`;
}

const always = (goals: readonly Atom[]): Statement<Implication> => ({ parts: goals.map((goal) => ({ given: [], goal })) });

/** That the atoms never hold all at once. */
const notAll = (locus: ClaimLocus, atoms: readonly Atom[]): Statement<Implication> => ({
  parts: [{ given: atoms.slice(0, -1), goal: atoms.length > 0 ? denied(atoms.at(-1) as Atom) : positive(ZERO) }],
  lemma: { name: 'one of them never holds', provesAll: () => atoms.some((atom) => evidentlyImplies(locus, [], denied(atom))) },
});

/** Statements that together make the equilibrium one of the type. */
function statementsOf(type: Type, locus: ClaimLocus, jacobian: Matrix<Expression>): Statement<Implication>[] {
  const spectrum = new Spectrum(locus, CRITERIA.ode, jacobian);
  const [{ factors, whole }, mirrored] = [spectrum, spectrum.factors.map((factor) => factor.mirrored())];
  const someToTheRight = (polynomials: readonly Monic[]): Statement<Implication> => {
    const byPromise = [
      ...polynomials.map(({ shortQuantities }) => shortQuantities.at(-1) as Expression),
      ...polynomials.flatMap(({ quantities }) => quantities),
    ];
    return notAll(
      locus,
      [...new Set(byPromise)].map((value) => ({ value, signs: NON_NEGATIVE })),
    );
  };
  if (type === 'unstable' || type === 'saddle') return [factors, ...(type === 'saddle' ? [mirrored] : [])].map(someToTheRight);
  if (type === 'center') {
    // The roots are imaginary exactly where the polynomial is one in lambda^2 with negative roots.
    const [even, odd] = [0, 1].map((parity) => whole.a.filter((_, k) => k % 2 === parity));
    if (jacobian.length % 2 === 1 || whole.degree < jacobian.length) return [notAll(locus, [])];
    return [always([...odd.map(vanishing), ...even.slice(1).map(positive), ...new Monic(whole.criterion, even).realRoots])];
  }
  const side = spectrum.suffices([], type.startsWith('unstable') ? mirrored : factors);
  if (type === 'stable') return [side];
  const realRoots = factors.flatMap((factor) => factor.realRoots);
  return [
    side,
    type.endsWith('node') ?
      { ...always(realRoots), lemma: { name: 'real eigenvalues', provesAll: () => spectrum.isEvidentlyReal } }
    : notAll(locus, realRoots),
  ];
}

export function checkType(claim: Claim, body: SpecNode): Promise<Judgement> {
  const type = readType(body);
  const failure = (point: Point, jacobian: Matrix<Expression>, opening: string): Judgement => {
    const witness = witnessAt(claim, point, { jacobian });
    return fails(`${opening} ${describe(witness.eigenvalues ?? [])}`, { witnesses: [witness] });
  };
  return withJacobian(claim, claim.requireAt('type', body.place), {
    general: async (locus, jacobian) => {
      const confirm = (point: Point): boolean => {
        const eigenvalues = point.eigenvalues(jacobian);
        return eigenvalues !== undefined && !isOfType(type, eigenvalues);
      };
      const outcomes: Decision[] = [];
      for (const statement of statementsOf(type, locus, jacobian)) {
        const outcome = await decideClaim(locus, { ...statement, confirm });
        if (outcome.kind === 'refuted')
          return failure(outcome.point, jacobian, locus.namesWith([]).length > 0 ? 'it can be' : 'it is');
        outcomes.push(outcome);
      }
      const open = outcomes.find(({ kind }) => kind === 'unknown');
      return unrefuted(
        locus,
        (open ? [open] : outcomes).map((outcome) => ['for it', outcome]),
        'proved for all parameters',
      );
    },
    particular: (point, jacobian) => {
      const eigenvalues = point.decisiveEigenvalues(jacobian);
      if (!eigenvalues) return undecided(`an eigenvalue lies too close to ${CRITERIA.ode.words.border} to tell its side`);
      return isOfType(type, eigenvalues) ? holds(`it is ${describe(eigenvalues)}`) : failure(point, jacobian, 'it is');
    },
  });
}
