// Expected values are textbook results, or short enough to derive by hand.
import { describe, expect, it } from 'vitest';
import { analyzeModel } from '../../src/analysis/analyze.js';
import { inequalityToPlain, toPlain } from '../../src/expression/plain.js';
import { analyze, readModel } from '../../src/index.js';
import { resolveSetting } from '../../src/model/setting.js';
import { scaleModel } from '../../src/parameters/scaling/scale.js';
import { isSame, isSameInequality } from './formulas.js';

const analysed = (equations, ...keys) =>
  analyze([`equations: |`, ...equations.split(';').map((line) => `  ${line.trim()}`), ...keys].join('\n'));
const SUSCEPTIBLES = "S' = L - beta*S*I - mu*S";

describe('conditions of existence', () => {
  it('do not mention what the elimination happened to divide by', () => {
    const mayLeonard = analysed(
      "x' = x*(1 - x - a*y - b*z); y' = y*(1 - b*x - y - a*z); z' = z*(1 - a*x - b*y - z)",
    ).equilibria.at(-1);
    expect(isSame(mayLeonard.point.x, '1/(1 + a + b)')).toBe(true);
    expect(mayLeonard.exists).toEqual([]);
    const competition = analysed("x' = x*(r - a*x - b*y); y' = y*(s - c*x - y)", 'real: [r, s, b, c]').equilibria.at(-1);
    expect(competition.exists).not.toContain('b != 0');
  });

  it('keep the pole of a real coordinate', () => {
    expect(analysed("x' = 1 - a*x", 'real: all').equilibria[0].exists).toEqual(['a != 0']);
  });

  it('refuse assumptions that nothing meets', () => {
    expect(() => analysed("x' = a - x", 'assume: [a < 0]')).toThrow(/no values meet/);
  });
});

describe('named ratios', () => {
  it('are put into exponentials too', () => {
    const equations = `S' = L - b*exp(-m*H)*S*I - mu*S; E' = b*exp(-m*H)*S*I - (mu + s + z)*E; A' = s*E - k1*A; I' = k*A + q*E - k2*I;
      Q' = a1*A + a2*I + a3*E - k4*Q; H' = w*A + z*E + h*I + u*Q - k3*H; R' = r1*H + r2*Q + r3*I + r4*A - k5*R`;
    const { point, roots, where } = analysed(equations).equilibria[1];
    expect(roots.map(({ variable }) => variable)).toEqual(['E']);
    // Adding the first two equations gives S, and the second then gives the equation of E.
    const balance = 'b*exp(-m*H)*I/E*(L - (mu + s + z)*E)/mu - (mu + s + z)';
    expect(isSame(`(${roots[0].polynomial})/mu`, `-exp(m*H)*(${balance})`, { H: point.H, I: point.I })).toBe(true);
    expect(isSame(point.A, 's*E/k1', where)).toBe(true);
  });
});

describe('switches', () => {
  it("solves Liebig's law for each limiting resource", () => {
    const [, ...limited] = analysed("u' = D*(a - u) - G*x; v' = D*(b - v) - c*G*x; x' = (G - D)*x; G = min(p*u, q*v)").equilibria;
    expect(limited.map(({ point, verdict }) => [point.u === 'D/p', point.v === 'D/q', verdict])).toEqual([
      [true, false, 'stable'],
      [false, true, 'stable'],
    ]);
  });

  it('gives the side as a condition', () => {
    const [below, above] = analysed("x' = r - x - h*heav(x - T)").equilibria;
    expect([below.point.x, above.point.x]).toEqual(['r', 'r - h']);
    expect(isSameInequality(below.exists[0], 'r < T') && isSameInequality(above.exists[0], 'r - h > T')).toBe(true);
  });

  it('gives both roots of an absolute value', () => {
    const { equilibria } = analysed("x' = a - abs(x)", 'real: [x]');
    expect(equilibria.map(({ point, verdict }) => [point.x, verdict])).toEqual([
      ['-a', 'unstable'],
      ['a', 'stable'],
    ]);
  });

  it('linearises quadratic drag, but not a true kink', () => {
    expect(analysed("x' = y; y' = -x - c*y - k*y*abs(y)", 'real: [x, y]').equilibria).toMatchObject([
      { charpoly: ['1', 'A1', 'A2'], where: { A1: 'c', A2: '1' }, verdict: 'stable' },
    ]);
    expect(analysed("x' = y; y' = -x - c*abs(y)", 'real: [x, y]').equilibria).toMatchObject([{ charpoly: null }]);
  });

  it('knows that a rectified rate is not negative', () => {
    expect(analysed("x' = -x + max(0, h - w*y); y' = -y + max(0, h - w*x)").invariant).toBe(true);
  });
});

