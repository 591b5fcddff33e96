// The theorems on thresholds as a paper states them, with proofs that show each quantity.
import type { Analysis } from '../../analysis/analyze.js';
import { ZERO, multiply, symbol } from '../../expression/build.js';
import { type Definition, sameExpression } from '../../expression/tree.js';
import type {
  Coefficient,
  HopfTheorem,
  SaddleNode,
  ThresholdTheorem,
  Transcritical,
} from '../../stability/thresholds/findings.js';
import { type Block, type Line, formula } from '../document.js';
import { inequalityFormula, nameFormula, vanishing } from './phrases.js';
import { defining, namesOf, plural, prose, runOn, say, section, sentenceWhere, series } from './prose.js';
import { signSentences } from './reason.js';
import type { Bibliography } from './references.js';
import { KINDS, hypothesesOf, reversed, thresholdOf } from './thresholds.js';

interface Parts {
  readonly statement: Block[];
  readonly proof: Block[];
}

const shown = (...coefficients: readonly Coefficient[]): Definition[] =>
  coefficients.flatMap(({ name, value }) => (value ? [{ name, value }] : []));

const signsOf = (at: string, ...coefficients: readonly Coefficient[]): Line[] =>
  signSentences(
    coefficients.flatMap(({ sign }) => sign ?? []),
    at,
  );

function supposition(theorem: ThresholdTheorem, place: Line): Line {
  const hypotheses = hypothesesOf(theorem);
  return say`Suppose that ${nameFormula(theorem.at)} exists ${place}${hypotheses.length > 0 ? say`, and that there ${series(hypotheses)}` : []}.`;
}

const atThreshold = (theorem: ThresholdTheorem): Line => supposition(theorem, say`at ${inequalityFormula(thresholdOf(theorem))}`);

/** Why the blocks of the Jacobian that are not the critical one do no harm. */
const otherBlocks = ({ provided, areOthersPlaced }: ThresholdTheorem): Line =>
  !areOthersPlaced || provided.length > 0 ?
    say`By the hypotheses, the other eigenvalues have negative real part.`
  : say`The other diagonal blocks pass the Routh–Hurwitz test there, so their eigenvalues have negative real part.`;

function transcriticalStatement(theorem: Transcritical): Block[] {
  const { at, parameter, invaders, unstable, direction, backward, where } = theorem;
  const outcome = {
    forward: say`the branch lies in the domain and is locally asymptotically stable for ${inequalityFormula(unstable)}`,
    backward: say`the branch lies in the domain and is unstable for ${inequalityFormula(reversed(unstable))}`,
  };
  const opening = prose(
    atThreshold(theorem),
    say`As ${nameFormula(parameter)} passes through this threshold, ${nameFormula(at)} meets a branch of equilibria on which
    ${namesOf(invaders)} ${plural(invaders, 'is', 'are')} not zero, and the two exchange their stability.`,
  );
  if (direction !== 'either' || !backward) {
    const side = direction === 'forward' ? outcome.forward : outcome.backward;
    return runOn([...opening, ...prose(say`The bifurcation is always ${direction}: near the threshold, ${side}.`)]);
  }
  return runOn([
    ...opening,
    ...sentenceWhere(say`The bifurcation is backward if ${inequalityFormula(backward)}`, where),
    ...prose(say`Near the threshold, ${outcome.backward} in that case. Under the opposite strict inequality it is forward:
    ${outcome.forward}. We say nothing of the case of equality.`),
  ]);
}

