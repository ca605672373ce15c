// What a run says of the whole archive. summary.json is this, and the table and the page are made from it.
import { compareNames } from '../../converters/import/source.ts';
import type { Code } from '../../model/diagnostics/diagnostic.ts';
import { EXIT } from '../terminal.ts';
import type { Discovery } from './discover.ts';
import type { Result, Settings } from './job.ts';
import { pathsOf, relate, type Candidate, type Group } from './relatives.ts';
import { isObstacle, type Row } from './row.ts';

const FORMAT = 1;

/** The results of a run, of a shard, or of several shards joined. */
export interface Run extends Omit<Discovery, 'projects'> {
  /** The name of its folder or file. */
  archive: string;
  /** A digest of the paths of all its projects. Shards must agree in it. */
  listing: string;
  /** The output folders of earlier runs that belong to no project now. */
  outdated: string[];
  settings: Settings;
  /** Set unless the results are those of the whole archive. */
  shards?: { present: number[]; count: number };
  results: Pick<Result, 'row' | 'traits'>[];
}

export interface Obstacle {
  code: Code;
  projects: number;
  occurrences: number;
  example: string;
}

export interface Summary extends Omit<Run, 'results' | 'listing'> {
  format: number;
  totals: Record<'projects' | 'instructions' | Row['status'] | Row['verdict'], number>;
  /** `group` counts from 1 in `groups`. */
  projects: (Row & { group?: number; duplicateOf?: string })[];
  obstacles: Obstacle[];
  groups: Group[];
  libraryCandidates: Candidate[];
}

function obstaclesOf(rows: Row[]): Obstacle[] {
  const found = new Map<Code, Obstacle>();
  for (const { diagnostics, diagnosticCounts } of rows) {
    const seen = new Set<Code>();
    for (const { code, message } of diagnostics.filter(isObstacle)) {
      if (seen.has(code)) continue;
      seen.add(code);
      const obstacle = found.get(code) ?? { code, projects: 0, occurrences: 0, example: message };
      obstacle.projects++;
      obstacle.occurrences += diagnosticCounts[code] ?? 1;
      found.set(code, obstacle);
    }
  }
  return [...found.values()].sort((a, b) => b.projects - a.projects || b.occurrences - a.occurrences);
}

export function summarise({ archive, settings, shards, results, notOpened, unrelatedFiles, outdated }: Run): Summary {
  const sorted = results.toSorted((a, b) => compareNames(a.row.path, b.row.path));
  const rows = sorted.map(({ row }) => row);
  const { groups, candidates } = relate(
    sorted.flatMap(({ row: { path }, traits }) => (traits ? { path, traits } : [])),
  );
  const numbers = new Map(groups.flatMap((group, i) => pathsOf(group).map((path) => [path, i + 1])));
  const originals = new Map(
    groups
      .flatMap(({ revisions }) => revisions)
      .flatMap(({ paths: [first, ...copies] }) => copies.map((copy) => [copy, first])),
  );
  const totals: Summary['totals'] = {
    ...{ projects: rows.length, instructions: 0, converted: 0, review: 0, failed: 0 },
    ...{ equivalent: 0, different: 0, inconclusive: 0 },
  };
  for (const { status, verdict, instructions } of rows) {
    totals[status]++;
    totals[verdict]++;
    totals.instructions += instructions;
  }
  return {
    format: FORMAT,
    archive,
    settings,
    shards,
    totals,
    projects: rows.map((row) => ({ ...row, group: numbers.get(row.path), duplicateOf: originals.get(row.path) })),
    obstacles: obstaclesOf(rows),
    groups,
    libraryCandidates: candidates,
    notOpened,
    unrelatedFiles,
    outdated,
  };
}

/** That of the worst verdict. A project that failed has none better than inconclusive. */
export function exitStatus({ totals }: Summary): number {
  return totals.different ? EXIT.different : totals.inconclusive ? EXIT.inconclusive : EXIT.equivalent;
}
