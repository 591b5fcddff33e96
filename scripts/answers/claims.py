"""A claim of a spec, and its verdict at given values: a scenario's, with printed figures, or a counterexample's."""
import csv
import re
from itertools import accumulate, permutations

import mpmath as mp
import sympy as sp

from equilibria import equilibria
from models import ZERO, determinant, eigenvalues, parse

KINDS = 'jacobian equilibrium polynomial charpoly eigenvalues type stable-if stable-iff exists-iff trajectory rescaling'.split()
DECIMAL = r'\d+\.(\d+)'
LAMBDA = sp.Symbol('lambda')
TYPES = {
    'stable': lambda roots: roots[-1].real < 0,
    'unstable': lambda roots: roots[-1].real > 0,
    'saddle': lambda roots: roots[0].real < 0 < roots[-1].real,
    'stable node': lambda roots: roots[-1].real < 0 and not any(z.imag for z in roots),
    'unstable node': lambda roots: roots[0].real > 0 and not any(z.imag for z in roots),
    'stable spiral': lambda roots: roots[-1].real < 0 and any(z.imag for z in roots),
}


def holds(why):
    return {'verdict': 'holds', 'why': why}


def fails(why, wrong=None):
    return {'verdict': 'fails', **({'wrong': wrong} if wrong else {}), 'why': why}


def shown(values):
    return ', '.join(f'{name}={value if value.is_Rational else format(float(value), ".10g")}' for name, value in values.items())


