// Expected verdicts are textbook results, or were worked out by hand.
import { describe, expect, test } from 'vitest';
import { on } from './helpers.js';

const MODELS = {
  seir: on(`S' = L - beta*S*I - mu*S
    E' = beta*S*I - (sigma + mu)*E
    I' = sigma*E - (gamma + mu)*I
    R' = gamma*I - mu*R
    R0 = beta*sigma*L/(mu*(sigma + mu)*(gamma + mu))`),
  competition: on("x' = x*(1 - x - a*y)\n y' = r*y*(1 - y - b*x)"),
  volterra: on("x' = a*x - b*x*y\n y' = c*x*y - d*y"),
  interference: on("x' = r*x*(1 - x/K) - a*x*y/(1 + b*x + c*y)\n y' = e*a*x*y/(1 + b*x + c*y) - d*y"),
  patches: on("x' = r*x*(1 - x/K) - m*x + n*y\n y' = s*y*(1 - y/L) + m*x - n*y"),
  treatment: on("S' = A - beta*S*I - mu*S\n I' = beta*S*I - (mu + g)*I - r*I/(1 + k*I)"),
  ivlev: on("x' = r*x*(1 - x/K) - b*(1 - exp(-a*x))*y\n y' = c*(1 - exp(-a*x))*y - m*y"),
  media: on("S' = A - beta*exp(-m*I)*S*I - mu*S\n I' = beta*exp(-m*I)*S*I - (mu + g)*I"),
  gompertz: on("x' = r*x*log(K/x) - a*x*y\n y' = b*x*y - m*y - h*y^2"),
  herd: on("x' = r*x*(1 - (x/K)^theta) - a*sqrt(x)*y\n y' = c*sqrt(x)*y - m*y"),
};
const FREE = 'at: {E: 0, I: 0, R: 0}';

test.each([
  ['seir', `${FREE}, stable-iff: [R0 < 1]`, 'holds'],
  ['seir', `${FREE}, stable-iff: [sqrt(R0) < 1]`, 'holds'],
  ['seir', `${FREE}, stable-iff: [R0 < 1.000000000001]`, 'not sufficient'],
  ['seir', `${FREE}, stable-iff: [R0 < 0.999999999999]`, 'not necessary'],
  ['seir', `${FREE}, stable-iff: [beta < gamma]`, 'neither sufficient nor necessary'],
  ['seir', 'at: interior, exists-iff: [R0 > 1]', 'holds'],
  ['seir', 'at: interior, exists-iff: [R0 >= 1]', 'not sufficient'],
  ['seir', 'at: interior, exists-iff: [S < L/mu]', 'holds'],
  ['seir', 'at: interior, type: stable', 'holds'],
  ['seir', 'at: interior, type: stable node', 'it can be a stable spiral'],
  ['seir', 'at: interior, type: stable spiral', 'it can be a stable node'],
  ['competition', 'at: interior, stable-iff: [a*b < 1]', 'holds'],
  ['competition', 'at: {x: 0, y: 0}, type: unstable node', 'holds'],
  ['competition', 'at: {x: (1 - a)/(1 - a*b), y: (1 - b)/(1 - a*b)}, exists-iff: [(1 - a)*(1 - b) > 0]', 'holds'],
  // At a = b = 1 there is a whole line of equilibria.
  ['competition', 'at: interior, exists-iff: [(1 - a)*(1 - b) > 0]', 'not necessary'],
  ['volterra', 'at: interior, type: center', 'holds'],
  ['volterra', 'at: interior, type: stable', 'it can be a center'],
  ['volterra', 'at: interior, type: unstable', 'it can be a center'],
  ['volterra', 'at: {x: 0, y: 0}, type: saddle', 'holds'],
  ['interference', 'at: interior, exists-iff: [e*a*K/(1 + b*K) > d]', 'holds'],
  ['interference', 'at: interior, stable-if: [e*c >= b]', 'holds'],
  ['interference', 'at: interior, stable-if: [c > b]', 'not sufficient'],
  ['patches', 'at: interior, exists-iff: []', 'holds'],
  ['patches', 'at: interior, type: stable node', 'holds'],
  // A backward bifurcation.
  ['treatment', 'at: interior, exists-iff: [beta*A > mu*(mu + g + r)]', 'not necessary'],
  ['ivlev', 'at: interior, exists-iff: [c*(1 - exp(-a*K)) > m]', 'holds'],
  ['ivlev', 'at: interior, exists-iff: [c > m, log(c/(c - m)) < a*K]', 'holds'],
  ['ivlev', 'at: interior, exists-iff: [c*a*K > m]', 'not sufficient'],
  // Here exp(-a*x) can be too small for any fixed number of digits, and must not pass for zero.
  ['ivlev', 'at: interior, stable-if: [x > K/2]', 'holds'],
  ['ivlev', 'at: {y: 0}, stable-if: [c*a*K < m]', 'holds'],
  ['media', 'at: interior, exists-iff: [beta*A > mu*(mu + g)]', 'holds'],
  ['media', 'at: interior, exists-iff: [beta*A > mu^2]', 'not sufficient'],
  ['gompertz', 'at: interior, exists-iff: [b*K > m]', 'holds'],
  ['herd', 'at: interior, exists-iff: [m < c*sqrt(K)]', 'holds'],
  ['herd', 'at: interior, stable-iff: [(m^2/(c^2*K))^theta > 1/(1 + 2*theta)]', 'holds'],
])('%s, %s: %s', async (model, claim, expected) => {
  expect(await MODELS[model](claim)).toMatchObject(
    expected === 'holds' ? { verdict: 'holds' } : { verdict: 'fails', reason: expected },
  );
});

