// Each formula is held against the model's own equations.
import { describe, expect, it } from 'vitest';
import { evaluate } from '../../src/expression/evaluate.js';
import { analyze } from '../../src/index.js';
import { writtenOut } from './formulas.js';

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
});
