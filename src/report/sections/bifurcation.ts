import { numberValue, symbol } from '../../expression/build.js';
import type {
  BifurcationEvent,
  Bifurcations,
  Branch,
  Cycle,
  SpecialPoint,
  StateValues,
} from '../../parameters/bifurcation/result.js';
import type { SpecialName } from '../../parameters/bifurcation/special.js';
import { type Block, type Formula, type Line, formula } from '../document.js';
import type { BifurcationDiagram } from '../figures/data.js';
import { DEGENERACIES, EVENT_TYPES, bornCycle, enteringBranch, whyUndetermined } from '../wording/bifurcation.js';
import { joined, listed, nameFormula } from '../wording/phrases.js';
import { capitalised } from '../wording/prose.js';
import { MOST_PANELS, csvHeader, decimal, levelBlocks } from './varied.js';

const EVENT_DIGITS = 9;
const BORDER_COLLISIONS = new Set<SpecialName>(['corner-fold', 'corner-change', 'switch']);
/** The special points that are no bifurcation in any sense. */
const HARMLESS = new Set<SpecialName>(['corner', 'edge', 'unbounded']);

const coordinates = (point: StateValues): Line =>
  joined(Object.entries(point).map(([state, value]) => formula(symbol(state), '=', decimal(value))));

const valueFormula = (parameter: string, value: number): Formula => formula(symbol(parameter), '=', decimal(value, EVENT_DIGITS));

function eventBlock(event: BifurcationEvent, parameter: string): Block {
  const rows: [string, Line][] = [['at', coordinates(event.point)]];
  const { formula: threshold } = event;
  if (threshold && !numberValue(threshold)?.isInteger) rows.push(['threshold', [formula(symbol(parameter), '=', threshold)]]);
  if (event.type === 'transcritical' && event.direction)
    rows.push(['direction', [`${event.direction}: ${enteringBranch(event.direction)}`]]);
  if (event.type === 'hopf') {
    rows.push([
      'frequency',
      [formula(decimal(event.frequency)), ', so the period is ', formula(decimal((2 * Math.PI) / event.frequency))],
    ]);
    const criticality =
      event.criticality === 'degenerate' ?
        `not determined: ${whyUndetermined(event)}`
      : `${event.criticality}: ${bornCycle(event)}`;
    rows.push(['criticality', [criticality]]);
    if (event.lyapunov !== null) rows.push(['Lyapunov coefficient', [formula(decimal(event.lyapunov))]]);
  }
  const [type, degeneracy] = [`${EVENT_TYPES[event.type]} bifurcation`, event.degeneracy && DEGENERACIES[event.degeneracy]];
  if (degeneracy) rows.splice(1, 0, ['type', [`a degenerate ${type}: ${degeneracy.meaning}`]]);
  const title = capitalised([`${degeneracy ? `${degeneracy.name} point` : type} at `, valueFormula(parameter, event.value)]);
  return { kind: 'facts', title, rows: rows.map(([label, line]) => ({ label, lines: [line] })) };
}

/** The stretches of a branch that keep their stability and their direction. */
function stretchesOf({ points, closed }: Branch): { from: number; to: number; stable: boolean | null }[] {
  const stretches: { from: number; to: number; stable: boolean | null }[] = [];
  points.slice(1).forEach(({ value: to, stable: own }, i) => {
    const [{ value: from, stable: before }, last] = [points[i], stretches.at(-1)];
    const stable = own ?? before;
    const turns = before === null && last !== undefined && (last.to - last.from) * (to - from) < 0;
    if (last && !turns && last.stable === stable) last.to = to;
    else if (Math.abs(to - from) > 1e-9 * Math.abs(to) || stable !== null) stretches.push({ from, to, stable });
  });
  if (closed && stretches.length > 2 && points[0].stable !== null) stretches[0].from = stretches.pop()!.from;
  return stretches;
}

