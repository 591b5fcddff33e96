"""All real equilibria of a rational model at given values, from one Gröbner basis for each set of non-zero states."""
from functools import cache
from itertools import combinations

import mpmath as mp
import sympy as sp


def supports(states):
    return [list(some) for size in range(len(states) + 1) for some in combinations(states, size)]


def on_face(formulas, states, support):
    """The formulas with the other states at 0, or None where one has no value there."""
    result = formulas.xreplace({x: sp.S.Zero for x in states if x not in support})
    return None if result.has(sp.nan, sp.zoo) else result


def solve(rates, support):
    """The real solutions at which no unknown and no denominator is 0, or None if there are infinitely many complex ones."""
    inverse, mixture = sp.Dummy(), sp.Dummy()
    tops, bottoms = zip(*(sp.fraction(sp.together(rate)) for rate in rates))
    non_zero = set(support) | {base for bottom in bottoms for base, _ in sp.factor_list(bottom)[1]}
    reduced = [sp.prod(base for base, _ in sp.factor_list(top)[1] if base not in non_zero) for top in tops if top != 0]
    # The mixture tells the solutions apart, so that each unknown is a polynomial in it (the shape lemma).
    system = [*reduced, inverse * sp.prod(non_zero) - 1, mixture - sum(7**k * x for k, x in enumerate(support))]
    basis = sp.groebner(system, inverse, *support, mixture, order='grevlex', domain=sp.QQ)
    if basis.exprs == [1]:
        return []
    if not basis.is_zero_dimensional:
        return None
    _, *shapes, last = basis.fglm('lex').exprs
    coordinates = {x: sp.Poly(x - shape, mixture, domain=sp.QQ) for x, shape in zip(support, shapes, strict=True)}
    roots = [root.evalf(3 * mp.mp.dps) for root in set(sp.Poly(last, mixture).real_roots())]
    return [{x: p.as_expr().xreplace({mixture: root}) for x, p in coordinates.items()} for root in roots]


@cache
def real_solutions(rates, states):
    points = []
    for support in supports(states):
        face = on_face(rates, states, support)
        found = [] if face is None else solve(face, support)
        if found is None:
            return None
        points += [{x: point.get(x, sp.S.Zero) for x in states} for point in found]
    return sorted(points, key=lambda point: [float(value) for value in point.values()])


def equilibria(model, values):
    """In rising order, those outside the domain too. None stands for a continuum."""
    return real_solutions(sp.ImmutableMatrix(model.rates.xreplace(values)), tuple(model.states))
