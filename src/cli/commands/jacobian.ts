import type { Command } from 'commander';
import type { JacobianFlags } from '../flags.js';
import { withModel, withOutput } from '../options.js';

export function jacobianCommand(program: Command): void {
  const command = withModel(program.command('jacobian').description('differentiate the equations'));
  withOutput(command, ['text', 'latex', 'json'])
    .option('--cross-check', 'have mathjs and algebrite differentiate too, and compare')
    .action(async (path: string, flags: JacobianFlags) => (await import('../run/jacobian.js')).runJacobian(path, flags));
}
