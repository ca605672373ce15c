// Loads only the stages that one conversion needs. All of them together take longer to load than a small one runs.
import type { Project } from '../model/project.ts';
import type { Stages } from './conversion.ts';
import type { TargetName } from './targets/names.ts';
import { checkWithInput, type Target } from './targets/target.ts';

const LOADERS: Record<TargetName, () => Promise<Target>> = {
  iec: async () => (await import('./targets/iec.ts')).iec,
  gxworks2: async () => (await import('./targets/gxworks2.ts')).gxworks2,
  gxworks3: async () => (await import('./targets/gxworks3.ts')).gxworks3,
  ladder: async () => (await import('./targets/ladder.ts')).ladder,
  c: async () => (await import('./targets/c.ts')).c,
  list: async () => (await import('./targets/list.ts')).list,
};

export async function loadStages(project: Project, to: TargetName): Promise<Stages> {
  const check = project.onDevices ? (await import('./source-check.ts')).checkFiles : checkWithInput;
  return { target: await LOADERS[to](), check };
}
