// Puts a project's output in place by renaming a whole folder, so that no run leaves old and new files mixed.
import { existsSync } from 'node:fs';
import { cp, mkdir, readdir, rename, rm } from 'node:fs/promises';
import { dirname, join, relative, sep } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { OutputFile } from '../../converters/emit/output-file.ts';
import { digest } from '../manifest.ts';
import { planOutput, stage, writing, type Output } from '../output.ts';

/** In the output folder, while a run is under way or after it was killed. */
export const WORK_FOLDER = '.gxlift';
const RENAME_ATTEMPTS = 6;

/** On Windows, a virus scanner holds new files for a moment. */
async function renameFolder(from: string, to: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (process.platform !== 'win32' || attempt === RENAME_ATTEMPTS) throw error;
      await setTimeout(attempt * 100);
    }
  }
}

export class ProjectFolder {
  readonly path: string;
  private readonly work: string;
  private readonly aside: string;

  /** `name` is relative to the output folder `root`. */
  constructor(root: string, name: string) {
    this.path = join(root, name);
    this.work = join(root, WORK_FOLDER, digest(name).slice(0, 16));
    this.aside = join(this.work, 'old');
  }

  /** Undoes a replacement that was cut short, and clears what is left of it. */
  async recover(): Promise<void> {
    if (!existsSync(this.work)) return;
    await writing(this.path, async () => {
      if (existsSync(this.aside)) {
        // Half a folder must never be taken for the earlier output, so it loses its name before its files.
        await renameFolder(this.aside, existsSync(this.path) ? join(this.work, 'replaced') : this.path);
      }
      await rm(this.work, { recursive: true, force: true, maxRetries: 3 });
    });
  }

  /** What the user added is carried over. */
  async replace(files: OutputFile[], summary: Output['summary'], force: boolean): Promise<void> {
    const plan = await planOutput({ folder: this.path, files, summary, inputs: [], force, replaces: true });
    const staged = join(this.work, `new-${process.pid}`);
    try {
      await writing(this.path, async () => {
        const isThere = existsSync(this.path);
        const ours = new Set([...plan.contents.keys(), ...plan.outdated]);
        await stage(staged, plan);
        if (isThere) await this.copyOthers(this.path, staged, ours);
        await mkdir(dirname(this.path), { recursive: true });
        if (isThere) await renameFolder(this.path, this.aside);
        await renameFolder(staged, this.path);
      });
    } finally {
      await this.recover();
    }
  }

  private async copyOthers(folder: string, staged: string, ours: Set<string>): Promise<void> {
    for (const entry of await readdir(folder, { withFileTypes: true })) {
      const from = join(folder, entry.name);
      const path = relative(this.path, from).replaceAll(sep, '/');
      if (ours.has(path)) continue;
      if (entry.isDirectory() && [...ours].some((own) => own.startsWith(`${path}/`)))
        await this.copyOthers(from, staged, ours);
      else await cp(from, join(staged, path), { recursive: true, preserveTimestamps: true, verbatimSymlinks: true });
    }
  }
}
