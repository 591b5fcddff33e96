// Which terms of the infected states' equations are new infections. A gain that an infected state drives is new if
//   - it is a contact: it needs an uninfected state, or a remainder such as 1 - I, or
//   - it is a birth: it closes a cycle of infected states without a contact, and leads to where infections begin.
// It is never new if it is what the driving state loses, or a share of that. Shedding is neither contact nor birth.
import { numberValue } from '../../expression/build.js';
import { termsOf } from '../../expression/compact.js';
import { additiveTerms } from '../../expression/terms.js';
import type { Expression } from '../../expression/tree.js';
import { type FlowTerm, type Flows, isEqual, isShareOf, multipliedOut } from '../../model/flows.js';
import { NON_NEGATIVE, NON_POSITIVE, type Signs, within } from '../../prove/signs/signs.js';

/** Tells the kinds of gain apart, given the infected states. */
class Gains {
  private readonly uninfected: readonly number[];

  constructor(
    private readonly flows: Flows,
    private readonly infected: readonly number[],
  ) {
    this.uninfected = [...flows.rows.keys()].filter((state) => !infected.includes(state));
  }

  /** The gains among these terms that count while infection is rare. */
  among(terms: readonly FlowTerm[]): FlowTerm[] {
    return terms.filter(
      (term) =>
        term.isGain && this.carriersOf(term).length > 0 && term.needs.filter((state) => this.infected.includes(state)).length < 2,
    );
  }

  isContact(gain: FlowTerm): boolean {
    const isHealthy = (state: number): boolean => this.uninfected.includes(state);
    if (this.flows.sourcesOf(gain).some(isHealthy)) return true;
    return (gain.needs.some(isHealthy) || gain.remainder !== undefined) && !this.isTransfer(gain);
  }

  isBirth(gain: FlowTerm): boolean {
    if (this.isContact(gain) || this.isTransfer(gain)) return false;
    if (this.carriersOf(gain).includes(gain.row)) return true;
    const all = this.among(this.infected.flatMap((row) => this.flows.rows[row]));
    const [reached, passages] = [new Set([gain.row]), all.filter((term) => !this.isContact(term))];
    for (const state of reached) for (const { row, drivers } of passages) if (drivers.includes(state)) reached.add(row);
    return (
      this.carriersOf(gain).some((state) => reached.has(state)) &&
      all.some((term) => term.row === gain.row && this.isContact(term))
    );
  }

  private carriersOf({ drivers }: FlowTerm): number[] {
    return drivers.filter((state) => this.infected.includes(state));
  }

  private isTransfer(gain: FlowTerm): boolean {
    const isShare = (loss: FlowTerm): boolean => isShareOf(gain, loss) && !this.isDeath(loss);
    return this.carriersOf(gain).some((carrier) =>
      this.flows
        .alike(gain, carrier)
        .some((loss) => !loss.isGain && ((carrier !== gain.row && isEqual(gain, loss)) || isShare(loss))),
    );
  }

  /** A rate at which the uninfected vanish too. Births are often written with it, and no one moves on by it. */
  private isDeath({ parameters }: FlowTerm): boolean {
    const { flows, uninfected } = this;
    const isPassedOn = (loss: FlowTerm): boolean =>
      uninfected.some((row) => row !== loss.row && flows.alike(loss, row).some((term) => term.isGain && isEqual(term, loss)));
    return uninfected
      .flatMap((row) => flows.rows[row])
      .some(
        (loss) =>
          !loss.isGain &&
          loss.needs.join() === `${loss.row}` &&
          loss.parameters.join() === parameters.join() &&
          !isPassedOn(loss),
      );
  }
}

/**
 * Per infected state, its new infections as the author wrote them. A term is taken apart only where it mixes them with
 * others. `slopeSigns` gives the signs of a term's derivatives by the infected states, at the disease-free state.
 */
export function newInfectionsOf(
  flows: Flows,
  infected: readonly number[],
  slopeSigns: (term: Expression) => Signs | undefined,
): Expression[][] {
  const gains = new Gains(flows, infected);
  const hasStates = (bracket: Expression): boolean => flows.statesIn(flows.writtenOut(bracket)).length > 0;
  // 1 - p is one number, where b - d is two rates.
  const isOfRates = (bracket: Expression): boolean => termsOf(bracket).every((term) => !numberValue(term));
  const newIn = (term: Expression, row: number): Expression[] => {
    const all = gains.among(flows.termsIn(term, row));
    const [contacts, births] = [all.filter((gain) => gains.isContact(gain)), all.filter((gain) => gains.isBirth(gain))];
    const signs = contacts.length + births.length > 0 ? slopeSigns(term) : undefined;
    if (signs === undefined || within(signs, NON_POSITIVE)) return [];
    const isPure = contacts.length + births.length === all.length;
    if (isPure && (within(signs, NON_NEGATIVE) || all.every(({ remainder }) => remainder?.isCount))) return [term];
    const varying = flows.withVaryingDefinitions(term);
    const pieces = [
      multipliedOut(varying, hasStates),
      isPure && births.length === 0 ? [] : multipliedOut(varying, isOfRates),
    ].find((list) => list.length > 1);
    if (!pieces) return term.kind === 'negation' ? [] : [term];
    const kept = pieces.flatMap((piece) => newIn(piece, row));
    return kept.length === pieces.length && kept.every((piece, k) => piece === pieces[k]) ? [term] : kept;
  };
  return infected.map((row) => additiveTerms(flows.model.equations[row], () => false).flatMap((term) => newIn(term, row)));
}
