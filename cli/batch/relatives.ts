// Groups the copies and revisions of one program, and finds the blocks that unrelated programs share.
import { groupsOf } from '../../model/groups.ts';
import { SKETCH_SIZE, type BlockShape, type Traits } from './traits.ts';

export interface Known {
  path: string;
  traits: Traits;
}

export interface Group {
  /** Each revision has the paths of its copies. `similarity` is the estimated share of rungs common with the first. */
  revisions: { paths: string[]; similarity: number }[];
}

export interface Candidate {
  /** The most common first. */
  names: string[];
  authored: boolean;
  size: number;
  /** The number of programs that have it, with all copies and revisions of one counted once. */
  unrelated: number;
  paths: string[];
}

const LEAST_SIMILARITY = 0.6;
const SLOT_BYTES = 2;
/** Only sketches that agree in a whole band are compared, and with only so many others, so the time stays linear. */
const BAND_BYTES = 3 * SLOT_BYTES;
const MOST_COMPARISONS = 16;

function similarity(a: Buffer, b: Buffer): number {
  let same = 0;
  for (let at = 0; at < Math.min(a.length, b.length); at += SLOT_BYTES)
    if (a.readUInt16LE(at) === b.readUInt16LE(at)) same++;
  return same / SKETCH_SIZE;
}

/** Every project is in one family, be it alone. */
function familiesOf(projects: Known[]): Group[] {
  const revisions = groupsOf(projects, ({ traits }) => traits.program).map((copies, index) => ({
    paths: copies.map(({ path }) => path),
    sketch: Buffer.from(copies[0].traits.sketch, 'base64'),
    index,
  }));
  const leaders = revisions.map(({ index }) => index);
  const leaderOf = (index: number): number => {
    while (leaders[index] !== index) index = leaders[index] = leaders[leaders[index]];
    return index;
  };
  const sketched = revisions.filter(({ sketch }) => sketch.length > 0);
  for (let at = 0; at < SKETCH_SIZE * SLOT_BYTES; at += BAND_BYTES) {
    for (const bucket of groupsOf(sketched, ({ sketch }) => sketch.toString('hex', at, at + BAND_BYTES))) {
      for (const [i, one] of bucket.entries()) {
        for (const other of bucket.slice(Math.max(i - MOST_COMPARISONS, 0), i)) {
          const [a, b] = [leaderOf(one.index), leaderOf(other.index)];
          if (a !== b && similarity(one.sketch, other.sketch) >= LEAST_SIMILARITY) leaders[a] = b;
        }
      }
    }
  }
  return groupsOf(revisions, ({ index }) => leaderOf(index)).map((family) => ({
    revisions: family.map(({ paths, sketch }, i) => ({
      paths,
      similarity: i === 0 ? 1 : Math.round(similarity(sketch, family[0].sketch) * 100) / 100,
    })),
  }));
}

export function pathsOf({ revisions }: Group): string[] {
  return revisions.flatMap(({ paths }) => paths);
}

function candidatesOf(projects: Known[], families: Group[]): Candidate[] {
  const familyOf = new Map(families.flatMap((family) => pathsOf(family).map((path) => [path, family])));
  const uses = projects.flatMap(({ path, traits }) =>
    traits.blocks.map((block): BlockShape & { path: string } => ({ ...block, path })),
  );
  return groupsOf(uses, ({ shape }) => shape)
    .map((alike) => ({
      names: groupsOf(alike, ({ name }) => name)
        .sort((a, b) => b.length - a.length)
        .map(([{ name }]) => name),
      authored: alike.some(({ authored }) => authored),
      size: alike[0].size,
      unrelated: new Set(alike.map(({ path }) => familyOf.get(path))).size,
      paths: [...new Set(alike.map(({ path }) => path))],
    }))
    .filter(({ unrelated }) => unrelated > 1)
    .sort((a, b) => b.unrelated * b.size - a.unrelated * a.size);
}

/** Ties keep the order of `projects`. */
export function relate(projects: Known[]): { groups: Group[]; candidates: Candidate[] } {
  const families = familiesOf(projects);
  return {
    groups: families.filter((one) => pathsOf(one).length > 1).sort((a, b) => pathsOf(b).length - pathsOf(a).length),
    candidates: candidatesOf(projects, families),
  };
}
