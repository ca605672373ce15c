import { spellOutExtensions } from '../../grammar/extensions.ts';
import { parseSt } from '../../grammar/st.ts';
import { cpuProfile } from '../../model/cpu.ts';
import { InputError } from '../../model/diagnostics/diagnostic.ts';
import type { Project } from '../../model/project.ts';

export function readStructuredText(text: string, file: string, options: { cpu?: string } = {}): Project {
  const cpu = options.cpu === undefined ? undefined : cpuProfile(options.cpu);
  if (options.cpu !== undefined && !cpu)
    throw new InputError('unknown-cpu', `${options.cpu} is no known CPU.`, { file });
  const project = parseSt(text, file, cpu);
  spellOutExtensions(project);
  return project;
}
