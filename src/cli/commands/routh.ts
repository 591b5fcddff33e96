import type { Command } from 'commander';
import type { RouthFlags } from '../flags.js';
import { withOutput, withSetting } from '../options.js';

export function routhCommand(program: Command): void {
  const command = program
    .command('routh')
    .description("give a polynomial's Routh table, Hurwitz determinants and stability conditions")
    .argument('<polynomial...>', 'such as "s^3 + 2*s^2 + k*s + 1", or its coefficients from the highest power down: 1 6 11 6')
    .option('--variable <name>', 'the variable (default: s, lambda, x or z, or the only name)')
    .addOption(withSetting(program.createCommand()).options.find(({ long }) => long === '--set')!)
    // A polynomial may begin with a minus sign, and then looks like an option.
    .allowUnknownOption();
  withOutput(command, ['text', 'latex', 'json']).action(async (words: string[], flags: RouthFlags) => {
    const options = command.options.map(({ long }) => long!);
    await (await import('../run/routh.js')).runRouth(words, flags, options);
  });
}
