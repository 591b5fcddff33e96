// Eigenvalues, reproduction numbers and flows on centre manifolds were worked out with SymPy.
import { describe, expect, test } from 'vitest';
import { on } from './helpers.js';

const SIS = "S' = -beta*S*I + g*I\n I' = beta*S*I - g*I";
const SIR = "S' = L - beta*S*I - mu*S\n I' = beta*S*I - (g + mu)*I";
const MODELS = {
  sis: on(SIS, 'parameters: {beta: 3, g: 1}\ninitial: {S: 0.99, I: 0.01}'),
  closedSir: on("S' = -beta*S*I\n I' = beta*S*I - g*I\n R' = g*I"),
  sirs: on(
    "S' = -beta*S*I + w*R\n I' = beta*S*I - g*I\n R' = g*I - w*R",
    'parameters: {beta: 3, g: 1, w: 0.5}\ninitial: {S: 0.9, I: 0.1, R: 0}',
  ),
  vital: on("N = S + I + R\n S' = mu*N - beta*S*I/N - mu*S\n I' = beta*S*I/N - (g + mu)*I\n R' = g*I - mu*R"),
  vector: on("S' = -a*S*V + r*I\n I' = a*S*V - r*I\n U' = -b*U*I + g*V\n V' = b*U*I - g*V"),
  enzyme: on("S' = v - k1*E*S + k2*C\n E' = -k1*E*S + (k2 + k3)*C\n C' = k1*E*S - (k2 + k3)*C"),
  dimer: on("A' = -2*k*A^2 + 2*q*B\n B' = k*A^2 - q*B"),
  volumes: on("x' = k*(y - x)/V\n y' = k*(x - y)/W"),
  cycle: on("x' = x*(y - z)\n y' = y*(z - x)\n z' = z*(x - y)"),
  switchedOff: on("S' = L - beta*S*I + g*I - mu*S\n I' = beta*S*I - (g + mu)*I", 'parameters: {L: 0, mu: 0, beta: 3, g: 1}'),
  sir: on(
    SIR,
    'parameters: {L: 1, beta: 4, mu: 1, g: 1}\nscenarios: {low: {parameters: {beta: 1}}, edge: {parameters: {beta: 2}}}',
  ),
  seir: on("S' = L - b*S*I - mu*S\n E' = b*S*I - (k + mu)*E\n I' = k*E - (g + mu)*I"),
  treated: on("S' = 1 - b*S*I - S\n I' = b*S*I - I - r*I/(1 + k*I)", 'parameters: {b: 2, r: 1, k: 10}'),
  cubic: on("x' = -a*x^3", 'real: [x]\nparameters: {a: 1}'),
  explosive: on("x' = a*x^3", 'real: [x]\nparameters: {a: 1}'),
  square: on("x' = -x^2", 'real: [x]'),
  pairs: on("x' = -x^2"),
  drag: on("x' = -x*abs(x)", 'real: [x]'),
  power: on("x' = x*sqrt(x)"),
  logistic: on("x' = x*(r - h - x)"),
  harvest: on("x' = x*(1 - x) - h", 'parameters: {h: 1/4}'),
  frozen: on("x' = (a - b)*x\n y' = -y", 'parameters: {a: 1, b: 1}'),
  manifold: on("x' = x*y - 2*x^3\n y' = -y - 3*x^2", 'real: all'),
  focus: on("x' = -y - x^3\n y' = x - y^3", 'real: all'),
  spring: on("x' = y\n y' = -k*x", 'real: [x, y]'),
  pendulum: on("x' = y\n y' = -sin(x) - c*y", 'real: [x, y]\nparameters: {c: 1}'),
  sine: on("x' = sin(pi*x)"),
  recruited: on(SIR.replace('L', 'pi')),
  circle: on("x' = (a - pi)*x"),
};

const verdictsOf = (table) =>
  test.each(table)('%s, %s: %s', async (model, claim, verdict) => {
    expect(await MODELS[model](claim)).toMatchObject({ verdict });
  });

