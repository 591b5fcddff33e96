import { jacobianData } from '../../api/jacobian.js';
import { toPlain } from '../../expression/plain.js';
import type { Expression } from '../../expression/tree.js';
import type { Model } from '../../model/model.js';
import { crossCheckSection, jacobianSection } from '../../report/sections/jacobian.js';
import type { CrossCheck } from '../../stability/cross-check.js';
import { expander, jacobianOf } from '../../stability/jacobian.js';
import type { JacobianFlags } from '../flags.js';
import { loadModel } from '../input.js';
import { printResult } from '../print.js';

async function crossChecked(model: Model, matrix: readonly (readonly Expression[])[]): Promise<CrossCheck[]> {
  const [{ crossCheck }, { nodeHost }] = await Promise.all([import('../../stability/cross-check.js'), import('../host.js')]);
  const expand = expander(model);
  return crossCheck(
    nodeHost,
    model.states,
    model.equations.map(expand),
    matrix.map((row) => row.map(expand)),
  );
}

export async function runJacobian(path: string, flags: JacobianFlags): Promise<void> {
  const model = loadModel(path);
  const matrix = jacobianOf(model);
  const checks = flags.crossCheck ? await crossChecked(model, matrix) : undefined;
  const crossCheck = checks?.map((check) => ({
    ...check,
    different: check.different.map(({ entry, theirs, difference }) => ({
      entry,
      theirs: toPlain(theirs),
      difference: toPlain(difference),
    })),
  }));
  const document = () => ({
    title: model.title,
    blocks: [...jacobianSection(model, matrix), ...(checks ? crossCheckSection(checks) : [])],
  });
  await printResult({ json: () => ({ ...jacobianData(model, matrix), crossCheck }), document }, flags);
}
