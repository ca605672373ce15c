// The files of a GX Works2 structured project: ST bodies, label tables, and what the user must set by hand.
import { diagnostic, type Diagnostic } from '../../../model/diagnostics/diagnostic.ts';
import type { Project, Task } from '../../../model/project.ts';
import { interruptPeriodMs } from '../../../model/special.ts';
import { visitExpressions, visitStatements } from '../../../model/traverse.ts';
import { formatWorksSettings, SETTINGS_FILE } from '../../../model/works-settings.ts';
import { usesResultFlags } from '../gxworks/operators.ts';
import { worksProject, type WorksProject } from '../gxworks/works.ts';
import { labelMap } from '../label-map.ts';
import type { Emitted, OutputFile } from '../output-file.ts';
import { commentTable, longComments, type Language } from '../vendor-csv.ts';
import { freeRanges, pointerCount } from './free-ranges.ts';
import { importSteps } from './import-steps.ts';
import { labelTable } from './label-tables.ts';
import { needsOf } from './needs.ts';

const FOLDER = 'gxworks2/';

function flagRisks(project: Project, { pous }: WorksProject): Diagnostic[] {
  if (!usesResultFlags(project)) return [];
  return pous.flatMap(({ name, spelt }) => {
    let adds = false;
    visitStatements(spelt.statements, ({ kind }) => (adds ||= kind === 'for'));
    visitExpressions(spelt.statements, (node) => (adds ||= node.kind === 'binary' && /^[-+]$/.test(node.operator)));
    return adds
      ? [diagnostic('flags-overwritten', `${name} has a sum or a FOR loop that may change M8020 to M8022.`)]
      : [];
  });
}

/** A timed interrupt is an event here, as any other. Its task is named after its pointer. */
function withTimedEvents(project: Project): Project {
  const asEvent = (task: Task): Task => {
    const [, label, digits] = /_(I(\d+))/.exec(task.name) ?? [];
    const pointer = Number(digits);
    const isTimed =
      task.trigger.kind === 'fixedScan' && task.trigger.intervalMs === interruptPeriodMs(project.cpu, pointer);
    return isTimed ? { ...task, trigger: { kind: 'event', label, pointer } } : task;
  };
  return {
    ...project,
    programFiles: project.programFiles.map((file) => ({ ...file, tasks: file.tasks.map(asEvent) })),
  };
}

export function emitGxWorks2(structured: Project, language: Language): Emitted {
  const project = withTimedEvents(structured);
  const { cpu, name: title, comments } = project;
  const plain = worksProject(project, 'gxworks2');
  const isShort = needsOf(plain).pointers > pointerCount(cpu);
  const works = isShort ? worksProject(project, 'gxworks2', { savePointers: true }) : plain;
  const { ranges, diagnostics } = freeRanges(project, needsOf(works));
  const { settings, globals, structures, pous, labels, unseenForms } = works;
  const files: OutputFile[] = [
    { path: FOLDER + SETTINGS_FILE, text: formatWorksSettings(settings) },
    labelTable(`${FOLDER}Global.csv`, title, 'global', globals, language),
    ...structures.map(({ name, members }) =>
      labelTable(`${FOLDER}${name}.struct.csv`, title, 'structure', members, language),
    ),
    ...pous.flatMap(({ name, kind, labels: locals, text }) => [
      { path: `${FOLDER}${name}.st`, text: text.replaceAll('\n', '\r\n') },
      labelTable(`${FOLDER}${name}.csv`, title, kind, locals, language),
    ]),
    ...(comments.length ? [commentTable(`${FOLDER}COMMENT.csv`, project, language)] : []),
    { path: 'IMPORT.txt', text: importSteps(cpu, works, ranges, comments.length > 0) },
    { path: 'labels.csv', text: labelMap(cpu, labels) },
  ];
  const unseen = diagnostic('unseen-form', `Not known from ST that GX Works2 has compiled: ${unseenForms.join('; ')}.`);
  return {
    files,
    listings: pous.map(({ name, listing }) => ({ ...listing, file: `${FOLDER}${name}.st` })),
    diagnostics: [
      ...works.diagnostics,
      ...diagnostics,
      ...flagRisks(project, works),
      ...longComments(project),
      ...(unseenForms.length ? [unseen] : []),
    ],
  };
}