describe('stability is judged within the conserved set', () => {
  verdictsOf([
    ['sis', 'at: interior, type: stable', 'holds'],
    ['sis', 'at: interior, type: stable node', 'holds'],
    ['sis', 'at: {I: 0}, stable-iff: [beta*S < g]', 'holds'],
    ['sis', 'at: {I: 0}, stable-if: [beta*S <= g]', 'holds'],
    ['sis', 'at: {I: 0}, type: unstable', 'fails'],
    ['sis', 'scenario: default, at: interior, type: stable', 'holds'],
    ['sis', 'scenario: default, at: {S: 1, I: 0}, type: unstable node', 'holds'],
    ['sis', 'scenario: default, at: {S: 0.333, I: 0.667}, type: stable', 'holds'],
    ['sis', 'scenario: default, at: interior, eigenvalues: [0, -2.00]', 'holds'],
    ['sis', 'scenario: default, at: interior, eigenvalues: [0, -2.10]', 'fails'],
    ['closedSir', 'at: {I: 0}, stable-if: [beta*S < g]', 'fails'],
    ['sirs', 'at: interior, type: stable', 'holds'],
    ['sirs', 'at: {I: 0, R: 0}, stable-iff: [beta*S < g]', 'holds'],
    ['sirs', 'at: {I: 0, R: 0}, stable-iff: [beta*S < g + w]', 'fails'],
    ['sirs', 'scenario: default, at: {S: 0.333, I: 0.222, R: 0.444}, type: stable spiral', 'holds'],
    ['sirs', 'scenario: default, at: {S: 1, I: 0, R: 0}, type: saddle', 'holds'],
    ['vital', 'at: {I: 0, R: 0}, stable-iff: [beta < g + mu]', 'holds'],
    ['vital', 'at: {I: 0, R: 0}, stable-iff: [R0 < 1]', 'holds'],
    ['vital', 'at: interior, type: stable', 'holds'],
    ['vector', 'at: {I: 0, V: 0}, stable-iff: [a*b*S*U < r*g]', 'holds'],
    ['vector', 'at: {S: 1, I: 0, U: 1, V: 0}, stable-if: [a*b < r*g]', 'holds'],
    ['vector', 'at: interior, type: stable node', 'holds'],
    ['enzyme', 'at: interior, type: stable', 'holds'],
    ['enzyme', 'at: interior, type: stable spiral', 'fails'],
    ['dimer', 'at: interior, type: stable', 'holds'],
    ['volumes', 'at: interior, type: stable', 'holds'],
    ['cycle', 'at: interior, type: center', 'holds'],
    ['cycle', 'at: interior, type: stable', 'fails'],
    ['switchedOff', 'scenario: default, at: {S: 1/3, I: 2/3}, type: stable', 'holds'],
    ['frozen', 'scenario: default, at: {x: 0, y: 0}, type: stable', 'fails'],
  ]);

  test('the verdict names the sum', async () => {
    expect((await MODELS.sis('at: interior, type: stable')).remarks.join()).toContain('S + I is conserved');
  });

  test('a claim that is true only at the level of the initial values is told so', async () => {
    const { verdict, remarks } = await MODELS.sis('scenario: default, at: {I: 0}, type: unstable');
    expect([verdict, remarks.join()]).toEqual(['fails', expect.stringContaining('true at that of the initial values')]);
  });
});

describe('a largest real part of 0 decides nothing by itself', () => {
  verdictsOf([
    ['cubic', 'at: {x: 0}, type: stable', 'holds'],
    ['cubic', 'at: {x: 0}, type: unstable', 'fails'],
    ['cubic', 'at: {x: 0}, type: stable node', 'fails'],
    ['cubic', 'scenario: default, at: {x: 0}, stable-if: [a > 0]', 'holds'],
    ['explosive', 'at: {x: 0}, type: unstable', 'holds'],
    ['explosive', 'at: {x: 0}, type: stable', 'fails'],
    ['explosive', 'scenario: default, at: {x: 0}, type: unstable', 'holds'],
    ['square', 'at: {x: 0}, type: stable', 'fails'],
    ['pairs', 'at: {x: 0}, type: stable', 'holds'],
    ['drag', 'at: {x: 0}, type: stable', 'holds'],
    ['power', 'at: {x: 0}, type: stable', 'fails'],
    ['logistic', 'at: {x: 0}, stable-iff: [r <= h]', 'holds'],
    ['logistic', 'at: {x: 0}, stable-iff: [r < h]', 'holds'],
    ['logistic', 'at: {x: 0}, stable-if: [r <= 2*h]', 'fails'],
    ['harvest', 'at: interior, stable-if: [x >= 1/2]', 'fails'],
    ['harvest', 'scenario: default, at: interior, type: unstable', 'holds'],
    ['manifold', 'at: {x: 0, y: 0}, type: stable', 'undecided'],
    ['manifold', 'at: {x: 0, y: 0}, type: unstable', 'undecided'],
    ['focus', 'at: {x: 0, y: 0}, type: stable', 'undecided'],
    ['spring', 'at: {x: 0, y: 0}, type: stable', 'fails'],
    ['sir', 'at: {I: 0}, stable-if: [R0 <= 1]', 'undecided'],
    ['sir', 'scenario: edge, at: {I: 0}, type: stable', 'undecided'],
    ['sir', 'scenario: edge, at: {I: 0}, stable-iff: [R0 < 1]', 'holds'],
    // The bifurcation is backward: I' = 6*I^2 + ... at R0 = 1.
    ['treated', 'scenario: default, at: {I: 0}, type: stable', 'fails'],
    ['treated', 'at: {I: 0}, stable-if: [b <= 1 + r]', 'fails'],
  ]);
});

