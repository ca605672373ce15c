// Writes a project on devices as the instruction lists and device comments that GX Works imports.
import { diagnostic } from '../../../model/diagnostics/diagnostic.ts';
import { formatInstruction } from '../../../model/ladder.ts';
import { deviceAt, isLatched } from '../../../model/location.ts';
import { markedLabels, type MarkedLabel } from '../../../model/marked.ts';
import { formatDevice } from '../../../model/operand.ts';
import type { DeviceComment, Project } from '../../../model/project.ts';
import { elementary } from '../../../model/types.ts';
import { piecesOf, type CodePiece } from '../code-listing.ts';
import { labelMap } from '../label-map.ts';
import type { Emitted } from '../output-file.ts';
import { commentTable, longComments, type Language } from '../vendor-csv.ts';
import { compileList, type Compiled } from './compile.ts';
import { importSteps, parameterLines } from './import-steps.ts';
import { limitsOf, tooLong } from './limits.ts';
import { automaticComments, FOLDER, labelName, listsFile, listTable } from './tables.ts';
import { onCpu } from './target-cpu.ts';

const RESERVED_STEMS = /^(COMMENT|CON|PRN|AUX|NUL|(COM|LPT)\d)$/i;

/** A list takes its name from its file. An ST file's own name is the project's, and no program's. */
function withFileNames(project: Project): Project {
  const taken = new Set<string>();
  const programFiles = project.programFiles.map((file) => {
    const isWholeProject = project.programFiles.length === 1 && file.origin.program === undefined;
    const stem = (isWholeProject ? '' : file.name.replace(/[^\p{L}\p{N}_()+-]/gu, '_').slice(0, 32)) || 'MAIN';
    let name = stem;
    for (let n = 1; taken.has(name.toUpperCase()) || RESERVED_STEMS.test(name); n++) name = `${stem}_${n}`;
    taken.add(name.toUpperCase());
    return { ...file, name };
  });
  return { ...project, programFiles };
}

/** A label with a device and no device comment lends it its own comment, or its name. */
function labelComments(project: Project): DeviceComment[] {
  const spelt = (comment: Pick<DeviceComment, 'device'>): string => formatDevice(project.cpu, comment.device);
  const commented = new Set(project.comments.map(spelt));
  return markedLabels(project).flatMap(({ label: { device, name, comment, type, origin } }) => {
    if (!device || type.kind === 'array' || commented.has(spelt({ device }))) return [];
    const isOwnName = origin.line !== undefined && !name.toUpperCase().startsWith(spelt({ device }));
    const text = origin.line === undefined ? undefined : (comment ?? (isOwnName ? name : undefined));
    return text ? [{ device, text, origin }] : [];
  });
}

function automaticLabels(
  { cpu, facts, automatic }: Compiled,
  origin: Project['pous'][number]['origin'],
): MarkedLabel[] {
  const comments = new Map(automatic.map(({ slot }) => [slot.name, slot.label?.comment]));
  const retained = new Set(automatic.flatMap(({ slot }) => (slot.retain ? [slot.name] : [])));
  return facts.labels.map((label) => ({
    path: labelName(label),
    label: {
      name: label.path,
      class: 'VAR',
      type: elementary(label.type),
      device: deviceAt(cpu, label.location),
      retain: retained.has(label.path) && isLatched(cpu, label.location),
      comment: comments.get(label.path),
      origin,
    },
  }));
}

function listedCode({ cpu }: Compiled, { instructions, sources }: Compiled['programs'][number]): CodePiece[] {
  const marks = sources.flatMap((source, start) =>
    source && source !== sources[start - 1] ? [{ start, rung: { origin: source[0].origin, source } }] : [],
  );
  return piecesOf(
    instructions.map((one) => formatInstruction(cpu, one)),
    marks,
  );
}

export function emitList(structured: Project, language: Language, targetCpu?: string): Emitted {
  const project = withFileNames(onCpu(structured, targetCpu));
  const compiled = compileList(project, project.cpu.series === structured.cpu.series);
  const { cpu } = compiled;
  const title = project.name.replace(/^.*[\\/]/, '');
  const tables = compiled.programs.map((program) => listTable(cpu, title, program, language));
  const steps = tables.reduce((total, table) => total + table.steps, 0);
  if (steps > limitsOf(cpu).steps) throw tooLong(cpu, steps);
  const comments = [...project.comments, ...labelComments(project), ...automaticComments(compiled)];
  const parameters = parameterLines(compiled);
  const labels = [...markedLabels(project), ...automaticLabels(compiled, { file: project.name })];
  return {
    files: [
      ...tables.map(({ file }) => file),
      ...(comments.length
        ? [commentTable(`${FOLDER}/COMMENT.csv`, { ...project, name: title, cpu, comments }, language)]
        : []),
      listsFile(compiled),
      { path: 'IMPORT.txt', text: importSteps(compiled, steps, comments.length > 0) },
      { path: 'labels.csv', text: labelMap(cpu, labels) },
    ],
    listings: compiled.programs.map((program, i) => ({
      name: program.name,
      file: tables[i].file.path,
      pieces: listedCode(compiled, program),
    })),
    diagnostics: [
      ...compiled.diagnostics,
      ...longComments({ ...project, cpu, comments }),
      ...(/\d/.test(cpu.name)
        ? []
        : [diagnostic('no-cpu-model', `The lists are for the ${cpu.name} series; name the model with --target-cpu.`)]),
      ...(parameters.length
        ? [diagnostic('set-parameters', `The lists need these PLC parameters. ${parameters.join('. ')}.`)]
        : []),
    ],
  };
}
