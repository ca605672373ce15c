// Gives every device that the program can touch a global label, of the type that its uses show.
//
//     DMOV D10 D20 / FMOV K0 D100 K50       D10, D20 : DINT; D100_to_D149 : ARRAY[100..149] OF INT;
//
// A device that is named on its own, or has a comment, always gets a label of its own. Only the rest of a block or an
// indexed range goes into an array.
import { strideOf, type Access } from '../../model/access.ts';
import { addressOf } from '../../model/address.ts';
import type { CpuProfile } from '../../model/cpu.ts';
import { diagnostic } from '../../model/diagnostics/diagnostic.ts';
import { effectsOf } from '../../model/effects.ts';
import {
  areaKind,
  deviceAt,
  formatLocation,
  isLatched,
  locate,
  locationKey,
  mergeSpans,
  overlaps,
  pointsIn,
  spanAt,
  without,
  withoutEach,
  type Location,
  type Span,
} from '../../model/location.ts';
import type { Label, Project } from '../../model/project.ts';
import { special, SPECIAL_NAMES, specialAt } from '../../model/special.ts';
import type { Statement } from '../../model/syntax.ts';
import { visitStatements } from '../../model/traverse.ts';
import { elementary, named, type DataType } from '../../model/types.ts';
import type { DeviceNames } from './device-names.ts';
import { addUnicodeNames } from './naming/unicode.ts';
import { choosePairs } from './pairs.ts';

/** A block this short is as many single devices. */
const LONGEST_LIST = 8;

const STRUCTURES = { T: 'PlcTimer', ST: 'PlcTimer', C: 'PlcCounter', LC: 'PlcLongCounter' } as Record<string, string>;

function pointType({ area }: Location): DataType {
  return area in STRUCTURES ? named(STRUCTURES[area]) : elementary(areaKind(area) === 'bit' ? 'BOOL' : 'INT');
}

/** Short blocks, such as a quotient and its remainder, as an access to each element. */
function splitShortBlocks(cpu: CpuProfile, access: Access): Access[] {
  const { span, device, type, reach } = access;
  if (reach !== 'block' || !device) return [access];
  const stride = strideOf(cpu, device, type);
  const count = Math.floor((span.last - span.first + 1) / stride);
  if (count > LONGEST_LIST || count * stride !== span.last - span.first + 1) return [access];
  return Array.from({ length: count }, (_, i): Access => {
    const first = span.first + i * stride;
    return { ...access, reach: 'single', span: { ...span, first, last: first + stride - 1 } };
  });
}

/** The locations that reals are copied between. */
function realMoves(cpu: CpuProfile, statements: Statement[]): (Location | undefined)[][] {
  const moves: (Location | undefined)[][] = [];
  visitStatements(statements, (statement) => {
    if (statement.kind !== 'instruction' || statement.spec.operation !== 'Move') return;
    const devices = statement.operands
      .filter((operand) => operand.kind === 'device')
      .filter(({ type }) => type === 'REAL');
    moves.push(devices.map(({ device }) => (device.index ? undefined : locate(cpu, device))));
  });
  return moves;
}

/** Cuts a span into runs that are all latched or all not. */
function byLatch(cpu: CpuProfile, span: Span): Span[] {
  if (!cpu.latched.some((one) => overlaps(one, span))) return [span];
  const plain = without([span], cpu.latched);
  return [...plain, ...without([span], plain)].sort((a, b) => a.first - b.first);
}

/** `more` are devices that get a label though no program uses them. */
export function assignLabels(project: Project, names: DeviceNames, more: Access[] = []): Project {
  const { cpu } = project;
  const statements = project.pous.flatMap(({ body }) => (body.language === 'st' ? body.statements : []));
  const accesses = effectsOf(cpu, statements)
    .devices.filter(({ reach }) => reach !== 'flag')
    .flatMap((access) => splitShortBlocks(cpu, access))
    .concat(more);
  const pairs = choosePairs(cpu, accesses, realMoves(cpu, statements));
  const isNamed = ({ span, reach }: Access): boolean =>
    reach === 'single' || (reach === 'block' && /^[XY]$/.test(span.area));
  const specials = SPECIAL_NAMES.flatMap((name) => special(cpu, name) ?? []);
  const own = mergeSpans([
    ...accesses.filter(isNamed).map(({ span }) => span),
    ...[...names.commented, ...specials].map((location) => spanAt(location)),
  ]);
  const origin = { file: project.programFiles[0]?.origin.file ?? project.name };

  const label = (location: Location, name: string, type: DataType, comment?: string): Label => {
    const device = deviceAt(cpu, location);
    const address = type.kind === 'elementary' && /^[XY]$/.test(location.area) ? addressOf(device) : undefined;
    return { name, class: 'VAR_GLOBAL', type, device, address, retain: isLatched(cpu, location), comment, origin };
  };
  const scalar = (location: Location): Label[] => {
    const { area, number } = location;
    if (pairs.has(locationKey({ area, number: number - 1 }))) return [];
    const pair = pairs.get(locationKey(location));
    const high = pair && names.comment({ area, number: number + 1 });
    const comment = [names.comment(location), high && `(high word: ${high})`].filter(Boolean).join(' ');
    return [label(location, names.name(location), pair ? elementary(pair) : pointType(location), comment || undefined)];
  };
  const array = ({ area, first: from, last: to }: Span): Label => {
    const [first, last] = [from, to].map((number) => ({ area, number }));
    const name = `${formatLocation(cpu, first)}_to_${formatLocation(cpu, last)}`.replace('+', '_');
    const bounds = [{ first: from, last: to }];
    return label(first, names.scope.claim(name), { kind: 'array', bounds, element: pointType(first) });
  };

  const spans = accesses.map(({ span }) =>
    span.area === 'FD' ? { ...span, first: 0, last: Math.max(span.last, 19) } : span,
  );
  const runs = mergeSpans(spans).flatMap((span) => byLatch(cpu, span));
  const rests = withoutEach(runs, own);
  const labels = runs.flatMap((run, i) => {
    // The words of FD have no names of their own.
    if (run.area === 'FD') return [array(run)];
    const rest = rests[i];
    const count = rest.reduce((total, { first, last }) => total + last - first + 1, 0);
    if (count <= LONGEST_LIST) return pointsIn(run).flatMap(scalar);
    const scalars = without([run], rest).flatMap(pointsIn).flatMap(scalar);
    return [...scalars, array({ area: run.area, first: rest[0].first, last: rest[rest.length - 1].last })];
  });
  const commentOf = ({ device, type }: Label): string | undefined => {
    const location = device && type.kind !== 'array' ? locate(cpu, device) : undefined;
    return location && !specialAt(cpu, location) ? names.description(location) : undefined;
  };
  const unwired = labels
    .filter(({ device, type }) => type.kind === 'array' && /^[XY]$/.test(device?.type ?? ''))
    .map(({ name }) => {
      const text = `the array ${name} has no I/O address; wire the elements that an index or a variable count reaches.`;
      return diagnostic('unwired-points', text, origin);
    });
  return {
    ...project,
    globals: [...addUnicodeNames(labels, commentOf, names.scope), ...project.globals],
    diagnostics: [...project.diagnostics, ...unwired],
  };
}
