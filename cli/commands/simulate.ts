import { readFile, stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { spreadsheet } from '../../converters/emit/csv.ts';
import { decodeText } from '../../converters/import/text.ts';
import { InputError, type Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import { SCENARIO_CODES } from '../../model/diagnostics/scenarios.ts';
import { parseScenario, parseValue, plainText } from '../../verify/scenario/parse.ts';
import type { ExpectationResult } from '../../verify/scenario/player.ts';
import { formatTime, type Scenario, type ScenarioValue } from '../../verify/scenario/scenario.ts';
import { formatVcd, traceTable, type Trace } from '../../verify/scenario/trace.ts';
import { simulate } from '../../verify/simulate.ts';
import { readInputs } from '../input.ts';
import { loadWithFiles } from '../load.ts';
import { loadOptions, type InputFlags } from '../options.ts';
import { refuseInputs, WriteError, writeWhole } from '../output.ts';
import { runnable } from '../runnable.ts';
import { EXIT, print, printDiagnostics, printJson } from '../terminal.ts';

interface Flags extends InputFlags {
  set?: string[];
  scans: number;
  scanTime: number;
  watch?: string[];
  scenario?: string;
  second?: boolean;
  trace?: string[];
  force?: boolean;
}

function parseSetting(text: string): [string, ScenarioValue] {
  const [, name, spelt = ''] = /^([^=]+)=(.+)$/.exec(plainText(text)) ?? [];
  const value = parseValue(spelt);
  if (value === undefined)
    throw new InputError('bad-option', `--set ${text}: write a name and a value, as in D0=5, D0=H1F or X0=ON.`);
  return [name.trim(), value];
}

function traceWriter(file: string): (trace: Trace) => string {
  const extension = extname(file).toLowerCase();
  if (extension === '.csv') return (trace) => spreadsheet(traceTable(trace));
  if (extension === '.vcd') return formatVcd;
  throw new InputError('bad-option', `--trace ${file}: the name must end in .csv or .vcd.`);
}

/** An earlier trace may be replaced, and so may an empty file. */
async function refuseOtherFile(file: string): Promise<void> {
  const head = (await readFile(file).catch(() => undefined))?.toString('utf8', 0, 100);
  if (head && !/^\ufeff?("?Scan"?[,;]"?Time \(ms\)|\$version gxlift)/.test(head))
    throw new WriteError('it is no trace of gxlift; give --force to replace it.', file);
}

async function readScenario(file: string, encoding?: string): Promise<{ scenario: Scenario; notes: Diagnostic[] }> {
  if ((await stat(file).catch(() => undefined))?.isDirectory())
    throw new InputError('unreadable-input', 'this is a folder and not a scenario.', { file });
  const [source] = await readInputs([file]);
  const decoded = decodeText(source, { encoding });
  if (!decoded) throw new InputError('bad-scenario', 'a scenario is plain text, and this file is not.', { file });
  return { scenario: parseScenario(decoded.text, file), notes: decoded.diagnostics };
}

function expectationLines(results: ExpectationResult[]): string[] {
  const failed = results.filter(({ passed }) => !passed).length;
  return [
    ...results.map(
      ({ passed, line, timeMs, text, found }) =>
        `${passed ? 'pass' : 'FAIL'}  line ${line}, at ${formatTime(timeMs)}: ${text}${passed ? '' : `; found ${found}`}`,
    ),
    results.length ? `Expectations: ${results.length - failed} passed, ${failed} failed` : 'Expectations: none',
  ];
}

export async function run(paths: string[], flags: Flags): Promise<void> {
  const set = Object.fromEntries((flags.set ?? []).map(parseSetting));
  const traceFiles = flags.trace ?? [];
  const writers = traceFiles.map(traceWriter);
  const { scenario, notes = [] } =
    flags.scenario === undefined ? {} : await readScenario(flags.scenario, flags.encoding);
  const { project, files } = await loadWithFiles(paths, { ...loadOptions(flags), compile: true });
  await refuseInputs(traceFiles, [...files, flags.scenario ?? []].flat());
  for (const file of flags.force ? [] : traceFiles) await refuseOtherFile(file);

  // These may tell why a name is not found.
  printDiagnostics([...project.diagnostics, ...notes]);
  const { scans, scanTime: scanTimeMs, watch, second } = flags;
  const result = simulate(runnable(project), {
    set,
    scans,
    scanTimeMs,
    watch,
    scenario,
    second,
    trace: writers.length > 0,
  });
  const { values, expectations, trace } = result;
  if (trace) for (const [i, file] of traceFiles.entries()) await writeWhole(file, writers[i](trace));

  const diagnostics = [...project.diagnostics, ...notes, ...result.diagnostics];
  printDiagnostics(result.diagnostics);
  if (flags.json) printJson({ ...(scenario?.title && { title: scenario.title }), values, expectations, diagnostics });
  else {
    if (scenario?.title) print(scenario.title);
    if (!scenario || watch || !expectations?.length)
      print(...Object.entries(values).map(([name, value]) => `${name} = ${value}`));
    if (expectations) print(...expectationLines(expectations));
  }
  if (expectations?.some(({ passed }) => !passed)) process.exitCode = EXIT.different;
  else if (result.diagnostics.some(({ code }) => !(code in SCENARIO_CODES))) process.exitCode = EXIT.inconclusive;
}
