// Which states are infected, as the flows between the equations show.
//
// A contact is a gain that is drawn from one state at a rate that needs another, the carrier. An infection is a cycle
// through a contact: the carrier makes new cases, which become carriers or shed them. A predator is such a cycle too, and
// with a conversion factor of 1 its equations can be those of a disease. So a cycle counts only with enough of the marks
// that a disease has and a predator lacks. Names decide where the equations cannot.
import { diagonalBlocks } from '../algebra/charpoly.js';
import { nodesOf } from '../expression/tree.js';
import { type Compartments, type FlowTerm, Flows, isClose, isEqual, isShareOf, netOf } from './flows.js';
import type { Model } from './model.js';

const SUSCEPTIBLE = /^[Ss](\d*|_\w+|[a-z]|usceptibles?)$|_[Ss]$/;
const INFECTIOUS = /^[Ii](\d*|_\w+|[a-z]|nfect\w+)$|_I$/;
/** A cycle needs this many marks of a disease. */
const MARKS_NEEDED = 2;

export type InfectionModel = Compartments & Pick<Model, 'infected' | 'newInfections'>;

/** States are given by their places. */
export interface Infection {
  readonly flows: Flows;
  /** Empty where the model has no disease. States that only feed these may be left out. */
  readonly infected: readonly number[];
  /** Those of them that a reader would rather see a formula in. */
  readonly infectious: readonly number[];
  readonly susceptible: readonly number[];
}

interface Contact {
  readonly gain: FlowTerm;
  /** Absent where the susceptibles have no equation, and stand as a remainder such as 1 - I. */
  readonly source?: number;
  readonly carriers: readonly number[];
}

/** Without those that only lessen a loss, as m*a*x does in -(1 - m)*a*x. */
function gainsIn(flows: Flows): FlowTerm[] {
  const isRebate = (gain: FlowTerm): boolean =>
    gain.remainder === undefined &&
    netOf(flows.alike(gain, gain.row)) < 0 &&
    flows.alike(gain, gain.row).some((loss) => isShareOf(gain, loss));
  return flows.rows.flat().filter((term) => term.isGain && term.drivers.length > 0 && !isRebate(term));
}

function contactsIn(flows: Flows): Contact[] {
  return gainsIn(flows).flatMap((gain): Contact[] => {
    const sources = gain.drivers.length > 1 ? flows.sourcesOf(gain) : [];
    if (sources.length === 0) return gain.remainder ? [{ gain, carriers: gain.drivers }] : [];
    return sources.map((source) => ({ gain, source, carriers: gain.drivers.filter((state) => state !== source) }));
  });
}

/** The gains that one state alone makes in another: progression, recovery, shedding, births. */
const passagesIn = (flows: Flows): FlowTerm[] =>
  gainsIn(flows).filter(({ drivers, row }) => drivers.length === 1 && drivers[0] !== row);

/** For each contact that lies on a cycle, the states of that cycle. */
function cyclesThrough(flows: Flows, contacts: readonly Contact[]): Map<Contact, number[]> {
  const feeds = flows.rows.map(() => flows.rows.map(() => false));
  for (const { row, drivers } of passagesIn(flows)) feeds[row][drivers[0]] = true;
  for (const { gain, carriers } of contacts) for (const carrier of carriers) feeds[gain.row][carrier] = true;
  const blocks = diagonalBlocks(feeds, (entry) => !entry);
  return new Map(
    contacts.flatMap((contact) => {
      const cycle = blocks.find((block) => block.includes(contact.gain.row)) ?? [];
      return contact.carriers.some((carrier) => cycle.includes(carrier)) ? [[contact, cycle] as const] : [];
    }),
  );
}

/** Whether the source loses as many as the others gain, where a predator would convert its prey. */
function isConserved(flows: Flows, gain: FlowTerm, source: number): boolean {
  const losses = flows.alike(gain, source);
  const gains = flows.rows.flatMap((_, row) => (gain.needs.includes(row) && row !== gain.row ? [] : flows.alike(gain, row)));
  return (
    isClose(netOf(gains), -netOf(losses)) ||
    gains.some((own) => own.isGain && losses.some((loss) => !loss.isGain && isEqual(own, loss)))
  );
}