describe('roots', () => {
  it('says when those of a quadratic are real', () => {
    const model = readModel("x' = r*x*(1 - x/K) - h");
    const [{ realIff }] = analyzeModel(model, resolveSetting(model, {})).families[0].roots;
    expect(isSameInequality(inequalityToPlain(realIff).replace('>=', '>'), 'h < r*K/4')).toBe(true);
  });

  it('says which exponents a scaling needs to differ', () => {
    expect(scaleModel(readModel("x' = a*x^p - b*x^q")).divisors.map(toPlain).join()).toMatch(/^(p - q|q - p)$/);
  });

  it("solves von Bertalanffy's equation", () => {
    expect(isSame(analysed("x' = a*x^(2/3) - b*x").equilibria[1].point.x, '(a/b)^3')).toBe(true);
  });

  it('does not call a continuous derivative discontinuous', () => {
    expect(analysed("x' = -x + x*sqrt(x)").equilibria[0]).toMatchObject({ verdict: 'stable', notes: [] });
  });

  it('does not call the orthant invariant where the rate at 0 has no value', () => {
    expect(analysed("x' = s - sqrt(x - c)").invariant).toBeNull();
  });
});

describe('the reproduction number', () => {
  it('counts infected births as new infections', () => {
    const { reproduction, equilibria } = analysed("S' = b*(1 - p*I) - beta*S*I - b*S; I' = beta*S*I + b*p*I - (b + g)*I");
    expect(isSame(reproduction.formula, '(beta + b*p)/(b + g)')).toBe(true);
    expect(equilibria[0].stable).toEqual(['R0 < 1']);
  });

  it('is taken where the hosts are present', () => {
    const { reproduction } = analysed("S' = b*S*(1 - (S + I)/K) - mu*S - beta*S*I; I' = a*I*(1 - (S + I)/K) - nu*I + beta*S*I");
    expect(isSame(reproduction.formula, '(a*mu/b + beta*K*(1 - mu/b))/nu')).toBe(true);
  });

  it('includes the stages before one that does not transmit', () => {
    const { reproduction } = analysed("S' = L - beta*S*A - mu*S; A' = beta*S*A - (mu + k)*A; I' = k*A - d*I");
    expect(isSame(reproduction.formula, 'beta*L/(mu*(mu + k))')).toBe(true);
  });

  it("takes the author's name for it", () => {
    const { reproduction, equilibria } = analysed(`${SUSCEPTIBLES}; I' = beta*S*I - (mu + g)*I; R0 = L*beta/(mu*(mu + g))`);
    expect([reproduction.name, equilibria[1].exists]).toEqual(['R0', ['R0 > 1']]);
  });
});

describe('forms', () => {
  it('gives conservation laws as totals', () => {
    expect(analysed("A' = -k*A*B + q*C; B' = -k*A*B + q*C; C' = k*A*B - q*C").conserved.toSorted()).toEqual(['A + C', 'B + C']);
  });

  it("shows the cube in Schnakenberg's condition", () => {
    expect(analysed("u' = a - u + u^2*v; v' = b - u^2*v").equilibria[0].stable).toEqual(['b < a + (a + b)^3']);
  });

  it('joins a state with its own power', () => {
    expect(analysed("x' = x*(1 - x^n)").jacobian[0][0]).not.toContain('n - 1');
  });

  it('leaves a parameter the name of a Hurwitz determinant', () => {
    const { equilibria } = analysed("a' = 1 - a*e; b' = a - b; c' = b - c; d' = Delta_A4*c - d; e' = d - e");
    expect(equilibria[0].where).not.toHaveProperty('Delta_A4');
  });
});
