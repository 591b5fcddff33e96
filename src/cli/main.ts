import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { analyzeCommand } from './commands/analyze.js';
import { bifurcateCommand } from './commands/bifurcate.js';
import { checkCommand } from './commands/check.js';
import { generateCommand } from './commands/generate.js';
import { jacobianCommand } from './commands/jacobian.js';
import { reportCommand } from './commands/report.js';
import { routhCommand } from './commands/routh.js';
import { scaleCommand } from './commands/scale.js';
import { simulateCommand } from './commands/simulate.js';
import { sweepCommand } from './commands/sweep.js';
import { reportFailure } from './failure.js';

// Each file in commands/ declares its flags, and loads its work only when it is run.
const COMMANDS: ((program: Command) => void)[] = [
  analyzeCommand,
  checkCommand,
  bifurcateCommand,
  jacobianCommand,
  routhCommand,
  simulateCommand,
  scaleCommand,
  sweepCommand,
  generateCommand,
  reportCommand,
];

/** The manifest is read only when it is asked for, which commander's own `version` cannot do. */
function printVersion(): never {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  process.stdout.write(`${version}\n`);
  throw new CommanderError(0, 'commander.version', version);
}

export async function main(): Promise<void> {
  const program = new Command('hurwitz')
    .description('Stability analysis of ODE models.')
    .option('--version', 'print the version of hurwitz', printVersion)
    .showHelpAfterError('Add --help to see the options.')
    .exitOverride();
  for (const register of COMMANDS) register(program);
  await program.parseAsync().catch(reportFailure);
}
