// Each formula is held against the model's own equations.
import { describe, expect, it } from 'vitest';
import { evaluate } from '../../src/expression/evaluate.js';
import { analyze } from '../../src/index.js';
import { isSame, writtenOut } from './formulas.js';

const spec = (equations) => `equations: |\n  ${equations.replaceAll(/;\s*/g, '\n  ')}\n`;

function expectEquilibrium({ parameters, rhs }, { point, where }, given = {}) {
  const values = new Map([...parameters.map((name, k) => [name, 0.3 + 0.07 * k]), ...Object.entries(given)]);
  const formulas = Object.fromEntries(Object.entries({ ...point, ...where }).filter(([name]) => !(name in given)));
  const own = Object.fromEntries(Object.entries(formulas).filter(([name, formula]) => name !== formula));
  for (const f of rhs) expect(evaluate(writtenOut(f, own), values)).toBeCloseTo(0, 9);
}

describe('endemic states of many compartments', () => {
  it('are multiples of one compartment, even where two feed each other', () => {
    const result = analyze(
      spec(`S' = L - b*S*I - m*S + w*R; I' = b*S*I - (h + g + m)*I; H' = h*I + y*C - (x + r + d + m)*H;
        C' = x*H - (y + d + m)*C; R' = g*I + r*H - (w + m)*R`),
    );
    const endemic = result.equilibria[1];
    expect(result.incomplete).toEqual([]);
    expect(endemic.point).toMatchObject({ H: 'c_H*I', C: 'c_C*I', R: 'c_R*I' });
    expect(endemic.exists).toEqual(['R0 > 1']);
    expectEquilibrium(result, endemic);
  });

  it('keep their named conditions where the signs are out of reach', () => {
    const result = analyze(
      spec(`S_H' = -b*(I_M + I_T)*S_H + r*I_H; I_H' = b*(I_M + I_T)*S_H - r*I_H;
        S_M' = g + h*S_T - c*I_H*S_M - (u + g)*S_M; E_M' = c*I_H*S_M - (u + s1 + g)*E_M; F_M' = s1*E_M - (s2 + g)*F_M;
        I_M' = s2*F_M - g*I_M; S_T' = u*S_M - c*I_H*S_T - (h + g)*S_T; E_T' = c*I_H*S_T + u*E_M - (s3 + g)*E_T;
        F_T' = s3*E_T - (s4 + g)*F_T; I_T' = s4*F_T - g*I_T`),
      { timeout: 120 },
    );
    const endemic = result.equilibria[1];
    expect(result.incomplete).toEqual([]);
    // The humans are conserved, so one eigenvalue is 0.
    expect(endemic.charpoly).toHaveLength(11);
    expect(endemic.charpoly[10]).toBe('0');
    expectEquilibrium(result, endemic, { I_H: 0.4 });
  });

  it('come from one polynomial in a force of infection where two strains coexist', () => {
    const equations = spec(`S' = L - b1*S*I1/N - b*S*I2/N - m*S; T' = r1*E1 + r2*I1 - m*T - b2*T*I1/N - b*T*I2/N;
      E1' = b1*S*I1/N + b2*T*I1/N - (m + k1 + r1)*E1 - b*E1*I2/N; E2' = q*I1 - (m + k2)*E2 + b*(S + E1 + T)*I2/N;
      I1' = k1*E1 - (m + d1 + r2 + q)*I1; I2' = k2*E2 - (m + d2)*I2; N = S + T + E1 + E2 + I1 + I2`);
    const values = { L: 400, b1: 13, b2: 9, b: 0.03, m: 0.014, d1: 0.05, d2: 0.01, k1: 0.5, k2: 1, r1: 1, r2: 0.7, q: 0.05 };
    const { equilibria, incomplete, numeric } = analyze(`${equations}parameters: ${JSON.stringify(values)}`, { timeout: 120 });
    const both = equilibria.find(({ point }) => point.I1 !== '0' && point.I2 !== '0');
    expect(incomplete).toEqual([]);
    expect(both.roots).toHaveLength(1);
    expect(numeric.equilibria.find(({ point }) => point.I1 > 0).family).toBe(both.name);
  }, 120_000);
});

describe('invasion numbers', () => {
  const strains = (takeover) =>
    analyze(
      spec(`S' = L - b1*S*I1 - b2*S*I2 - m*S; I1' = b1*S*I1 - (g1 + m)*I1 - ${takeover};
        I2' = b2*S*I2 + ${takeover} - (g2 + m)*I2`),
    );
  const without = ({ equilibria }, absent, present) =>
    equilibria.find(({ point }) => point[absent] === '0' && point[present] !== '0');

  it('count superinfection as a gain of one strain and a loss of the other', () => {
    const result = strains('s*I1*I2');
    const [first, second] = [without(result, 'I2', 'I1'), without(result, 'I1', 'I2')];
    expect([result.incomplete, first.stable, second.stable]).toEqual([[], ['R_I2 < 1'], ['R_I1 < 1']]);
    expect(isSame('R_I2', '(b2*(g1 + m)/b1 + s*(L/(g1 + m) - m/b1))/(g2 + m)', { ...first.point, ...first.where })).toBe(true);
    expect(isSame('R_I1', 'b1*(g2 + m)/b2/(g1 + m + s*(L/(g2 + m) - m/b2))', { ...second.point, ...second.where })).toBe(true);
  });

  it('give way to a comparison of the strains under competitive exclusion', () => {
    expect(without(strains('0'), 'I2', 'I1').stable.join()).toMatch(/^(R1 > R2|R2 < R1)$/);
  });
});
