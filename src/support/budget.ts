import { LimitError } from './errors.js';
import { remembered } from './remembered.js';

const WORK_BETWEEN_CLOCK_READINGS = 20_000;

/**
 * A limit on a computation. Work is counted in units of about one product of two terms, so a result does not
 * depend on the machine's speed; the deadline is only the last resort behind `--timeout`.
 */
export class Budget {
  private spent = 0;
  private nextReading = 0;
  private results: Map<string, unknown> | undefined;

  constructor(
    readonly allowance = Infinity,
    private readonly deadline = Infinity,
    private readonly parent?: Budget,
  ) {}

  static seconds(seconds: number, work = Infinity): Budget {
    return new Budget(work, Date.now() + 1000 * seconds);
  }

  /** A smaller allowance for one step, which also counts against this one. */
  part(work: number, seconds = Infinity): Budget {
    return new Budget(work, Math.min(this.deadline, Date.now() + 1000 * seconds), this);
  }

  /** Work that one step of a computation has done is not done, or charged, again. The key must name the kind of result too. */
  once<T>(key: string, work: () => T): T {
    return this.parent ? this.parent.once(key, work) : (remembered((this.results ??= new Map()), key, work) as T);
  }

  get secondsLeft(): number {
    return Math.max(0, (this.deadline - Date.now()) / 1000);
  }

  spend(work: number): void {
    // Work that is refused is never done, so the parent is not charged for it.
    if (this.spent + work > this.allowance) throw new LimitError('the limit on work was reached');
    this.parent?.spend(work);
    this.spent += work;
    if (this.spent < this.nextReading) return;
    if (Date.now() > this.deadline) throw new LimitError('the time limit was reached', 'Allow more with --timeout.');
    this.nextReading = this.spent + WORK_BETWEEN_CLOCK_READINGS;
  }
}

/** The result of `step`, or undefined where it ran into a limit. */
export function unlessLimited<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}
