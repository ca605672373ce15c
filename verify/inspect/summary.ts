// What a project is made of.
import { groupBy } from '../../model/groups.ts';
import { formatSpan } from '../../model/location.ts';
import type { Body, Pou, Trigger } from '../../model/project.ts';
import { isSupport } from '../search/st-effects.ts';
import type { Survey } from './finding.ts';
import { type Line } from './lines.ts';
import { usedSpans } from './references.ts';

export interface Summary {
  project: string;
  cpu: string;
  /** Lines of the instruction lists, pointer labels included, or the statements of a GX Works source. */
  instructions: number;
  programs: { name: string; kind: Pou['kind']; language: Body['language']; execution?: string; instructions: number }[];
  tasks: {
    name: string;
    file: string;
    trigger: Trigger['kind'];
    event?: string;
    intervalMs?: number;
    priority: number;
    programs: string[];
  }[];
  /** Each most used first. `hardware` and `unknown` repeat a part of `mnemonics`. */
  mnemonics: Count[];
  hardware: Count[];
  unknown: Count[];
  /** The modules whose buffer memory is used as Un\G. */
  modules: string[];
  areas: { area: string; points: number; ranges: string[] }[];
}

export interface Count {
  mnemonic: string;
  count: number;
}

function counts(lines: Line[], nameOf = ({ instruction }: Line): string => instruction.mnemonic): Count[] {
  return [...groupBy(lines, nameOf)]
    .map(([mnemonic, { length }]) => ({ mnemonic, count: length }))
    .sort((a, b) => b.count - a.count);
}

export function summarize(survey: Survey): Summary {
  const { project, cpu, lines } = survey;
  const executionOf = (name: string): string | undefined => {
    const runs = ({ programs }: { programs: string[] }): boolean => programs.includes(name);
    const file = project.programFiles.find(({ tasks }) => tasks.some(runs));
    const trigger = file?.tasks.find(runs)?.trigger.kind;
    return trigger === 'scan' ? file?.execution : trigger;
  };
  const programs = project.pous
    .filter((pou) => !project.onDevices || !isSupport(pou))
    .map(({ name, kind, body }) => ({
      name,
      kind,
      language: body.language,
      execution: executionOf(name),
      instructions:
        body.language === 'list' ? body.instructions.length : lines.filter(({ program }) => program === name).length,
    }));
  const instructions = lines.filter(
    ({ action }) => !action || /^(instruction|untranslated)$/.test(action.statement.kind),
  );
  const modules = lines
    .flatMap(({ action, instruction }) => (action ?? instruction).operands)
    .flatMap((operand) => (operand.kind === 'device' ? (operand.module ?? []) : []));
  return {
    project: project.name,
    cpu: cpu.name,
    instructions: programs.reduce((total, { instructions }) => total + instructions, 0),
    programs,
    tasks: project.programFiles.flatMap((file) =>
      file.tasks.map(({ name, trigger, priority, programs }) => ({
        name,
        file: file.name,
        trigger: trigger.kind,
        ...(trigger.kind === 'event' && { event: trigger.label }),
        ...(trigger.kind === 'fixedScan' && { intervalMs: trigger.intervalMs }),
        priority,
        programs,
      })),
    ),
    mnemonics: counts(instructions.filter(({ operation }) => operation !== 'Label')),
    hardware: counts(
      lines.filter(({ resolved }) => resolved?.spec.kind === 'hardware'),
      ({ operation, instruction }) => (operation === 'HighSpeedCounter' ? 'OUT C' : instruction.mnemonic),
    ),
    unknown: counts(instructions.filter(({ resolved }) => !resolved)),
    modules: [...new Set(modules)].sort((a, b) => a - b).map((module) => `U${module.toString(16).toUpperCase()}`),
    areas: [...groupBy(usedSpans(survey), ({ area }) => area)].map(([area, spans]) => ({
      area,
      points: spans.reduce((total, { first, last }) => total + last - first + 1, 0),
      ranges: spans.map((span) => formatSpan(cpu, span)),
    })),
  };
}
