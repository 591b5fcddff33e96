"""Reads the plain subset of the spec format that the bundled models use, and integrates them."""
import re

import mpmath as mp
import sympy as sp
import yaml
from scipy.integrate import solve_ivp
from sympy.parsing.sympy_parser import auto_number, convert_xor, parse_expr, rationalize

mp.mp.dps = 60
ZERO = mp.mpf('1e-25')  # A double eigenvalue keeps only half of the digits.
FUNCTIONS = {'exp': sp.exp, 'log': sp.log, 'sqrt': sp.sqrt}


def load(text):
    """YAML with every scalar left as text, so that 0.140 keeps its last digit."""
    return yaml.load(text, yaml.BaseLoader)


def parse(text, scope={}):
    """An exact formula. A name that is not in the scope is a symbol, even E, I or lambda."""
    name = re.compile(r'\b[A-Za-z]\w*')
    names = {f'_{n}': scope.get(n, FUNCTIONS.get(n, sp.Symbol(n))) for n in name.findall(text)}
    return parse_expr(name.sub(r'_\g<0>', text), names, (auto_number, rationalize, convert_xor))


def values_of(texts):
    return {sp.Symbol(name): parse(text) for name, text in texts.items()}


def read_equations(text, scope={}):
    """The rate of each state, and the scope with the definitions added."""
    lines = [[side.strip() for side in line.split('=')] for line in text.strip().splitlines()]
    state = lambda left: re.fullmatch(r"d(\w+)/d\w+|(\w+)'", left)
    scope = dict(scope)
    for left, right in lines:
        if not state(left):
            scope[left] = parse(right, scope)
    return {sp.Symbol(m[1] or m[2]): parse(right, scope) for left, right in lines if (m := state(left))}, scope


def eigenvalues(matrix):
    """In rising order of real and then imaginary part."""
    roots = mp.eig(mp.matrix(matrix))[0]
    return sorted((mp.mpc(mp.chop(z.real, ZERO), mp.chop(z.imag, ZERO)) for z in roots), key=lambda z: (float(z.real), z.imag))


def determinant(matrix):
    """By cofactors, and left unsimplified: SymPy's own spends minutes on tidying."""
    if matrix.rows == 1:
        return matrix[0]
    return sum((-1) ** j * matrix[0, j] * determinant(matrix.minor_submatrix(0, j)) for j in range(matrix.cols))


class Model:
    def __init__(self, text):
        self.spec = load(text)
        rates, self.scope = read_equations(self.spec['equations'])
        self.states = list(rates)
        self.rates = sp.Matrix(list(rates.values()))
        self.jacobian = self.rates.jacobian(self.states)
        self.parameters = sorted(self.rates.free_symbols - set(rates), key=str)
        real = self.spec.get('real', [])
        self.real = [x for x in self.states if real == 'all' or x.name in real]
        self.scenarios = {'default': {}, **self.spec.get('scenarios', {})}

    def setting(self, key, scenario='default'):
        """A scenario's `parameters` or `initial`, as text."""
        return {**self.spec.get(key, {}), **self.scenarios[scenario].get(key, {})}

    def values(self, scenario='default'):
        return values_of(self.setting('parameters', scenario))

    def in_domain(self, point):
        return all(x in self.real or point[x] >= 0 for x in self.states)

    def solution(self, scenario, times, stiff=False):
        """Each state's values at these times."""
        field = sp.lambdify([self.states], list(self.rates.xreplace(self.values(scenario))), 'math')
        start = [float(parse(self.setting('initial', scenario)[x.name])) for x in self.states]
        method = {'method': 'Radau', 'atol': 1e-20} if stiff else {'method': 'DOP853', 'atol': 1e-60}
        run = solve_ivp(lambda _, y: field(y), (0, times[-1]), start, t_eval=times, rtol=1e-13, **method)
        assert run.success, run.message
        return dict(zip(self.states, run.y))
