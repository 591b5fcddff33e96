// The expected numbers are the textbooks', or come from next-generation matrices worked out by hand.
import { describe, expect, it } from 'vitest';
import { analyzeModel } from '../../../src/analysis/analyze.js';
import { toModel } from '../../../src/api/model.js';
import { evaluate } from '../../../src/expression/evaluate.js';
import { toPlain } from '../../../src/expression/plain.js';
import { symbolsOf } from '../../../src/expression/tree.js';
import { analyze } from '../../../src/index.js';
import { resolveSetting } from '../../../src/model/setting.js';
import { analysisDocument } from '../../../src/report/sections/analysis.js';
import { renderText } from '../../../src/report/text.js';
import { reproductionNumberOf } from '../../../src/stability/reproduction-number.js';
import { Budget } from '../../../src/support/budget.js';
import { seededRandom } from '../../../src/support/random.js';
import { writtenOut } from '../../analysis/formulas.js';

const spec = (equations, rest = '') => `equations: |\n  ${equations.replaceAll(/;\s*/g, '\n  ')}\n${rest}`;

function analysed(equations, rest) {
  const result = analyze(spec(equations, rest));
  expect(result.incomplete).toEqual([]);
  return { ...result, free: result.equilibria.find(({ name }) => name === result.reproduction?.at) };
}

function expectNumber({ reproduction, where }, expected) {
  const [actual, wanted] = [writtenOut(reproduction.formula, where), writtenOut(expected)];
  const random = seededRandom(7);
  for (let k = 0; k < 5; k++) {
    const point = new Map(
      [...symbolsOf([actual, wanted])].map((name) => [name, ({ r: 50, d: 0.5 }[name] ?? 0.1) + 0.3 * random()]),
    );
    expect(evaluate(actual, point) / evaluate(wanted, point), reproduction.formula).toBeCloseTo(1, 9);
  }
}

const X = "x' = L - b*x*y - m*x";

