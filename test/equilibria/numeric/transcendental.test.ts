import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readModel } from '../../../src/model/read.js';
import { resolveSetting } from '../../../src/model/setting.js';
import { numericEquilibria } from '../../../src/stability/numeric/equilibria.js';
import { solve } from './helpers.js';

// Title, equations, real states, and each point with its largest real part. From mpmath at 40 digits: the equations were
// reduced by hand, and each change of sign was bisected.
const MODELS = [
  [
    'a reactor with exp(T)',
    "c' = 0.1*(1-c)*exp(T) - c; T' = 14*0.1*(1-c)*exp(T) - 3*T",
    '',
    [
      [[0.21174285709, 0.98813333307], -0.652110776],
      [[0.45304503037, 2.1142101417], 1.95341326],
      [[0.82357777279, 3.8433629397], 1.4309344],
    ],
  ],
  [
    'an Arrhenius reactor',
    "c' = 1 - c - 7.2e10*exp(-8750/T)*c; T' = 350 - T + 209*7.2e10*exp(-8750/T)*c + 2.09*(300 - T)",
    '',
    [
      [[0.20899382028, 369.68294225], 1.35489623],
      [[0.49991813527, 350.00553713], 2.82891944],
      [[0.87706913411, 324.49597119], -1.04758348],
    ],
  ],
  [
    'a reactor with a finite activation energy',
    "c' = 0.072*(1-c)*exp(T/(1+T/20)) - c; T' = 8*0.072*(1-c)*exp(T/(1+T/20)) - T",
    '',
    [[[0.94574388239, 7.5659510591], -1.0]],
  ],
  [
    'a logistic switch',
    "x' = 0.5 + 8/(1 + exp(-200*(x - 5))) - x",
    '',
    [
      [[0.5], -1.0],
      [[5.0012597717], 392.718466],
      [[8.5], -1.0],
    ],
  ],
  [
    'a tanh switch of steepness 10000',
    "x' = 0.5 + 4*(1 + tanh(10000*(x - 5))) - x",
    '',
    [
      [[0.5], -1.0],
      [[5.000012566], 39373.9686],
      [[8.5], -1.0],
    ],
  ],
  [
    'a Hill switch whose powers overflow',
    "x' = 0.5 + 8*x^1000.5/(5^1000.5 + x^1000.5) - x",
    '',
    [
      [[0.5], -1.0],
      [[5.0012592995], 392.816151],
      [[8.5], -1.0],
    ],
  ],
  [
    'a Hill switch whose powers underflow',
    "x' = 3.06*(x)^3000/(0.21^3000+(x)^3000) + 0.29*min(x,1.19)*exp(-1) - 2.80*x",
    '',
    [
      [[0.0], -2.69331496],
      [[0.20989610848], 6584.53105],
      [[1.1361463635], -2.69331496],
    ],
  ],
  [
    'a Hill exponent of 2.73',
    "x' = 2*x^2.73/(1 + x^2.73) - 0.9*x",
    '',
    [
      [[0.0], -0.9],
      [[0.82378335892], 0.646183929],
      [[1.8896783442], -0.532322861],
    ],
  ],
  ['a state that a tanh switch leaves tiny', "x' = 4*(0.5 + 0.5*tanh(5*(x - 5))) - x", '', [[[7.7149993919e-22], -1.0]]],
  [
    'an Ivlev response',
    "x' = 1.2*x*(1 - x/5) - 0.8*y*(1 - exp(-0.7*x)); y' = y*(0.5*(1 - exp(-0.7*x)) - 0.2 - 0.05*y)",
    '',
    [
      [[0.0, 0.0], 1.2],
      [[1.4684119685, 2.4223837915], -0.0556365337],
      [[5.0, 0.0], 0.284901308],
    ],
  ],
  [
    'Ricker recruitment',
    "J' = 6*A*exp(-A) - 1.5*J; A' = J - 0.5*A",
    '',
    [
      [[0.0, 0.0], 1.5],
      [[1.0397207708, 2.0794415417], -1.0],
    ],
  ],
  [
    'a Ricker term with an Allee effect',
    "x' = 3*x^2*exp(-x) - x",
    '',
    [
      [[0.0], -1.0],
      [[0.61906128674], 0.380938713],
      [[1.5121345517], -0.512134552],
    ],
  ],
  ['Gompertz growth under harvest', "x' = x*log(10/x) - 4*x/(1+x)", '', [[[5.2995180553], -0.465827265]]],
  [
    'Wilson-Cowan',
    "E' = -E + 1/(1 + exp(-(12*E - 4*I - 4))); I' = -I + 1/(1 + exp(-(13*E - 11*I - 4)))",
    '',
    [
      [[0.021474104111, 0.019222187863], -0.798187089],
      [[0.33283599738, 0.17235449924], 1.23125836],
      [[0.99349856775, 0.72319317276], -0.952377897],
    ],
  ],
  [
    'Wilson-Cowan with a resting state at 0',
    "E' = -E + (1 - E)*(1/(1 + exp(-1.2*(12*E - 4*I - 2.8))) - 1/(1 + exp(1.2*2.8))); I' = -I + (1 - I)*(1/(1 + exp(-(13*E - 11*I - 4))) - 1/(1 + exp(4)))",
    'E, I',
    [
      [[0.0, 0.0], -0.592219538],
      [[0.1780372586, 0.062801178426], 0.734299839],
      [[0.46246487316, 0.24336411278], -1.43398007],
    ],
  ],
  [
    'a toggle switch',
    "u' = 10/(1 + v^2.73) - u; v' = 8/(1 + u^1.91) - v",
    '',
    [
      [[0.03427350852, 7.9872892765], -0.909135837],
      [[2.0225190036, 1.6531230808], 0.816627738],
      [[9.9826311094, 0.097544783637], -0.905415478],
    ],
  ],
  [
    'a steep toggle switch',
    "u' = 3/(1 + v^300.3) - u; v' = 2/(1 + u^300.3) - v",
    '',
    [
      [[1.1962268793e-90, 2.0], -1.0],
      [[0.99998460931, 1.0023109254], 172.178504],
      [[3.0, 1.0507930782e-143], -1.0],
    ],
  ],
  [
    'real states',
    "x' = -x + tanh(2*y); y' = -y + tanh(3*x)",
    'x, y',
    [
      [[-0.96314597593, -0.99383468528], -0.926950612],
      [[0.0, 0.0], 1.44948974],
      [[0.96314597593, 0.99383468528], -0.926950612],
    ],
  ],
  [
    'Morris-Lecar',
    "V' = 30 - 2*(V+60) - 4*0.5*(1+tanh((V+1.2)/18))*(V-120) - 8*w*(V+84); w' = 0.067*cosh((V-12)/34.8)*(0.5*(1+tanh((V-12)/17.4)) - w)",
    'V',
    [
      [[-41.845162435, 0.0020474734633], -0.176232435],
      [[-19.563242655, 0.025882649824], 3.60825168],
      [[3.8715104708, 0.28205130151], 4.89853496],
    ],
  ],
  [
    'a Goodwin loop',
    "x' = 1/(1 + z^9.37) - 0.1*x; y' = x - 0.1*y; z' = y - 0.1*z",
    '',
    [[[0.0194632094, 0.194632094, 1.94632094], 0.00534190502]],
  ],
  [
    'an epidemic with media coverage',
    "S' = 1 - 3*S*I*exp(-2*I) - 0.1*S; I' = 3*S*I*exp(-2*I) - 1.1*I; R' = I - 0.1*R",
    '',
    [
      [[1.6679765508, 0.7574566772, 7.574566772], -0.1],
      [[10.0, 0.0, 0.0], 28.9],
    ],
  ],
  [
    'a kink',
    "x' = min(exp(x) - 1, 2) - 1.5*x",
    '',
    [
      [[0.0], -0.5],
      [[0.76268856085], 0.644032841],
      [[1.3333333333], -1.5],
    ],
  ],
  ['a logarithm that ends the domain', "x' = log(3 - x) - x", '', [[[0.79205996843], -1.45291085]]],
  [
    'a product of factors that each vanish',
    "x' = x*(exp(-x) - 0.5)*(x - 2)",
    '',
    [
      [[0.0], -1.0],
      [[0.69314718056], 0.452920674],
      [[2.0], -0.729329434],
    ],
  ],
];

