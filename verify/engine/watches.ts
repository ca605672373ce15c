// Reads and sets one scalar from outside the program.
import type { Watch } from '../watch.ts';

/** The bits of each whole type under 32. */
const WIDTHS: Record<string, number | undefined> = { SINT: 8, USINT: 8, BYTE: 8, INT: 16, UINT: 16, WORD: 16 };
const UNSIGNED = /^(U|BYTE|D?WORD)/;

/**
 * BOOL is 0 or 1, WORD and DWORD are unsigned, and TIME is in milliseconds. `set` cuts a value to the type.
 * A private cell holds any whole type in four bytes, and a device in as few as it needs.
 */
export function watchOf(view: DataView, at: number, type: string, isCell: boolean): Watch {
  if (type === 'BOOL') return { get: () => view.getUint8(at), set: (value) => view.setUint8(at, value ? 1 : 0) };
  if (type === 'REAL')
    return { get: () => view.getFloat32(at, true), set: (value) => view.setFloat32(at, value, true) };
  if (type === 'LREAL' || type === 'TIME')
    return { get: () => view.getFloat64(at, true), set: (value) => view.setFloat64(at, value, true) };
  const unused = 32 - (WIDTHS[type] ?? 32);
  const cut = UNSIGNED.test(type)
    ? (value: number) => (value << unused) >>> unused
    : (value: number) => (value << unused) >> unused;
  if (unused && !isCell)
    return { get: () => cut(view.getInt16(at, true)), set: (value) => view.setInt16(at, value, true) };
  return { get: () => cut(view.getInt32(at, true)), set: (value) => view.setInt32(at, cut(value), true) };
}
