// A Simulation whose scans run in the compiled program. harness.ts describes the messages.
import type { Table } from '../../converters/emit/c/table.ts';
import type { Type } from '../../grammar/checked.ts';
import type { Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import type { ElementaryType } from '../../model/types.ts';
import type { CompiledSimulation } from '../../verify/compiled.ts';
import { power } from '../../verify/engine/runtime.ts';
import { Hardware } from '../../verify/hardware.ts';
import { DeviceMemory } from '../../verify/memory.ts';
import { ScanFault, WATCHDOG_PASSES } from '../../verify/simulation.ts';
import type { Watch } from '../../verify/watch.ts';
import { Changes } from './changes.ts';
import type { Channel } from './channel.ts';
import { ASKED, COMMANDS, OUTCOMES } from './harness.ts';
import type { Image } from './image.ts';

type Command = (typeof COMMANDS)[number];

const FAULTS: Partial<Record<(typeof OUTCOMES)[number], [ScanFault['kind'], string]>> = {
  loops: ['watchdog', `A loop takes the scan past ${WATCHDOG_PASSES} passes.`],
  calls: ['watchdog', 'The scan does not end: it keeps calling hardware.'],
  division: ['crash', 'A division is by zero, or overflows.'],
  subscript: ['crash', 'A subscript is outside its array.'],
};

const VIEWS = {
  SINT: 'Int8',
  USINT: 'Uint8',
  BYTE: 'Uint8',
  INT: 'Int16',
  UINT: 'Uint16',
  UDINT: 'Uint32',
  WORD: 'Uint16',
  DINT: 'Int32',
  DWORD: 'Uint32',
  REAL: 'Float32',
  LREAL: 'Float64',
} as const;

function watchAt(view: DataView, at: number, type: string): Watch {
  if (type === 'BOOL') return { get: () => view.getUint8(at), set: (value) => view.setUint8(at, value ? 1 : 0) };
  if (type === 'TIME') {
    const set = (value: number): void =>
      view.setBigInt64(at, BigInt(Number.isFinite(value) ? Math.round(value) : 0), true);
    return { get: () => Number(view.getBigInt64(at, true)), set };
  }
  const name = VIEWS[type as keyof typeof VIEWS];
  return { get: () => view[`get${name}`](at, true), set: (value) => view[`set${name}`](at, value, true) };
}

const doubles = (bytes: Uint8Array): Float64Array => new Float64Array(bytes.slice().buffer);

export interface Running {
  channel: Channel;
  table: Table;
  image: Image;
  gaps: Diagnostic[];
  /** How long one answer may take. */
  timeoutMs: number;
}

export function compiledSimulation({ channel, table, image, gaps, timeoutMs }: Running): CompiledSimulation {
  const memory = new DeviceMemory();
  const hardware = new Hardware();
  const others = new Uint8Array(image.size - image.deviceBytes);
  const changes = new Changes([...image.ranges.map(([start, end]) => memory.bytes.subarray(start, end)), others]);

  const request = (command: Command, argument: number, parts: ArrayBufferView[] = []): Uint8Array => {
    let answer = channel.exchange([Uint32Array.of(COMMANDS.indexOf(command), argument), ...parts], timeoutMs);
    while (OUTCOMES[answer[0]] === 'asks') {
      const [number, a, b] = doubles(answer.subarray(4));
      const name = ASKED[number];
      answer = channel.exchange([Float64Array.of(name === 'pow' ? power(a, b) : Math[name](a))], timeoutMs);
    }
    return answer;
  };

  const repeatCalls = (log: Float64Array): void => {
    for (let at = 0; at < log.length; at += 2 + log[at + 1]) {
      const { hook } = table.hooks[log[at]];
      const inputs = Array.from(log.subarray(at + 2, at + 2 + log[at + 1]));
      if (hook === 'WriteBuffer') hardware.writeBuffer(inputs[0], inputs[1], inputs[2]);
      else hardware.call(hook, inputs);
    }
  };

  const run = (command: Command, argument = 0): void => {
    const answers = table.hooks.flatMap(({ hook }) => [
      Number(hardware.answers.has(hook)),
      hardware.answers.get(hook) ?? 0,
    ]);
    const words: number[] = [];
    for (const [key, value] of hardware.buffers) words.push(Math.floor(key / 2 ** 32), key | 0, value);
    const answer = request(command, argument, [...changes.outgoing(), new Int32Array(answers), new Int32Array(words)]);
    repeatCalls(doubles(changes.incoming(answer.subarray(4))));
    const fault = FAULTS[OUTCOMES[answer[0]]];
    if (fault) throw new ScanFault(...fault);
  };

  run('start');
  return {
    memory,
    hardware,
    spans: image.spans,
    interrupts: table.interrupts.toSorted((a, b) => a - b),
    gaps,
    probes: [],
    seen: new Uint8Array(),
    scan: (elapsedMs) => run('scan', elapsedMs),
    interrupt: (pointer) => run('interrupt', pointer),
    powerCycle: () => run('powerCycle'),
    checkpoint() {
      const [state, saved] = [request('save', 0).subarray(4), others.slice()];
      return () => {
        request('restore', 0, [state]);
        others.set(saved);
      };
    },
    variable(path) {
      const found = image.others.get(path.toUpperCase());
      const type = found?.row.type as Type;
      return found && { ...watchAt(new DataView(others.buffer), found.at, found.row.type), type };
    },
    variables: () =>
      [...image.others.values()].map(({ row }) => ({ path: row.label, type: row.type as ElementaryType })),
  };
}
