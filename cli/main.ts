#!/usr/bin/env node
// Declares the commands. Each one's code loads only when it runs.
import { createRequire } from 'node:module';
import { Command, CommanderError, Option } from 'commander';
import { withBatchOptions } from './batch/options.ts';
import { withCheckOptions } from './check-options.ts';
import { addNames, wholeNumber, withInputOptions } from './options.ts';
import { TARGET_SOURCES } from './targets/names.ts';
import { EXIT, printDiagnostics, printJson } from './terminal.ts';

const { version, description } = createRequire(import.meta.url)('../../package.json') as {
  version: string;
  description: string;
};

const addPath = (path: string, paths: string[] = []): string[] => [...paths, path];

const program = new Command('gxlift')
  .description(description)
  .version(version)
  .addHelpText('after', '\nExample:\n  gxlift convert Line1.gxw -o line1')
  .exitOverride();

function command(usage: string, summary: string, example: string): Command {
  return withInputOptions(program.command(usage).description(summary)).addHelpText(
    'after',
    `\nExample:\n  gxlift ${example}`,
  );
}

function conversionCommand(usage: string, summary: string, example: string): Command {
  return withCheckOptions(command(usage, summary, example))
    .requiredOption('-o, --output <folder>', 'where to write the result')
    .addOption(new Option('--to <target>', 'what to write').choices(Object.keys(TARGET_SOURCES)).default('iec'))
    .option('--target-cpu <name>', 'the CPU to write for, with the targets gxworks2, gxworks3 and list')
    .addOption(
      new Option('--language <code>', 'the language of GX Works, for its CSV headings').choices(['en', 'ja', 'zh']),
    )
    .option('--no-extract', 'leave repeated rungs as they are')
    .option('--localize', 'make the devices that nothing outside can see local')
    .option('--unicode-names', 'name labels in Japanese, Chinese or Korean, for compilers that allow it')
    .option('--force', 'replace output files that were edited');
}

conversionCommand(
  'convert <input...>',
  'convert ladder to a structured project, and check it',
  'convert Line1.gxw -o line1',
)
  .option('--keep <file>', 'the devices that an HMI or a network uses, which stay global')
  .option('--plan <file>', 'apply an edited plan.json')
  .action(async (inputs, flags) => (await import('./commands/convert.ts')).run(inputs, flags));

command('list <input...>', 'print the instruction list', 'list Line1.gxw > line1.txt').action(async (inputs, flags) =>
  (await import('./commands/list.ts')).run(inputs, flags),
);

command('inspect <input...>', 'print a summary, a cross-reference and findings', 'inspect Line1.gxw --device D10')
  .option('--device <names>', 'show only what concerns these devices', addNames)
  .action(async (inputs, flags) => (await import('./commands/inspect.ts')).run(inputs, flags));

command(
  'simulate <input...>',
  'run ladder or ST, and print values',
  'simulate Line1.gxw --set X0=1 --scans 300 --watch Y0,T0',
)
  .option('--set <name=value>', 'give a device or label a value before the first scan', addNames)
  .option('--scans <n>', 'how many scans to run', wholeNumber(0), 1)
  .option('--scan-time <ms>', 'the time that each scan stands for', wholeNumber(0, 3_600_000), 10)
  .option('--watch <names>', 'what to print and trace; all outputs unless given', addNames)
  .addOption(new Option('--scenario <file>', 'run timed inputs and check expected values').conflicts('scans'))
  .option('--second', 'take the second name of each pair, such as X0|X1, in the scenario')
  .option('--trace <file>', 'write the watched values of each scan to a .csv or .vcd file', addPath)
  .option('--force', 'let a trace replace a file that is none')
  .action(async (inputs, flags) => (await import('./commands/simulate.ts')).run(inputs, flags));

withCheckOptions(command('diff <before> <after>', 'compare the behaviour of two programs', 'diff Line1.gxw line1'))
  .option('--map <file>', 'match renamed or rewired devices: two columns before,after, or the labels.csv of convert')
  .option('--outputs-only', 'compare only Y devices and hardware calls')
  .option('--ignore <names>', 'devices, ranges and labels not to compare, such as M0-M99,D5', addNames)
  .option('-o, --output <path>', 'a folder for report.html and a scenario of each difference, or an .html file')
  .option('--report <file>', 'write the HTML report to this file')
  .option('--force', 'replace files that gxlift did not write, or that were edited')
  .action(async (before, after, flags) => (await import('./commands/diff.ts')).run(before, after, flags));

withBatchOptions(
  conversionCommand('batch <archive>', 'convert every project in a folder or a zip', 'batch plant -o plant-converted'),
).action(async (archive, flags) => (await import('./commands/batch.ts')).run(archive, flags, version));

program
  .command('merge <folder...>')
  .description('join the summaries of the shards of a batch')
  .addHelpText('after', '\nExample:\n  gxlift merge out/part1 out/part2 -o out')
  .requiredOption('-o, --output <folder>', 'where to write the joined summary')
  .option('--force', 'replace summary files that were edited')
  .option('--json', 'print the result as one JSON object')
  .action(async (folders, flags) => (await import('./commands/merge.ts')).run(folders, flags));

async function reportFailure(error: unknown): Promise<void> {
  const { diagnostic, InputError, isStackOverflow } = await import('../model/diagnostics/diagnostic.ts');
  const isUsage = error instanceof CommanderError;
  const found = isUsage
    ? diagnostic('bad-option', error.message.replace(/^error: /, ''))
    : error instanceof InputError
      ? error.diagnostic
      : isStackOverflow(error)
        ? diagnostic('too-complex', 'a rung is too long, or jumps or loops are nested too deeply, for this command.')
        : diagnostic('internal-fault', `gxlift failed: ${String(error)}`);
  // Commander has printed its own message.
  if (!isUsage) printDiagnostics([found]);
  if (process.env.GXLIFT_DEBUG) console.error(error);
  if (process.argv.includes('--json')) printJson({ status: 'failed', diagnostics: [found] });
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  const isDone = error instanceof CommanderError && error.exitCode === 0;
  process.exitCode = isDone ? 0 : EXIT.badInput;
  if (!isDone) await reportFailure(error);
}