function branchTable({ branches, parameter, states, from: start, to: end }: Bifurcations): Block {
  const shown = (value: number): Line => [formula(decimal(start === 0 && value <= 1e-9 * end ? 0 : value))];
  const rows = branches.flatMap((branch, b) => {
    const zeros = joined(branch.zero.map((state) => formula(symbol(state), '=', decimal(0))));
    const kind: Line = [
      ...(zeros.length > 0 ? zeros : [states.length > 1 ? 'no state is 0' : 'not 0']),
      ...(branch.closed ? [' (an isola)'] : []),
    ];
    return stretchesOf(branch).map(({ from, to, stable }, k): Line[] => [
      k === 0 ? [`${b + 1}`] : [],
      k === 0 ? kind : [],
      shown(Math.min(from, to)),
      shown(Math.max(from, to)),
      [
        {
          kind: 'styled',
          text:
            stable === null ? 'undecided'
            : stable ? 'stable'
            : 'unstable',
          tone:
            stable === null ? 'unsure'
            : stable ? 'good'
            : 'bad',
        },
      ],
    ]);
  });
  return {
    kind: 'table',
    header: [['branch'], ['equilibria'], ['from ', nameFormula(parameter)], ['to ', nameFormula(parameter)], ['stability']],
    rows,
  };
}

function cycleBlocks({ cycles, parameter }: Bifurcations): Block[] {
  if (cycles.length === 0) return [];
  const rows = cycles.map((family) => {
    const periods = family.map(({ period }) => period);
    return [family[0].value, family.at(-1)!.value, Math.min(...periods), Math.max(...periods)].map((value): Line => [
      formula(decimal(value, 4)),
    ]);
  });
  return [
    {
      kind: 'paragraph',
      text: ['Simulation finds stable cycles at the sampled values within these stretches. It may miss some.'],
    },
    {
      kind: 'table',
      header: [['from ', nameFormula(parameter)], ['to ', nameFormula(parameter)], ['shortest period'], ['longest period']],
      rows,
    },
  ];
}

function summary({ certified, reason, events, special, parameter, from, to }: Bifurcations): Line {
  const count =
    events.length === 0 ? 'no bifurcation'
    : events.length === 1 ? 'one bifurcation'
    : `${events.length} bifurcations`;
  const range: Line = [formula(decimal(from), '<=', symbol(parameter), '<=', decimal(to))];
  // "No bifurcation" alone would be false of a border collision, or of a point whose type is not known.
  const isApart = ({ name }: SpecialPoint): boolean =>
    !HARMLESS.has(name) && !events.some(({ degeneracy }) => degeneracy === name);
  const apart = special.some(isApart) ? ', apart from the points of note below' : '';
  if (certified)
    return ['For ', ...range, ` the equilibria have ${count}${apart}. Exact arithmetic proves that none is missing.`];
  return [
    'For ',
    ...range,
    ` a numerical search finds ${count} of equilibria${apart}. It may have missed some: the list is not certified, because ${reason}.`,
  ];
}

/** The events, the branches and the cycles, for a person. The caller adds any heading. */
export function bifurcationBlocks(result: Bifurcations): Block[] {
  const { parameter, events, special, branches, levels } = result;
  const paragraph = (text: Line): Block => ({ kind: 'paragraph', text });
  const isEvent = ({ name, value }: SpecialPoint): boolean =>
    events.some((event) => event.degeneracy === name && event.value === value);
  const others = special
    .filter((each) => !isEvent(each))
    .map(({ value, point, name, reason }): Line => {
      const where = name === 'unbounded' ? [] : [' and ', ...coordinates(point)];
      return ['At ', valueFormula(parameter, value), ...where, `, ${reason}.`];
    });
  return [
    paragraph(summary(result)),
    ...levelBlocks(levels),
    ...events.map((event) => eventBlock(event, parameter)),
    ...(others.length > 0 ? [paragraph(['Other points of note:']), { kind: 'list', items: others } as const] : []),
    branches.length > 0 ? branchTable(result) : paragraph(['No branch of isolated equilibria was found in the domain.']),
    ...cycleBlocks(result),
  ];
}