test('the threshold itself is no counterexample, since the disease dies out at R0 = 1', async () => {
  expect(await MODELS.seir(`${FREE}, stable-if: [R0 <= 1]`)).toMatchObject({
    verdict: 'undecided',
    witnesses: [{ shows: 'borderline' }],
    remarks: ['With strict inequalities, the conditions are proved to suffice.'],
  });
});

describe('the Routh-Hurwitz conditions for four states', () => {
  const chain = on(`x' = r*x*(1 - x/K) - a1*x*y/(b1 + x) - q*x*w
    y' = c1*x*y/(b1 + x) - a2*y*z/(b2 + y) - d1*y
    z' = c2*y*z/(b2 + y) - a3*z*w - d2*z
    w' = c3*z*w + c4*x*w - d3*w - s*w^2`);
  const where = [
    'A1: -(J11 + J22 + J44)',
    'A2: J11*J22 + J11*J44 + J22*J44 - J12*J21 - J23*J32 - J34*J43 - J14*J41',
    'A3: (J12*J21 - J11*J22)*J44 + (J11 + J44)*J23*J32 + (J11 + J22)*J34*J43 + J22*J14*J41',
    'A4: (J12*J21 - J11*J22)*J34*J43 + (J14*J41 - J11*J44)*J23*J32 - J12*J23*J34*J41 - J14*J43*J32*J21',
  ];

  test.each([
    ['A1 > 0, A3 > 0, A4 > 0, A1*A2*A3 > A3^2 + A1^2*A4', 'holds'],
    ['A1 > 0, (A1*A2 - A3)/A1 > 0, A3 > A1^2*A4/(A1*A2 - A3), A4 > 0', 'holds'],
    ['A1 > 0, A2 > 0, A3 > 0, A4 > 0, A1*A2 > A3', 'fails'],
  ])('%s: %s', async (conditions, verdict) => {
    expect(await chain(`at: interior, where: {${where.join(', ')}}, stable-iff: [${conditions}]`)).toMatchObject({ verdict });
  });
});

test('conditions that can never be met are pointed out', async () => {
  const { verdict, reason } = await MODELS.competition('at: interior, stable-if: [a < 1, b > 1]');
  expect([verdict, reason]).toEqual(['holds', 'but only because the conditions can never be met']);
});

test('the assumptions of the spec narrow the parameters', async () => {
  const claim = 'at: {x: 0}, type: stable';
  expect(await on("x' = (a - b)*x")(claim)).toMatchObject({ verdict: 'fails' });
  expect(await on("x' = (a - b)*x", 'assume: [a < b]')(claim)).toMatchObject({ verdict: 'holds' });
  expect(await on("x' = -a*x", 'real: [a]')(claim)).toMatchObject({ verdict: 'fails' });
});

describe('z3', async () => {
  const isInstalled = await import('z3-solver').then(
    () => true,
    () => false,
  );
  // Schur's inequality, which does not follow from the inequality of means.
  const schur = on("x' = -(a*(a - b)*(a - 1) + b*(b - a)*(b - 1) + (1 - a)*(1 - b) + 0.001)*x");
  const needle = on("x' = -((a - 7/3)^2 + (b - 5/7)^2)*x");
  const claim = 'at: {x: 0}, type: stable';

  test('without it, sampling alone gives only likely', async () => {
    expect(await schur(claim)).toMatchObject({ verdict: 'likely' });
  });

  test.skipIf(!isInstalled)('it proves what the prover cannot, and finds a lone counterexample', async () => {
    expect(await schur(claim, { z3: true })).toMatchObject({ verdict: 'holds', reason: expect.stringContaining('z3') });
    expect(await needle(claim, { z3: true })).toMatchObject({
      verdict: 'fails',
      witnesses: [{ parameters: { a: '7/3', b: '5/7' } }],
    });
  });
});
