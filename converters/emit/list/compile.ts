// Compiles a project on devices into instruction lists: statements to outputs, outputs to rungs, slots to devices.
import { accessesOf } from '../../../model/access.ts';
import type { AutomaticDevices, AutomaticLabel } from '../../../model/automatic.ts';
import type { CpuProfile } from '../../../model/cpu.ts';
import { diagnostic, InputError, type Diagnostic } from '../../../model/diagnostics/diagnostic.ts';
import { effectsOf } from '../../../model/effects.ts';
import type { Instruction } from '../../../model/ladder.ts';
import {
  contains,
  deviceAt,
  formatSpan,
  isLatched,
  locate,
  mergeSpans,
  overlaps,
  spanAt,
  type Span,
} from '../../../model/location.ts';
import { markedLabels } from '../../../model/marked.ts';
import { device, type Operand } from '../../../model/operand.ts';
import type { Project } from '../../../model/project.ts';
import { special } from '../../../model/special.ts';
import { Allocation } from './allocate.ts';
import { LONGEST_SCAN_TICKS } from './clock.ts';
import { isCode, pointIn, slotOf, termsOf, type Item, type Routine, type Slot, type Term } from './code.ts';
import { resolveTerms } from './footprint.ts';
import { limitsOf } from './limits.ts';
import { countOf, literalValue, scalarType, type Places } from './places.ts';
import { ProjectCompiler, type ListFile } from './routines.ts';
import { linesOf, withFewerJumps, withinLimits } from './rungs.ts';
import { shorten } from './shorten.ts';
import { needsClearing, startItems, type Stored } from './start.ts';
import { statementsIn } from './usage.ts';
import { wordsOf } from './values.ts';
import type { Machine } from './writer.ts';
import { withMasterControls, withStepLadders } from './zones.ts';

export interface Compiled {
  /** With the parameters that the lists need. */
  cpu: CpuProfile;
  /** `sources` has the original rung of each instruction. */
  programs: (ListFile & { instructions: Instruction[]; sources: (Instruction[] | undefined)[] })[];
  facts: AutomaticDevices;
  /** What each run of automatic devices holds, with the points from one element to the next. */
  automatic: { slot: Slot; span: Span }[];
  diagnostics: Diagnostic[];
}

function tiedLabels(project: Project, places: Places): Stored[] {
  return markedLabels(project).flatMap(({ label }) => {
    const place = places.element(places.member(places.frame(''), label), 0);
    const location = place.device && locate(project.cpu, place.device);
    if (!location) return [];
    const span = spanAt(location, countOf(place.bounds.flat()) * places.stride(place));
    const isPlain = place.device?.bit === undefined && place.device?.digits === undefined;
    const initial = isPlain && !label.constant ? label.initial?.map((one) => literalValue(one) ?? 0) : undefined;
    return [
      {
        span,
        type: scalarType(place),
        retain: label.retain || (!isPlain && isLatched(project.cpu, location)),
        initial,
      },
    ];
  });
}

/** The devices that the compiled code names, with all that an index or a count of the program's own can reach. */
function reachedBy(cpu: CpuProfile, routines: Routine[], indexes: Set<number>): Span[] {
  const isOwn = (term: Term | undefined): boolean => term?.kind === 'device' && !!term.slot;
  const bounded = (term: Term): Term =>
    term.kind === 'device' && term.index?.type === 'Z' && indexes.has(term.index.number)
      ? { ...term, index: undefined }
      : term;
  return routines.flatMap(({ items }) =>
    items.filter(isCode).flatMap((item) => {
      const resolved = resolveTerms(cpu, item.mnemonic, item.operands.map(bounded));
      const named = termsOf(item).flatMap((term) =>
        term.kind === 'device' && !term.slot ? (locate(cpu, term) ?? []) : [],
      );
      const accesses = resolved ? accessesOf(cpu, resolved).filter((access) => !isOwn(access.device)) : [];
      return [...accesses.map(({ span }) => span), ...named.map((location) => spanAt(location, resolved ? 1 : 64))];
    }),
  );
}

