// Which devices an instruction can read and write, the implicit ones included.
import type { Resolved } from './catalogue/catalogue.ts';
import { TEXT_WORDS, type Extent, type OperandType, type Role } from './catalogue/spec.ts';
import { timerRange, type CpuProfile } from './cpu.ts';
import { areaKind, locate, locateIndex, markerNumber, rangeOf, spanAt, type Span } from './location.ts';
import type { Device, IndexRegister, Operand } from './operand.ts';
import { countDownRelay, ERROR_DEVICES, special, type SpecialName } from './special.ts';

export interface Access {
  span: Span;
  role: Role;
  type: OperandType;
  /**
   * single: one element, exactly there. block: several, exactly there. dynamic: somewhere in the span, as an index
   * or a count decides. flag: a special device that the instruction uses without naming it.
   */
  reach: 'single' | 'block' | 'dynamic' | 'flag';
  /** The operand, absent for flags and index registers. */
  device?: Device;
}

const WORDS: Partial<Record<OperandType, number>> = { DINT: 2, REAL: 2, LREAL: 4 };

/** The number of points from one element of an operand to the next. */
export function strideOf(cpu: CpuProfile, operand: Device, type: OperandType): number {
  if (operand.digits !== undefined) return 4 * operand.digits;
  return locate(cpu, operand)?.area === 'LC' ? 1 : (WORDS[type] ?? 1);
}

/** The number of points that `count` elements cover. Bits of a word run on into the next word. */
export function pointsOf(cpu: CpuProfile, operand: Device, type: OperandType, count: number): number {
  if (count <= 0) return 0;
  return operand.bit === undefined ? count * strideOf(cpu, operand, type) : Math.ceil((operand.bit + count) / 16);
}

/** A 16-bit constant as the CPU reads it, unless an index changes it. */
export function constantOf(operand: Operand): number | undefined {
  return operand.kind === 'integer' && !operand.index ? (operand.value << 16) >> 16 : undefined;
}

/** The number of elements of operand `position`, where the listing alone decides it. Never negative. */
export function constantExtent(extent: Extent, operands: Operand[], position: number): number | undefined {
  const own = operands[position];
  switch (extent.kind) {
    case 'fixed':
      return extent.count;
    case 'wide':
      return own.kind === 'device' && own.digits !== undefined ? 1 : 2;
    case 'counted': {
      let product = extent.times;
      for (const i of extent.operands) {
        const factor = constantOf(operands[i]);
        if (factor === undefined) return undefined;
        product *= Math.max(factor, 0);
      }
      return Math.ceil(product / extent.per) + extent.plus;
    }
    case 'power': {
      const bits = constantOf(operands[extent.operand]);
      return bits === undefined ? undefined : bits >= 1 && bits <= 8 ? Math.ceil(2 ** bits / extent.per) : 0;
    }
    case 'through': {
      const last = operands[extent.operand];
      if (own.kind !== 'device' || last.kind !== 'device' || own.index || last.index) return undefined;
      return last.type === own.type ? Math.max(last.number - own.number + 1, 1) : 1;
    }
    default:
      return undefined;
  }
}

function indexAccess(cpu: CpuProfile, index: IndexRegister | undefined): Access[] {
  if (!index) return [];
  const wide = index.type === 'ZZ';
  const span = spanAt(locateIndex(cpu, index), wide ? 2 : 1);
  return [{ span, role: 'read', type: wide ? 'DINT' : 'INT', reach: 'single' }];
}

/** What one device operand touches. `count` is undefined when it is only known at run time, and then at most `most`. */
export function deviceAccesses(
  cpu: CpuProfile,
  operand: Device,
  type: OperandType,
  role: Role,
  count: number | undefined,
  most = Infinity,
): Access[] {
  const accesses = indexAccess(cpu, operand.index);
  if (operand.moduleIndex) accesses.push(...indexAccess(cpu, operand.moduleIndex));
  const location = type === 'MARKER' ? undefined : locate(cpu, operand);
  if (!location || count === 0) return accesses;
  const range = rangeOf(cpu, location);
  const end = location.number + pointsOf(cpu, operand, type, count ?? most) - 1;
  const last = count === 1 ? end : Math.min(end, range.last);
  const span = operand.index ? range : { area: location.area, first: location.number, last };
  const reach = operand.index || count === undefined ? 'dynamic' : count === 1 ? 'single' : 'block';
  accesses.push({ span, role, type, reach, device: operand });
  return accesses;
}

export function flagAccesses(cpu: CpuProfile, names: readonly SpecialName[], role: Role): Access[] {
  const accesses: Access[] = [];
  for (const name of names) {
    const location = special(cpu, name);
    const type = location?.area === 'SM' ? 'BOOL' : 'INT';
    if (location) accesses.push({ span: spanAt(location), role, type, reach: 'flag' });
  }
  return accesses;
}

/** The relays that change how a timer or a counter runs. */
function coilModes(cpu: CpuProfile, { spec, operands: [coil] }: Pick<Resolved, 'spec' | 'operands'>): Access[] {
  if (coil?.kind !== 'device') return [];
  if (spec.operation === 'Timer' && (coil.index || timerRange(cpu, coil.number).switchable)) {
    return cpu.timers.some(({ switchable }) => switchable) ? flagAccesses(cpu, ['FastTimerMode'], 'read') : [];
  }
  if (spec.operation !== 'LongCounter') return [];
  const span = coil.index ? spanAt(countDownRelay(200), 56) : spanAt(countDownRelay(markerNumber(coil)));
  return [{ span, role: 'read', type: 'BOOL', reach: coil.index ? 'dynamic' : 'flag' }];
}

/** The arguments of a Q subroutine call, which the subroutine may write. */
function argumentAccesses(cpu: CpuProfile, operand: Operand): Access[] {
  if (operand.kind !== 'device') return [];
  const area = locate(cpu, operand)?.area;
  if (operand.digits !== undefined) return deviceAccesses(cpu, operand, 'DINT', 'modify', 1);
  const isBit = operand.bit !== undefined || (area !== undefined && areaKind(area) === 'bit');
  return deviceAccesses(cpu, operand, isBit ? 'BOOL' : 'INT', 'modify', isBit ? 1 : 4);
}

function operandAccesses(
  cpu: CpuProfile,
  { spec, operands }: Pick<Resolved, 'spec' | 'operands'>,
  i: number,
): Access[] {
  const operand = operands[i];
  if (i >= spec.operands.length) return argumentAccesses(cpu, operand);
  if (operand.kind === 'integer') return indexAccess(cpu, operand.index);
  if (operand.kind !== 'device') return [];
  const { type, role, extent } = spec.operands[i];
  const most = extent.kind === 'text' ? TEXT_WORDS : extent.kind === 'power' ? 256 : Infinity;
  return deviceAccesses(cpu, operand, type, role, constantExtent(extent, operands, i), most);
}

export function accessesOf(cpu: CpuProfile, resolved: Pick<Resolved, 'spec' | 'operands'>): Access[] {
  const { spec, operands } = resolved;
  const accesses: Access[] = [];
  for (let i = 0; i < operands.length; i++) accesses.push(...operandAccesses(cpu, resolved, i));
  const fails = spec.fails || accesses.some(({ reach }) => reach === 'dynamic');
  accesses.push(...coilModes(cpu, resolved));
  if (spec.modes) accesses.push(...flagAccesses(cpu, spec.modes, 'read'));
  if (spec.flags) accesses.push(...flagAccesses(cpu, spec.flags, 'write'));
  if (fails) accesses.push(...flagAccesses(cpu, ERROR_DEVICES, 'write'));
  return accesses;
}