function transcritical(theorem: Transcritical, analysis: Analysis, works: Bibliography): Parts {
  const { at, parameter, invaders, critical, equation, isReproductive, steps, backward, direction } = theorem;
  const statement = transcriticalStatement(theorem);
  if (!steps) return { statement, proof: [] };
  const { left, right, entries, a, b } = steps;
  const [w, v, A, B, p] = [right.name, left.name, a.name, b.name, parameter].map(nameFormula);
  const solved = critical && isReproductive ? say`, which implies ${formula(symbol(parameter), '=', critical)}` : [];
  const simple =
    invaders.length === 1 ?
      say`The diagonal entry of ${namesOf(invaders)} in the Jacobian at ${nameFormula(at)} is an eigenvalue, and it vanishes at
      ${inequalityFormula(equation)}${solved}.`
    : say`In the Jacobian at ${nameFormula(at)}, the rows and columns of ${namesOf(invaders)} form an irreducible diagonal block
      with no negative entry off its diagonal. At ${inequalityFormula(equation)}${solved}, it has a positive null vector, so by the
      theorem of Perron and Frobenius 0 is a simple eigenvalue of the block and lies to the right of its others.`;
  const vectors = [right, left].map(({ name, items }) => formula(symbol(name), '=', { kind: 'tuple', items }));
  const within = analysis.conserved.length > 0 ? ' We work within a level set of the conserved quantities.' : '';
  const sums = entries && a.sum ? [formula(symbol(a.name), '=', a.sum)] : [];
  const values = shown(a, b).filter(({ name, value }) => name !== a.name || sums.length === 0 || !sameExpression(value, a.sum!));
  const conclusion =
    backward && theorem.where.length === 0 ?
      say`Written out on the threshold, and without its factors of known sign, ${formula(symbol(a.name), '>', ZERO)} reads ${inequalityFormula(backward)}.`
    : undefined;
  const proof = runOn([
    ...prose(say`${simple}${within}`, analysis.model.states.length > invaders.length && otherBlocks(theorem)),
    ...prose(say`With states standing for the coordinates of ${nameFormula(at)}, the right and left null vectors are`),
    { kind: 'formulas', rows: vectors, mark: entries?.length ? ',' : '.' },
    ...(entries?.length ? defining(say`where`, entries) : []),
    ...prose(
      !entries && say`Their entries solve linear equations, and are too long to print.`,
      say`Let ${A} be the product of ${v} with the second derivative of the right-hand sides in the direction ${w}, and ${B} its
      product with the derivative of ${formula(multiply(symbol(analysis.matrix), symbol(right.name)))} in ${p}, taken along
      ${nameFormula(at)} with ${w} held fixed.`,
      sums.length > 0 && say`The second derivatives that do not vanish give`,
    ),
    ...(sums.length > 0 ? [{ kind: 'formulas', rows: sums, mark: '.' } as const] : []),
    ...(values.length > 0 ? defining(say`On the threshold,`, values) : []),
    ...prose(
      a.sign &&
        !a.value &&
        say`We substitute the vectors into ${A} and use the equation of the threshold. The result is too long to print.`,
      ...signsOf(at, a, b),
      !b.sign &&
        say`The threshold is a simple zero in ${p} of the block's determinant, so ${formula(symbol(b.name), '!=', ZERO)}.`,
      direction !== 'either' && !a.sign && say`We have ${formula(symbol(a.name), direction === 'forward' ? '<' : '>', ZERO)}.`,
      conclusion,
      say`Where neither ${A} nor ${B} vanishes, the bifurcation is transcritical ${works.cite('sotomayor', 'linearisation')}. It is
      forward for ${formula(symbol(a.name), '<', ZERO)} and backward for ${formula(symbol(a.name), '>', ZERO)}
      ${works.cite('centreManifold')}.`,
    ),
  ]);
  return { statement, proof };
}