function checkRanges(cpu: CpuProfile, spans: Span[]): void {
  const outside = mergeSpans(spans).filter(
    (span) =>
      !/^(S[MD]|Z|F[XYD])$/.test(span.area) &&
      ![span.first, span.last].every((number) =>
        cpu.ranges.some((range) => contains(range, { area: span.area, number })),
      ),
  );
  if (outside.length === 0) return;
  const list = outside
    .slice(0, 8)
    .map((span) => formatSpan(cpu, span))
    .join(', ');
  throw new InputError(
    'cpu-too-small',
    `${cpu.name} does not have all of the devices ${list}${outside.length > 8 ? ' and more' : ''}, which the project names. Choose a larger CPU with --target-cpu, or move those labels.`,
  );
}

function labelOf({ slot, span }: Compiled['automatic'][number]): AutomaticLabel[] {
  const { name, label, type } = slot;
  if (!label || !type || type === 'STRING') return [];
  return [
    {
      path: name,
      type,
      bounds: label.bounds,
      location: { area: span.area, number: span.first },
      internal: label.internal || slot.isPrivate === true,
    },
  ];
}

/** `isOriginalCpu` tells that the project was written for its CPU, which then has every device that it names. */
export function compileList(project: Project, isOriginalCpu = true): Compiled {
  const { cpu } = project;
  const named = project.pous
    .flatMap((pou) => effectsOf(cpu, statementsIn(pou)).devices)
    .filter(({ reach, span }) => reach !== 'flag' || cpu.ranges.some((range) => overlaps(range, span)));
  const machine: Machine = {
    cpu,
    limits: limitsOf(cpu),
    isOriginalCpu,
    touched: [],
    indexes: new Set(),
    slots: 0,
    loops: 0,
    outputs: 0,
  };
  const compiler = new ProjectCompiler(project, machine);
  const { routines, files, places } = compiler;
  const tied = tiedLabels(project, places);
  machine.touched = mergeSpans([...named, ...tied].map(({ span }) => span));
  if (!isOriginalCpu)
    checkRanges(
      cpu,
      named.filter(({ reach }) => reach === 'single' || reach === 'block').map(({ span }) => span),
    );
  if (!isOriginalCpu)
    checkRanges(
      cpu,
      tied.filter(({ span, type }) => span.last - span.first < wordsOf(type)).map(({ span }) => span),
    );
  compiler.compile();

  const commented = project.comments
    .flatMap(({ device }) => locate(cpu, device) ?? [])
    .map((location) => spanAt(location));
  const blocked = mergeSpans([...machine.touched, ...commented, ...reachedBy(cpu, routines, machine.indexes)]);
  const hasRelays = cpu.ranges.some(
    (range) =>
      range.area === 'M' &&
      !blocked.some((span) => span.area === 'M' && span.first <= range.first && span.last >= range.last),
  );
  shorten(machine, routines, () =>
    routines.forEach((routine) => (routine.items = withinLimits(machine, routine.items))),
  );
  const called = new Set(
    routines.flatMap(({ kind, items }) =>
      kind === 'subroutine' ? (slotOf(items.find(isCode)?.operands[0]) ?? []) : [],
    ),
  );
  for (const routine of routines)
    routine.items = withFewerJumps(withMasterControls(cpu, withStepLadders(cpu, routine.items, hasRelays)), called);

  const used = new Set(routines.flatMap(({ items }) => items.flatMap(termsOf).flatMap((term) => slotOf(term) ?? [])));
  const statics = [...used].filter(({ life, area }) => life === 'static' && area !== 'pointer');
  const keepsInitial = [...statics, ...tied].some(({ retain, initial }) => retain && initial?.some(Boolean));
  const started: Slot | undefined = keepsInitial
    ? { name: '(initial values given)', area: 'bit', points: 1, life: 'static', retain: true }
    : undefined;
  const unlatched = tied.filter(
    ({ span, retain }) => retain && !isLatched(cpu, { area: span.area, number: span.first }),
  );
  const latched = {
    ...cpu,
    highSpeedBaseMs: compiler.highSpeedBaseMs,
    latched: unlatched.length ? mergeSpans([...cpu.latched, ...unlatched.map(({ span }) => span)]) : cpu.latched,
  };
  const clears = special(cpu, 'ClearUnlatched');
  // In a step ladder the coil of a state is a transfer.
  const hasSteps =
    hasRelays && routines.some(({ items }) => items.some((item) => item.kind === 'line' && item.mnemonic === 'STL'));
  const states = cpu.ranges.filter(({ area }) => hasSteps && area === 'S');
  const allocation = new Allocation(
    latched,
    [...blocked, ...states],
    !!clears && machine.touched.some((span) => contains(span, clears)),
  );
  allocation.assign([...statics, ...(started ? [started] : [])], routines);
  const byFile = files.map(({ name }) => routines.filter(({ file }) => file === name));
  allocation.number(
    byFile,
    machine.limits,
    project.comments.flatMap(({ device }) => (device.type === 'P' ? [device.number] : [])),
  );

  const stored: Stored[] = [
    ...tied,
    ...allocation.taken.flatMap(({ slot, span }) =>
      slot.life === 'static' && !slot.isClock ? [{ ...slot, span }] : [],
    ),
  ];
  const start = startItems(machine, allocation.cpu, stored, started && pointIn(started));
  const firstFile =
    files.find(({ execution }) => execution === 'initial') ?? files.find(({ execution }) => execution === 'scan');
  const placed = (given: Term): Operand => {
    // FX lists the pair of a 32-bit index as its Z.
    const isPair = cpu.family === 'FX' && 'index' in given && given.index?.type === 'ZZ';
    const term: Term = isPair && given.index ? { ...given, index: { ...given.index, type: 'Z' } } : given;
    if (term.kind !== 'device' || !term.slot) return term;
    const { slot, ...rest } = term;
    const location = allocation.places.get(slot);
    return location
      ? { ...rest, ...deviceAt(cpu, { ...location, number: location.number + term.number }) }
      : device('P', allocation.pointers.get(slot) ?? 0);
  };
  const end = (mnemonic: string): Item => ({ kind: 'line', mnemonic, operands: [] });
  const programs = files.map((file, i) => {
    const [main, subroutines, interrupts] = (['main', 'subroutine', 'interrupt'] as const).map((kind) =>
      byFile[i].filter((one) => one.kind === kind).flatMap(({ items }) => items),
    );
    const after = [...subroutines, ...interrupts];
    const items = [
      ...(file === firstFile ? start : []),
      ...main,
      ...(after.length ? [end('FEND'), ...after] : []),
      end('END'),
    ];
    const lines = linesOf(machine, items);
    const instructions = lines.map(({ mnemonic, operands, statements, notes }): Instruction => ({
      mnemonic,
      ...(statements && { statements }),
      ...(notes && { notes }),
      operands: operands.map(placed),
      origin: { file: file.name },
    }));
    return { ...file, instructions, sources: lines.map(({ source }) => source) };
  });

  const diagnostics = [...compiler.diagnostics];
  const { clockMs } = compiler;
  if (clockMs && clockMs > 1)
    diagnostics.push(
      diagnostic(
        'coarse-clock',
        `the finest timer that is free on ${cpu.name} counts ${clockMs} ms, so TON, TOF, TP and timed tasks move in steps of that.`,
      ),
    );
  const indexes = [...machine.indexes].map((n): Span =>
    cpu.family === 'Q' ? { area: 'Z', first: n, last: n } : { area: 'Z', first: 2 * n, last: 2 * n + 1 },
  );
  const facts: AutomaticDevices = {
    spans: mergeSpans([...allocation.taken.map(({ span }) => span), ...indexes]),
    labels: allocation.taken.flatMap(labelOf),
    initialised: mergeSpans(
      stored.filter((one) => one.initial?.some(Boolean) || needsClearing(allocation.cpu, one)).map(({ span }) => span),
    ),
    ...(clockMs && { longestScanMs: LONGEST_SCAN_TICKS * clockMs }),
  };
  return { cpu: allocation.cpu, programs, facts, automatic: allocation.taken, diagnostics };
}