function solveWithReal(equations, real, method) {
  const model = readModel(`equations: |\n  ${equations.replaceAll('; ', '\n  ')}\nreal: [${real}]`, { file: 'model.yaml' });
  return numericEquilibria(model, resolveSetting(model, {}), { method });
}

const close = (wanted, share = 1e-9) =>
  expect.toSatisfy((found) => Math.abs(found - wanted) <= share * Math.abs(wanted), `${wanted}`);
const pointsOf = ({ equilibria }) => equilibria.map(({ point }) => Object.values(point));

describe.each(['auto', 'search'])('by the method %s', (method) => {
  it.each(MODELS)('%s', (_, equations, real, wanted) => {
    const result = solveWithReal(equations, real, method);
    expect(result).toMatchObject({ certified: method === 'auto', continua: [] });
    expect(pointsOf(result)).toEqual(wanted.map(([point]) => point.map((x) => close(x))));
    expect(result.equilibria.map(({ stable, eigenvalues }) => [stable, eigenvalues.at(-1)[0]])).toEqual(
      wanted.map(([, largest]) => [largest < 0, close(largest, 1e-6)]),
    );
  });

  it('finds no equilibrium where a switch only nearly reaches 1', () => {
    expect(solve("x' = 1/(1 + exp(-300*(x - 0.2))) - x - y; y' = 1 - x - y", { method })).toMatchObject({
      equilibria: [],
      continua: [],
    });
  });

  it('gives 0 for a coordinate below the least double', () => {
    const result = solve("u' = 3/(1 + exp(5000*(v - 1))) - u; v' = 2/(1 + exp(5000*(u - 1))) - v", { method });
    expect(pointsOf(result)).toEqual([
      [0, close(2)],
      [close(1, 1e-3), close(1, 1e-3)],
      [close(3), 0],
    ]);
    expect(result.equilibria.map(({ stable }) => stable)).toEqual([true, false, true]);
  });

  it('finds the roots that are planted in steep switches', () => {
    // Each switch is at half its height at h, and the terms are chosen so that h is a root. The outer roots follow by symmetry.
    const switches = [
      (n, h) => `1/(1 + exp(-${n}*(x - ${h})))`,
      (n, h) => `(1 + tanh(${n}*(x - ${h})))/2`,
      (n, h) => `x^${n}/(${h}^${n} + x^${n})`,
      (n, h) => `(1 - 1/(1 + (x/${h})^${n}))`,
    ];
    const hundredths = (min, max) => fc.integer({ min, max }).map((k) => k / 100);
    const steepness = fc.integer({ min: 300, max: 9999 }).map((k) => k + 0.37);
    fc.assert(
      fc.property(fc.constantFrom(...switches), steepness, hundredths(100, 900), hundredths(30, 90), (rise, n, h, gap) => {
        const result = solve(`x' = ${h} - ${gap} + 2*${gap}*${rise(n, h)} - x`, { method });
        expect(result.certified).toBe(method === 'auto');
        expect(pointsOf(result)).toEqual([[close(h - gap, 1e-4)], [close(h)], [close(h + gap, 1e-4)]]);
        expect(result.equilibria.map(({ stable }) => stable)).toEqual([true, false, true]);
      }),
      { seed: 1, numRuns: 25 },
    );
  });
});

