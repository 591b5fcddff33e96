"""Bifurcations of equilibria, by Newton's method on augmented systems.

On each invariant face of the domain the Jacobian splits into diagonal blocks. An event is an equilibrium at which a block
has a zero eigenvalue, or two that add up to zero. Seeded starts find candidates in floating point, and mpmath refines them.
This is a search: it does not prove that there are no other events.
"""
from itertools import combinations
from math import prod

import mpmath as mp
import numpy as np
import sympy as sp
from scipy.optimize import root

from equilibria import on_face, supports
from models import ZERO

STARTS = 150
SMALLEST_COORDINATE = 1e-7


def product(spectrum):
    return prod(spectrum).real


def pair_sums(spectrum):
    return prod(a + b for a, b in combinations(spectrum, 2)).real


def candidates(rates, block, test, unknowns, signed, bounds):
    """Solutions in floating point, found in the logarithms of their sizes. The last unknown is the parameter."""
    field = sp.lambdify([unknowns], [rate / x for rate, x in zip(rates, unknowns)], 'math')
    matrix = sp.lambdify([unknowns], block.tolist(), 'math')
    random, found = np.random.default_rng(1), []
    for _ in range(STARTS):
        signs = np.array([random.choice([-1, 1]) if x in signed else 1 for x in unknowns])
        at = lambda logs: (signs * np.exp(logs)).tolist()
        logs, value = random.uniform(-3, 5, len(rates)), random.uniform(*np.log(bounds))
        try:
            with np.errstate(all='raise'):
                if rates:
                    logs = root(lambda u: field(at([*u, value])), logs, method='lm').x
                run = root(lambda u: [*field(at(u)), test(np.linalg.eigvals(matrix(at(u))))], [*logs, value], tol=1e-12)
                point = at(run.x)
        except (ArithmeticError, ValueError):
            continue
        is_new = not any(np.allclose(point, other, rtol=1e-6, atol=0) for other in found)
        if is_new and max(abs(run.fun)) < 1e-9 and min(map(abs, point)) > SMALLEST_COORDINATE:
            found.append(point)
    is_critical = lambda point: min(abs(np.linalg.eigvals(matrix(point)).real)) < 1e-4  # A neutral saddle is not.
    return [point for point in found if bounds[0] <= point[-1] <= bounds[1] and is_critical(point)]


def refined(rates, block, test, unknowns, start):
    """The solution near a candidate, or None if there is none."""
    field, matrix = (sp.lambdify([unknowns], formulas, 'mpmath') for formulas in (rates, block.tolist()))
    try:
        point = mp.findroot(lambda *u: [*field(u), test(mp.eig(mp.matrix(matrix(u)))[0])], start, solver='mdnewton')
    except (ValueError, ZeroDivisionError):
        return None
    return list(point) if np.allclose([float(x) for x in point], start, rtol=1e-4, atol=0) else None


def describe(rates, states, parameter, at):
    """The type of an event, or None for a neutral saddle (Kuznetsov, Elements of Applied Bifurcation Theory, chapter 5)."""
    number = lambda formulas: mp.matrix(formulas.xreplace(at).evalf(mp.mp.dps).tolist())

    def form(*vectors):
        """The derivative of the field along each of the vectors in turn."""
        result = rates
        for vector in vectors:
            result = result.jacobian(states) * sp.Matrix(list(vector))
        return number(result)

    A = number(rates.jacobian(states))
    spectrum, left, right = mp.eig(A, left=True)
    critical = [k for k, z in enumerate(spectrum) if abs(z.real) < ZERO and z.imag > -ZERO]
    if not critical:
        return None
    k, *others = critical
    assert all(abs(spectrum[j] - spectrum[k]) < ZERO for j in others), 'two events coincide'
    omega, q = spectrum[k].imag, right[:, k] / mp.norm(right[:, k])
    along = lambda vector: (left[k, :] * vector)[0] / mp.norm(left[k, :])
    if omega < ZERO:
        if abs(along(number(rates.diff(parameter)))) > ZERO:
            return {'type': 'fold'}
        return {'type': 'transcritical' if abs(along(form(q, q))) > ZERO else 'pitchfork'}
    conjugate = q.apply(mp.conj)
    mean = mp.lu_solve(A, form(q, conjugate))
    overtone = mp.lu_solve(2j * omega * mp.eye(len(states)) - A, form(q, q))
    cubic = along(form(q, q, conjugate) - 2 * form(q, mean) + form(conjugate, overtone)) / along(q)
    return {'type': 'hopf', 'frequency': omega, 'lyapunov': cubic.real / (2 * omega)}


def events(model, vary):
    """The events for `name=from:to`, a range of positive values, in rising order."""
    name, ends = vary.split('=')
    parameter, bounds, states = sp.Symbol(name), [float(end) for end in ends.split(':')], model.states
    rates = model.rates.xreplace({p: value for p, value in model.values().items() if p != parameter})
    found = {}
    for support in supports(states):
        face, jacobian = on_face(rates, states, support), on_face(rates.jacobian(states), states, support)
        inside, outside = ([i for i, x in enumerate(states) if (x in support) == side] for side in (True, False))
        if face is None or jacobian is None or any(face[i] != 0 for i in outside):
            continue
        unknowns = [*support, parameter]
        blocks = jacobian.strongly_connected_components()
        for rows, test in [(rows, test) for rows in blocks for test in (product, pair_sums)[: len(rows)]]:
            system = [face[i] for i in inside], jacobian[rows, rows], test, unknowns
            for solution in filter(None, (refined(*system, start) for start in candidates(*system, model.real, bounds))):
                at = {x: sp.S.Zero for x in states} | dict(zip(unknowns, map(sp.Float, solution)))
                if kind := describe(rates, states, parameter, at):
                    key = (float(solution[-1]), *(float(at[x]) for x in states))
                    found[key] = {'value': key[0], 'point': list(key[1:]), **kind}
    return [found[key] for key in sorted(found)]
