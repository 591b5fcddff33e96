import type { Command } from 'commander';
import type { SimulateFlags } from '../flags.js';
import { withModel, withOutput, withSetting } from '../options.js';
import { withRows, withSolver } from '../solver-options.js';

export function simulateCommand(program: Command): void {
  const command = program.command('simulate').description('solve the equations numerically and print the trajectory');
  withOutput(withRows(withSolver(withSetting(withModel(command)))), ['csv', 'json'])
    .option('--plot <file>', 'also draw the columns against time, as .svg or .png')
    .action(async (path: string, flags: SimulateFlags) => (await import('../simulation.js')).printSimulation(path, flags));
}
