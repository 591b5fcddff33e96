// A solver at rest takes long steps, and would pass over a short pulse without ever sampling it. So it is made to land
// on every time at which something that depends on time alone jumps, bends or peaks.
import { signatureOf } from '../compile/signature.js';
import { call, multiply, number } from '../expression/build.js';
import { differentiator } from '../expression/derivative.js';
import { FUNCTIONS } from '../expression/functions.js';
import { type Expression, childrenOf } from '../expression/tree.js';
import { type Model, rightHandSides } from '../model/model.js';
import { Routine } from '../numerics/program/javascript.js';
import { type Numbers, Program } from '../numerics/program/program.js';
import { MOVES, isStepFunction, motionIn, usedNodes } from './jumps.js';
import { firstTime } from './track.js';

const isWave = (node: Expression): boolean => node.kind === 'call' && ['sin', 'cos', 'tan'].includes(node.name);

/**
 * Step functions of time that change at the landmarks. Inner ones come first, so that up to the next change of those
 * before it, each changes in one direction only, and bisection cannot miss a change.
 */
export function markersOf(model: Model): Expression[] {
  const motion = motionIn(model);
  const timed = (node: Expression): boolean => motion(node) === MOVES.withTime;
  if (![...usedNodes(model)].some(timed)) return [];
  const slope = differentiator(model.time);
  const markers: Expression[] = [];
  const seen = [new Set<Expression>(), new Set<Expression>()];

  // A wave alone is no pulse, but under a power, an exponential or a threshold it is a train of them.
  function visit(node: Expression, sharpened: boolean): void {
    if (!(motion(node) & MOVES.withTime) || seen[Number(sharpened)].has(node)) return;
    seen[Number(sharpened)].add(node);
    const children = childrenOf(node);
    const divisor = node.kind === 'quotient' && timed(node.denominator) && node.denominator;
    const sharpens = !!divisor || node.kind === 'power' || (node.kind === 'call' && !isWave(node) && node.name !== 'ifelse');
    for (const child of children) visit(child, sharpened || sharpens);
    if (!timed(node)) return;
    if (isWave(node) && sharpened) markers.push(call('floor', multiply(number(2 / Math.PI), children[0])));
    if (!sharpens) return;
    const kink = node.kind === 'call' && FUNCTIONS[node.name].breaks?.(node.args);
    const argument = kink || divisor || (children.find(timed) as Expression);
    const rounds = node.kind === 'call' && ['floor', 'ceil', 'factorial'].includes(node.name);
    markers.push(call('sign', slope(argument)));
    if (!rounds) markers.push(call('sign', argument));
    if (isStepFunction(node)) markers.push(node);
  }
  for (const equation of rightHandSides(model)) visit(equation, false);
  return markers.filter(timed);
}

export class Landmarks {
  private readonly markers: Routine[] = [];
  private readonly out = new Float64Array(1);

  constructor(model: Model) {
    const markers = markersOf(model);
    if (markers.length === 0) return;
    const program = new Program({ ...signatureOf(model), definitions: [] });
    this.markers = [...new Set(markers.map(program.add))].map((position) => new Routine(program, [position]));
  }

  get any(): boolean {
    return this.markers.length > 0;
  }

  setParameters(values: Numbers): void {
    for (const marker of this.markers) marker.setParameters(values);
  }

  /** The first landmark after `time`, or `until`. */
  after(time: number, until: number): number {
    let horizon = until;
    for (const marker of this.markers) {
      const now = this.valueOf(marker, time);
      const changed = (later: number): boolean => !Object.is(this.valueOf(marker, later), now);
      // At the horizon itself, a sawtooth has already fallen back to where it began.
      const justBefore = horizon * (1 - Number.EPSILON);
      if (justBefore > time && changed(justBefore)) horizon = firstTime(time, justBefore, changed);
    }
    return horizon;
  }

  private valueOf(marker: Routine, time: number): number {
    marker.evaluate(this.out, this.out, time);
    // Adding zero makes one value of 0 and -0.
    return this.out[0] + 0;
  }
}