class Claim:
    def __init__(self, model, entry):
        self.model, self.entry = model, entry
        (self.kind,) = [kind for kind in KINDS if kind in entry]
        self.body = entry[self.kind]
        self.figures = {}  # A symbol for each printed figure, with its face value and the unit of its last digit.
        rows = enumerate(model.jacobian.tolist(), 1)
        self.scope = {f'J{i}{j}': slope for i, row in rows for j, slope in enumerate(row, 1)}
        self.scope |= model.scope | {'i': sp.I}
        for name, text in entry.get('where', {}).items():
            self.scope[name] = self.formula(text)
        at = self.body if self.kind == 'equilibrium' else entry.get('at', 'interior')
        self.at = {} if at == 'interior' else {sp.Symbol(name): self.formula(text) for name, text in at.items()}
        self.zeros = [x for x, value in self.at.items() if value == 0]

    def formula(self, text):
        def figure(face, places):
            name = f'figure{len(self.figures)}'
            self.figures[sp.Symbol(name)] = sp.Rational(face), sp.Rational(1, 10**places)
            return name

        text = re.sub(r'(\d)i\b', r'\1*i', text)
        if 'scenario' in self.entry:
            places = [len(digits) for digits in re.findall(DECIMAL, f"{self.body} {self.entry.get('at')}")]
            is_whole = places and re.fullmatch(r'[1-9]\d*', text)
            text = figure(text, max(places)) if is_whole else re.sub(DECIMAL, lambda m: figure(m[0], len(m[1])), text)
        return parse(text, self.scope)

    def conditions(self):
        """The formulas that are claimed to be positive."""
        return [relation.gts - relation.lts for relation in map(self.formula, self.body)]

    def roots(self):
        signed = [text.replace('±', sign) for text in self.body for sign in ('+-' if '±' in text else '+')]
        return [self.formula(text) for text in signed]

    def differences(self):
        """For a claim of identities, the formula that must vanish for each of its parts."""
        jacobian = self.model.jacobian
        if self.kind == 'equilibrium':
            return {x.name: value - x for x, value in self.at.items()}
        if self.kind == 'polynomial':
            return {'the polynomial': self.formula(self.body)}
        if self.kind == 'jacobian':
            rows = enumerate(self.body)
            return {f'J{i + 1}{j + 1}': self.formula(text) - jacobian[i, j] for i, row in rows for j, text in enumerate(row)}
        claimed = self.formula(self.body) if self.kind == 'charpoly' else sp.prod(LAMBDA - z for z in self.roots())
        gap = claimed - determinant(LAMBDA * sp.eye(jacobian.rows) - jacobian)
        slopes = accumulate(range(jacobian.rows), lambda f, _: f.diff(LAMBDA), initial=gap)
        return {f'the coefficient of lambda^{k}': f.xreplace({LAMBDA: sp.S.Zero}) for k, f in enumerate(slopes)}

    def is_off(self, difference, values):
        """Whether it is further from 0 than one unit of each figure's last digit explains, to first order."""
        at = values | {symbol: face for symbol, (face, _) in self.figures.items()}
        number = lambda formula: formula.xreplace(at).evalf(mp.mp.dps)
        slopes = [number(difference.diff(symbol)) * unit for symbol, (_, unit) in self.figures.items() if difference.has(symbol)]
        return any(abs(part(number(difference))) > ZERO + sum(abs(part(slope)) for slope in slopes) for part in (sp.re, sp.im))

    def wrong_parts(self, values):
        return [part for part, gap in self.differences().items() if self.is_off(gap, values)]

    def at_values(self, values):
        """The verdict with these values of the parameters."""
        model = self.model
        selector = {} if self.kind == 'equilibrium' else self.at
        is_near = lambda point: not any(self.is_off(value - x, values | point) for x, value in selector.items())
        is_met = lambda point: all(c.xreplace(values | point) > ZERO for c in self.conditions())
        has_zeros = lambda point: all((point[x] == 0) == (x in self.zeros) for x in model.states if x not in model.real)
        solutions = [point for point in equilibria(model, values) if has_zeros(point) and is_near(point)]
        points = [point for point in solutions if model.in_domain(point)]
        if self.kind == 'exists-iff':
            by_point = any(c.has(*model.states) for c in self.conditions())
            cases = [(is_met(point), point in points) for point in solutions] if by_point else [(is_met({}), bool(points))]
            faults = sorted({'not sufficient' if met else 'not necessary' for met, exists in cases if met != exists})
            return fails(' and '.join(faults)) if faults else holds('the conditions tell whether it exists')
        assert points, f"{self.entry['id']}: there is no such equilibrium"
        if self.kind == 'equilibrium':
            wrong, point = min(((self.wrong_parts(values | point), point) for point in points), key=lambda pair: len(pair[0]))
            why = f'the nearest equilibrium is {shown(point)}'
            return fails(why, wrong) if wrong else holds(why)
        verdicts = [self.at_point(values, point, is_met) for point in points]
        return next((each for each in verdicts if each['verdict'] == 'fails'), verdicts[0])

    def at_point(self, values, point, is_met):
        at = values | point
        if self.kind in ('jacobian', 'polynomial', 'charpoly'):
            if wrong := self.wrong_parts(at):
                return fails(f"at {shown(point)}, wrong: {', '.join(wrong)}", wrong if self.kind == 'jacobian' else None)
            return holds(f'right to the last digit at {shown(point)}')
        roots = eigenvalues(self.model.jacobian.xreplace(at).evalf(mp.mp.dps).tolist())
        if self.kind == 'eigenvalues':
            pairings = (zip(order, map(sp.sympify, roots), strict=True) for order in permutations(self.roots()))
            is_true = any(not any(self.is_off(a - b, at) for a, b in pairs) for pairs in pairings)
        elif self.kind == 'type':
            is_true = TYPES[self.body](roots)
        else:
            met, stable = is_met(point), TYPES['stable'](roots)
            is_true = met == stable or (stable and self.kind == 'stable-if')
        listed = ', '.join(format(complex(z) if z.imag else float(z.real), '.7g').replace('j', 'i') for z in roots)
        return (holds if is_true else fails)(f'at {shown(point)} the eigenvalues are {listed}')

    def along_trajectory(self, folder):
        rows = list(csv.DictReader((folder / self.body).read_text().splitlines()))
        solution = self.model.solution(self.entry['scenario'], [float(row['t']) for row in rows])
        units = lambda text, value: abs(float(text) - value) * 10 ** len(text.partition('.')[2])
        worst = max(units(row[x.name], value) for x, column in solution.items() for row, value in zip(rows, column))
        return (holds if worst <= 1 else fails)(f'{len(rows)} rows; the largest error is {worst:.3f} units of the last digit')
