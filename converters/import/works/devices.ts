// Devices and constants as GX Works spells them in ST.
import { parseOperand } from '../../../grammar/operand.ts';
import { deviceAtAddress } from '../../../model/address.ts';
import type { CpuProfile } from '../../../model/cpu.ts';
import { locate } from '../../../model/location.ts';
import { isTimingDevice, isWordDevice, type Device, type Operand } from '../../../model/operand.ts';
import type { ElementaryType } from '../../../model/types.ts';
import type { Dialect } from '../../../model/works-settings.ts';

export type TimingPart = 'contact' | 'coil' | 'value';

export interface WorksOperand {
  operand: Operand;
  /** The S, C or N of TS0, TC0 and TN0. */
  part?: TimingPart;
  /** What the :D of D0:D asks for. */
  type?: ElementaryType;
}

const PARTS: Record<string, TimingPart> = { S: 'contact', C: 'coil', N: 'value' };
const SUFFIXES: Record<string, ElementaryType> = { U: 'WORD', D: 'DINT', UD: 'DWORD', E: 'REAL', ED: 'LREAL' };

function operandOf(text: string, cpu: CpuProfile, dialect: Dialect): WorksOperand | undefined {
  const [spelt, suffix] = text.toUpperCase().split(':');
  if (!/^(%|@?[A-Z]{1,3}[-+\dA-F]|[ZV]$)/.test(spelt)) return undefined;
  const [, area, part, rest] = /^(ST|T|C|LC)([SCN])(\d.*)$/.exec(spelt) ?? [];
  const operand = spelt[0] === '%' ? deviceAtAddress(spelt) : parseOperand(part ? area + rest : spelt, cpu);
  if (operand && /^LZ\d+$/.test(spelt) && suffix === undefined) return { operand, type: 'DINT' };
  if (!operand || suffix === undefined) return operand && { operand, part: PARTS[part] };
  const isWord =
    operand.kind === 'device' && (isWordDevice(operand.type) || (isTimingDevice(operand.type) && part === 'N'));
  return dialect === 'gxworks3' && isWord && suffix in SUFFIXES
    ? { operand, part: PARTS[part], type: SUFFIXES[suffix] }
    : undefined;
}

/** Whether it reaches beyond what any CPU has. */
export function isPastMemory(cpu: CpuProfile, device: Device): boolean {
  const last = { ...device, number: device.number + Math.max(4 * (device.digits ?? 0) - 1, 0) };
  return !locate(cpu, last) && !!locate(cpu, { ...device, number: 0 });
}

/** Many names start like a device, and a project has each of them many times. */
const known = new WeakMap<CpuProfile, Map<string, WorksOperand | undefined>>();

/** Undefined for text that is neither on this CPU. */
export function parseWorksOperand(text: string, cpu: CpuProfile, dialect: Dialect): WorksOperand | undefined {
  const operands = known.get(cpu) ?? new Map<string, WorksOperand | undefined>();
  const key = `${dialect} ${text}`;
  if (!operands.has(key)) known.set(cpu, operands.set(key, operandOf(text, cpu, dialect)));
  return operands.get(key);
}