// prettier-ignore
const KNOWN = [
  ['saturated treatment', "x' = L - b*x*(y + h*z) - m*x; y' = b*x*(y + h*z) - m*y - c*y/(1 + a*y); z' = c*y/(1 + a*y) - m*z", 'L*b*(m + h*c)/(m^2*(m + c))'],
  ['treatment by a resource', "x' = L - b*x*(y + z) - m*x; y' = b*x*(y + z) - m*y - c*w*y; z' = c*w*y - m*z; w' = A - d*w", 'L*b/m^2'],
  ['vertical transmission', "x' = L - b*x*y - m*x - p*f*u - q*f*y; u' = b*x*y + p*f*u + q*f*y - (m + k)*u; y' = k*u - (m + g)*y", '(p*f*(m + g) + k*(L*b/m + q*f))/((m + k)*(m + g))'],
  ['infected births at the death rate', "x' = m*(1 - q*y) - b*x*y - m*x; u' = b*x*y + q*m*y - (m + k)*u; y' = k*u - (m + g)*y", 'k*(b + q*m)/((m + k)*(m + g))'],
  ['treatment failure', `${X}; y' = b*x*y - m*y - g*y + p*g*y; z' = (1 - p)*g*y - m*z`, 'L*b/(m*(m + (1 - p)*g))'],
  ['treatment failure without immunity', `${X} + (1 - p)*g*y; y' = b*x*y - m*y - g*y + p*g*y`, 'L*b/(m*(m + (1 - p)*g))'],
  ['relapse', `${X}; y' = b*x*y - (m + g)*y + c*z; z' = g*y - (m + c)*z`, 'L*b*(m + c)/(m^2*(m + c + g))'],
  ['fast and slow progression', `${X}; u' = (1 - p)*b*x*y - (m + k)*u; y' = p*b*x*y + k*u - (m + g)*y`, 'L*b*(k + p*m)/(m*(m + k)*(m + g))'],
  ['two diseases', "S' = L - a*S*H - b*S*I - m*S; H' = a*S*H - (m + c)*H; I' = b*S*I - (m + d)*I", 'max(L*a/(m*(m + c)), L*b/(m*(m + d)))'],
  ['superinfection', `${X} - a*x*z; y' = b*x*y - c*y - s*y*z; z' = a*x*z + s*y*z - d*z`, 'max(L*b/(m*c), L*a/(m*d))'],
  ['a virus within its host', `${X}; u' = b*x*y - d*u; y' = n*d*u - c*y`, 'L*b*n/(m*c)'],
  ['a virus that is absorbed', `${X}; u' = b*x*y - d*u; y' = n*d*u - c*y - b*x*y`, 'L*b*n/(m*c + b*L)'],
  ['an immune response', `${X}; y' = b*x*y - d*y - p*y*z; z' = p*y*z - c*z`, 'L*b/(m*d)'],
  ['a reservoir', "x' = L - b*x*w/(K + w) - a*x*y - m*x; y' = b*x*w/(K + w) + a*x*y - g*y; w' = s*y - d*w", 'L*(a + b*s/(K*d))/(m*g)'],
  ['a rumour', "I' = L - b*I*S - m*I; S' = b*I*S - a*S*(S + R) - m*S; R' = a*S*(S + R) - m*R", 'L*b/m^2'],
  ['hosts and vectors in proportions', "x' = a*(1 - x)*y - g*x; y' = b*(1 - y)*x - m*y", 'sqrt(a*b/(g*m))'],
  ['susceptibles that are eliminated', "u' = b*y*(N - u - y - z)/N - (k + m)*u; y' = k*u - (g + m)*y; z' = g*y - m*z", 'b*k/((k + m)*(g + m))'],
  ['one equation', "I' = b*I*(1 - I) - g*I", 'b/g'],
  ['three hosts in turn', "x' = a*(1 - x)*z - d*x; y' = b*(1 - y)*x - g*y; z' = c*(1 - z)*y - m*z", '(a*b*c/(d*g*m))^(1/3)'],
  ['a force of infection by name', "x' = L - f*x - m*x; y' = f*x - (m + g)*y; z' = g*y - m*z; f = b*y/N; N = x + y + z", 'b/(m + g)'],
  ['an exponential incidence', "x' = L - b*x*(1 - exp(-a*y)) - m*x; y' = b*x*(1 - exp(-a*y)) - g*y", 'L*a*b/(m*g)'],
  ['a host with logistic growth', "x' = r*x*(1 - (x + y)/K) - b*x*y; y' = b*x*y - m*y", 'b*K/m'],
  ['a disease of the prey', "S' = r*S*(1 - S/K) - b*S*I; I' = b*S*I - a*I*P - m*I; P' = c*a*I*P - d*P", 'b*K/m'],
  ['an Allee effect', "S' = r*S*(1 - S/K)*(S/A - 1) - b*S*I; I' = b*S*I - m*I", 'b*K/m'],
  ['an Allee effect with deaths', "S' = r*S^2*(1 - S) - m*S - b*S*I; I' = b*S*I - g*I", 'b*(1 + sqrt(1 - 4*m/r))/(2*g)'],
  ['a disease-free state that is a root', "x' = s + r*x*(1 - x/K) - b*x*y; y' = b*x*y - g*y", 'b*K*(1 + sqrt(1 + 4*s/(r*K)))/(2*g)'],
  ['a count of the dead', `${X}; y' = b*x*y - (m + d)*y; z' = d*y`, 'L*b/(m*(m + d))'],
  ['two equal groups', "x' = (1 - x)*(a*x + b*y) - g*x; y' = (1 - y)*(b*x + a*y) - g*y", '(a + b)/g'],
];

describe('the reproduction number', () => {
  it.each(KNOWN)('of %s', (_, equations, expected) => {
    const formula = toPlain(reproductionNumberOf(toModel(spec(equations)), new Budget()).value);
    expectNumber({ reproduction: { formula } }, expected);
  });

  it('mentions no fraction on which it does not depend', () => {
    const { reproduction } = analysed(
      `${X}; u' = b*x*y - (k + m)*u; y' = p1*k*u - (g + m)*y; v' = p2*k*u - m*v; w' = p3*k*u - m*w; p3 = 1 - p1 - p2`,
    );
    expect(reproduction.formula).not.toMatch(/p2|p3/);
  });

  it('has a value where it has no formula', () => {
    const groups = "x' = (1 - x)*(a*x + b*y) - x; y' = (1 - y)*(c*y + d*z) - y; z' = (1 - z)*(f*z + h*x) - z";
    const { reproduction } = analysed(groups, 'parameters: {a: 1, b: 2, c: 2, d: 3, f: 3, h: 1}');
    // (4 - 1)*(4 - 2)*(4 - 3) = 2*3*1
    expect(reproduction).toMatchObject({ formula: null, value: expect.closeTo(4, 9) });
  });

  it('follows the splitting that the spec chooses', () => {
    const equations = "x' = L - b*x*w - m*x; y' = b*x*w - g*y; w' = s*y + n*w - d*w";
    expectNumber(analysed(equations, 'assume: [n < d]\nnew-infections: {y: b*x*w}'), 'L*b*s/(m*g*(d - n))');
    expectNumber(analysed(equations, 'assume: [n < d]\nnew-infections: {y: b*x*w, w: s*y}'), 'sqrt(L*b*s/(m*g*(d - n)))');
  });

  it.each([
    [
      'two groups',
      "x' = (1 - x)*(a*x + b*y) - g*x; y' = (1 - y)*(c*x + d*y) - h*y",
      '(a/g + d/h + sqrt((a/g - d/h)^2 + 4*b*c/(g*h)))/2',
    ],
    [
      'two routes',
      "x' = L - (a*y + b*w)*x - m*x; y' = (a*y + b*w)*x - g*y; w' = c*(1 - w)*y - d*w",
      '(a*L/(m*g) + sqrt((a*L/(m*g))^2 + 4*b*c*L/(m*g*d)))/2',
    ],
  ])("is a quadratic's root for %s, and decides stability", (_, equations, expected) => {
    const result = analysed(equations);
    expectNumber(result, expected);
    expect([result.free.stable, result.free.where.R0]).toEqual([['R0 < 1'], result.reproduction.formula]);
  });
});

