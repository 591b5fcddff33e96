"""Verdicts for all values of the parameters.

Each equilibrium equation is solved for a parameter whose coefficient cannot vanish. That leaves the coordinates free, so
an identity at the equilibrium becomes an identity of fractions. Conditions for stability are matched with Routh-Hurwitz.
"""
import sympy as sp

from claims import LAMBDA, TYPES, fails, holds
from models import determinant, eigenvalues, parse, read_equations


def fraction(formula):
    """Numerator and denominator, expanded and coprime."""
    if any(not power.exp.is_Integer for power in formula.atoms(sp.Pow)):
        return sp.fraction(sp.simplify(sp.expand(formula)))
    value = sp.field(sorted(formula.free_symbols, key=str) or [LAMBDA], sp.ZZ)[0].from_expr(formula)
    return value.numer.as_expr(), value.denom.as_expr()


def is_zero(formula):
    return fraction(formula)[0] == 0


def sign(formula, positives=()):
    """1 or -1 where each factor has terms of one sign, or is all that is not plain in a positive formula. Otherwise 0."""

    def split(f):
        constant, unknown = 1, set()
        for part in fraction(f):
            lead, factors = sp.factor_list(part)
            constant *= sp.sign(lead)
            unknown ^= {base for base, power in factors if power % 2 and min(sp.Poly(base).coeffs()) < 0}
        return constant, unknown

    constant, unknown = split(formula)
    for known, bases in map(split, positives if unknown else ()):
        if bases and bases <= unknown:
            constant, unknown = constant * known, unknown - bases
    return 0 if unknown else constant


def parametrise(claim):
    """Substitutions that hold at every equilibrium that the claim selects, and that leave no equation over."""
    model = claim.model
    solved = {x: claim.at[x] for x in claim.zeros} if claim.kind == 'equilibrium' else dict(claim.at)
    for rate in model.rates:
        top, _ = fraction(rate.xreplace(solved))
        if top != 0:
            pivots = [p for p in model.parameters if sp.degree(top, p) == 1 and sign(top.diff(p))]
            pivot = min(pivots, key=lambda p: (sum(other.has(p) for other in model.rates), sp.count_ops(top.diff(p))))
            step = {pivot: -top.subs(pivot, 0) / top.diff(pivot)}
            solved = {name: value.xreplace(step) for name, value in solved.items()} | step
    return solved


def hurwitz_expressions(jacobian):
    """Formulas that are all positive exactly where the matrix is stable, for diagonal blocks of up to three rows."""
    for rows in jacobian.strongly_connected_components():
        block = jacobian[rows, rows]
        a1, last = -block.trace(), determinant(-block)
        assert len(rows) <= 3
        yield from [a1, last][: len(rows)]
        if len(rows) == 3:
            yield a1 * sum(determinant(block.minor_submatrix(k, k)) for k in range(3)) - last


def stability(claim, solved):
    jacobian = claim.model.jacobian.xreplace(claim.at)
    needed = [h.xreplace(solved) for h in hurwitz_expressions(jacobian)]
    claimed = [c.xreplace(solved) for c in claim.conditions()]
    positives = [value for value in solved.values() if value != 0]

    def follow(goals, given):
        rest = [goal for goal in goals if not any(is_zero(goal - g) for g in given)]
        return all(any(sign(goal / g, positives) == 1 for g in [1, *given]) for goal in rest)

    if follow(needed, claimed) and (claim.kind == 'stable-if' or follow(claimed, needed)):
        converse = ', and conversely' if claim.kind == 'stable-iff' else ''
        return holds(f'each Routh-Hurwitz expression is positive, or a claimed one up to a positive factor{converse}')


def of_type(claim):
    """At a point that is given in full, with eigenvalues that are numbers, or the diagonal of a triangular matrix."""
    jacobian = claim.model.jacobian.xreplace(claim.at)
    if not jacobian.free_symbols:
        return claim.at_values({})
    signs = sorted(map(sign, jacobian.diagonal()))
    if (jacobian.is_upper or jacobian.is_lower) and all(signs) and TYPES[claim.body](eigenvalues(sp.diag(*signs).tolist())):
        return holds(f'the eigenvalues are {list(jacobian.diagonal())}')


def rescaling(claim):
    model, body = claim.model, claim.body
    rates, _ = read_equations(body['equations'], model.scope)
    parameters = {}
    for name, text in body['parameters'].items():
        parameters[sp.Symbol(name)] = parse(text).xreplace(parameters)
    if moving := [p.name for p, value in parameters.items() if value.has(*model.states)]:
        return fails(f"{' and '.join(moving)} depend on the states, so they are not parameters")
    old = sp.Matrix([parse(body['states'][x.name]) for x in model.states])
    pace = parse(body['time']).diff(sp.Symbol(body['equations'].split('=')[0].split('/d')[1].strip()))
    gaps = old.jacobian(list(rates)) * sp.Matrix(list(rates.values())) - pace * model.rates.xreplace(dict(zip(model.states, old)))
    wrong = [x.name for x, gap in zip(rates, gaps) if not is_zero(gap.xreplace(parameters))]
    return fails(f"the equation of {', '.join(wrong)} differs") if wrong else holds('exact identity after the substitutions')


def in_general(claim):
    """The verdict, or None where this finds none."""
    model = claim.model
    if claim.kind == 'rescaling':
        return rescaling(claim)
    is_point = len(claim.at) == len(model.states)
    if is_point and not all(is_zero(rate) for rate in model.rates.xreplace(claim.at)):
        return None
    if claim.kind == 'equilibrium' and is_point:
        return holds('the right-hand side vanishes identically there')
    if claim.kind in ('type', 'exists-iff'):
        return of_type(claim) if is_point and claim.kind == 'type' else None
    is_everywhere = claim.kind == 'jacobian' and 'at' not in claim.entry
    solved = {} if is_everywhere else parametrise(claim)
    if claim.kind in ('stable-if', 'stable-iff'):
        return stability(claim, solved)
    differences = claim.differences().items()
    wrong = [part for part, gap in differences if not is_zero(gap.xreplace(solved))]
    if not wrong:
        return holds('exact identity' if is_everywhere else 'exact identity, given the equilibrium equations')
    if is_everywhere or is_point:
        return fails(f"wrong: {', '.join(wrong)}", wrong if claim.kind == 'jacobian' else None)
