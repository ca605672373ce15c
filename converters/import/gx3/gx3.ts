// A GX Works3 project. Plain ladder becomes a project of lists; all else is read as a GX Works source.
import { isClassic } from '../../../model/cpu.ts';
import { diagnostic, InputError, type Diagnostic } from '../../../model/diagnostics/diagnostic.ts';
import type { ProgramFile, Project } from '../../../model/project.ts';
import { assemble, type ListedProgram } from '../assembly.ts';
import { CPU_HINT, namedCpu } from '../cpu.ts';
import { stemOf, type ImportOptions, type SourceFile } from '../source.ts';
import { resolveTolerantly } from '../works/tolerant.ts';
import { childAt, readXml } from '../xml.ts';
import { Archive, damaged } from './archive.ts';
import { withBody, type StoredPou, type Stores } from './bodies.ts';
import { readComments } from './comments.ts';
import { declarationsOf } from './declarations.ts';
import { LabelTables } from './label-tables.ts';
import { readOutline, type Outline } from './outline.ts';
import { Parameters } from './parameters.ts';
import { programFilesOf } from './schedule.ts';

type OpenProject = Stores & { parameters: Parameters; outline: Outline };

export async function openProject(source: SourceFile, options: ImportOptions): Promise<OpenProject> {
  const archive = await Archive.open(source);
  const { file } = archive;
  const diagnostics: Diagnostic[] = [];
  const bytes = archive.entries.get('Config.xml');
  if (!bytes) throw damaged(file, 'it has no Config.xml');
  const { Unit } = childAt(readXml({ path: file, bytes }), 'Config')?.attributes ?? {};
  const labelData = archive.entries.get('LabelData.db');
  if (labelData?.length && labelData.toString('latin1', 0, 6) !== 'SQLite')
    throw new InputError('protected-project', 'the project appears to be protected: its labels are not readable.', {
      file,
    });
  const factory = namedCpu(Unit, { file }, options, diagnostics);
  if (!factory) throw new InputError('unknown-cpu', `the project names no CPU. ${CPU_HINT}`, { file });
  if (isClassic(factory))
    throw new InputError('unknown-cpu', `GX Works3 has no projects for ${factory.name}.`, { file });
  const parameters = new Parameters(archive.entries.get('CPU.PRM'));
  if (parameters.files().length === 0)
    diagnostics.push(diagnostic('default-parameters', 'the CPU parameters cannot be read.', { file }));
  const labels = new LabelTables(archive);
  const outline = readOutline(archive, labels);
  return { archive, labels, cpu: parameters.applyTo(factory), parameters, outline, diagnostics };
}

function hasLabels({ body, sheets }: StoredPou): boolean {
  if (body.language !== 'list') return sheets.some(({ language }) => language !== 'LD');
  return body.instructions.some(({ operands }) => operands.some(({ kind }) => kind === 'label'));
}

function listedProgram({ name, kind, body, origin }: StoredPou, execution: ProgramFile['execution']): ListedProgram {
  const program = { name, execution, instructions: [], trailing: [], origin };
  if (body.language === 'st') return { ...program, unread: 'It is structured text, which has no list.' };
  if (body.language === 'unread') return { ...program, unread: body.error.message.replace(/^.*: /s, '') };
  const [first, ...rest] = body.instructions;
  const heading = `The body of a ${kind === 'function' ? kind : 'function block'}`;
  const statements = [heading, ...(first.statements ?? [])];
  return { ...program, instructions: kind === 'program' ? body.instructions : [{ ...first, statements }, ...rest] };
}

/** With `options.compiled` the result is the stored lists, even where they have labels. */
export function projectOf(stores: OpenProject, options: ImportOptions): Project {
  const { archive, cpu, parameters, outline, diagnostics } = stores;
  const { file } = archive;
  const pous = outline.pous.map((pou) => withBody(pou, stores));
  const programs = pous.filter(({ kind }) => kind === 'program');
  if (programs.length === 0) throw new InputError('no-program', 'the project holds no program.', { file });
  for (const { origin } of pous.filter(({ isUnnamed }) => isUnnamed))
    diagnostics.push(
      diagnostic('unnamed-pou', 'the name of this body is not known. It is taken for a program.', origin),
    );
  const programFiles = programFilesOf(outline, parameters.files(), file, diagnostics);
  const common = { name: stemOf(file), cpu, comments: readComments(archive, diagnostics), diagnostics };
  const isTimed = ({ tasks }: ProgramFile): boolean => tasks[0].trigger.kind !== 'scan';
  const isPlain = !programs.some(hasLabels) && !programFiles.some(isTimed);
  if (!isPlain && !(options.compiled && pous.some(({ body }) => body.language === 'list')))
    return resolveTolerantly({
      dialect: 'gxworks3',
      isStored: true,
      ...declarationsOf(pous, stores),
      programFiles,
      ...common,
    });

  const listed = programFiles.flatMap((one) =>
    one.tasks[0].programs.flatMap((name) =>
      programs
        .filter((pou) => pou.name === name)
        .map((pou) => listedProgram(pou, isTimed(one) ? 'standby' : one.execution)),
    ),
  );
  const blocks = pous.filter(({ kind }) => kind !== 'program');
  if (isPlain) {
    const text = `no ladder calls these POUs, and they are left out: ${blocks.map(({ name }) => name).join(', ')}.`;
    if (blocks.length > 0) diagnostics.push(diagnostic('unused-pou', text, { file }));
    return assemble(common, listed);
  }
  const text =
    'the lists keep their labels. Blocks, and programs that an event or an interval starts, are listed as standby.';
  diagnostics.push(diagnostic('labels-not-read', text, { file }));
  return assemble(common, [...listed, ...blocks.map((pou) => listedProgram(pou, 'standby'))]);
}

export async function readGx3(source: SourceFile, options: ImportOptions): Promise<Project> {
  return projectOf(await openProject(source, options), options);
}
