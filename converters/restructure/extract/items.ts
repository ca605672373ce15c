// The statement lists of a project, each as a row of items that extraction can match and move.
import type { Access } from '../../../model/access.ts';
import { resolve } from '../../../model/catalogue/catalogue.ts';
import { changes, effectsOf, type Effects } from '../../../model/effects.ts';
import { locate, locationKey, mergeSpans, overlaps, overlapsMerged } from '../../../model/location.ts';
import type { Pou, Project } from '../../../model/project.ts';
import { StandIns } from '../../../model/stand-ins.ts';
import type { Rung, Statement } from '../../../model/syntax.ts';
import { partsOf, rewriteExpressions, visitExpressions, visitStatements } from '../../../model/traverse.ts';
import { headingOf } from '../headings.ts';
import { Keys, type Key } from './keys.ts';
import { devicesIn, Shaper, writtenKeys, type Hole, type Surroundings } from './shapes.ts';

export interface Item {
  statement: Statement;
  /** A copy of a rung's statements in which no node stands twice, so that each is one hole. */
  body: Statement[];
  pou: string;
  /** The items of its statement list, and its place among them. */
  row: Item[];
  position: number;
  effects: Effects;
  /** With like contacts paired by place, paired by number, and with some or all conditions folded. Absent if it cannot go into a block. */
  shapes?: { key: Key; holes: Hole[] }[];
  /** The accesses that none of its holes stands for. */
  unnamed: Access[];
  /** The instructions that it stands for. */
  size: number;
  /** It stands under a title of its own, which no block should run past. */
  opensSection: boolean;
  taken: boolean;
  /** Whether it commutes with the item so many places above it, as far as that has been asked. */
  commutes: (boolean | undefined)[];
}

/** These are written before they are read, in each rung that uses them. */
export const TEMPORARY = /^(Branch|Indexed[A-Z][a-z]+)\d+(_\d+)?$/;
const COMMON_USES = 14;
const NEARBY_RUNGS = 3;
/** The ways of shaping a rung. Each finds copies that the others miss. */
export const VARIANTS = [0, 1, 2, 3];

function statementsOf({ body }: Pou): Statement[] {
  return body.language === 'st' ? body.statements : [];
}

function listsIn(statements: Statement[]): Statement[][] {
  return [
    statements,
    ...statements.flatMap((one) => (one.kind === 'rung' ? [] : partsOf(one).bodies.flatMap(listsIn))),
  ];
}

/** The locals that more than one rung uses, or that the flow between rungs does. */
function sharedLocals(lists: Statement[][]): Set<string> {
  const users = new Map<string, Statement>();
  const shared = new Set<string>();
  for (const statement of lists.flat()) {
    const isRung = statement.kind === 'rung';
    const own: Statement[] = isRung
      ? [statement]
      : partsOf(statement).expressions.map((value) => ({ kind: 'assign', target: value, value }));
    visitExpressions(own, (node) => {
      if (node.kind !== 'name' || TEMPORARY.test(node.name)) return;
      if (!isRung || (users.get(node.name) ?? statement) !== statement) shared.add(node.name);
      users.set(node.name, statement);
    });
  }
  return shared;
}

/** The rungs that a jump cuts share their temporaries with what follows. */
function holdsFlow({ cpu }: Project, { source }: Rung): boolean {
  return (
    source.length === 0 ||
    source.some((instruction) => {
      const spec = resolve(cpu, instruction)?.spec;
      return !spec || (spec.kind === 'flow' && spec.operation !== 'MasterControl');
    })
  );
}

/** A rung with a binding names labels where the others have their stand-ins, so their effects cannot be compared. */
function hasBinding(statement: Statement): boolean {
  let found = false;
  visitStatements([statement], (one) => (found ||= one.kind === 'rung' && one.source.some(({ binding }) => binding)));
  return found;
}

/** Whether two items can change places. */
function commute(a: Item, b: Item): boolean {
  const [x, y] = [a.effects, b.effects];
  if (x.unknown || y.unknown || changes(x, y) || changes(y, x)) return false;
  for (const name of x.labelsWritten) if (y.labelsWritten.has(name)) return false;
  return !x.devices.some(
    (one) => one.role !== 'read' && y.devices.some((other) => other.role !== 'read' && overlaps(one.span, other.span)),
  );
}

/** Whether an item can move up to the last of `items`, and past all else that lies below their first. */
export function canJoin(items: Item[], next: Item): boolean {
  const { row, position, commutes } = next;
  for (let place = position - 1, own = items.length - 1; place > items[0].position; place--) {
    if (items[own].position === place) own--;
    else if (!(commutes[position - 1 - place] ??= commute(row[place], next))) return false;
  }
  return true;
}