function saddleNode(theorem: SaddleNode, works: Bibliography): Parts {
  const { at, parameter, variable, root, polynomial, curvature, speed, isCurved } = theorem;
  const [x, p, q, A, B] = [variable, parameter, polynomial.name, curvature.name, speed.name].map(nameFormula);
  const place =
    root ?
      say`with the double root ${formula(symbol(variable), '=', root)} at ${inequalityFormula(thresholdOf(theorem))}`
    : say`with a double root ${x}`;
  const values = shown(polynomial, curvature, speed);
  return {
    statement: prose(
      supposition(theorem, place),
      say`Then, for the other parameters in general position, there is a saddle-node bifurcation in ${p}: two points of
      ${nameFormula(at)} lie near this one on one side of the threshold, and none on the other.`,
    ),
    proof: runOn([
      ...prose(say`The other coordinates of ${nameFormula(at)} are smooth functions of ${x}, which is a root of a polynomial ${q}.
      Let ${A} be its second derivative in ${x}, and ${B} its derivative in ${p}.`),
      ...(values.length > 0 ? defining(say`We have`, values) : []),
      ...prose(
        ...signsOf(at, curvature, speed),
        (theorem.provided.length > 0 || !isCurved) && say`With the hypotheses, neither ${A} nor ${B} vanishes.`,
        say`Differentiating the equilibrium equations in ${x} at a double root gives a null vector of the Jacobian.`,
        theorem.areOthersPlaced && say`Any other eigenvalue equals the trace, which has a fixed sign there.`,
        say`Since ${q} is the equation that remains after the elimination, the two quantities in Sotomayor's theorem are non-zero
        multiples of ${A} and ${B}, and the theorem applies ${works.cite('sotomayor', 'linearisation')}.`,
      ),
    ]),
  };
}

function hopf(theorem: HopfTheorem, works: Bibliography): Parts {
  const { at, parameter, states, degree, unstable, determinant, speed, frequencySquared, isTransversal, equation } = theorem;
  const [p, D, S] = [parameter, determinant.name, speed.name].map(nameFormula);
  const meaning =
    degree === 2 ?
      say`the coefficient of the linear term, which is minus the trace`
    : say`its Hurwitz determinant of order ${String(degree - 1)}`;
  const signs = degree === 2 ? 'The constant term is' : 'The earlier determinants and the constant term are';
  const pair = frequencySquared ? say` The square of the pair's imaginary part is ${formula(frequencySquared)}.` : [];
  return {
    statement: prose(
      atThreshold(theorem),
      say`Then ${nameFormula(at)} has a Hopf bifurcation as ${p} passes through this threshold, and periodic solutions branch from
      it. Near the threshold it is unstable for ${inequalityFormula(unstable)}, and locally asymptotically stable on the other side.`,
    ),
    proof: runOn([
      ...prose(say`The rows and columns of ${namesOf(states)} in the Jacobian at ${nameFormula(at)} give a factor of degree
      ${String(degree)} of the characteristic polynomial. Let ${D} be ${meaning}.`),
      ...(determinant.value ? defining(say`With states standing for the coordinates,`, shown(determinant)) : []),
      ...prose(
        say`So ${vanishing(symbol(determinant.name))} at ${inequalityFormula(equation)}. ${signs} positive there, by the conditions of
        existence${theorem.provided.length > 0 ? ' and the hypotheses' : ''}. The factor thus has a simple pair of imaginary
        roots${degree > 2 ? ', and its other roots have negative real part' : ''}.${pair}`,
        say`Let ${S} be the derivative of ${D} in ${p}, along ${nameFormula(at)}.`,
      ),
      ...(speed.value ? defining(say`On the threshold,`, shown(speed)) : []),
      ...prose(
        ...signsOf(at, speed),
        !speed.sign &&
          (isTransversal ?
            say`It is not zero, since the factor of ${D} that vanishes is of first degree in ${p}, with a leading coefficient that is not zero.`
          : say`It is not zero by hypothesis.`),
        say`This is the transversality condition of ${works.name('liu')}, whose criterion gives the bifurcation.`,
      ),
    ]),
  };
}

export function thresholdSection(analysis: Analysis, works: Bibliography): Block[] {
  const blocks = (analysis.thresholds?.theorems ?? []).map((theorem): Block => {
    const parts =
      theorem.kind === 'transcritical' ? transcritical(theorem, analysis, works)
      : theorem.kind === 'hopf' ? hopf(theorem, works)
      : saddleNode(theorem, works);
    return { kind: 'theorem', title: say`${KINDS[theorem.kind]} bifurcation of ${nameFormula(theorem.at)}`, ...parts };
  });
  return section('Local bifurcations', blocks);
}
