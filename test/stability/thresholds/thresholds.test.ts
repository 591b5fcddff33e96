// The expected formulas are from textbooks, or from the slope of the endemic branch at I = 0, worked out with SymPy.
import { describe, expect, it } from 'vitest';
import { analyze, report } from '../../../src/index.js';
import { holds, isSame, isSameInequality } from '../../analysis/formulas.js';

const PREDATION = "x' = r*x*(1 - x/K) - a*x*y/(h + x)\ny' = e*a*x*y/(h + x) - m*y";
const TREATMENT = "S' = A - d*S - beta*S*I + g*I + c*I/(1 + k*I)\nI' = beta*S*I - (d + g + m)*I - c*I/(1 + k*I)";
const BAZYKIN = "x' = x - x*y/(1 + a*x) - b*x^2\ny' = -g*y + x*y/(1 + a*x) - d*y^2";
const TWO_STRAINS = "S' = L - b1*S*I1*(1 + k*I1) - b2*S*I2 - m*S\nI1' = b1*S*I1*(1 + k*I1) - g1*I1\nI2' = b2*S*I2 - g2*I2";

const ofType = (type, model, options) => analyze(model, options).thresholds.filter((each) => each.type === type);

describe('the bifurcation at R0 = 1', () => {
  it.each([
    ['recruitment', "S' = L - b*S*I - m*S\nE' = b*S*I - (k + m)*E\nI' = k*E - (g + m)*I"],
    ['a conserved total', "S' = -beta*S*I/(S + I) + g*I\nI' = beta*S*I/(S + I) - g*I"],
  ])('is always forward with %s', (_, model) => expect(analyze(model).reproduction.backward).toEqual(['false']));

  it('is backward where treatment saturates quickly', () => {
    const [condition, ...more] = analyze(TREATMENT).reproduction.backward;
    expect(more).toEqual([]);
    expect(isSameInequality(condition, 'c*k*d > beta*(d + m)')).toBe(true);
  });

  it('is backward only on the threshold of the strain that can make it so', () => {
    const { backward } = analyze(TWO_STRAINS).reproduction;
    const isBackward = (values) => backward.every((each) => holds(each, new Map(Object.entries({ L: 1, m: 1, ...values })), {}));
    expect(isBackward({ b1: 2, g1: 2, b2: 1, g2: 2, k: 2.1 })).toBe(true);
    expect(isBackward({ b1: 2, g1: 2, b2: 1, g2: 2, k: 1.9 })).toBe(false);
    expect(isBackward({ b1: 1, g1: 2, b2: 2, g2: 2, k: 9 })).toBe(false);
  });

  it('is not decided where the field has no second derivative', () => {
    const { reproduction, thresholds } = analyze("S' = L - b*S*I - m*S\nI' = b*S*I - g*I + c*I^(3/2)");
    expect(reproduction.backward).toBeNull();
    expect(thresholds.filter(({ at }) => at === reproduction.at)).toEqual([]);
  });
});

describe('other thresholds', () => {
  it('finds the invasion and the paradox of enrichment', () => {
    const [invasion, hopf] = analyze(PREDATION, { parameter: 'K' }).thresholds;
    expect(invasion).toMatchObject({ type: 'transcritical', parameter: 'K', backward: ['false'], provided: [] });
    expect(isSame(invasion.value, 'm*h/(e*a - m)')).toBe(true);
    expect(hopf).toMatchObject({ type: 'hopf', parameter: 'K', provided: [], supposes: [] });
    expect(isSame(hopf.value, 'h*(e*a + m)/(e*a - m)')).toBe(true);
  });

  it("finds Lorenz's Hopf bifurcation", () => {
    const model = "equations: |\n  x' = s*(y - x)\n  y' = x*(r - z) - y\n  z' = x*y - b*z\nreal: [x, y, z]";
    expect(isSame(ofType('hopf', model, { parameter: 'r' })[0].value, 's*(s + b + 3)/(s - b - 1)')).toBe(true);
  });

  it('states a Hopf bifurcation without a closed form only in a parameter that is named', () => {
    expect(ofType('hopf', BAZYKIN)).toEqual([]);
    expect(ofType('hopf', BAZYKIN, { parameter: 'd' })).toMatchObject([{ parameter: 'd', value: null }]);
  });

  it('finds the greatest harvest', () => {
    const [fold] = ofType('fold', "x' = r*x*(1 - x/K) - h", { parameter: 'h' });
    expect(fold).toMatchObject({ provided: [], supposes: [] });
    expect(isSame(fold.value, 'r*K/4')).toBe(true);
  });

  it('calls no pitchfork transcritical', () => expect(ofType('transcritical', "x' = (r - m)*x - x^3")).toEqual([]));

  it('refuses a name that is no parameter', () =>
    expect(() => analyze(PREDATION, { parameter: 'x' })).toThrow('the model has no parameter x'));

  it('proves each theorem in the report, and cites its source', async () => {
    const { content } = await report(PREDATION);
    for (const words of ['null vectors', 'Castillo-Chavez, C.', 'Liu, W. M.']) expect(content).toContain(words);
  });
});
