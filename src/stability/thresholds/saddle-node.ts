// Saddle-node bifurcations, where the polynomial q that defines a family has a double root.
//
// Eliminating the other coordinates is a Lyapunov-Schmidt reduction: for parameters in general position, q is the equation on
// the centre manifold times a factor that is not 0. So Sotomayor's v.D2f(w, w) and v.f_p are non-zero multiples of q_xx and q_p.
import { Fraction } from '../../algebra/fraction.js';
import { balanced } from '../../equilibria/symbolic/writer.js';
import { ZERO } from '../../expression/build.js';
import { NON_ZERO, NOUGHT, isStrict } from '../../prove/signs/signs.js';
import { ZeroCrossing } from './crossing.js';
import type { SaddleNode } from './findings.js';
import { MOST_TERMS_SHOWN, type SmoothFamily } from './site.js';

/** The user's parameter if q depends on it, and else one in which q plainly moves. */
function unfolding(family: SmoothFamily, q: Fraction): string | undefined {
  const { ring, system, context, prover } = family;
  const whole = family.ungrouped(q);
  const present = system.model.parameters.filter((name) => ring.mentions(whole, ring.variable(name)));
  if (context.parameter !== undefined && present.includes(context.parameter)) return context.parameter;
  const speeds = present.map((name) => ({ name, speed: family.partial(q, ring.variable(name)) }));
  const isOpen = (speed: Fraction): number => Number(!isStrict(prover.termSigns(speed)));
  return speeds.sort((a, b) => isOpen(a.speed) - isOpen(b.speed) || a.speed.length - b.speed.length)[0]?.name;
}

export function saddleNode(family: SmoothFamily): SaddleNode | undefined {
  const { locus, system, ring, prover, context, jacobian } = family;
  if (locus.roots.length !== 1 || locus.free.length > 0 || context.laws.length > 0) return undefined;
  const [{ variable, polynomial, isAlgebraic, radicand }] = locus.roots;
  if (!isAlgebraic || radicand || polynomial.degree(variable) < 2) return undefined;
  const q = system.withoutRatios(Fraction.of(polynomial));
  if (q.length > 2 * MOST_TERMS_SHOWN) return undefined;
  const slope = ring.derivative(q, variable);
  const judge = prover.given([{ value: slope, signs: NOUGHT }]);
  if (!family.hasPoints(judge)) return undefined;

  const [c, b, a, higher] = q.numerator.coefficientsIn(variable).map((p) => Fraction.of(p));
  const discriminant = higher ? undefined : b.power(2).subtract(a.multiply(c).multiply(Fraction.of(4n)));
  const crossing = discriminant && family.tried(() => ZeroCrossing.of(family, discriminant, { isByTerms: true }));
  const variation = crossing && family.tried(() => crossing.variation());
  const parameter = variation?.critical ? variation.parameter : unfolding(family, q);
  if (parameter === undefined) return undefined;
  const [curvature, speed] = [ring.derivative(slope, variable), family.partial(q, ring.variable(parameter))];
  const found = [curvature, speed].map((f) => family.tried(() => judge.find(f)));
  const [isCurved, isMoving] = found.map((each) => isStrict(each?.signs ?? 0));
  const moving = isMoving ? [] : [family.shown(speed)];
  // In the plane, the other eigenvalue is the trace.
  const trace = jacobian.length === 2 ? [jacobian[0][0].add(jacobian[1][1])] : [];
  const placing = jacobian.length <= 2 && trace.every((f) => isStrict(family.tried(() => judge.signs(f)) ?? 0));
  const [names, x] = [context.names.copy(system.model), system.nameOf(variable)];
  const [nameOfCurvature, nameOfSpeed] = [names.single('a', 'a_c'), names.single('b', 'b_c')];
  const root = crossing && family.shown(b.divide(a.multiply(Fraction.of(-2n))));
  if (moving.includes(undefined)) return undefined;
  return {
    kind: 'saddle-node',
    at: family.name,
    equation: crossing && root ? crossing.equation : { left: family.plainWriter.write(slope), relation: '=', right: ZERO },
    parameter,
    critical: root && variation?.critical,
    provided: moving.map((form) => balanced(form!, NON_ZERO)),
    areOthersPlaced: placing,
    // The double root may lie on another family, as in a pitchfork, and then q is not the equation on the centre manifold.
    mayBeEmpty: !locus.isWholePattern,
    where: [],
    variable: x,
    polynomial: { name: names.single('q', 'Q', 'P'), value: context.withProofs ? family.shown(q) : undefined },
    root,
    isCurved,
    curvature: family.coefficient(nameOfCurvature, curvature, found[0]),
    speed: family.coefficient(nameOfSpeed, speed, found[1]),
  };
}
