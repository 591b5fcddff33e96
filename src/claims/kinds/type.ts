import type { Matrix } from '../../algebra/matrix.js';
import type { Complex } from '../../algebra/real/complex-roots.js';
import type { Coordinates } from '../../equilibria/locus.js';
import { ZERO } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import type { SpecNode } from '../../model/model.js';
import { asText } from '../../model/spec-node.js';
import { type Atom, denied, positive, vanishing } from '../../prove/atoms.js';
import { type Decision, type Implication, type Statement, evidentlyImplies, implies } from '../../prove/decide.js';
import type { Point } from '../../prove/point.js';
import { WitnessSearch } from '../../prove/search/witness-search.js';
import { NON_NEGATIVE } from '../../prove/signs/signs.js';
import { stabilityOf } from '../../stability/eigenvalue-types.js';
import { Monic } from '../../stability/monic.js';
import { Spectrum } from '../../stability/spectrum.js';
import { InputError } from '../../support/errors.js';
import { suggestName } from '../../support/nearest.js';
import { type Claim, type ClaimLocus, type Requirement, premisesOf } from '../claim.js';
import { NEVER_MET, NOT_MET_HERE, conditionsHold, misjudged, noteIfUnmeetable } from '../explain/conditions.js';
import { witnessAt } from '../explain/witness.js';
import { type Behaviour, LocalStability, TOO_CLOSE, byHigherTerms, fateInWords } from '../local-stability.js';
import { type Judgement, fails, holds, vacuous } from '../result.js';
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

/** These two speak of the solutions. The other types describe the eigenvalues. */
const BEHAVIOURS: Partial<Record<Type, Behaviour>> = { stable: 'attracts', unstable: 'repels' };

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

/** That the atoms never hold all at once, where `given` does. */
const notAll = (locus: ClaimLocus, atoms: readonly Atom[], given: readonly Atom[] = []): Statement<Implication> => ({
  parts: [{ given: [...given, ...atoms.slice(0, -1)], goal: atoms.length > 0 ? denied(atoms.at(-1) as Atom) : positive(ZERO) }],
  lemma: {
    name: 'one of them never holds',
    provesAll: () =>
      given.length > 0 ? isOneExcluded(locus, atoms, given) : atoms.some((atom) => evidentlyImplies(locus, [], denied(atom))),
  },
});

/** Expanding every minor of a large block is slow, so a proof is tried only for the first atom that fails at every sample. */
function isOneExcluded(locus: ClaimLocus, atoms: readonly Atom[], given: readonly Atom[]): boolean {
  const samples = new WitnessSearch(locus, given).samples();
  const suspect = atoms.find((atom) => samples.every((point) => !point.meets(atom)));
  return suspect !== undefined && implies(locus, given, denied(suspect));
}

/** Statements that together make the equilibrium one of the type. Only `unstable` takes premises. */
function statementsOf(
  type: Type,
  locus: ClaimLocus,
  spectrum: Spectrum,
  order: number,
  given: readonly Atom[],
): Statement<Implication>[] {
  const [{ factors, whole }, mirrored] = [spectrum, spectrum.factors.map((factor) => factor.mirrored())];
  const someToTheRight = (polynomials: readonly Monic[]): Statement<Implication> => {
    const byPromise = [
      ...polynomials.map(({ shortQuantities }) => shortQuantities.at(-1) as Expression),
      ...polynomials.flatMap(({ quantities }) => quantities),
    ];
    return notAll(
      locus,
      [...new Set(byPromise)].map((value) => ({ value, signs: NON_NEGATIVE })),
      given,
    );
  };
  if (type === 'unstable' || type === 'saddle') return [factors, ...(type === 'saddle' ? [mirrored] : [])].map(someToTheRight);
  if (type === 'center') {
    // The roots are imaginary exactly where the polynomial is one in lambda^2 with negative roots.
    const [even, odd] = [0, 1].map((parity) => whole.a.filter((_, k) => k % 2 === parity));
    if (order % 2 === 1 || whole.degree < order) return [notAll(locus, [])];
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

function checkTypeIf(claim: Claim, type: Type, at: Coordinates, conditions: readonly Requirement[] = []): Promise<Judgement> {
  const local = new LocalStability(claim, at);
  const [given, others] = [premisesOf(conditions), conditions.map(({ value }) => value)];
  const behaviour = BEHAVIOURS[type];
  const failure = (point: Point, jacobian: Matrix<Expression>, opening: string): Judgement => {
    const because = behaviour && fateInWords(local.fateAt(point, jacobian) ?? {});
    const witness = witnessAt(claim, point, { jacobian, remark: because ? [because] : undefined });
    const actual = describe(witness.eigenvalues ?? []);
    if (conditions.length === 0) return fails(`${opening} ${actual}`, { witnesses: [witness] });
    const remark = [`${conditionsHold(conditions)}, but ${because || `it is ${actual}`}`];
    return misjudged([{ ...witness, shows: 'not sufficient', remark }]);
  };
  return local.check({
    premises: given,
    general: async (locus, jacobian, field) => {
      const confirm = (point: Point): boolean => {
        const eigenvalues = point.eigenvalues(jacobian);
        return eigenvalues !== undefined && !isOfType(type, eigenvalues);
      };
      const spectrum = local.spectrum(locus, jacobian, others);
      const question = { locus, matrix: jacobian, field, spectrum, given };
      const outcomes: Decision[] = [];
      for (const bare of statementsOf(type, locus, spectrum, jacobian.length, given)) {
        const statement = { ...bare, confirm, others };
        const outcome = await (behaviour ? local.decide(behaviour, statement, question) : decideClaim(locus, statement));
        if (outcome.kind === 'borderline') return local.borderline(outcome.point, jacobian);
        if (outcome.kind === 'refuted')
          return failure(outcome.point, jacobian, locus.namesWith([]).length > 0 ? 'it can be' : 'it is');
        outcomes.push(outcome);
      }
      if (noteIfUnmeetable(locus, given, 'so the claim says nothing')) return vacuous(NEVER_MET);
      const open = outcomes.find(({ kind }) => kind === 'unknown');
      return unrefuted(
        locus,
        (open ? [open] : outcomes).map((outcome) => ['for it', outcome]),
        byHigherTerms(outcomes[0]) ??
          (given.length > 0 ? 'they give an eigenvalue a positive real part' : 'proved for all parameters'),
      );
    },
    particular: (point, jacobian) => {
      if (!given.every((atom) => point.meets(atom))) {
        claim.remarks.push(NOT_MET_HERE);
        return holds('the conditions are not met');
      }
      const eigenvalues = point.decisiveEigenvalues(jacobian);
      if (!eigenvalues) return TOO_CLOSE;
      if (isOfType(type, eigenvalues)) return holds(`it is ${describe(eigenvalues)}`);
      const fate = (behaviour && local.fateAt(point, jacobian)) ?? {};
      if (!behaviour || fate[behaviour] === false) return failure(point, jacobian, 'it is');
      return fate[behaviour] ? holds(`the largest real part is 0, and ${fateInWords(fate)}`) : local.borderline(point, jacobian);
    },
  });
}

export const checkType = (claim: Claim, body: SpecNode): Promise<Judgement> =>
  checkTypeIf(claim, readType(body), claim.requireAt('type', body.place));

export const checkInstability = (claim: Claim, body: SpecNode): Promise<Judgement> =>
  checkTypeIf(claim, 'unstable', claim.requireAt('unstable-if', body.place), claim.readRequirements(body, '`unstable-if`'));
