import { formatListing } from '../../converters/emit/listing.ts';
import { InputError } from '../../model/diagnostics/diagnostic.ts';
import { formatInstruction } from '../../model/ladder.ts';
import { listsOf } from '../../model/project.ts';
import { loadProject } from '../load.ts';
import { loadOptions, type InputFlags } from '../options.ts';
import { printDiagnostics, printJson } from '../terminal.ts';

export async function run(paths: string[], flags: InputFlags): Promise<void> {
  const project = await loadProject(paths, { ...loadOptions(flags), compiled: true });
  const { cpu, diagnostics } = project;
  if (project.pous.some(({ body }) => body.language === 'st'))
    throw new InputError('needs-ladder', 'this is ST, and the command takes ladder.', project.pous[0].origin);
  printDiagnostics(diagnostics);
  if (!flags.json) return void process.stdout.write(formatListing(project));
  const programs = listsOf(project).map(({ name, instructions }) => ({
    name,
    instructions: instructions.map((instruction) => formatInstruction(cpu, instruction)),
  }));
  printJson({ cpu: cpu.name, programs, diagnostics });
}