/** CSV, with a row for each point of each branch. */
export function* branchLines({ parameter, states, branches, events }: Bifurcations): Generator<string> {
  yield csvHeader([parameter, ...states], ['branch', 'stable', 'event']);
  for (const [b, { points }] of branches.entries()) {
    for (const { value, point, stable } of points) {
      const event = events.find((each) => each.value === value && states.every((state) => each.point[state] === point[state]));
      yield `${[value, ...states.map((state) => point[state]), b + 1, stable ?? '', event?.type ?? ''].join(',')}\n`;
    }
  }
}

function diagramOf(result: Bifurcations): BifurcationDiagram {
  const { parameter, from, to, logarithmic, branches, events, cycles, special } = result;
  const states = result.states.slice(0, MOST_PANELS);
  const listOf = (point: StateValues): number[] => states.map((state) => point[state]);
  const position = (value: number): number => (logarithmic ? Math.log(value) / Math.log(to / from) : value / (to - from));
  // The last stretch of a branch that runs off to infinity would flatten everything else.
  const poles = [...special.filter(({ name }) => name === 'unbounded').map(({ value }) => value), ...(from === 0 ? [0] : [])];
  const isClear = (value: number): boolean => poles.every((pole) => Math.abs(position(value) - position(pole)) > 0.04);
  const clear = [...branches.flatMap(({ points }) => points.filter(({ value }) => isClear(value))), ...events];
  const limits = states.map(
    (state) => 1.5 * clear.reduce((most, { point }) => Math.max(most, Math.abs(point[state])), 0) || Infinity,
  );
  const bounded = (point: StateValues): number[] => listOf(point).map((value, j) => (Math.abs(value) <= limits[j] ? value : NaN));
  const envelope = (family: readonly Cycle[]) => {
    const ends = family.map(({ value, least, greatest }) => ({
      value,
      least: listOf(least),
      greatest: listOf(greatest),
      stable: true,
    }));
    const birth = (cycle: Cycle, way: number) =>
      events
        .filter((event) => event.type === 'hopf' && event.criticality === 'supercritical')
        .filter(
          ({ value }) =>
            way * (position(value) - position(cycle.value)) > 0 && Math.abs(position(value) - position(cycle.value)) < 0.02,
        )
        .filter(({ point }) =>
          states.every(
            (state) => Math.abs(point[state] - cycle.least[state]) <= 2 * (cycle.greatest[state] - cycle.least[state]) + 1e-9,
          ),
        )
        .slice(0, 1)
        .map(({ value, point }) => ({ value, least: listOf(point), greatest: listOf(point), stable: true }));
    return [...birth(family[0], -1), ...ends, ...birth(family.at(-1)!, 1)];
  };
  return {
    parameter,
    states,
    range: [from, to],
    logarithmic,
    branches: branches.map(({ points }) => points.map(({ value, point, stable }) => ({ value, point: bounded(point), stable }))),
    events: [
      ...events.map(({ type, degeneracy, value, point }) => ({ type: degeneracy ?? type, value, point })),
      ...special.filter(({ name }) => BORDER_COLLISIONS.has(name)).map(({ value, point }) => ({ type: 'border', value, point })),
    ]
      .map((mark) => ({ ...mark, point: listOf(mark.point) }))
      .filter(
        (mark, k, all) =>
          !all
            .slice(0, k)
            .some((other) => other.type === mark.type && other.value === mark.value && `${other.point}` === `${mark.point}`),
      ),
    cycles: cycles.map(envelope),
  };
}

/** The bifurcation diagram as SVG, with a panel for each of the first four states. */
export const bifurcationFigure = async (result: Bifurcations): Promise<string> =>
  (await import('../figures/bifurcation.js')).drawBifurcationDiagram(diagramOf(result));

export const bifurcationCaption = ({ parameter, states, cycles }: Bifurcations): Line => [
  'The equilibrium values of ',
  ...listed(states.slice(0, MOST_PANELS).map(nameFormula)),
  ' against ',
  nameFormula(parameter),
  `: solid where stable, dashed where unstable${cycles.length > 0 ? ', with the extremes of the stable cycles' : ''}.`,
];
