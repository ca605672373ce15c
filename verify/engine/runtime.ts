// The functions that generated code calls.
import type { Origin } from '../../model/origin.ts';
import { result, type Hardware } from '../hardware.ts';
import { ScanFault, WATCHDOG_PASSES } from '../simulation.ts';
import { TEXT_OPERATIONS } from './texts.ts';

function rotateLeft(bits: number, count: number, width: number): number {
  const by = count & (width - 1);
  return by ? (bits << by) | (bits >>> (width - by)) : bits;
}

/** C's pow gives 1 in these cases, where JavaScript gives NaN. */
export function power(a: number, b: number): number {
  return a === 1 || (a === -1 && Math.abs(b) === Infinity) ? 1 : a ** b;
}

/** What is no number, or too large to be exact, gives 0. */
function wholeTime(milliseconds: number): number {
  return Math.abs(milliseconds) < 2 ** 53 ? Math.trunc(milliseconds) + 0 : 0;
}

/** Generated code knows places and hooks only by their numbers in `sites` and `hooks`. */
export function createRuntime(sites: Origin[], hooks: string[], hardware: Hardware): Record<string, unknown> {
  const crash = (cause: string, site: number): never => {
    throw new ScanFault('crash', `${cause} in line ${sites[site].line}.`, sites[site]);
  };
  const checkDivision = (dividend: number, divisor: number, site: number): void => {
    if (divisor === 0) crash('Division by zero', site);
    if (divisor === -1 && dividend === -0x8000_0000) crash('Division overflows', site);
  };
  return {
    fround: Math.fround,
    imul: Math.imul,
    divide: (a: number, b: number, site: number) => (checkDivision(a, b, site), (a / b) | 0),
    modulo: (a: number, b: number, site: number) => (checkDivision(a, b, site), (a % b) | 0),
    timeTimes: (time: number, factor: number) => wholeTime(time * factor),
    timeOver: (time: number, divisor: number, site: number) => (
      checkDivision(0, divisor, site),
      wholeTime(time / divisor)
    ),
    within: (index: number, first: number, last: number, site: number) =>
      index >= first && index <= last ? index - first : crash(`Index ${index} is outside ${first}..${last}`, site),
    watchdog: (site: number) => {
      const cause = `The loop in line ${sites[site].line} takes the scan past ${WATCHDOG_PASSES} passes.`;
      throw new ScanFault('watchdog', cause, sites[site]);
    },
    roundEven: (value: number) => {
      const nearest = Math.round(value);
      return nearest - value === 0.5 && nearest % 2 ? nearest - 1 : nearest;
    },
    power,
    text: TEXT_OPERATIONS,
    least: (a: number, b: number) => (a > b ? b : a),
    greatest: (a: number, b: number) => (a < b ? b : a),
    limit: (low: number, value: number, high: number) => (value > low ? (value < high ? value : high) : low),
    select: (second: number, a: number, b: number) => (second ? b : a),
    shl: (bits: number, count: number, width: number) => (count >>> 0 < width ? bits << count : 0),
    shr: (bits: number, count: number, width: number) => (count >>> 0 < width ? bits >>> count : 0),
    rol: rotateLeft,
    ror: (bits: number, count: number, width: number) => rotateLeft(bits, -count, width),
    each: (count: number, step: (index: number) => void) => {
      for (let index = 0; index < count; index++) step(index);
    },
    callHook: (hook: number, inputs: number[]) => hardware.call(hooks[hook], inputs),
    result,
    hardware,
  };
}
