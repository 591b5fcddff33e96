"""Prints test/answers/enclosures.json: for seeded arguments of each function, the two doubles on either side of mpmath's value."""
import json
import math
import random

import mpmath

mpmath.mp.prec = 400
random.seed(1)
SAMPLES = 12


def between(low, high):
    return lambda: random.uniform(low, high)


def magnitude(low, high):
    return lambda: 10 ** random.uniform(low, high)


def signed(draw):
    return lambda: random.choice([-1, 1]) * draw()


ARGUMENTS = {
    "exp": [between(-800, 700)],
    "log": [magnitude(-30, 30)],
    "sqrt": [magnitude(-300, 300)],
    **{name: [signed(magnitude(-5, 9))] for name in ["sin", "cos", "tan", "atan", "asinh"]},
    **{name: [between(-1, 1)] for name in ["asin", "acos", "atanh"]},
    **{name: [signed(magnitude(-5, 2.8))] for name in ["sinh", "cosh", "tanh"]},
    "acosh": [lambda: 1 + magnitude(-10, 5)()],
    "atan2": [signed(magnitude(-5, 5))] * 2,
    "factorial": [lambda: random.randint(0, 170)],
    "power": [magnitude(-5, 5), between(-40, 40)],
}


def case(name):
    args = [draw() for draw in ARGUMENTS[name]]
    value = getattr(mpmath, name)(*map(mpmath.mpf, args))
    near = float(value)
    below = near if near <= value else math.nextafter(near, -math.inf)
    above = near if near >= value else math.nextafter(near, math.inf)
    return [args, below, above]


def cases(name):
    return ",\n".join(f"    {json.dumps(case(name))}" for _ in range(SAMPLES))


print("{\n" + ",\n".join(f'  "{name}": [\n{cases(name)}\n  ]' for name in ARGUMENTS) + "\n}")