function marksOfDisease(flows: Flows, { gain, source, carriers }: Contact, cycle: readonly number[]): number {
  const passages = passagesIn(flows).filter(({ drivers }) => cycle.includes(drivers[0]));
  if (source === undefined) {
    const others = gain.remainder?.isCount ? gain.remainder.states.filter((state) => state !== gain.row) : undefined;
    const isReturned = passages.some(({ row, remainder }) => row !== gain.row && remainder?.isCount);
    const staysInTotal = passages.some(({ row }) => others?.includes(row));
    return others && (staysInTotal || (isReturned && carriers[0] !== gain.row)) ? MARKS_NEEDED : 0;
  }
  // An enzyme is used up by the contact and given back one for one, so it cannot spread.
  const isTakenFrom = (term: FlowTerm, state: number): boolean =>
    flows.alike(term, state).some((loss) => !loss.isGain && isEqual(term, loss));
  const isBound = carriers.some((carrier) => isTakenFrom(gain, carrier));
  if (isBound && passages.every((term) => !cycle.includes(term.row) || isTakenFrom(term, term.drivers[0]))) return 0;
  const equation = flows.writtenOut(flows.model.equations[source]);
  const isRecruited = flows.hasInflow(source) || flows.rows[source].every(({ isGain }) => !isGain);
  const isOnePopulation = [...nodesOf([equation])].some(
    (node) => node.kind === 'sum' && flows.isTotalOf(node, [source, gain.row]),
  );
  const isSatiated = [...nodesOf([equation])].some(
    (node) =>
      node.kind === 'quotient' &&
      flows.statesIn(node.denominator).join() === `${source}` &&
      flows.termsIn(node, source).some((term) => flows.alike(term, gain.row).includes(gain)),
  );
  // What leaves the top of a food chain goes back to its bottom, and not to the prey.
  const isConsumer = flows.rows[source].some(
    (term) => term.isGain && term.needs.includes(source) && flows.sourcesOf(term).length > 0,
  );
  const movesOn = passages.some(({ row }) => !isConsumer || row === source);
  const marks = [isConserved(flows, gain, source), isRecruited, movesOn, isOnePopulation];
  return marks.filter(Boolean).length - Number(isSatiated);
}

/** Those called I..., beside susceptibles called S..., or T... with a virus V.... */
function infectiousByName(states: readonly string[]): number[] {
  const called = (pattern: RegExp): number[] => [...states.keys()].filter((state) => pattern.test(states[state]));
  const isEpidemic = called(SUSCEPTIBLE).length > 0 || (called(/^T/).length > 0 && called(/^V/).length > 0);
  return isEpidemic ? called(INFECTIOUS) : [];
}

/** The contacts that bring a disease into the healthy, each with its cycle. */
function contagions(flows: Flows, model: InfectionModel, named: readonly number[]): Map<Contact, number[]> {
  const contacts = contactsIn(flows);
  const isVouched = ({ gain, source }: Contact, cycle: readonly number[]): boolean =>
    model.newInfections?.has(model.states[gain.row]) === true ||
    cycle.some((state) => named.includes(state)) ||
    (cycle.some((state) => INFECTIOUS.test(model.states[state])) &&
      (source === undefined ? gain.remainder?.isCount === true : isConserved(flows, gain, source)));
  const cycles = [...cyclesThrough(flows, contacts)].filter(([{ source }, cycle]) => !cycle.includes(source ?? -1));
  const vouched = cycles.filter(([contact, cycle]) => isVouched(contact, cycle));
  const hosts = vouched.map(([{ source }]) => source);
  const marked = cycles.filter(
    ([contact, cycle]) =>
      !model.infected &&
      !cycle.some((state) => hosts.includes(state) || flows.hasInflow(state)) &&
      marksOfDisease(flows, contact, cycle) >= MARKS_NEEDED,
  );
  // What feeds on the infected, as immune cells and predators do, is no infection.
  const candidates = [...vouched, ...marked];
  const ill = candidates.flatMap(([, cycle]) => cycle);
  const kept = new Set(candidates.flatMap(([{ source }, cycle]) => (ill.includes(source ?? -1) ? [] : cycle)));
  return new Map(cycles.filter(([{ gain, source }]) => kept.has(gain.row) && !kept.has(source ?? -1)));
}

function findInfection(model: InfectionModel): Infection {
  const flows = new Flows(model);
  const among = (test: (state: number) => boolean): number[] => [...model.states.keys()].filter(test);
  const declared = model.infected && among((state) => model.infected?.includes(model.states[state]) === true);
  const named = declared ?? infectiousByName(model.states);
  const found = [...contagions(flows, model, named)];
  const susceptible = among((state) => found.some(([{ source }]) => source === state));
  const chosen = among((state) => model.newInfections?.has(model.states[state]) === true);
  const infected =
    declared ??
    among(
      (state) =>
        found.some(([, cycle]) => cycle.includes(state)) ||
        (found.length === 0 && chosen.includes(state) && !flows.hasInflow(state)) ||
        (named.includes(state) && !susceptible.includes(state) && !flows.hasInflow(state)),
    );
  const familiar = infected.filter((state) => named.includes(state));
  const carriers = infected.filter((state) => found.some(([contact]) => contact.carriers.includes(state)));
  return { flows, infected, infectious: familiar.length > 0 ? familiar : carriers, susceptible };
}

const known = new WeakMap<InfectionModel, Infection>();

export function infectionOf(model: InfectionModel): Infection {
  if (!known.has(model)) known.set(model, findInfection(model));
  return known.get(model)!;
}
