// What a comparison must allow for when a side is a compiled list.
import { automaticSpans, elementsOf, pointsOfType, type AutomaticDevices } from '../../model/automatic.ts';
import { contains, overlaps, spanAt, without, type Span } from '../../model/location.ts';
import { markedLabels } from '../../model/marked.ts';
import type { Project } from '../../model/project.ts';
import { MOST_ELEMENTS } from '../../model/types.ts';
import { cellKey, openCell, type Cell } from '../cell.ts';
import type { Engine } from '../engine/engine.ts';
import type { Simulation } from '../simulation.ts';
import { isStructured } from '../start.ts';
import type { Inventory } from './inventory.ts';
import { CPU_STATE, isScratch } from './leaves.ts';

interface Side {
  project: Project;
  simulation: Simulation;
}

export function variableOf({ simulation }: Side, path: string): ReturnType<Engine['variable']> {
  return 'variable' in simulation ? (simulation as Engine).variable(path) : undefined;
}

/** The automatic devices of the side that GX Works2 compiled, if there is one. */
export function storedCode(projects: Project[]): AutomaticDevices | undefined {
  return projects.find(({ automatic }) => automatic?.stored)?.automatic;
}

/** The automatic devices of both sides, but for any that the other side's own program can touch. */
export function exemptSpans(sides: Side[], strict: boolean): Span[] {
  const stored = storedCode(sides.map(({ project }) => project));
  if (stored) return stored.spans;
  // A conversion must keep every device of its input. Two lists that both use a device need their tables of labels to
  // tell what it is in each.
  const hasTables = sides.every(({ project }) => project.automatic) && !strict;
  const own = sides.map(({ project }, side) =>
    strict && side === 0 && !project.automatic?.areStandIns ? [] : automaticSpans(project),
  );
  return own.flatMap((spans, side) =>
    without(spans, without([...sides[1 - side].simulation.spans], hasTables ? own[1 - side] : [])),
  );
}

/** The temporaries that lowering gave a source, which no file declares. A list need not keep their values. */
function loweringScratch({ pous }: Project): Set<string> {
  return new Set(
    pous.flatMap(({ name, labels }) =>
      labels.filter((one) => isScratch(one) && one.origin.line === undefined).map((one) => `${name}.${one.name}`),
    ),
  );
}

/** Takes the exempt devices out of the inventories, and enters each label that the other side has too. */
export function withLabelsForDevices(sides: Side[], inventories: Inventory[], exempt: Span[]): void {
  sides.forEach(({ project }, side) => {
    const [own, theirs] = [inventories[side].entries, inventories[1 - side].entries];
    const written = [...own.values()].flatMap(({ cell, written }) =>
      written && cell.kind === 'device' ? [spanAt(cell)] : [],
    );
    for (const [key, { cell }] of own)
      if (cell.kind === 'device' && exempt.some((span) => contains(span, cell))) own.delete(key);
    const other = sides[1 - side];
    const scratch = loweringScratch(other.project);

    for (const label of project.automatic?.labels ?? []) {
      if (label.internal || scratch.has(label.path)) continue;
      for (const { path, type, location } of elementsOf(label).slice(0, MOST_ELEMENTS)) {
        if (variableOf(other, path)?.type !== type) continue;
        const cell: Cell = { kind: 'label', path, type };
        const known = theirs.get(cellKey(cell));
        // The list writes an initial value to a label that its source only reads.
        const isWritten =
          known && isStructured(other.project) ? known.written : written.some((span) => contains(span, location));
        const entry = { cell, label: path, written: isWritten || (!known && label.bounds.length > 0) };
        own.set(cellKey(cell), entry);
        if (!known && isStructured(other.project)) theirs.set(cellKey(cell), entry);
      }
    }
  });
}

/**
 * Enters the labels that a source has and its list lacks, which must then stay at 0. Returns their keys.
 * The ST of a conversion also has labels for what the CPU keeps out of sight, so it is left alone.
 */
export function withAbsentLabels(sides: Side[], inventories: Inventory[]): Set<string> {
  const projects = sides.map(({ project }) => project);
  const source = storedCode(projects) ? undefined : sourceSide(projects);
  if (source === undefined || markedLabels(sides[source].project).some(({ label }) => !label.address)) return new Set();
  const { entries } = inventories[1 - source];
  const absent = [...inventories[source].entries].filter(
    ([key, { cell, written }]) =>
      cell.kind === 'label' &&
      // A list holds a string on devices, under no name.
      cell.type !== 'STRING' &&
      written &&
      !entries.has(key) &&
      !variableOf(sides[1 - source], cell.path) &&
      !CPU_STATE.test(cell.path) &&
      openCell(sides[source].simulation, cell).get() === 0,
  );
  for (const [key, entry] of absent) entries.set(key, entry);
  return new Set(absent.map(([key]) => key));
}

/** Tells the cells that a list sets in its first scan, where its source has set them before that scan. */
export function initialisedBy({ automatic }: Project): (cell: Cell | undefined) => boolean {
  const isSet = (span: Span): boolean => automatic?.initialised.some((one) => overlaps(one, span)) ?? false;
  const labels = (automatic?.labels ?? [])
    .flatMap(elementsOf)
    .filter(({ location, type }) => isSet(spanAt(location, pointsOfType(type))));
  const paths = new Set(labels.map(({ path }) => path.toUpperCase()));
  return (cell) =>
    cell?.kind === 'device' ? isSet(spanAt(cell)) : cell?.kind === 'label' && paths.has(cell.path.toUpperCase());
}

/** The side that is ST, if the other is a compiled list. */
export function sourceSide(projects: Project[]): number | undefined {
  return [0, 1].find(
    (side) =>
      isStructured(projects[side]) && projects[1 - side].automatic && !projects[1 - side].automatic?.areStandIns,
  );
}
