// The rungs of a ladder project, and copies of the project with some of them changed.
import { joinOf, linesOf, splitRungs } from '../../dist/converters/restructure/lift/lines.js';
import { accessesOf } from '../../dist/model/access.js';
import { overlaps } from '../../dist/model/location.js';

/** Each rung has its `pou`, its `start` in the list, its `lines` and its `accesses`. A `plain` one has no flow in it. */
export function rungsOf(project) {
  const scheduled = project.programFiles
    .filter(({ execution }) => execution !== 'standby')
    .flatMap(({ tasks }) => tasks.flatMap(({ programs }) => programs));
  return project.pous
    .filter(({ name, body }) => body.language === 'list' && scheduled.includes(name))
    .flatMap((pou) => {
      let start = 0;
      return splitRungs(linesOf(project.cpu, pou.body.instructions)).map((lines) => ({
        pou,
        start: (start += lines.length) - lines.length,
        lines,
        accesses: lines.flatMap(({ resolved }) => (resolved ? accessesOf(project.cpu, resolved) : [])),
        plain: joinOf(lines[0]) === 'LD' && lines.every(({ resolved }) => resolved && resolved.spec.kind !== 'flow'),
      }));
    });
}

/** Whether one rung writes what the other reads or writes. `counts` can leave accesses out. */
export function dependent(a, b, counts = () => true) {
  const clash = (x, y) => (x.role !== 'read' || y.role !== 'read') && overlaps(x.span, y.span);
  return a.accesses.filter(counts).some((x) => b.accesses.filter(counts).some((y) => clash(x, y)));
}

export function instructionsOf(rung) {
  return rung.lines.map(({ instruction }) => instruction);
}

/** The project with edits made, each `{ pou, start, count, instructions }`. They must not overlap. */
export function edited(project, edits) {
  const pous = project.pous.map((pou) => {
    const own = edits.filter((edit) => edit.pou === pou).sort((a, b) => b.start - a.start);
    if (own.length === 0) return pou;
    const instructions = [...pou.body.instructions];
    for (const { start, count, instructions: replacement } of own) instructions.splice(start, count, ...replacement);
    return { ...pou, body: { ...pou.body, instructions } };
  });
  return { ...project, pous };
}

/** The edit that swaps a rung with the one after it. */
export function swap(a, b) {
  return {
    pou: a.pou,
    start: a.start,
    count: a.lines.length + b.lines.length,
    instructions: [...instructionsOf(b), ...instructionsOf(a)],
  };
}

export function neighbours(rungs) {
  return rungs
    .slice(1)
    .map((rung, i) => [rungs[i], rung])
    .filter(([a, b]) => a.pou === b.pou && a.plain && b.plain);
}
