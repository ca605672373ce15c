// Spells types, labels, POUs and the configuration in IEC 61131-3 text.
import type { CpuProfile } from '../../../model/cpu.ts';
import { formatDevice } from '../../../model/operand.ts';
import type { Label, Pou, Task, TypeDeclaration } from '../../../model/project.ts';
import type { DataType } from '../../../model/types.ts';
import type { CodeListing } from '../code-listing.ts';
import { duration, flat } from './expressions.ts';
import { commentOf, INDENT, listStatements } from './statements.ts';

/** The interval of the scan task. Timers measure real time, so any other will do. */
export const SCAN_INTERVAL_MS = 10;

const KEYWORDS = { program: 'PROGRAM', function: 'FUNCTION', functionBlock: 'FUNCTION_BLOCK' };

export function typeText(type: DataType): string {
  if (type.kind !== 'array') return type.name;
  return `ARRAY[${type.bounds.map(({ first, last }) => `${first}..${last}`).join(', ')}] OF ${typeText(type.element)}`;
}

export function commentLines(text: string | undefined): string[] {
  const lines = text?.trim().split('\n') ?? [];
  if (lines.length < 2) return lines.map((line) => commentOf(line));
  return [`(* ${lines.map((line) => commentOf(line).slice(3, -3)).join('\n   ')} *)`.replace(/ +$/gm, '')];
}

function labelLines(cpu: CpuProfile, labels: Label[], indent: string): string[] {
  const declarations = labels.map(({ name, address, type, initial }) => {
    const values = initial?.map(flat).join(', ');
    const isList = type.kind === 'array' || (initial?.length ?? 0) > 1;
    const start = values === undefined ? '' : isList ? ` := [${values}]` : ` := ${values}`;
    return `${indent}${name}${address ? ` AT ${address}` : ''} : ${typeText(type)}${start};`;
  });
  const column = Math.min(
    declarations.reduce((widest, { length }) => Math.max(widest, length), 0),
    56,
  );
  return labels.flatMap(({ comment, device, members = [] }, i) => [
    `${declarations[i].padEnd(column)} ${commentOf(comment, device && formatDevice(cpu, device))}`.trimEnd(),
    ...members.map(
      (one) => indent + INDENT + commentOf(one.comment, `member ${one.name}=${formatDevice(cpu, one.device)}`),
    ),
  ]);
}

function headingOf(label: Label): string {
  return label.class + (label.constant ? ' CONSTANT' : label.retain ? ' RETAIN' : '');
}

/** Neighbours of one class share a section. matiec wants located labels in a section of their own. */
export function sectionsOf(labels: Label[]): Label[][] {
  const sections: Label[][] = [];
  const kind = (label: Label): string => `${headingOf(label)} ${label.address !== undefined}`;
  for (const label of labels) {
    const last = sections.at(-1);
    if (last && kind(last[0]) === kind(label)) last.push(label);
    else sections.push([label]);
  }
  return sections;
}

function sectionLines(cpu: CpuProfile, labels: Label[], indent: string): string[] {
  return sectionsOf(labels).flatMap((section) => [
    indent + headingOf(section[0]),
    ...labelLines(cpu, section, indent + INDENT),
    `${indent}END_VAR`,
  ]);
}

export function printType(cpu: CpuProfile, type: TypeDeclaration): string[] {
  const body =
    type.kind === 'alias'
      ? [`TYPE ${type.name} : ${typeText(type.type)}; END_TYPE`]
      : [`TYPE ${type.name} : STRUCT`, ...labelLines(cpu, type.members, INDENT), 'END_STRUCT; END_TYPE'];
  return [...commentLines(type.comment), ...body];
}

export function printPou(cpu: CpuProfile, pou: Pou, listings?: Omit<CodeListing, 'file'>[]): string[] {
  const { kind, name, returnType, hook, comment, labels, body, origin } = pou;
  const heading = `${KEYWORDS[kind]} ${name}${returnType ? ` : ${typeText(returnType)}` : ''} ${commentOf(hook, hook && 'hook')}`;
  const declarations = [...commentLines(comment), heading.trimEnd(), ...sectionLines(cpu, labels, INDENT)];
  const { lines, pieces } = listStatements(body.language === 'st' ? body.statements : [], INDENT);
  listings?.push({ name, origin, heading: declarations.join('\n'), pieces });
  return [...declarations, ...(labels.length > 8 ? [''] : []), ...lines, `END_${KEYWORDS[kind]}`];
}

function taskLine({ name, trigger, priority }: Task): string {
  const interval = trigger.kind === 'fixedScan' ? trigger.intervalMs : SCAN_INTERVAL_MS;
  const start = trigger.kind === 'event' ? `SINGLE := ${trigger.label}` : `INTERVAL := T#${duration(interval)}`;
  return `TASK ${name}(${start}, PRIORITY := ${priority});${trigger.kind === 'scan' ? ` ${commentOf('', 'scan')}` : ''}`;
}

/** `claim` gives a free name like the one asked for. */
export function printConfiguration(
  cpu: CpuProfile,
  globals: Label[],
  tasks: Task[],
  claim: (stem: string, suffix?: string) => string,
): string[] {
  const instances = tasks.flatMap(({ name, programs }) =>
    programs.map((program) => `PROGRAM ${claim(program, '_Run')} WITH ${name} : ${program};`),
  );
  return [
    `CONFIGURATION ${claim('Plant')}`,
    ...sectionLines(cpu, globals, INDENT),
    '',
    `${INDENT}RESOURCE ${claim('Controller')} ON PLC`,
    ...[...tasks.map(taskLine), ...instances].map((line) => INDENT + INDENT + line),
    `${INDENT}END_RESOURCE`,
    'END_CONFIGURATION',
  ];
}
