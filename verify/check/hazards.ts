// The scans in which stored code may differ from its source for a cause that the source has no word on: what such code
// then does comes from the compiler's choice of devices and instructions.
import { diagnostic, type Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import { listed } from '../../model/names.ts';
import { Dependence, placeOf, remembered } from '../explain/dependence.ts';
import { hookPlace, type Place } from '../explain/writer.ts';
import type { Mismatch } from './bench.ts';
import type { Pairing } from './pairing.ts';

const CAUSES = {
  index: 'an index or a count has reached the devices that GX Works2 took for labels',
  limit: 'an overflow or an operation error, such as a zero divisor',
};

/** With fewer scans that are free of a hazard, a fault in what was excused could stay unseen. */
const FEWEST_CLEAN = { share: 0.1, scans: 100 };

export class Hazards {
  private readonly pairing: Pairing;
  private readonly stored: number;
  private readonly excused = new Map<keyof typeof CAUSES, Set<string>>();
  private readonly computed = new Map<string, boolean>();
  private graph: Dependence | undefined;
  private compared: Set<Place> | undefined;
  private scans = 0;
  private clean = 0;

  /** `stored` is the side of the stored code. */
  constructor(pairing: Pairing, stored: number) {
    this.pairing = pairing;
    this.stored = stored;
  }

  /** Whether the source calculates the value, or something on the way to it that is not compared itself. */
  private isComputed({ kind, device, cells }: Mismatch): boolean {
    const { sides, signals } = this.pairing;
    const source = 1 - this.stored;
    const graph = (this.graph ??= new Dependence(sides[source].project));
    const compared = (this.compared ??= new Set(
      signals.flatMap((one) => (one.compared ? placeOf(one.cells[source]) : [])),
    ));
    const cell = cells?.[source];
    // A calculated index decides which word an accessor writes.
    const isWord = cell?.kind === 'device' && cell.part === 'value';
    if (isWord && sides[source].project.pous.some(({ name }) => name === `FB_Set_${cell.area}`)) return true;
    const place = kind === 'hardware' ? hookPlace(device) : placeOf(cell);
    return remembered(this.computed, device, () =>
      graph
        .upstream(place, (read) => typeof read === 'string' && !compared.has(read))
        .some((level) => level.some(({ computes }) => computes)),
    );
  }

  /** Call it after each scan, with what differed if anything did. True if that does not count. */
  excuses(mismatches: Mismatch[]): boolean {
    const hazard = this.pairing.sides[this.stored].simulation.hazard?.();
    this.scans++;
    if (!hazard) this.clean++;
    const blamed = hazard && mismatches.find((one) => hazard === 'index' || this.isComputed(one));
    if (blamed) remembered(this.excused, hazard, () => new Set()).add(blamed.device);
    return !!blamed;
  }

  get notices(): Diagnostic[] {
    return [...this.excused].map(([hazard, names]) => {
      const text = `${listed([...names])} can differ from the stored code after ${CAUSES[hazard]}. Such scans were not compared.`;
      return diagnostic('differs-at-limits', text);
    });
  }

  get doubts(): Diagnostic[] {
    const isThin = this.excused.size > 0 && this.clean < Math.min(FEWEST_CLEAN.share * this.scans, FEWEST_CLEAN.scans);
    const text = 'Nearly every scan of the stored code met a limit, so a difference could hide.';
    return isThin ? [diagnostic('not-compared', text)] : [];
  }
}
