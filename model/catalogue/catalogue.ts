import { constantExtent, constantOf, pointsOf } from '../access.ts';
import { isClassic, type CpuProfile } from '../cpu.ts';
import { groupBy } from '../groups.ts';
import type { Instruction } from '../ladder.ts';
import { locate, markerNumber, rangeOf } from '../location.ts';
import { isBitDevice, isTimingDevice, isWordDevice, type Device, type Operand } from '../operand.ts';
import { FIRST_HIGH_SPEED_COUNTER } from '../special.ts';
import { ARITHMETIC } from './arithmetic.ts';
import { BIT_PATTERNS, bitBefore, SHIFT_BIT } from './bit-patterns.ts';
import { CLOCK } from './clock.ts';
import { CODES } from './codes.ts';
import { DATA_TABLES } from './data-tables.ts';
import { DECIMALS } from './decimals.ts';
import { REAL_FUNCTIONS } from './reals.ts';
import { TEXTS } from './texts.ts';
import { WORD_BLOCKS } from './word-blocks.ts';
import { FLOW } from './flow.ts';
import { HANDY } from './handy.ts';
import { HARDWARE, HIGH_SPEED_COUNTER } from './hardware.ts';
import { AXES, IQ_SERIES } from './iq-series.ts';
import { MODULES, undeclaredModuleInstruction, withModuleDevice } from './modules.ts';
import { MOVES } from './moves.ts';
import { formerMnemonic } from './renames.ts';
import { SEQUENCE } from './sequence.ts';
import type { InstructionSpec, OperandSpec } from './spec.ts';

export const CATALOGUE: readonly InstructionSpec[] = [
  ...SEQUENCE,
  ...FLOW,
  ...MOVES,
  ...ARITHMETIC,
  ...REAL_FUNCTIONS,
  ...TEXTS,
  ...DECIMALS,
  ...CLOCK,
  ...BIT_PATTERNS,
  ...CODES,
  ...DATA_TABLES,
  ...WORD_BLOCKS,
  ...HANDY,
  ...AXES,
  ...HARDWARE,
  ...MODULES,
  ...IQ_SERIES,
];

const BY_MNEMONIC = groupBy(CATALOGUE, ({ mnemonic }) => mnemonic);

/** An instruction matched with its catalogue entry. */
export interface Resolved {
  spec: InstructionSpec;
  /** Runs only when its rung rises. */
  pulse: boolean;
  /** The listed operands and then the implied ones, with ZZ for the index of a 32-bit FX instruction. */
  operands: Operand[];
}

function deviceFits(cpu: CpuProfile, operand: Device, { type, role }: OperandSpec): boolean {
  const area = locate(cpu, operand)?.area;
  const inModule = operand.type === 'G' && operand.module !== undefined && !operand.indirect;
  if (!area && !inModule) return false;
  const plain = operand.digits === undefined && operand.bit === undefined;
  const digits = isBitDevice(operand.type) && operand.bit === undefined ? (operand.digits ?? Infinity) : Infinity;
  const word = plain && (isWordDevice(operand.type) || isTimingDevice(operand.type));
  switch (type) {
    case 'BOOL':
      if (isTimingDevice(operand.type)) return plain && role === 'read';
      return operand.digits === undefined && isBitDevice(operand.type) === (operand.bit === undefined);
    case 'INT':
      return digits <= 4 || (word && area !== 'LC');
    case 'DINT':
      return digits <= 8 || word;
    case 'REAL':
    case 'LREAL':
    case 'TEXT':
      return word && area !== 'LC';
    case 'TIMER':
      return plain && (area === 'T' || area === 'ST');
    case 'COUNTER':
      return plain && area === 'C';
    default:
      return plain && area === 'LC';
  }
}

function fits(cpu: CpuProfile, operand: Operand, spec: OperandSpec): boolean {
  if (spec.type === 'MARKER') return operand.kind !== 'label' && operand.kind !== 'unknown';
  if (operand.kind === 'device') return deviceFits(cpu, operand, spec);
  if (spec.role !== 'read') return false;
  if (operand.kind === 'string') return spec.type === 'TEXT';
  if (operand.kind === 'real') return spec.type === 'REAL' || spec.type === 'LREAL';
  if (operand.kind !== 'integer') return false;
  const limit = spec.type === 'INT' ? 2 ** 16 : 2 ** 32;
  return ['INT', 'DINT', 'REAL', 'LREAL'].includes(spec.type) && -limit / 2 <= operand.value && operand.value < limit;
}

/** A hook is given a number for a marker, which a string, a real or a module number held in a register is not. */
function isNumbered(operand: Operand, { type, name }: OperandSpec): boolean {
  if (type !== 'MARKER' || operand.kind === 'integer') return true;
  return operand.kind === 'device' && (name !== 'Unit' || operand.type === 'U' || operand.type === 'J');
}

function meetsOnly({ only, operands: wanted }: InstructionSpec, operands: Operand[]): boolean {
  const operand = only && operands[only.operand];
  if (!operand) return !only;
  const isMarker = operand.kind === 'device' && !operand.index && wanted[only.operand].type === 'MARKER';
  return only.values.includes(isMarker ? markerNumber(operand) : (constantOf(operand) ?? NaN));
}

function withImplied({ implied }: InstructionSpec, listed: Operand[]): Operand[] {
  if (!implied) return listed;
  const added = implied.map((one): Operand => {
    if (one.kind !== 'after') return one;
    const first = listed.at(one.operand);
    const isWord = first?.kind === 'device' && first.digits === undefined;
    return isWord ? { ...first, number: first.number + one.by } : { kind: 'unknown', text: '' };
  });
  return added.length ? [...listed, ...added] : listed;
}

