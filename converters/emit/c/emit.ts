// Portable C99 from a portable project.
import { checkProject, withinStack } from '../../../grammar/check.ts';
import type { Unit } from '../../../grammar/checked.ts';
import { diagnostic, type Diagnostic } from '../../../model/diagnostics/diagnostic.ts';
import { markedLabels } from '../../../model/marked.ts';
import type { Project } from '../../../model/project.ts';
import { visitExpressions } from '../../../model/traverse.ts';
import type { CodeListing } from '../code-listing.ts';
import { labelMap } from '../label-map.ts';
import type { Emitted } from '../output-file.ts';
import { DataWriter } from './data.ts';
import * as fixed from './fixed-text.ts';
import { FunctionWriter, signature, SUPPORT_MARK } from './functions.ts';
import { Layout } from './layout.ts';
import { routinesFor } from './routines.ts';
import { formatTable, hookRow, labelRows, TABLE_FORMAT } from './table.ts';
import { TaskWriter } from './tasks.ts';
import { comments, fileText, heading, paragraphs, wrapped } from './text.ts';

export interface COptions {
  /** Whether the project is known to guard its divisions and subscripts, as a conversion does. */
  guarded?: boolean;
  /** The comments that no label carries. */
  otherComments?: string[];
}

function header(name: string, about: string, ...parts: string[][]): string {
  const guard = `${name.toUpperCase().replace('.', '_')}_INCLUDED`;
  return fileText([...comments(about), `#ifndef ${guard}`, `#define ${guard}`], ...parts, ['#endif']);
}

const includes = (...names: string[]): string[] => names.map((name) => `#include ${name}`);

/** The POUs that are the same in every conversion, and that only the program needs. */
function supportOf(layout: Layout, shared: Set<Unit>): Set<Unit> {
  const support = new Set<Unit>();
  for (const unit of layout.units) {
    const isMarked = unit.standard || SUPPORT_MARK.test(unit.pou.comment ?? '');
    const callsOwn = [...(layout.callees.get(unit) ?? [])].some((one) => !support.has(one) && !one.pou.hook);
    if (isMarked && !unit.pou.hook && !shared.has(unit) && !callsOwn) support.add(unit);
  }
  return support;
}

function roundedTimes({ pous }: Project): Diagnostic[] {
  const found: Diagnostic[] = [];
  for (const { body, origin } of pous) {
    visitExpressions(body.language === 'st' ? body.statements : [], (node) => {
      if (node.kind !== 'time' || Number.isInteger(node.milliseconds)) return;
      found.push(diagnostic('c-time-rounded', `${node.milliseconds} ms is rounded.`, { ...origin, ...node.at }));
    });
  }
  return found;
}

