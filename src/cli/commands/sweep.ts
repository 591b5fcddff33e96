import { type Command, InvalidArgumentError } from 'commander';
import type { SweepFlags } from '../flags.js';
import { withModel, withOutput, withSetting } from '../options.js';
import { withSolver } from '../solver-options.js';

const MOST_THREADS = 1024;

function threadCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text) || Number(text) > MOST_THREADS)
    throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_THREADS}.`);
  return Number(text);
}

function share(text: string): number {
  if (!(Number(text) > 0 && Number(text) <= 1)) throw new InvalidArgumentError('Give a share above 0 and up to 1, such as 0.5.');
  return Number(text);
}

export function sweepCommand(program: Command): void {
  const command = program.command('sweep').description('list the equilibria, or simulate, at each point of a grid of values');
  withModel(command)
    .requiredOption(
      '--vary <name=from:to:count>',
      "a parameter or a state's initial value; also FROM:TO:COUNT:log or A,B,C (may be repeated)",
      (text: string, earlier: string[] = []) => [...earlier, text],
    )
    .option('--simulate', 'solve from the initial values at each point, and print how each run ends')
    .option('--tail <share>', 'the last part of a run, over which the extremes are taken (default: 0.25)', share);
  withOutput(withSolver(withSetting(command)), ['csv', 'json', 'text', 'latex'])
    .option('--threads <n>', 'how many threads to use (default: one for each core)', threadCount)
    .option('--shard <k/n>', 'do only part K of N of the grid, counting from 1')
    .option('--plot <file>', 'also draw the states against one name, or the map over two, as .svg or .png')
    .action(async (path: string, flags: SweepFlags) => (await import('../run/sweep.js')).runSweep(path, flags));
}