/** The entry with each constant extent cut to what its device range holds. */
function cutToRanges(cpu: CpuProfile, spec: InstructionSpec, operands: Operand[]): InstructionSpec {
  const cut = spec.operands.map((wanted, i): OperandSpec => {
    const operand = operands[i];
    const location = operand.kind === 'device' ? locate(cpu, operand) : undefined;
    const most = constantExtent(wanted.extent, operands, i);
    if (operand.kind !== 'device' || !location || most === undefined) return wanted;
    const room = rangeOf(cpu, location).last - location.number + 1;
    let count = most;
    while (count > 1 && pointsOf(cpu, operand, wanted.type, count) > room) count--;
    return count === most ? wanted : { ...wanted, extent: { kind: 'fixed', count } };
  });
  return { ...spec, operands: cut };
}

function takes(cpu: CpuProfile, spec: InstructionSpec, operands: Operand[]): boolean {
  if (!meetsOnly(spec, operands)) return false;
  const extra = operands.length - spec.operands.length;
  const hasArguments = spec.operation === 'Call' && cpu.family === 'Q' && extra > 0 && extra <= 5;
  return (
    (extra === 0 || hasArguments) &&
    spec.operands.every(
      (wanted, i) => fits(cpu, operands[i], wanted) && (spec.kind !== 'hardware' || isNumbered(operands[i], wanted)),
    )
  );
}

/** FX5 has the instructions of FX3, and those of Q whose names FX3 leaves free. Its RET is that of Q. */
export function isOnCpu(cpu: CpuProfile, { mnemonic, families, models, kind, operands }: InstructionSpec): boolean {
  if (models && !new RegExp(models, 'i').test(cpu.name)) return false;
  if (cpu.series !== 'FX5') return families.includes(cpu.family);
  if (mnemonic === 'RET') return families.includes('Q');
  if (families.includes('FX') || mnemonic.startsWith('S.SOC')) return true;
  const isTaken = BY_MNEMONIC.get(mnemonic)?.some((other) => other.families.includes('FX'));
  return families.includes('Q') && !isTaken && kind !== 'hardware' && operands.every(({ type }) => type !== 'LREAL');
}

type Candidate = Readonly<Omit<Resolved, 'operands'>>;

function findCandidates(cpu: CpuProfile, mnemonic: string): Candidate[] {
  const entries = (name: string): InstructionSpec[] =>
    [name, formerMnemonic(cpu.series, name) ?? '']
      .flatMap((one) => BY_MNEMONIC.get(one) ?? [])
      .filter((spec) => isOnCpu(cpu, spec));
  const plain = entries(mnemonic).map((spec) => ({ spec, pulse: spec.pulse === 'always' }));
  const stem = mnemonic.includes('.') ? mnemonic.replace('P.', '.') : mnemonic.replace(/P(_U)?$/, '$1');
  const pulsed = stem === mnemonic ? [] : entries(stem).filter(({ pulse }) => pulse === true);
  return [...plain, ...pulsed.map((spec) => ({ spec, pulse: true }))];
}

const knownCandidates = new WeakMap<CpuProfile, Map<string, Candidate[]>>();

/** The entries that a mnemonic can stand for on this CPU, whatever its operands. */
export function candidates(cpu: CpuProfile, mnemonic: string): readonly Candidate[] {
  let known = knownCandidates.get(cpu);
  if (!known) knownCandidates.set(cpu, (known = new Map<string, Candidate[]>()));
  let found = known.get(mnemonic);
  if (!found) known.set(mnemonic, (found = findCandidates(cpu, mnemonic)));
  return found;
}

function widenIndex(operand: Operand): Operand {
  if ((operand.kind !== 'device' && operand.kind !== 'integer') || operand.index?.type !== 'Z') return operand;
  return { ...operand, index: { type: 'ZZ', number: operand.index.number } };
}

/** Undefined for an unknown instruction, and for operands that do not fit. */
export function resolve(cpu: CpuProfile, instruction: Instruction): Resolved | undefined {
  const { mnemonic } = instruction;
  const listed = withModuleDevice(mnemonic, instruction.operands);
  const takesListed = ({ spec }: Candidate): boolean => takes(cpu, spec, withImplied(spec, listed));
  const found =
    candidates(cpu, mnemonic).find(takesListed) ?? undeclaredModuleInstruction(cpu, mnemonic, listed).find(takesListed);
  if (!found) return undefined;
  const { pulse } = found;
  const operands = withImplied(found.spec, listed);
  const spec = found.spec.upTo ? cutToRanges(cpu, found.spec, operands) : found.spec;
  const [first] = operands;
  if (spec.operation === 'ShiftBit') {
    const previous = bitBefore(first);
    const isDevice = previous && fits(cpu, previous, SHIFT_BIT.operands[1]);
    return isDevice ? { spec: SHIFT_BIT, pulse, operands: [first, previous] } : undefined;
  }
  if (spec.operation === 'LongCounter' && first.kind === 'device' && markerNumber(first) >= FIRST_HIGH_SPEED_COUNTER) {
    return { spec: HIGH_SPEED_COUNTER, pulse: false, operands };
  }
  const isWide =
    cpu.family === 'FX' &&
    isClassic(cpu) &&
    /^(LD|AND|OR)?D/.test(mnemonic) &&
    spec.operands.some(({ type }) => type === 'DINT' || type === 'REAL');
  return { spec, pulse, operands: isWide ? operands.map(widenIndex) : operands };
}
