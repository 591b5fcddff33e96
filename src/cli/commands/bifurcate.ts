import { type Command, InvalidArgumentError } from 'commander';
import type { BifurcateFlags } from '../flags.js';
import { withModel, withOutput, withSetting } from '../options.js';
import { withTimeout } from './analyze.js';

function once(text: string, earlier?: string): string {
  if (earlier !== undefined) throw new InvalidArgumentError('Only one parameter can vary here. For a map over two, use `sweep`.');
  return text;
}

export function bifurcateCommand(program: Command): void {
  const command = program
    .command('bifurcate')
    .description('follow the equilibria over a range of one parameter, and locate their bifurcations');
  withModel(command).requiredOption(
    '--vary <name=from:to>',
    'the parameter and its range; add :log for a logarithmic axis',
    once,
  );
  withTimeout(withOutput(withSetting(command), ['text', 'latex', 'json', 'csv']))
    .option('--no-cycles', 'do not look for stable cycles')
    .option('--plot <file>', 'also draw the bifurcation diagram, as .svg or .png')
    .action(async (path: string, flags: BifurcateFlags) => (await import('../run/bifurcate.js')).runBifurcate(path, flags));
}
