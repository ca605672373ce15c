// Everything that a running ladder program can change: the devices, and what the CPU keeps out of sight.
import type { CpuProfile } from '../../model/cpu.ts';
import {
  areaCapacity,
  areaKind,
  AREAS,
  mergeSpans,
  spanAt,
  type Area,
  type Location,
  type Span,
} from '../../model/location.ts';
import { ERROR_CODES, ERROR_DEVICES, special, type ErrorKind } from '../../model/special.ts';
import { Hardware } from '../hardware.ts';
import { bitAddress, byteRanges, coilAddress, DeviceMemory, wordAddress } from '../memory.ts';

type Cells = Uint8Array | Int32Array | Float64Array;

/** An edge contact's memory before its first execution, when the first scan is to give no edge. */
export const NO_EDGE_YET = 2;

/** The points of some areas that are not latched. */
export function unlatched(cpu: CpuProfile, areas: readonly Area[]): Span[] {
  return areas.flatMap((area) => {
    const latched = mergeSpans(cpu.latched.filter((span) => span.area === area));
    const starts = [0, ...latched.map(({ last }) => last + 1)];
    return starts
      .map((first, i) => ({ area, first, last: (latched[i]?.first ?? areaCapacity(area)) - 1 }))
      .filter(({ first, last }) => first <= last);
  });
}

export class CpuState {
  readonly cpu: CpuProfile;
  readonly memory = new DeviceMemory();
  readonly hardware = new Hardware();
  /**
   * Runs parallel to `memory.bits`. At a contact: a timer's rest of time, or whether RST holds a counter. At a coil:
   * the preset of a free-running timer.
   */
  readonly hidden = new Int32Array(this.memory.bits.length);
  /** Edge memories, and the last rail of each STL block. */
  readonly edges: Uint8Array;
  /** The devices that the program can touch, as decoding finds them. */
  readonly touched: Span[] = [];

  /** The time since the first scan, which is undefined until that has begun. */
  timeMs: number | undefined;
  scanMs = 0;
  interruptsEnabled = false;
  /** The devices that the vendor's compiler took, and whether an index has led into them from outside. */
  fenced: readonly Span[] = [];
  strayed = false;
  /** Whether this scan has had an operation error or an overflow. */
  metLimit = false;

  private readonly edgesAtPowerOn: number[] = [];
  private readonly scratch: Cells[] = [];
  private readonly errorDevices: Location[];
  private readonly errorFlags: number[] = [];
  private readonly errorCodes: number[] = [];

  constructor(cpu: CpuProfile, mostEdges: number) {
    this.cpu = cpu;
    this.edges = new Uint8Array(mostEdges);
    this.errorDevices = ERROR_DEVICES.flatMap((name) => special(cpu, name) ?? []);
    for (const { area, number } of this.errorDevices) {
      if (area === 'SD') this.errorCodes.push(wordAddress(area, number));
      else this.errorFlags.push(bitAddress(area, number));
    }
  }

  /** Reserves a place in `edges`. */
  newEdge(atPowerOn = 0): number {
    this.edges[this.edgesAtPowerOn.length] = atPowerOn;
    return this.edgesAtPowerOn.push(atPowerOn) - 1;
  }

  /** Reserves numbers that checkpoints save and a power cycle clears. */
  newScratch(length: number): Float64Array {
    const cells = new Float64Array(length);
    this.scratch.push(cells);
    return cells;
  }

  isOn(relay: Location | undefined): boolean {
    return relay !== undefined && this.memory.bits[bitAddress(relay.area, relay.number)] === 1;
  }

  /** Raises an operation error. */
  fail(kind: ErrorKind): void {
    this.metLimit = true;
    const { bits, words } = this.memory;
    for (const address of this.errorFlags) bits[address] = 1;
    for (const address of this.errorCodes) words[address] = ERROR_CODES[this.cpu.family][kind];
  }

  /** Notes that an instruction can fail in a way that its accesses do not show. */
  mayFail(): void {
    this.touched.push(...this.errorDevices.map((location) => spanAt(location)));
  }

  /** Clears devices, with their hidden parts. */
  clear(spans: readonly Span[]): void {
    for (const span of spans) {
      for (const [start, end] of byteRanges(span)) this.memory.bytes.fill(0, start, end);
      for (const part of this.hiddenParts(span)) part.fill(0);
    }
  }

  powerCycle(): void {
    this.clear(unlatched(this.cpu, AREAS));
    this.edges.set(this.edgesAtPowerOn);
    for (const cells of this.scratch) cells.fill(0);
    this.timeMs = undefined;
    this.scanMs = 0;
    this.interruptsEnabled = false;
  }

  /** Gives the function that makes checkpoints. Call it once decoding is done. */
  checkpoints(): () => () => void {
    const parts: Cells[] = [
      this.edges.subarray(0, this.edgesAtPowerOn.length),
      ...this.scratch,
      ...mergeSpans(this.touched, 256).flatMap((span) => this.hiddenParts(span)),
    ];
    return () => {
      const { timeMs, scanMs, interruptsEnabled, strayed } = this;
      const copies = parts.map((part) => part.slice());
      return () => {
        parts.forEach((part, i) => part.set(copies[i]));
        Object.assign(this, { timeMs, scanMs, interruptsEnabled, strayed });
      };
    };
  }

  private hiddenParts({ area, first, last }: Span): Int32Array[] {
    if (areaKind(area) !== 'timing') return [];
    return [bitAddress, coilAddress].map((at) => this.hidden.subarray(at(area, first), at(area, last + 1)));
  }
}
