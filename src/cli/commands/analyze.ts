import { type Command, InvalidArgumentError } from 'commander';
import type { AnalyzeFlags } from '../flags.js';
import { withModel, withOutput, withSetting } from '../options.js';

export function seconds(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('Give a positive number of seconds.');
  return Number(text);
}

export const withTimeout = (command: Command): Command =>
  command.option('--timeout <seconds>', 'stop working after this long, and print what is done (default: 25)', seconds);

export const withParameter = (command: Command): Command =>
  command.option('--parameter <name>', 'state the bifurcations in this parameter');

export function analyzeCommand(program: Command): void {
  const command = program
    .command('analyze')
    .alias('analyse')
    .description('find all equilibria, when they exist and when they are stable');
  withTimeout(withOutput(withParameter(withSetting(withModel(command))), ['text', 'latex', 'json']))
    .option('--plot <file>', 'also draw the phase portrait, as .svg or .png')
    .option('--until <time>', "the end time of the trajectory in that figure, instead of the spec's")
    .action(async (path: string, flags: AnalyzeFlags) => (await import('../run/analyze.js')).runAnalyze(path, flags));
}