describe('the list by intervals', () => {
  it('holds exactly the planted roots, of either sign and at any scale', () => {
    const root = fc
      .tuple(fc.integer({ min: -99, max: 99 }), fc.integer({ min: -4, max: 1 }))
      .map(([k, e]) => Number(`${k}e${e}`));
    const factors = [(r) => `atan(x - (${r}))`, (r) => `tanh(50*(x - (${r})))`, (r) => `asinh(x - (${r}))`];
    const planted = fc.uniqueArray(fc.tuple(root, fc.constantFrom(...factors)), {
      selector: ([r]) => r,
      minLength: 1,
      maxLength: 4,
    });
    fc.assert(
      fc.property(planted, (roots) => {
        const result = solveWithReal(`x' = ${roots.map(([r, factor]) => factor(r)).join('*')}`, 'x', 'auto');
        expect(result.enclosed).toBe(true);
        expect(pointsOf(result)).toEqual(
          roots
            .map(([r]) => r)
            .sort((a, b) => a - b)
            .map((r) => [close(r)]),
        );
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  it('takes neither a pole nor a jump for a root', () => {
    expect(solve("x' = exp(x)/(x - 2)")).toMatchObject({ certified: true, equilibria: [] });
    expect(solve("x' = 1/2 - heav(x - 1) + exp(-x)/10")).toMatchObject({ certified: true, equilibria: [] });
  });

  it('leaves a double root to the search', () => {
    const result = solve("x' = exp(x - 1) - x");
    expect(result.enclosed).toBeUndefined();
    expect(pointsOf(result)).toEqual([[close(1, 1e-6)]]);
  });

  it('is complete but not certified where a real part may be 0', () => {
    const result = solve("x' = x*(exp(-y) - 1/2); y' = y*(1/2 - exp(-x))");
    expect(result).toMatchObject({ certified: false, enclosed: true });
    expect(result.equilibria.map(({ type }) => type)).toEqual(['saddle', 'center']);
  });

  it('lists a point on a switch once', () => {
    expect(pointsOf(solve("x' = min(x, 1) - x^2"))).toEqual([[0], [1]]);
    expect(pointsOf(solve("x' = min(exp(x - 1), 1) - x^2"))).toEqual([[close(1)]]);
  });
});

describe('cube roots of negative values', () => {
  it.each([
    ["x' = -2 - cbrt(x)", [[-8, 'stable node']]],
    ["x' = -cbrt(x - 1)", [[1, 'no linearisation']]],
    [
      "x' = cbrt(x) - x",
      [
        [-1, 'stable node'],
        [0, 'no linearisation'],
        [1, 'stable node'],
      ],
    ],
    ["x' = exp(cbrt(x)) - exp(-2)", [[-8, 'unstable node']]],
  ])('are real in %s', (equation, wanted) => {
    const { certified, equilibria } = solveWithReal(equation, 'x', 'auto');
    expect([certified, equilibria.map(({ point, type }) => [point.x, type])]).toEqual([true, wanted]);
  });
});

describe('the search', () => {
  it('finds all nine states of two coupled switches', () => {
    const { equilibria } = solve(
      "x' = 0.1 - x + 2/(1 + exp(-3000*(x - 1))) + tanh(y)/10; y' = 0.2 - y + 2*y^800.5/(1.2^800.5 + y^800.5) + tanh(x)/10",
    );
    const count = (type) => equilibria.filter((equilibrium) => equilibrium.type === type).length;
    expect([equilibria.length, count('stable node'), count('saddle')]).toEqual([9, 4, 4]);
  });

  it.each([
    "x' = y - 2*x/(1 + exp(-300*(x - 0.2))); y' = 3*x/(1 + exp(-300*(x - 0.2))) - 1.5*y",
    "x' = y - 7e10*x*exp(-8750/T); y' = 7e10*x*exp(-8750/T) - y; T' = 300 - T",
  ])('keeps a true continuum among saturated terms: %s', (equations) => {
    expect(solve(equations).continua.length).toBeGreaterThan(0);
  });
});
