// Gives the syntax of an operand its meaning on a CPU.
import { isClassic, type CpuProfile, type Family } from '../model/cpu.ts';
import {
  FIRST_LONG_INDEX,
  isBitDevice,
  isWordDevice,
  radixOf,
  type Device,
  type DeviceType,
  type IndexRegister,
  type Operand,
} from '../model/operand.ts';
import { parse } from './generated/operand.ts';

interface IndexSyntax {
  type: IndexRegister['type'] | 'LZ';
  number: string | null;
}

interface DeviceSyntax {
  kind: 'device';
  indirect: boolean;
  module: { number: string; index: IndexSyntax | null } | null;
  network: string | null;
  digits: string | null;
  type: DeviceType | 'LZ';
  number: string | null;
  index: IndexSyntax | null;
  bit: string | null;
}

interface IntegerSyntax {
  kind: 'integer';
  notation: 'K' | 'H';
  number: string;
  index: IndexSyntax | null;
}

type OperandSyntax = DeviceSyntax | IntegerSyntax | Extract<Operand, { kind: 'real' }>;

const FAMILY_DEVICES: Partial<Record<Family | 'FX5', string[]>> = {
  FX5: 'X Y DX DY M L F B SB S SM T ST C LC D W SW SD R Z G U P I N TR BL'.split(' '),
  FX: 'X Y M S T C D R Z V G U P I N TR BL'.split(' '),
  A: 'X Y M L S B F T C D W R Z V P I N TR BL'.split(' '),
};

const DIGITS = { 8: /^[0-7]+$/, 10: /^\d+$/, 16: /^[\dA-F]+$/ };

const LONG_INDEXES = 12;

/** The Z at which LZn is held, on a CPU that has it. */
function longIndexOf(number: string | null, { series }: CpuProfile): number | undefined {
  const exists = (series === 'FX5' || series === 'iQ-R') && number !== null && Number(number) < LONG_INDEXES;
  return exists ? FIRST_LONG_INDEX + 2 * Number(number) : undefined;
}

/** Null for no index, and undefined for one that this CPU does not have. */
function indexOf(syntax: IndexSyntax | null, cpu: CpuProfile): IndexRegister | null | undefined {
  if (!syntax) return null;
  if (syntax.type === 'LZ') {
    const number = longIndexOf(syntax.number, cpu);
    return number === undefined ? undefined : { type: 'ZZ', number };
  }
  const isNamed = isClassic(cpu) || (syntax.type !== 'V' && syntax.number !== null);
  const exists = isNamed && (syntax.type !== 'ZZ' || cpu.family === 'Q');
  const number = Number(syntax.number ?? 0);
  return exists && number < (isClassic(cpu) ? 8 : FIRST_LONG_INDEX) ? { type: syntax.type, number } : undefined;
}

function deviceOf(syntax: DeviceSyntax, cpu: CpuProfile): Device | undefined {
  if (syntax.type === 'LZ') {
    const number = longIndexOf(syntax.number, cpu);
    return number === undefined ? undefined : deviceOf({ ...syntax, type: 'Z', number: String(number) }, cpu);
  }
  const type = syntax.type === 'V' && cpu.family === 'Q' ? 'EV' : syntax.type;
  const radix = radixOf(cpu, type);
  const spelt = syntax.number ?? (isClassic(cpu) ? '0' : '');
  const number = parseInt(spelt, radix);
  const index = indexOf(syntax.index, cpu);
  const moduleIndex = indexOf(syntax.module?.index ?? null, cpu);
  if (!DIGITS[radix].test(spelt) || number >= 2 ** 32 || index === undefined || moduleIndex === undefined) {
    return undefined;
  }
  if (
    FAMILY_DEVICES[cpu.series === 'FX5' ? 'FX5' : cpu.family]?.includes(type) === false ||
    (type === 'G') !== (syntax.module !== null)
  ) {
    return undefined;
  }
  if ((syntax.digits && !isBitDevice(type)) || (syntax.bit && !isWordDevice(type))) return undefined;
  return {
    kind: 'device',
    type,
    number,
    ...(syntax.digits && { digits: Number(syntax.digits) }),
    ...(syntax.bit && { bit: parseInt(syntax.bit, 16) }),
    ...(index && { index }),
    ...(syntax.module && { module: parseInt(syntax.module.number, 16) }),
    ...(moduleIndex && { moduleIndex }),
    ...(syntax.network && { network: Number(syntax.network) }),
    ...(syntax.indirect && { indirect: true }),
  };
}

function integerOf(syntax: IntegerSyntax, cpu: CpuProfile): Operand | undefined {
  const value = parseInt(syntax.number, syntax.notation === 'H' ? 16 : 10) || 0;
  const index = indexOf(syntax.index, cpu);
  if (index === undefined || value < -(2 ** 31) || value >= 2 ** 32) return undefined;
  return { kind: 'integer', notation: syntax.notation, value, ...(index && { index }) };
}

function parsed(text: string): OperandSyntax | undefined {
  try {
    return parse(text.normalize('NFKC').toUpperCase(), {}) as OperandSyntax;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

const MOST_REMEMBERED = 20_000;
const remembered = new Map<string, OperandSyntax | undefined>();

/** A program names each device many times, and the parser takes long to start. */
function syntaxOf(text: string): OperandSyntax | undefined {
  if (!remembered.has(text)) {
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(text, parsed(text));
  }
  return remembered.get(text);
}

/**
 * Undefined for text that is no operand on this CPU, such as X8 on FX. A string's `bytes` are UTF-8 here; a reader
 * that knows the project's code page replaces them.
 */
export function parseOperand(text: string, cpu: CpuProfile): Operand | undefined {
  const word = text.trim();
  if (/^["“＂].*["”＂]$/s.test(word)) {
    const content = word.slice(1, -1);
    return { kind: 'string', text: content, bytes: [...new TextEncoder().encode(content)] };
  }
  if (/^'\S+$/.test(word)) return { kind: 'label', name: word.slice(1) };
  const syntax = syntaxOf(word);
  if (syntax?.kind === 'device') return deviceOf(syntax, cpu);
  if (syntax?.kind === 'integer') return integerOf(syntax, cpu);
  return syntax && Number.isFinite(syntax.value) ? { ...syntax } : undefined;
}

export function parseDevice(text: string, cpu: CpuProfile): Device | undefined {
  const operand = parseOperand(text, cpu);
  return operand?.kind === 'device' ? operand : undefined;
}
