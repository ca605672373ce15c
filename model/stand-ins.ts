// In a list whose author wrote labels, a label that has no device is given a stand-in: a device that no program can
// name. Lifting, extraction and the ladder machine then work as on any list. No stand-in reaches the output.
import { element, integer, member } from './build.ts';
import type { InstructionSpec, OperandType } from './catalogue/spec.ts';
import type { CpuProfile } from './cpu.ts';
import { areaKind, contains, locate, spanAt, type Area, type Location, type Span } from './location.ts';
import type { Device } from './operand.ts';
import { countBelow } from './sorted.ts';
import type { Expression, Statement } from './syntax.ts';
import type { Bounds } from './types.ts';

export interface StandIn {
  /** The POU whose local label it is a part of. */
  pou?: string;
  /** A single value or an array of them, with no variable subscript on the way. */
  expression: Expression;
  /** An elementary type, or the structure of a timer or counter. */
  type: string;
  /** Empty for a single value. */
  bounds: Bounds[];
  location: Location;
}

/** What an instruction means where its devices and stand-ins alone do not say it. */
export interface Binding {
  /** Take the place of the listed operands. */
  operands?: Expression[];
  /** The catalogue's entry, with an extent that only the labels tell. */
  spec?: InstructionSpec;
  /** Run around the instruction, whenever it runs. */
  before?: Statement[];
  after?: Statement[];
  /** Run in place of the instruction while its rung is true. */
  instead?: Statement[];
  /** Set for a call, which `instead` makes. */
  call?: { block: string; instance: Expression; ignoresRail: boolean };
  /** Whether the ladder machine can do without the binding. */
  isListed?: boolean;
  /** Why it has no translation. */
  fault?: string;
}

/** Starts the name of a variable that holds a pin of a function, or EN. */
export const PIN_VARIABLE = 'TempPin';

export function pointsOfElement({ type }: Pick<StandIn, 'type'>): number {
  return type === 'LREAL' ? 4 : /^(DINT|DWORD|REAL)$/.test(type) ? 2 : 1;
}

export function spanOf(standIn: StandIn): Span {
  const count = standIn.bounds.reduce((total, { first, last }) => total * (last - first + 1), 1);
  return spanAt(standIn.location, count * pointsOfElement(standIn));
}

/** As the engine and `simulate` spell it. Undefined where a subscript is no constant. */
export function pathOf(expression: Expression): string | undefined {
  if (expression.kind === 'name') return expression.name;
  if (expression.kind !== 'member' && expression.kind !== 'element') return undefined;
  const start = pathOf(expression.of);
  if (start === undefined || expression.kind === 'member')
    return start && `${start}.${(expression as { name: string }).name}`;
  const numbers = expression.subscripts.flatMap((one) => (one.kind === 'integer' ? [one.value] : []));
  return numbers.length === expression.subscripts.length ? `${start}[${numbers.join()}]` : undefined;
}

export class StandIns {
  private readonly cpu: CpuProfile;
  /** In order within each area. No two overlap. */
  private readonly areas = new Map<Area, [Span, StandIn][]>();

  constructor(cpu: CpuProfile, standIns: StandIn[] = []) {
    this.cpu = cpu;
    for (const standIn of standIns.toSorted((a, b) => a.location.number - b.location.number)) {
      const { area } = standIn.location;
      (this.areas.get(area) ?? this.areas.set(area, []).get(area))?.push([spanOf(standIn), standIn]);
    }
  }

  at(location: Location | undefined): StandIn | undefined {
    if (!location) return undefined;
    const spans = this.areas.get(location.area) ?? [];
    const found = spans.at(countBelow(spans, ([{ last }]) => last < location.number));
    return found && contains(found[0], location) ? found[1] : undefined;
  }

  of(device: Device): StandIn | undefined {
    return device.isStandIn ? this.at(locate(this.cpu, device)) : undefined;
  }

  /** The label that a stand-in is, as `type`. */
  label(device: Device, type: OperandType): Expression | undefined {
    const [standIn, location] = [this.of(device), locate(this.cpu, device)];
    if (!standIn || !location) return undefined;
    let position = (location.number - standIn.location.number) / pointsOfElement(standIn);
    const subscripts = standIn.bounds.toReversed().map(({ first, last }) => {
      const subscript = integer(first + (position % (last - first + 1)));
      position = Math.floor(position / (last - first + 1));
      return subscript;
    });
    const whole = subscripts.length
      ? { ...element(standIn.expression, subscripts[0]), subscripts: subscripts.reverse() }
      : standIn.expression;
    if (areaKind(location.area) !== 'timing' || /TIMER|COUNTER/.test(type)) return whole;
    return member(whole, type === 'BOOL' ? 'Q' : 'Value');
  }

  /** Any node but a stand-in comes back as it is. */
  replace = (node: Expression): Expression => (node.kind === 'device' && this.label(node.device, node.type)) || node;
}
