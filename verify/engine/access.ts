// JavaScript that reads and writes a place. The arrays are those of `Arrays` in state.ts.
import { elementCount, type Type } from '../../grammar/checked.ts';
import { isPromoted } from '../../model/types.ts';
import { deviceAddress, isArray, membersOf, plus, type Offset, type Place, type Storage } from './storage.ts';

const VIEWED: Record<string, string | undefined> = {
  DINT: 'Int32',
  DWORD: 'Uint32',
  UDINT: 'Uint32',
  REAL: 'Float32',
  LREAL: 'Float64',
};

export function spell({ fixed, moving }: Offset, scale = 1): string {
  if (!moving) return String(fixed * scale);
  const sum = fixed ? `${moving}${fixed < 0 ? '' : '+'}${fixed}` : moving;
  return scale === 1 ? sum : `(${sum})*${scale}`;
}

/** What follows a number to cut it to a whole type. */
export const CUTS: Record<string, string | undefined> = {
  BOOL: '&1',
  SINT: '<<24>>24',
  INT: '<<16>>16',
  DINT: '|0',
  USINT: '&255',
  UINT: '&65535',
  UDINT: '>>>0',
  BYTE: '&255',
  WORD: '&65535',
  DWORD: '>>>0',
};

/** Cuts a result to its type, as a store does. Only the promoted integers are ever wider than their type. */
export function narrow(type: Type, value: string): string {
  return isPromoted(type) && !/^\(?-?\d+\)?$|^[nw]\[[\w+]+\]$/.test(value)
    ? `(${value}${CUTS[type as string]})`
    : value;
}

function readCell({ type, cell }: Place): string {
  if (type === 'LREAL' || type === 'TIME') return `d.getFloat64(${spell(cell, 4)},true)`;
  return type === 'DWORD' || type === 'UDINT'
    ? `(n[${spell(cell)}]>>>0)`
    : `${type === 'REAL' ? 'r' : 'n'}[${spell(cell)}]`;
}

function writeCell({ type, cell }: Place, value: string): string {
  if (type === 'LREAL' || type === 'TIME') return `d.setFloat64(${spell(cell, 4)},${value},true)`;
  return `${type === 'REAL' ? 'r' : 'n'}[${spell(cell)}]=${narrow(type, value)}`;
}

export function read(place: Place): string {
  const { type, device } = place;
  if (!device) return readCell(place);
  const address = deviceAddress(device);
  const viewed = VIEWED[type as string];
  let value = viewed
    ? `v.get${viewed}(${spell(address, 2)},true)`
    : `${type === 'BOOL' ? 'x' : 'w'}[${spell(address)}]`;
  if (type === 'WORD' || type === 'UINT') value = `(${value}&65535)`;
  return device.mask ? `(h[${spell(device.mask)}]?${readCell(place)}:${value})` : value;
}

export function write(place: Place, value: string): string {
  const { type, device } = place;
  if (!device) return writeCell(place, value);
  const address = deviceAddress(device);
  const viewed = VIEWED[type as string];
  const store = viewed
    ? `v.set${viewed}(${spell(address, 2)},${value},true)`
    : `${type === 'BOOL' ? 'x' : 'w'}[${spell(address)}]=${value}`;
  return device.mask ? `(h[${spell(device.mask)}]?${writeCell(place, value)}:${store})` : store;
}

/** Copies a value of any type, as one expression. */
export function copy(storage: Storage, to: Place, from: Place): string {
  const { type } = to;
  if (typeof type === 'string') return write(to, read(from));
  const size = storage.sizeOf(type);
  if (!to.device && !from.device && !to.tied && !from.tied && (isArray(type) || size > 16)) {
    return `n.copyWithin(${spell(to.cell)},${spell(from.cell)},${spell(plus(from.cell, { fixed: size }))})`;
  }
  if (isArray(type)) {
    // An array on devices has one dimension, and any array inside its elements is private, so `i` is never nested.
    const index = { fixed: 0, moving: 'i' };
    return `each(${elementCount(type)},i=>(${copy(storage, storage.element(to, index), storage.element(from, index))}))`;
  }
  const parts = membersOf(type).map((part) => copy(storage, storage.member(to, part), storage.member(from, part)));
  return parts.join(',') || '0';
}
