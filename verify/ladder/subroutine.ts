// Subroutine calls, with the arguments of Q.
import { accessesOf } from '../../model/access.ts';
import type { CpuProfile } from '../../model/cpu.ts';
import { areaKind, locate, overlaps, spanAt, type Span } from '../../model/location.ts';
import { device, type Operand } from '../../model/operand.ts';
import { ScanFault } from '../simulation.ts';
import type { Assembler } from './assembler.ts';
import { END, ONWARD } from './interpreter.ts';
import { portOf, type Port } from './port.ts';
import { labelled, type Pointer } from './programs.ts';
import type { CpuState } from './state.ts';

const DEPTH_LIMITS = { FX: 5, A: 5, Q: 16 };

interface Argument {
  actual: Port;
  count: number;
  /** The devices that receive it. The last is the one that may be copied back. */
  formals: Port[];
  span: Span;
}

/** What a subroutine's own text writes. That ends at the first return that no jump in it passes. */
function targetsOf(cpu: CpuProfile, { program, position }: Pointer): Span[] {
  const targets: Span[] = [];
  let furthest = position;
  for (let i = position; i < program.resolved.length; i++) {
    const line = program.resolved[i];
    if (!line) continue;
    const { operation } = line.spec;
    if ((operation === 'Return' || operation === 'End') && i > furthest) break;
    if (['Jump', 'DelayedJump', 'Break'].includes(operation)) {
      furthest = Math.max(furthest, labelled(program, line.operands[line.operands.length - 1])?.position ?? 0);
    }
    targets.push(...accessesOf(cpu, line).flatMap(({ role, span }) => (role === 'read' ? [] : span)));
  }
  return targets;
}

function argumentOf(state: CpuState, operand: Operand, n: number): Argument | undefined {
  const inRegister = (type: 'INT' | 'DINT' | 'REAL', count: number): Argument => ({
    actual: portOf(state, operand, type),
    count,
    formals: [portOf(state, device('FD', n), type)],
    span: spanAt({ area: 'FD', number: 4 * n }, 4),
  });
  if (operand.kind === 'integer') return inRegister('DINT', 1);
  if (operand.kind === 'real') return inRegister('REAL', 1);
  if (operand.kind !== 'device') return undefined;
  const area = locate(state.cpu, operand)?.area;
  if (!area && (operand.type !== 'G' || operand.module === undefined || operand.indirect)) return undefined;
  const inBits = area !== undefined && areaKind(area) === 'bit';
  if (operand.digits !== undefined) return inBits ? inRegister('DINT', 1) : undefined;
  if (!inBits && operand.bit === undefined) return inRegister('INT', 4);
  state.touched.push(spanAt({ area: 'FX', number: n }));
  const formals = [device('FX', n), device('FY', n)].map((formal) => portOf(state, formal, 'BOOL'));
  return { actual: portOf(state, operand, 'BOOL'), count: 1, formals, span: spanAt({ area: 'FY', number: n }) };
}

function read(port: Port, count: number): number[] {
  const values = [];
  for (let i = 0; i < count; i++) values.push(port.get(i));
  return values;
}

function write(port: Port, values: number[]): void {
  values.forEach((value, i) => port.set(i, value));
}

function passIn(passed: Argument[]): void {
  const values = passed.map(({ actual, count }) => read(actual, count));
  passed.forEach(({ formals }, n) => formals.forEach((formal) => write(formal, values[n])));
}

/**
 * Gives the function that calls a subroutine and tells where the caller goes on. Undefined if an operand cannot be an
 * argument.
 */
export function callerOf(code: Assembler, operands: Operand[]): ((pointer: Pointer) => number) | undefined {
  const { state } = code;
  const { origin } = code.current;
  const limit = DEPTH_LIMITS[state.cpu.family];
  const passed = operands.flatMap((operand, n) => argumentOf(state, operand, n) ?? []);
  if (passed.length < operands.length) return undefined;
  state.touched.push(...passed.map(({ span }) => span));
  const outOfRange = (): boolean => passed.some(({ actual, count }) => actual.aim() < count);
  if (outOfRange()) state.mayFail();

  const returnedBy = new Map<Pointer, Argument[]>();
  function returned(pointer: Pointer): Argument[] {
    let found = returnedBy.get(pointer);
    if (!found) {
      const targets = targetsOf(state.cpu, pointer);
      found = passed.filter(({ span }) => targets.some((target) => overlaps(target, span)));
      returnedBy.set(pointer, found);
    }
    return found;
  }

  /** False if it came to an end of the program. */
  function returns({ place }: Pointer): boolean {
    if (code.depth >= limit) throw new ScanFault('crash', `Subroutines nest more than ${limit} deep.`, origin);
    if (passed.length) passIn(passed);
    code.depth++;
    const ended = code.interpreter.run(place);
    code.depth--;
    return !ended;
  }

  if (passed.length === 0) return (pointer) => (returns(pointer) ? ONWARD : END);
  return (pointer) => {
    if (outOfRange()) {
      state.fail('range');
      return ONWARD;
    }
    if (!returns(pointer)) return END;
    for (const { actual, formals, count } of returned(pointer)) write(actual, read(formals[formals.length - 1], count));
    return ONWARD;
  };
}
