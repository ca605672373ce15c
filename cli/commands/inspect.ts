import { asWritten } from '../../converters/restructure/labelled.ts';
import { typeText } from '../../converters/emit/st/declarations.ts';
import { parseDevice } from '../../grammar/operand.ts';
import { InputError } from '../../model/diagnostics/diagnostic.ts';
import { groupBy } from '../../model/groups.ts';
import { locate } from '../../model/location.ts';
import { formatDevice, type Device } from '../../model/operand.ts';
import type { Project } from '../../model/project.ts';
import type { Place } from '../../verify/inspect/finding.ts';
import { inspect, type Finding } from '../../verify/inspect/inspect.ts';
import type { LabelUse } from '../../verify/inspect/labels.ts';
import type { Reference, Row } from '../../verify/inspect/references.ts';
import type { Count, Summary } from '../../verify/inspect/summary.ts';
import { loadProject } from '../load.ts';
import { loadOptions, type InputFlags } from '../options.ts';
import { print, printDiagnostics, printJson } from '../terminal.ts';

interface Flags extends InputFlags {
  device?: string[];
}

/** The text shows this many places of a finding, and ranges of an area. The JSON has them all. */
const MOST_SHOWN = 6;

/** Undefined for a label of the project. */
function deviceOf({ cpu, aliases = [], globals, pous }: Project, name: string): Device | undefined {
  const device = parseDevice(name, cpu);
  if (device && !device.index && (locate(cpu, device) || (device.module ?? device.network) !== undefined))
    return device;
  const locals = pous.flatMap((pou) => pou.labels.flatMap((label) => [label.name, `${pou.name}.${label.name}`]));
  const names = [...[...aliases, ...globals].map((label) => label.name), ...locals];
  if (names.some((one) => one.toUpperCase() === name.toUpperCase())) return undefined;
  const text = `name a fixed device of ${cpu.name}, such as D10 or Y0${names.length ? ', or a label' : ''}.`;
  throw new InputError('bad-option', `--device ${name}: ${text}`);
}

interface LabelRow {
  name: string;
  type: string;
  class: string;
  pou?: string;
  device?: string;
  address?: string;
  comment?: string;
  references: Reference[];
}

function labelRow({ cpu }: Project, { label, pou, references }: LabelUse): LabelRow {
  const { name, type, device, address, comment } = label;
  const declared = { name, type: typeText(type), class: label.class, pou: pou?.name };
  return { ...declared, device: device && formatDevice(cpu, device), address, comment, references };
}

const pathOf = ({ pou, name }: LabelRow): string => (pou ? `${pou}.${name}` : name);

function table(rows: (string | undefined)[][], indent = '  '): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell = '', i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  const line = (row: (string | undefined)[]): string => row.map((cell = '', i) => cell.padEnd(widths[i])).join('  ');
  return rows.map((row) => indent + line(row).replaceAll('\n', ' ').trimEnd());
}

function few(items: string[], indent = ''): string[] {
  const rest = items.length - MOST_SHOWN;
  return rest > 1 ? [...items.slice(0, MOST_SHOWN), `${indent}… and ${rest} more`] : items;
}

function where({ program, step, line }: Place): string {
  return step !== undefined ? `${program} step ${step}` : line !== undefined ? `${program} line ${line}` : program;
}

function summaryText(summary: Summary): string[] {
  const counted = (counts: Count[]): string[] => counts.map(({ mnemonic, count }) => `${mnemonic} ${count}`);
  const facts = [
    ['Project', summary.project],
    ['CPU', summary.cpu],
    ['Instructions', summary.instructions ? `${summary.instructions}: ${counted(summary.mnemonics).join(', ')}` : ''],
    ['Hardware', [...counted(summary.hardware), ...summary.modules].join(', ')],
    ['Unknown', counted(summary.unknown).join(', ')],
  ];
  return table(facts.filter(([, text]) => text));
}

function programsText({ programs }: Summary): string[] {
  return table(
    programs.map(({ name, kind, language, execution, instructions }) => [
      name,
      execution ?? kind,
      {
        list: `${instructions} instructions`,
        st: instructions ? `${instructions} statements` : 'ST',
        unread: 'not read',
      }[language],
    ]),
  );
}

function tasksText({ tasks, programs }: Summary): string[] {
  if (programs.every(({ language }) => language === 'list')) return [];
  return table(
    tasks.map(({ name, event, intervalMs, programs: own }) => [
      name,
      event ? `on ${event}` : intervalMs ? `every ${intervalMs} ms` : 'every scan',
      own.join(', '),
    ]),
  );
}

function rowText({ device, label, comment, references }: Row): string[] {
  const rows = references.map((one) => [
    one.access.padEnd(7),
    (one.how === 'named' ? '' : one.how).padEnd(8),
    where(one).padEnd(16),
    one.instruction,
  ]);
  return [...table([[label ? `${device} ${label}` : device, comment]]), ...table(rows, '    ')];
}

function findingsText(findings: Finding[]): string[] {
  const placesText = (places: Place[]): string[] =>
    few(
      table(
        places.map((place) => [where(place), place.instruction]),
        '      ',
      ),
      '      ',
    );
  return [...groupBy(findings, ({ code }) => code)].flatMap(([code, group], i) => [
    ...(i ? [''] : []),
    `  ${group[0].severity} [${code}] ${group[0].cause}`,
    `  Cure: ${group[0].cure}`,
    ...group.flatMap(({ message, places }) => [`    ${message}`, ...placesText(places)]),
  ]);
}

export async function run(paths: string[], flags: Flags): Promise<void> {
  const project = asWritten(await loadProject(paths, loadOptions(flags)));
  const chosen = flags.device ?? [];
  const devices = chosen.map((name) => deviceOf(project, name));
  const inspection = inspect(
    project,
    devices.flatMap((one) => one ?? []),
    chosen.filter((_, i) => !devices[i]),
  );
  const { summary, io, crossReference, findings } = inspection;
  const rows = inspection.labels.map((use) => labelRow(project, use));
  const [labels, localLabels] = [rows.filter(({ pou }) => !pou), rows.filter(({ pou }) => pou)];
  // The rows of the devices tell of the labels that a GX Works source has on them.
  const labelReference = rows
    .filter(({ device, references }) => references.length > 0 && !(device && project.onDevices))
    .map((row) => ({ ...row, device: pathOf(row) }));
  const diagnostics = project.diagnostics.filter(({ code }) => code !== 'code-after-end');
  printDiagnostics(diagnostics);
  if (flags.json) return printJson({ ...inspection, labels, localLabels, diagnostics });
  const whole = {
    Summary: summaryText(summary),
    Programs: programsText(summary),
    Tasks: tasksText(summary),
    Devices: table(summary.areas.map(({ area, points, ranges }) => [area, `${points}`, few(ranges).join(', ')])),
  };
  const sections = Object.entries({
    ...(devices.length ? {} : whole),
    'Inputs and outputs': table(
      io.map(({ device, used, label, comment }) => [
        device,
        used ? '' : 'unused',
        [label, comment].filter(Boolean).join('  '),
      ]),
    ),
    Labels: table(rows.map((row) => [pathOf(row), row.type, row.device, row.comment])),
    'Cross-reference': [...crossReference, ...labelReference].flatMap(rowText),
    Findings: findingsText(findings),
  }).filter(([, lines]) => lines.length);
  const text = sections.map(([title, lines]) => [title, ...lines].join('\n')).join('\n\n');
  print(text || `The project does not use ${flags.device?.join(', ')}.`);
}
