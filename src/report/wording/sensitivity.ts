import type { Analysis } from '../../analysis/analyze.js';
import { type Sensitivities, type Sensitivity, ranked, sensitivitiesOf } from '../../analysis/sensitivity.js';
import { symbol } from '../../expression/build.js';
import { sizeOf } from '../../expression/tree.js';
import { type Block, type Formula, type FormulaPart, type Line, formula } from '../document.js';
import { decimal } from '../sections/varied.js';
import { joined, nameFormula } from './phrases.js';
import { namesOf, plural, prose, runOn, say, section, see, series } from './prose.js';

const DIGITS = 4;
/** A longer formula says no more than the definition of the index does. */
const LONGEST_SHOWN = 120;

function indexName({ model }: Analysis, parameter: string): FormulaPart {
  const isTaken = [...model.states, ...model.parameters, ...model.definitions.map(({ name }) => name)].includes('Upsilon');
  return { kind: 'applied', name: isTaken ? 'Upsilon_hat' : 'Upsilon', args: [symbol(parameter)] };
}

const meaning = (name: string): Line => say`the relative change of ${nameFormula(name)} per relative change of a parameter`;

const heldFixed = ({ fixed }: Sensitivities): Line => (fixed.length > 0 ? say`, with ${namesOf(fixed)} held fixed` : []);

function formulasOf(analysis: Analysis, { indices }: Sensitivity): { rows: Formula[]; omitted: Line } {
  const all = indices.map(({ parameter, formula: write }) => ({ parameter, form: write() }));
  const long = all.filter(({ form }) => sizeOf(form) > LONGEST_SHOWN);
  return {
    rows: all
      .filter((each) => !long.includes(each))
      .map(({ parameter, form }) => formula(indexName(analysis, parameter), '=', form)),
    omitted:
      long.length > 0 ?
        say`The ${plural(long, 'formula')} for ${namesOf(long.map(({ parameter }) => parameter))} ${plural(long, 'is', 'are')} too long to show.`
      : [],
  };
}

/** The values where there are any, and else the formulas. */
export function sensitivityBlocks(analysis: Analysis): Block[] {
  const found = sensitivitiesOf(analysis);
  if (!found) return [];
  const rows = found.parts.map((part) => {
    const values = ranked(part).map(({ parameter, value }) =>
      formula(indexName(analysis, parameter), '=', decimal(value, DIGITS)),
    );
    if (values.length > 0) return { label: `${part.name}, given values`, lines: [joined(values)] };
    const { rows: formulas, omitted } = formulasOf(analysis, part);
    return { label: `of ${part.name}`, lines: [...formulas.map((each) => [each]), ...(omitted.length > 0 ? [omitted] : [])] };
  });
  return [{ kind: 'facts', title: say`Sensitivity indices: ${meaning(found.whole.name)}${heldFixed(found)}`, rows }];
}

function valueTable({ model, setting }: Analysis, { whole, parts }: Sensitivities): Block {
  const rows = model.parameters
    .filter((name) => whole.indices.some(({ parameter }) => parameter === name))
    .map((name): Line[] => [
      [nameFormula(name)],
      [formula(decimal(setting.parameters.get(name)?.number ?? NaN))],
      ...parts.map(({ indices }): Line => {
        const { value } = indices.find(({ parameter }) => parameter === name) ?? { value: 0 };
        return value === undefined ? ['none'] : [formula(decimal(value, DIGITS))];
      }),
    ]);
  const header = [['Parameter'], ['Value'], ...parts.map(({ name }) => say`Index of ${nameFormula(name)}`)];
  const caption = say`The sensitivity indices of ${namesOf(parts.map(({ name }) => name))} at the baseline.`;
  return { kind: 'table', name: 'sensitivity', caption, header, rows };
}

/** `chart` draws the indices that have values. */
export function sensitivitySection(analysis: Analysis, chart: (indices: Sensitivity) => Block): Block[] {
  const found = sensitivitiesOf(analysis);
  if (!found) return [];
  const { whole, parts } = found;
  const [values, hasTable] = [ranked(whole), parts.some((part) => ranked(part).length > 0)];
  const introduction = prose(
    say`The normalised sensitivity index ${formula(indexName(analysis, whole.indices[0].parameter))} is
    ${meaning(whole.name)}, here ${nameFormula(whole.indices[0].parameter)}${heldFixed(found)}: it is the partial derivative,
    times the parameter, divided by ${nameFormula(whole.name)}.`,
    parts.length > 1 &&
      say`Where one of ${namesOf(parts.map(({ name }) => name))} exceeds the rest, ${nameFormula(whole.name)} has its indices.`,
  );
  const formulas = parts.flatMap((part): Block[] => {
    const { rows, omitted } = formulasOf(analysis, part);
    const shown: Block[] = [...prose(say`The indices of ${nameFormula(part.name)} are`), { kind: 'formulas', rows, mark: '.' }];
    return [...(rows.length > 0 ? shown : []), ...prose(omitted.length > 0 && omitted)];
  });
  const strongest = (sign: number, verb: string): Line[] => {
    const own = values.filter(({ value }) => value * sign > 0);
    const names = own.filter(({ value }) => value.toPrecision(DIGITS) === own[0].value.toPrecision(DIGITS));
    return own.length > 0 ? [say`${verb} most with ${namesOf(names.map(({ parameter }) => parameter))}`] : [];
  };
  const effects = [...strongest(1, 'rises'), ...strongest(-1, 'falls')];
  return section('Sensitivity of the reproduction number', [
    ...runOn([
      ...introduction,
      ...formulas,
      ...prose(
        hasTable && say`${see('sensitivity')} gives their values at the baseline.`,
        effects.length > 0 && say`There ${nameFormula(whole.name)} ${series(effects, 'and it')} (${see('sensitivity-chart')}).`,
      ),
    ]),
    ...(hasTable ? [valueTable(analysis, found)] : []),
    ...(effects.length > 0 ? [chart(whole)] : []),
  ]);
}