function emit(project: Project, layout: Layout, { guarded = false, otherComments = [] }: COptions): Emitted {
  const { units } = layout;
  const data = new DataWriter(project, layout);
  const tasks = new TaskWriter(project, layout);
  const calledBy = (callers: Unit[]): Set<Unit> =>
    new Set(callers.flatMap((one) => [...(layout.callees.get(one) ?? [])]));
  const hooks = units.filter(({ pou }) => pou.hook);
  const [called, shared] = [calledBy(units), calledBy(hooks)];
  const support = supportOf(layout, shared);
  const own = units.filter((unit) => !unit.pou.hook && !support.has(unit));
  const listings: CodeListing[] = [];
  const writeOne = (unit: Unit, linkage: string): string[] => {
    const writer = new FunctionWriter(layout, unit, guarded);
    const lines = writer.write(linkage);
    const { name, origin, hook } = unit.pou;
    const heading = wrapped(signature(layout, unit), 0).join('\n');
    if (!hook && !support.has(unit))
      listings.push({ name, file: 'c/plc_program.c', origin, heading, pieces: writer.pieces });
    return lines;
  };
  const write = (list: Unit[], linkage: (unit: Unit) => string): string[] =>
    paragraphs(...list.map((unit) => writeOne(unit, linkage(unit))));
  const prototypes = (list: Unit[]): string[] => list.flatMap((unit) => wrapped(`${signature(layout, unit)};`, 0));
  // A compiler warns of a static function that nothing calls.
  const isStatic = (unit: Unit): boolean => !shared.has(unit) && (called.has(unit) || tasks.scheduled.has(unit.name));

  const [supportCode, ownCode, hookCode] = [
    write([...support], () => 'static inline '),
    write(own, (unit) => (isStatic(unit) ? 'static ' : '')),
    write(hooks, () => ''),
  ];
  const declarations = data.declarations();
  const code = [...declarations, ...supportCode, ...ownCode, ...hookCode].join('\n');
  const usesReals = /\b(float|double|round32|trunc32|\d+(\.\d|e)\w*)\b/.test(code.replace(/\/\*.*?\*\//g, ''));
  const name = project.name.replaceAll('\n', ' ');
  const labels = labelRows(project.cpu, layout);
  const texts = {
    'plc.h': header(
      'plc.h',
      `${name}, converted by gxlift. This is all that your own code needs to include.`,
      includes('"plc_data.h"'),
      [fixed.INTERFACE],
      tasks.interrupts.size ? ['/* The pointers for plc_interrupt. */', ...tasks.constants()] : [],
      [fixed.FAULT_DECLARATION, ...prototypes(hooks)],
    ),
    'plc_data.h': header(
      'plc_data.h',
      `The labels of ${name}. The comment beside each starts with its device on the ${project.cpu.name}.`,
      includes('<stdbool.h>', '<stdint.h>'),
      declarations,
      tasks.state(),
      otherComments.length ? heading('Comments of devices that have no label:', otherComments.join('\n')) : [],
    ),
    'plc_program.c': fileText(
      [...comments(`The programs of ${name}. plc_scan, at the end, runs them.`), ...includes('"plc_support.h"')],
      data.definitions(),
      ownCode,
      data.functions(),
      tasks.functions(),
    ),
    'plc_hooks.c': fileText(
      [
        ...comments('What the old hardware did. Fill in each "To do". The pins of each hook are in plc_data.h.'),
        ...includes('<stdlib.h>'),
      ],
      includes('"plc_arithmetic.h"'),
      prototypes([...shared].filter(({ pou }) => !pou.hook)),
      [fixed.FAULT_HOOK],
      hookCode,
    ),
    'plc_support.h': header(
      'plc_support.h',
      'The timers, counters and instructions that the programs use.',
      includes('"plc_arithmetic.h"'),
      supportCode,
    ),
    'plc_arithmetic.h': header(
      'plc_arithmetic.h',
      'Arithmetic that wraps as on a PLC, and is defined for every value on every C compiler.',
      includes(...(usesReals ? ['<math.h>'] : []), '<string.h>'),
      includes('"plc.h"'),
      [fixed.COMPILER_SETTINGS],
      usesReals ? [fixed.REAL_SETTINGS] : [],
      ...routinesFor(code),
    ),
    'main.c': fixed.MAIN,
    Makefile: fixed.MAKEFILE,
    [fixed.TABLE_FILE]: formatTable({
      format: TABLE_FORMAT,
      name,
      cpu: project.cpu.name,
      sources: ['plc_program.c'],
      programs: layout.programs.map(({ label }) => label.name),
      interrupts: [...tasks.interrupts.keys()],
      hooks: hooks.map((unit) => hookRow(layout, unit)),
      labels,
    }),
  };
  const variables = new Map(labels.map(({ label, c }) => [label, c]));
  const marked = markedLabels(project).map(({ path, label }) => ({ path: variables.get(path) ?? path, label }));
  return {
    files: [
      ...Object.entries(texts).map(([path, text]) => ({ path: `c/${path}`, text })),
      { path: 'labels.csv', text: labelMap(project.cpu, marked) },
      { path: 'IMPORT.txt', text: fixed.IMPORT_STEPS },
    ],
    diagnostics: roundedTimes(project),
    listings,
  };
}

export function emitC(project: Project, options: COptions = {}): Emitted {
  const checked = checkProject(project);
  return withinStack(project, () => emit(project, new Layout(checked), options));
}