function addShapes(shapers: Map<Item, Shaper>, keys: Keys): void {
  const uses = new Map<Key, number>();
  for (const { holes } of shapers.values())
    for (const key of new Set(holes.map((hole) => hole.key))) uses.set(key, (uses.get(key) ?? 0) + 1);
  const isCommon = (key: Key): boolean => (uses.get(key) ?? 0) >= COMMON_USES;
  for (const [item, shaper] of shapers) {
    if (shaper.holes.length === 0) continue;
    const { row, position } = item;
    const nearby = new Set<Key>();
    for (const other of row.slice(Math.max(position - NEARBY_RUNGS, 0), position + NEARBY_RUNGS + 1))
      writtenKeys(shapers.get(other)?.holes ?? [], nearby);
    const isWrittenNearby = (key: Key): boolean => nearby.has(key);
    item.shapes = [
      shaper.shape({ isCommon, byNumber: false }),
      shaper.shape({ isCommon, byNumber: true }),
      shaper.shape({ isCommon, byNumber: false, isWrittenNearby }),
      shaper.shape({ isCommon: () => false, byNumber: false, isWrittenNearby }),
    ].map(({ text, holes }) => ({ key: keys.of(text), holes }));
    const named = devicesIn(shaper.holes);
    item.unnamed = item.effects.devices.filter(({ device }) => !device || !named.has(device));
  }
}

export function itemsOf(project: Project): Item[] {
  const { cpu, pous } = project;
  // A copy that an interrupt breaks into would undo what the interrupt wrote.
  const scanned = project.programFiles.flatMap(({ tasks }) =>
    tasks.flatMap(({ trigger, programs }) => (trigger.kind === 'scan' ? programs : [])),
  );
  const interrupts = effectsOf(
    cpu,
    pous.filter(({ kind, name }) => kind === 'program' && !scanned.includes(name)).flatMap(statementsOf),
  );
  const called = interrupts.unknown
    ? effectsOf(cpu, pous.filter(({ kind }) => kind !== 'program').flatMap(statementsOf)).devices
    : [];
  const unsteady = mergeSpans(
    [...interrupts.devices, ...called]
      .filter(({ role, reach }) => role !== 'read' && reach !== 'flag')
      .map(({ span }) => span),
  );
  const reals = new Set(
    project.globals.flatMap(({ device, type }) => {
      const location = device && type.kind === 'elementary' && type.name === 'REAL' ? locate(cpu, device) : undefined;
      return location ? [locationKey(location)] : [];
    }),
  );
  const standIns = new StandIns(cpu, project.standIns);
  const isLocal: Surroundings['isLocal'] = (device) => standIns.of(device)?.pou !== undefined;
  // ST names a label and not its stand-in, so what an interrupt writes of these is not known.
  const isInterrupted = pous.some(({ kind, name }) => kind === 'program' && !scanned.includes(name));
  const isPassable: Surroundings['isPassable'] = (span, type) =>
    !(isInterrupted && standIns.at({ area: span.area, number: span.first })) &&
    !overlapsMerged(unsteady, span) &&
    type !== 'LREAL' &&
    (type !== 'REAL' || reals.has(locationKey({ area: span.area, number: span.first })));

  const keys = new Keys();
  const shapers = new Map<Item, Shaper>();
  const items = pous.flatMap((pou) => {
    const isAuthors = project.standIns && pou.kind !== 'program';
    const lists = isAuthors ? [] : listsIn(statementsOf(pou));
    const around = {
      cpu,
      keys,
      isPassable,
      isLocal,
      locals: new Map(pou.labels.map((label) => [label.name, label])),
      shared: sharedLocals(lists),
    };
    return lists.flatMap((statements) => {
      const row: Item[] = [];
      statements.forEach((statement, position) => {
        const effects = effectsOf(cpu, [statement]);
        const isBound = hasBinding(statement);
        effects.unknown ||= isBound;
        const isFit = statement.kind === 'rung' && !isBound && !holdsFlow(project, statement);
        if (isFit)
          for (const labels of [effects.labelsRead, effects.labelsWritten])
            for (const name of labels) if (TEMPORARY.test(name)) labels.delete(name);
        const size =
          statement.kind === 'rung' ? statement.source.filter(({ mnemonic }) => !mnemonic.startsWith('NOP')).length : 0;
        const opensSection =
          statement.kind === 'rung' && headingOf(statement.source[0]?.statements ?? []) !== undefined;
        const body = isFit
          ? rewriteExpressions(statement.body, (node) => (node.kind === 'boolean' ? node : { ...node }))
          : [];
        const item: Item = {
          statement,
          body,
          pou: pou.name,
          row,
          position,
          effects,
          size,
          opensSection,
          shapes: undefined,
          unnamed: [],
          taken: false,
          commutes: [],
        };
        row.push(item);
        if (isFit) shapers.set(item, new Shaper(body, around));
      });
      return row;
    });
  });

  addShapes(shapers, keys);
  return items;
}
