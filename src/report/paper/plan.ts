// Reads the sweeps and bifurcation diagrams that a report is to hold: the spec's `report` key, and --vary.
import type { Model, SpecNode } from '../../model/model.js';
import { type SettingOptions, resolveSetting } from '../../model/setting.js';
import { asText, entriesOf, fieldsOf, itemsOf } from '../../model/spec-node.js';
import { readAxis, readSpan } from '../../parameters/sweep/axes.js';
import { InputError, type Place } from '../../support/errors.js';

const KEYS = ['bifurcate', 'sweep', 'simulate', 'scenario', 'set', 'initial', 'until', 'title', 'note'] as const;
const EXAMPLE = 'Write "- bifurcate: K=0.5:6" or "- sweep: K=1:5:21".';

export interface Study extends SettingOptions {
  readonly kind: 'bifurcate' | 'sweep';
  readonly vary: readonly string[];
  readonly simulate?: boolean;
  readonly title?: string;
  readonly note?: string;
  readonly place?: Place;
}

/** Does the work, and gives this place to any error in the input that has none in the spec. */
export function located<T>(place: Place | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!place || !(error instanceof InputError)) throw error;
    throw new InputError(error.message, { place, cure: error.cure });
  }
}

function truthOf(node: SpecNode): boolean {
  const text = asText(node, '`simulate`').text.trim();
  if (/^(?:true|yes|false|no)$/i.test(text)) return /^[ty]/i.test(text);
  throw new InputError('`simulate` must be true or false', { place: node.place });
}

function readStudy(model: Model, node: SpecNode, shared: SettingOptions): Study {
  if (node.kind !== 'map')
    throw new InputError('an entry of `report` must name a sweep or a diagram', { place: node.place, cure: EXAMPLE });
  const fields = fieldsOf(node, KEYS, 'an entry of `report`');
  const varied = fields.bifurcate ?? fields.sweep;
  if (!varied || (fields.bifurcate && fields.sweep)) {
    throw new InputError('an entry of `report` needs exactly one of `bifurcate` and `sweep`', {
      place: node.place,
      cure: EXAMPLE,
    });
  }
  const kind = fields.bifurcate ? 'bifurcate' : 'sweep';
  if (varied.kind === 'map')
    throw new InputError(`\`${kind}\` takes NAME=FROM:TO, with no space after a colon`, { place: varied.place, cure: EXAMPLE });
  const ranges = itemsOf(varied, `\`${kind}\``).map((item) => asText(item, `a range under \`${kind}\``));
  if (ranges.length === 0) throw new InputError(`\`${kind}\` has nothing to vary`, { place: varied.place, cure: EXAMPLE });
  if (kind === 'bifurcate' && ranges.length > 1) {
    throw new InputError('a bifurcation diagram varies one parameter', {
      place: ranges[1].place,
      cure: 'Give each its own entry, or use `sweep` for a map.',
    });
  }
  if (kind === 'bifurcate' && fields.simulate)
    throw new InputError('`simulate` belongs to `sweep` only', { place: fields.simulate.place, cure: 'Remove it.' });
  for (const { text, place } of ranges) located(place, () => (kind === 'sweep' ? readAxis : readSpan)(model, text));

  const text = (key: (typeof KEYS)[number]): string | undefined =>
    (fields[key] && asText(fields[key], `\`${key}\``).text.trim()) || undefined;
  const values = (key: 'set' | 'initial'): Map<string, number | string> => {
    const own = (fields[key] ? entriesOf(fields[key], `\`${key}\``) : []).map(({ key: name, value, place }) => {
      const pair = [name, asText(value, `the value of ${name}`).text] as const;
      located(place, () => resolveSetting(model, { [key]: new Map([pair]) }));
      return pair;
    });
    const given = shared[key] ?? {};
    return new Map([...(given instanceof Map ? given : Object.entries(given)), ...own]);
  };
  for (const key of ['scenario', 'until'] as const)
    located(fields[key]?.place, () => resolveSetting(model, { [key]: text(key) }));
  return {
    kind,
    vary: ranges.map((range) => range.text),
    simulate: fields.simulate && truthOf(fields.simulate),
    scenario: text('scenario') ?? shared.scenario,
    set: values('set'),
    initial: values('initial'),
    until: text('until') ?? shared.until,
    title: text('title'),
    note: text('note'),
    place: node.place,
  };
}

/** Each NAME=FROM:TO is a bifurcation diagram. All other ranges together are the axes of one sweep. */
function askedFor(vary: readonly string[], { scenario, set, initial, until }: SettingOptions): Study[] {
  const isSpan = (text: string): boolean => text.replace(/:\s*log\s*$/i, '').split(':').length === 2;
  const [setting, axes] = [{ scenario, set, initial, until }, vary.filter((text) => !isSpan(text))];
  return [
    ...vary.filter(isSpan).map((text): Study => ({ ...setting, kind: 'bifurcate', vary: [text] })),
    ...(axes.length > 0 ? [{ ...setting, kind: 'sweep', vary: axes } as const] : []),
  ];
}

/** An entry's own values come before those in `options`. */
export function studiesOf(model: Model, options: SettingOptions & { readonly vary?: string | readonly string[] }): Study[] {
  const { report } = model;
  const entries =
    !report ? []
    : report.kind === 'map' ? [report]
    : itemsOf(report, '`report`');
  return [...entries.map((node) => readStudy(model, node, options)), ...askedFor([options.vary ?? []].flat(), options)];
}