describe('the hypotheses of the method', () => {
  const FAILURE = `${X}; y' = b*x*y - m*y - g*y + p*g*y`;

  it('are stated where they are not proved', () => {
    expect(analysed(FAILURE, 'assume: [p < 1]').reproduction).toMatchObject({ proved: true, notes: [] });
    expect(analysed(FAILURE).reproduction).toMatchObject({
      proved: false,
      notes: [expect.stringMatching(/M-matrix.*holds where/)],
    });
  });

  it('let R0 < 1 stand for stability where an assumption proves them', () => {
    const relapse = `${X}; u' = b*x*y + p*g*y - (k + m)*u; y' = k*u - (g + m)*y`;
    expect(analysed(relapse, 'assume: [p < 1]').free.stable).toEqual(['R0 < 1']);
  });

  it('leave no value that disagrees with the stability of the infected states', () => {
    const { reproduction } = analysed(FAILURE, 'parameters: {L: 1, b: 1, m: 1, g: 1, p: 3}');
    expect(reproduction.value).toBeUndefined();
    expect(reproduction.notes.at(-1)).toMatch(/At the given values the method does not apply/);
  });

  it('leave no value where the disease-free state does not exist', () => {
    const { reproduction } = analysed("S' = S*(r - m - S) - b*S*I; I' = b*S*I - g*I", 'parameters: {r: 1, m: 2, b: 1, g: 1}');
    expect([reproduction.value, reproduction.notes]).toEqual([undefined, [expect.stringMatching(/does not exist/)]]);
  });

  it('leave no formula where one of them never holds', () => {
    const { reproduction } = analysed(`${X}; y' = b*x*y + n*y - g*y`, 'assume: [n > g]\nnew-infections: {y: b*x*y}');
    expect(reproduction).toMatchObject({ formula: null, proved: false, notes: [expect.stringMatching(/never is/)] });
  });

  it('choose the disease-free state that is stable without the disease', () => {
    const allee = "S' = r*S*(1 - S/K)*(S/A - 1) - b*S*I; I' = b*S*I - m*I";
    expect(analysed(allee, 'assume: [A < K]').reproduction).toMatchObject({ formula: 'K*b/m', proved: true });
    expectNumber(analysed(allee, 'assume: [A > K]'), 'A*b/m');
    expect(analysed(allee).reproduction.notes.join()).toMatch(/stable without the disease.*Another disease-free/);
  });

  it('choose it at the given values where a predator may or may not persist', () => {
    const equations = "S' = r*S*(1 - S/K) - b*S*I - a*S*P; I' = b*S*I - m*I; P' = c*a*S*P - d*P";
    const values = (d) => `parameters: {r: 1, K: 4, b: 3, a: 1, m: 1, c: 1, d: ${d}}`;
    expect([2, 5].map((d) => analysed(equations, values(d)).reproduction.value)).toEqual([6, 12]);
  });
});

describe("an author's own R0", () => {
  const SIR = `${X}; y' = b*x*y - (g + m)*y`;
  const VECTOR = "x' = a*(1 - x)*y - g*x; y' = b*(1 - y)*x - m*y";

  it.each([
    [`${SIR}; R0 = b*L/(m*g)`, /own R0 differs.*not known to have the same threshold/],
    [`${SIR}; R0 = (b*L/m + g)/(2*g + m)`, /own R0 differs.*but is on the same side of 1/],
    [`${VECTOR}; R0 = a*b/(g*m)`, /own R0 differs.*is its square, and so/],
  ])('is pointed out in %s', (equations, note) => {
    const model = toModel(spec(equations));
    const text = renderText(analysisDocument(analyzeModel(model, resolveSetting(model))));
    expect(text.replaceAll(/\s+/g, ' ')).toMatch(note);
  });

  it('is not, where it agrees', () => {
    expect(analysed(`${VECTOR}; R0 = sqrt(a*b/(g*m))`).reproduction).toMatchObject({ name: 'R0', notes: [] });
  });
});
