"""Computes test/answers/ without hurwitz. Needs SymPy, mpmath, SciPy and PyYAML.

    python3 scripts/answers/make.py [--check] [routh] [classics] [papers] [bifurcations]

With --check nothing is written: each difference from the committed answers is listed, and makes the exit status 1.
questions.yaml says what is asked, beyond specs/. stated.yaml has counterexamples to verify, and the verdicts that are
not computed.
"""
import json
import sys
from pathlib import Path

import mpmath as mp
import sympy as sp

from claims import Claim, fails, holds, shown
from equilibria import equilibria
from events import events
from models import Model, eigenvalues, load, parse, values_of
from proofs import in_general

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent.parent
QUESTIONS, STATED = (load((HERE / name).read_text()) for name in ('questions.yaml', 'stated.yaml'))
TOLERANCE = 1e-9  # Relative, and no looser than that of any test.


def verdict(name, claim):
    entry = claim.entry
    if claim.kind == 'trajectory':
        return claim.along_trajectory(PROJECT / 'specs/papers')
    if 'scenario' in entry:
        return claim.at_values(claim.model.values(entry['scenario']))
    if proof := STATED['proofs'].get(name, {}).get(entry['id']):
        return holds(f'stated, not computed: {proof}')
    if examples := STATED['counterexamples'].get(name, {}).get(entry['id']):
        found = [(values, claim.at_values(values)) for values in map(values_of, examples)]
        assert all(each['verdict'] == 'fails' for _, each in found), f"{name}: a counterexample to {entry['id']} is none"
        return fails('; '.join(f"with {shown(values)}: {each['why']}" for values, each in found), found[0][1].get('wrong'))
    result = in_general(claim)
    assert result, f"{name}: {entry['id']} needs a counterexample or a proof in stated.yaml"
    return result


def scenario_answers(model, scenario, stiff):
    values = model.values(scenario)

    def described(point):
        roots = eigenvalues(model.jacobian.xreplace(values | point).evalf(mp.mp.dps).tolist())
        return {
            'point': {x.name: float(value) for x, value in point.items()},
            'eigenvalues': [[float(z.real), float(z.imag)] for z in roots],
            'stable': None if roots[-1].real == 0 else roots[-1].real < 0,
        }

    points = equilibria(model, values)
    until = float(model.scenarios[scenario].get('until', model.spec['until']))
    return {
        'equilibria': points and [described(point) for point in points if model.in_domain(point)],
        'final': {x.name: float(column[-1]) for x, column in model.solution(scenario, [until], stiff).items()},
        'parameters': model.setting('parameters', scenario),
    }


def spec_answers(folder, name):
    model = Model((PROJECT / f'specs/{folder}/{name}.yaml').read_text())
    asked = QUESTIONS[folder][name]
    names = lambda formulas: [str(formula).replace('**', '^') for formula in formulas]

    def named(event):
        kind = {'type': event['type'], 'value': event['value']}
        if 'lyapunov' in event:
            kind |= {'criticality': 'supercritical' if event['lyapunov'] < 0 else 'subcritical', 'frequency': event['frequency']}
        return kind | {'point': dict(zip(names(model.states), event['point']))}

    parts = {'states': model.states, 'parameters': model.parameters, 'rhs': model.rates, 'real': model.real}
    answers = {
        'model': {key: names(part) for key, part in parts.items()} | {'assume': model.spec.get('assume', [])},
        'claims': {entry['id']: verdict(name, Claim(model, entry)) for entry in model.spec.get('claims', [])},
        'scenarios': {scenario: scenario_answers(model, scenario, 'stiff' in asked) for scenario in model.scenarios},
    }
    if 'vary' in asked:
        answers['bifurcations'] = [{'vary': vary, 'events': [named(e) for e in events(model, vary)]} for vary in asked['vary']]
    return answers


def half_planes(note, text):
    _, factors = sp.Poly(parse(text)).factor_list()
    signs = [mp.sign(z.real) for base, power in factors for z in eigenvalues(sp.Matrix.companion(base.monic()).tolist()) * power]
    return {'polynomial': text, 'left': signs.count(-1), 'axis': signs.count(0), 'right': signs.count(1), 'note': note}


def compute(file):
    asked = QUESTIONS[file].items()
    if file == 'routh':
        return [half_planes(note, text) for note, text in asked]
    if file == 'bifurcations':
        return {name: {**entry, 'events': events(Model(entry['spec']), entry['vary'])} for name, entry in asked}
    return {name: spec_answers(file, name) for name, _ in asked}


def written(value, levels, step, digits, indent='\n'):
    """JSON with rounded numbers, and a line for each entry of the outer levels."""
    if isinstance(value, (float, mp.mpf)):
        return repr(float(f'{float(value):.{digits}g}'))
    if not value or not isinstance(value, (dict, list)):
        return json.dumps(value)
    inner = lambda key, entry: written(entry, 0 if key == 'bifurcations' else levels - 1, step, digits, indent + step)
    if isinstance(value, dict):
        brackets, entries = '{}', [f'{json.dumps(key)}: {inner(key, entry)}' for key, entry in value.items()]
    else:
        brackets, entries = '[]', [inner(None, entry) for entry in value]
    body = indent + step + f',{indent}{step}'.join(entries) + indent if levels > 0 else ', '.join(entries)
    return brackets[0] + body + brackets[1]


def differences(old, new, path):
    if isinstance(old, dict) and isinstance(new, dict) and old.keys() == new.keys():
        return [line for key in old if key != 'why' for line in differences(old[key], new[key], f'{path}/{key}')]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [line for k, pair in enumerate(zip(old, new)) for line in differences(*pair, f'{path}/{k}')]
    is_close = isinstance(old, float) and isinstance(new, float) and abs(old - new) <= TOLERANCE * abs(old)
    return [] if is_close or old == new else [f'{path}: committed {old}, computed {new}']


LAYOUTS = {'routh': (1, ' ', 12), 'classics': (3, ' ', 12), 'papers': (3, ' ', 12), 'bifurcations': (3, '  ', 13)}

if __name__ == '__main__':
    files = [word for word in sys.argv[1:] if word != '--check']
    if not set(files) <= set(LAYOUTS):
        sys.exit(__doc__)
    differing = False
    for file in files or LAYOUTS:
        path, text = PROJECT / f'test/answers/{file}.json', written(compute(file), *LAYOUTS[file]) + '\n'
        if '--check' in sys.argv:
            lines = differences(json.loads(path.read_text()), json.loads(text), file)
            differing |= bool(lines)
            print('\n'.join(lines) or f'{path.name} agrees', flush=True)
        else:
            path.write_text(text)
    sys.exit(differing)
