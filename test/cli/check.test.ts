import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { hurwitz, spec } from '../corpus.js';

const folder = mkdtempSync(join(tmpdir(), 'hurwitz-'));
afterAll(() => rmSync(folder, { recursive: true }));

const withClaims = (...claims) => `equations: x' = r*x*(1 - x/K)\nclaims:\n${claims.map((claim) => `  - {${claim}}\n`).join('')}`;
const [RIGHT, WRONG, MALFORMED] = ['id: right, equilibrium: {x: K}', 'id: wrong, equilibrium: {x: r}', 'id: odd, tipe: stable'];

test('the report has a line for each claim, the details of a failure and a count, without colour', () => {
  const { status, stdout } = hurwitz(['check', '-'], withClaims(RIGHT, WRONG));
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^ +holds +right .*\n +fails +wrong .*\n\nfails wrong: [^]*correct +K\n[^]*\n2 claims: 1 holds, 1 fails\.\n$/,
  );
  expect(stdout).not.toContain('\u001b');
  expect(hurwitz(['check', '-', '--only', 'right'], withClaims(RIGHT, WRONG)).status).toBe(0);
});

test('a malformed claim is reported at its line, and hides no other verdict', () => {
  const { status, stdout, stderr } = hurwitz(['check', '-', '--format', 'json'], withClaims(MALFORMED, RIGHT));
  expect(status).toBe(2);
  expect(stderr).toMatch(/line 3.*unknown key "tipe"[^]*Did you mean type\?/);
  expect(JSON.parse(stdout).claims).toMatchObject([
    { id: 'odd', verdict: 'undecided', error: { line: 3 } },
    { id: 'right', verdict: 'holds' },
  ]);
});

test('--jacobian takes a matrix from a file', () => {
  const path = join(folder, 'matrix.tex');
  writeFileSync(path, String.raw`\begin{pmatrix} r - \frac{r x}{K} \end{pmatrix}`);
  const { status, stdout } = hurwitz(['check', '-', '--jacobian', path, '--format', 'latex'], "x' = r*x*(1 - x/K)");
  expect(status).toBe(1);
  expect(stdout).toMatch(/J_\{11\}.* is wrong/);
});

test('a model without claims is bad usage', () => {
  expect(hurwitz(['check', '-'], "x' = -x")).toMatchObject({ status: 2, stderr: expect.stringContaining('--jacobian') });
});

test('--strict refuses what is only likely, and the process ends after z3 has run', () => {
  const schur =
    "equations: x' = -(a*(a - b)*(a - 1) + b*(b - a)*(b - 1) + (1 - a)*(1 - b) + 0.001)*x\nclaims: [{id: it, at: {x: 0}, type: stable}]";
  expect([['--no-z3'], ['--no-z3', '--strict'], []].map((flags) => hurwitz(['check', '-', ...flags], schur).status)).toEqual([
    0, 3, 0,
  ]);
});

test('a table is found beside its spec, and the same input gives the same output', () => {
  const run = () => hurwitz(['check', spec('fear-cooperation').path, '--only', 'c1-2-table,e2-stable-trace']).stdout;
  expect(run()).toMatch(/fails +e2-stable-trace[^]*holds +c1-2-table/);
  expect(run()).toBe(run());
});