describe('R0 is the derived reproduction number', () => {
  verdictsOf([
    ['sir', 'at: {S: L/mu, I: 0}, stable-iff: [R0 < 1]', 'holds'],
    ['sir', 'at: {I: 0}, stable-iff: [R_0 < 2]', 'fails'],
    ['sir', 'equilibrium: {S: L/(mu*R0), I: mu*(R0 - 1)/beta}', 'holds'],
    ['sir', 'at: {I: 0}, eigenvalues: [-mu, (g + mu)*(R0 - 1)]', 'holds'],
    ['sir', 'scenario: default, at: interior, exists-iff: [R0 > 1]', 'holds'],
    ['sir', 'scenario: low, at: {I: 0}, stable-if: [R0 < 1]', 'holds'],
    ['sir', 'scenario: default, at: {I: 0}, stable-if: [R0 < 3]', 'fails'],
    ['sir', 'where: {R0: beta/g}, at: {I: 0}, stable-iff: [R0 < 1]', 'fails'],
    ['seir', 'at: interior, exists-iff: [R0 > 1]', 'holds'],
    ['seir', 'at: interior, stable-if: [R0 > 1]', 'holds'],
    ['seir', 'where: {T: 1 - R0}, at: {E: 0, I: 0}, stable-iff: [T > 0]', 'holds'],
    ['sis', 'at: {I: 0}, stable-iff: [R0 < 1]', 'holds'],
    ['sis', 'equilibrium: {S: (S + I)/R0}', 'holds'],
    ['sis', 'scenario: default, at: {S: 1, I: 0}, stable-if: [R0 < 4]', 'fails'],
    ['sirs', 'at: {I: 0, R: 0}, stable-iff: [R0 < 1]', 'holds'],
    ['sirs', 'at: interior, exists-iff: [R0 > 1]', 'holds'],
    ['vector', 'at: {I: 0, V: 0}, stable-iff: [R0 < 1]', 'holds'],
    ['pendulum', 'at: {x: 0, y: 0}, stable-iff: [R0 < 1]', 'undecided'],
  ]);
});

describe('pi', () => {
  verdictsOf([
    ['pendulum', 'equilibrium: {x: pi, y: 0}', 'holds'],
    ['pendulum', 'equilibrium: {x: pi/2, y: 0}', 'fails'],
    ['pendulum', 'at: {x: pi, y: 0}, type: saddle', 'holds'],
    ['pendulum', 'at: {x: 2*pi, y: 0}, type: stable', 'holds'],
    ['pendulum', 'at: {x: pi, y: 0}, jacobian: [[0, 1], [1, -c]]', 'holds'],
    ['pendulum', 'scenario: default, at: {x: -pi, y: 0}, type: saddle', 'holds'],
    ['pendulum', 'scenario: default, at: {x: pi, y: 0}, eigenvalues: [0.618, -1.618]', 'holds'],
    ['sine', 'equilibrium: {x: 1}', 'holds'],
    ['sine', 'scenario: default, equilibrium: {x: 1}', 'holds'],
    ['sine', 'at: {x: 1}, eigenvalues: [-pi]', 'holds'],
    ['sine', 'at: {x: 2}, type: stable', 'fails'],
    ['recruited', 'at: {S: pi/mu, I: 0}, stable-iff: [R0 < 1]', 'holds'],
    ['recruited', 'at: interior, exists-iff: [beta*pi > mu^2]', 'fails'],
    ['circle', 'at: {x: 0}, stable-if: [a < 3]', 'holds'],
    ['circle', 'at: {x: 0}, stable-if: [a < 4]', 'fails'],
  ]);

  test('a correction calls it by its name', async () => {
    expect((await MODELS.sine('jacobian: [[cos(pi*x)]]')).corrections).toMatchObject([{ correct: 'pi*cos(pi*x)' }]);
  });

  test('with a value it is a parameter like any other', async () => {
    const model = on("x' = (a - pi)*x", 'parameters: {a: 1, pi: 5}');
    expect(await model('at: {x: 0}, stable-if: [a < 3]')).toMatchObject({ verdict: 'fails' });
  });
});

test('a correction outside the domain is marked', async () => {
  const model = on("x' = x*(1 - x - y)\n y' = y*(x - m)", 'parameters: {m: 2}');
  const { corrections, remarks } = await model('scenario: default, equilibrium: {x: 1.9, y: 0.1}');
  expect(corrections).toMatchObject([{ part: 'y', correct: '-1', outside: true }]);
  expect(remarks.join()).toContain('outside the domain');
});

test('assumptions that can never be met prove nothing silently', async () => {
  const model = on("x' = a*x", 'assume: [a < 1, a > 2]');
  expect((await model('at: {x: 0}, type: stable')).reason).toContain('assumptions can never be met');
});
