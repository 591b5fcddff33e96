import { ZERO } from '../../expression/build.js';
import { toPlain } from '../../expression/plain.js';
import type { Definition } from '../../expression/tree.js';
import type { Model } from '../../model/model.js';
import type { Scaling } from '../../parameters/scaling/scale.js';
import { type Block, type Line, formula } from '../document.js';
import { definitionFormula } from '../wording/phrases.js';
import { equationsBlock } from './jacobian.js';

const counted = (count: number): string => `${count} parameter${count === 1 ? '' : 's'}`;

/** `values` are those of the new parameters, where known. */
export function scaleSection(model: Model, scaling: Scaling, values: Readonly<Record<string, number>>): Block[] {
  const { oldStates, oldTime, parameters, states, time, equations, divisors, checked } = scaling;
  const isChanged = ({ name, value }: Definition): boolean => toPlain(value) !== name;
  const head: Block[] = [
    { kind: 'heading', level: 1, text: ['Model'] },
    equationsBlock(model),
    { kind: 'heading', level: 1, text: ['Dimensionless form'] },
  ];
  const variables = [...oldStates, oldTime].filter(isChanged);
  if (variables.length === 0 && parameters.length >= model.parameters.length) {
    return [...head, { kind: 'paragraph', text: ['No scaling of the states and of time removes a parameter.'] }];
  }
  const valued = (definition: Definition): Line => [
    formula(
      ...definitionFormula(definition).parts,
      ...(Object.hasOwn(values, definition.name) ? (['≈', { kind: 'decimal', re: values[definition.name] }] as const) : []),
    ),
  ];
  const rows = [
    { label: 'variables', lines: variables.map((definition) => [definitionFormula(definition)]) },
    { label: 'parameters', lines: parameters.filter(isChanged).map(valued) },
    { label: 'provided that', lines: divisors.map((divisor) => [formula(divisor, '!=', ZERO)]) },
  ];
  const check = checked === 'exactly' ? 'gives the model exactly' : 'gives the model at all sample points';
  return [
    ...head,
    { kind: 'formulas', rows: states.map((state, i) => formula({ kind: 'rate', state, time }, '=', equations[i])) },
    { kind: 'facts', rows: rows.filter(({ lines }) => lines.length > 0) },
    {
      kind: 'paragraph',
      text: [`This leaves ${counted(parameters.length)} of ${model.parameters.length}. Substituting back ${check}.`],
    },
  ];
}
