import type { Command } from 'commander';
import type { ReportFlags } from '../flags.js';
import { withModel, withOutput, withSetting } from '../options.js';
import { seconds, withParameter } from './analyze.js';

export function reportCommand(program: Command): void {
  const command = program
    .command('report')
    .description('write the analysis section of a paper, with theorems, proofs and figures');
  withOutput(withParameter(withSetting(withModel(command))))
    .option('--until <time>', "the end time of the figures, instead of the spec's")
    .option(
      '--vary <name=from:to>',
      'add a bifurcation diagram, or with FROM:TO:COUNT an axis of a sweep (may be repeated)',
      (text: string, earlier: string[] = []) => [...earlier, text],
    )
    .option('--no-claims', "leave out the verdicts on the spec's claims")
    .option('--timeout <seconds>', 'give up on any one step after this long (default: 25, and 60 for a claim)', seconds)
    .action(async (path: string, flags: ReportFlags) => (await import('../run/report.js')).runReport(path, flags));
  for (const option of command.options)
    if (option.long === '--out') option.description = 'the report: FILE.html, .tex, .docx or .md (required)';
}
