import type { Command } from 'commander';
import type { CheckFlags } from '../flags.js';
import { withModel, withOutput } from '../options.js';
import { seconds } from './analyze.js';

const collectIds = (text: string, earlier: readonly string[] = []): string[] => [
  ...earlier,
  ...text.split(',').map((id) => id.trim()),
];

export function checkCommand(program: Command): void {
  const command = withModel(
    program.command('check').description('find the mistakes in a hand derivation, and show the corrections'),
  );
  withOutput(command, ['text', 'latex', 'json'])
    .option('--jacobian <file>', "check this matrix instead of the spec's claims: plain rows, MATLAB or LaTeX")
    .option('--only <ids>', 'check only the claims with these ids, separated by commas', collectIds)
    .option('--strict', 'end with status 3 if a claim is left likely or undecided')
    .option('--no-z3', 'do not use z3-solver, even if it is installed')
    .option('--timeout <seconds>', 'give up on a claim after this long (default: 30)', seconds)
    .action(async (path: string, flags: CheckFlags) => (await import('../run/check.js')).runCheck(path, flags));
}
