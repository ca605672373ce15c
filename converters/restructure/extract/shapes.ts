// A rung as a shape and its holes: the devices, constants and locals that may differ between copies of it.
//
//     Y0 := (X0 OR Y0) AND NOT X1       shape  w0 := AND(NOT r, OR(r, w0))       holes  Y0, X1, X0, Y0
//
// The operands of AND and OR are sorted, so that contacts in another order give the same shape.
import { deviceAccesses, strideOf } from '../../../model/access.ts';
import { and, chain, FALSE, isRelation, or, reference, TRUE } from '../../../model/build.ts';
import type { OperandSpec, OperandType } from '../../../model/catalogue/spec.ts';
import { instructionBaseMs, timerRange, type CpuProfile } from '../../../model/cpu.ts';
import { areaKind, contains, locate, locationKey, rangeOf, type Location, type Span } from '../../../model/location.ts';
import { formatDevice, type Device } from '../../../model/operand.ts';
import type { Label } from '../../../model/project.ts';
import type { DeviceReference, Expression, InstructionCall, Statement } from '../../../model/syntax.ts';
import { operandsOf } from '../../../model/traverse.ts';
import type { Key, Keys } from './keys.ts';

export interface Hole {
  /** The node that it stands in, and which element of it, for a result of several. */
  node: Expression;
  element?: number;
  /** What a call would pass: the whole timer for the contact of one that the block runs. */
  value: Expression;
  type: string;
  /** Equal for holes with the same value. */
  key: Key;
  /** The key of the whole timer or counter, for its contact or value. */
  whole?: Key;
  role: 'read' | 'write' | 'modify';
  /** Written whenever the rung runs. */
  always?: boolean;
  span?: Span;
  /** A local that only this rung uses. */
  isOwn?: boolean;
  /** A label of the caller, which is passed even where every use has the same. */
  isLocal?: boolean;
  /** For a condition that the caller works out: the operands besides `node` that it takes in, and its contacts. */
  folded?: { others: Expression[]; neutral: Expression; contacts: Hole[] };
}

export interface Shape {
  text: string;
  holes: Hole[];
}

export interface Surroundings {
  cpu: CpuProfile;
  keys: Keys;
  locals: Map<string, Label>;
  /** The locals that are used outside the rung that sets them. */
  shared: Set<string>;
  /** Whether a device may be passed in and out by copy. */
  isPassable(span: Span, type: string): boolean;
  /** Whether a device stands in for a local label, which no other POU can name. */
  isLocal(device: Device): boolean;
}

/** One way of shaping a rung. */
export interface Manner {
  /** Whether so many rungs use the device that it is likely to be the same in every copy. */
  isCommon(key: Key): boolean;
  /** Whether like contacts are paired by device number rather than by their place in the rung. */
  byNumber: boolean;
  /** If given, a part of a condition becomes one hole when it reads nothing that this says is written nearby. */
  isWrittenNearby?(key: Key): boolean;
}

/** Thrown for a rung that cannot go into a block. */
const UNFIT = new Error('unfit');

/** Their lowerings take labels as well as devices. Other instructions keep their operands, which must then be the same in every copy. */
const TAKES_LABELS =
  /^(Timer|FastTimer|Counter|HoldCounter|Reset(Timer|Counter|Word)|Move|Toggle|Complement|(Add|Subtract)(WithFlags)?|Multiply|Divide|(In|De)crement|Negate|And|Or|Xor|Xnor|ThreeWay|Zone|Real(Add|Subtract|Multiply|Divide))$/;

const STRUCTURES: Record<string, [OperandType, string]> = {
  T: ['TIMER', 'PlcTimer'],
  ST: ['TIMER', 'PlcTimer'],
  C: ['COUNTER', 'PlcCounter'],
  LC: ['LONG_COUNTER', 'PlcLongCounter'],
};

export function wholeOf(cpu: CpuProfile, { device }: DeviceReference): { value: Expression; type: string } | undefined {
  const structure = STRUCTURES[locate(cpu, device)?.area ?? ''];
  return structure && { value: reference(device, structure[0]), type: structure[1] };
}

function joined(head: string, parts: Shape[]): Shape {
  let text = '';
  const holes: Hole[] = [];
  for (const part of parts) {
    text += text ? `,${part.text}` : part.text;
    for (const hole of part.holes) holes.push(hole);
  }
  return { text: `${head}(${text})`, holes };
}

/** All holes have the same fields, which makes reading them several times faster. */
function holeOf({ node, element, value, type, key, whole, role, always, span, isOwn, isLocal, folded }: Hole): Hole {
  return { node, element, value, type, key, whole, role, always, span, isOwn, isLocal, folded };
}

function fixed(text: string): Shape {
  return { text: JSON.stringify(text), holes: [] };
}

const PLAIN: Manner = { isCommon: () => false, byNumber: false };

export class Shaper {
  /** In no order. There are none if the rung cannot go into a block. */
  readonly holes: Hole[];
  private readonly body: Statement[];
  private readonly around: Surroundings;
  private readonly devices = new Map<Expression, Shape>();
  private readonly leafTexts = new Map<Expression, string>();
  /** The keys that the rung writes. Empty on the first pass, which finds them. */
  private written = new Set<Key>();
  private manner = PLAIN;

  constructor(body: Statement[], around: Surroundings) {
    this.body = body;
    this.around = around;
    try {
      this.holes = this.shape(PLAIN).holes;
    } catch (error) {
      if (error !== UNFIT) throw error;
      this.holes = [];
    }
    this.written = writtenKeys(this.holes);
    for (const [node, { holes }] of this.devices) if (holes.length) this.devices.set(node, this.hole(holes[0]));
  }

  shape(manner: Manner): Shape {
    this.manner = manner;
    return this.statements(this.body, true);
  }

  private hole(hole: Hole): Shape {
    const isWritten = this.written.has(hole.whole ?? hole.key);
    return {
      text: `${isWritten ? 'w' : 'r'}${hole.isOwn ? '!' : ''}${hole.type}${isWritten && hole.whole ? hole.span?.area : ''}`,
      holes: [hole],
    };
  }

  /** A device that the block names itself. */
  private kept(device: Device, type = ''): Shape {
    if (this.around.isLocal(device)) throw UNFIT;
    return fixed(`${formatDevice(this.around.cpu, device)}${type && `:${type}`}`);
  }

  private reference(node: DeviceReference, more: Pick<Hole, 'role' | 'always'>): Shape {
    let shape = this.devices.get(node);
    if (!shape) this.devices.set(node, (shape = this.device(node, node.device, node.type, more)));
    return shape;
  }

  private device(
    node: Expression,
    device: Device,
    type: OperandType,
    more: Pick<Hole, 'role' | 'always' | 'element'>,
  ): Shape {
    const { cpu, keys } = this.around;
    const location = device.index ? undefined : locate(cpu, device);
    const span = location && deviceAccesses(cpu, device, type, more.role, 1)[0]?.span;
    const isTiming = location && areaKind(location.area) === 'timing';
    const isPair = isTiming && type === 'DINT' && location.area !== 'LC';
    const isTruncated = device.digits !== undefined && more.role !== 'read';
    if (!location || !span || isPair || isTruncated || !this.around.isPassable(span, type))
      return this.kept(device, type);
    const own = `${locationKey(location)}.${device.bit ?? ''}k${device.digits ?? ''}`;
    const whole = isTiming ? keys.of(`${locationKey(location)} whole`) : undefined;
    const isWhole = isTiming && /TIMER|COUNTER/.test(type);
    const key = isWhole && whole ? whole : keys.of(`${own}:${type}`);
    return this.hole(
      holeOf({
        node,
        value: reference(device, type),
        type: isWhole ? STRUCTURES[location.area][1] : type,
        key,
        whole,
        span,
        isLocal: this.around.isLocal(device),
        role: more.role,
        always: more.always,
        element: more.element,
      }),
    );
  }

  private rank({ holes }: Shape): string {
    const { isCommon, byNumber } = this.manner;
    const rankOf = ({ key, span }: Hole): string => {
      if (isCommon(key)) return `~${this.around.keys.textOf(key)}`;
      return byNumber && span ? `${span.area}${String(span.first).padStart(8, '0')}` : '';
    };
    return holes.length === 1 ? rankOf(holes[0]) : holes.map(rankOf).join();
  }

  private sorted(operands: Shape[]): Shape[] {
    const compare = (a: string, b: string): number => (a === b ? 0 : a < b ? -1 : 1);
    return operands.sort((a, b) => compare(a.text, b.text) || compare(this.rank(a), this.rank(b)));
  }

  /** The contacts of a condition that the caller could work out as well. */
  private foldable(node: Expression): Hole[] | undefined {
    const { isWrittenNearby } = this.manner;
    if (!isWrittenNearby) return undefined;
    if (node.kind === 'integer') return [];
    if (node.kind === 'device') {
      const { holes } = this.reference(node, { role: 'read' });
      return holes.length && !isWrittenNearby(holes[0].whole ?? holes[0].key) ? holes : undefined;
    }
    if (node.kind !== 'unary' && node.kind !== 'binary') return undefined;
    let contacts: Hole[] = [];
    for (const operand of operandsOf(node)) {
      const own = this.foldable(operand);
      if (!own) return undefined;
      contacts = contacts.concat(own);
    }
    return contacts;
  }

  /** The operands of a chain, with those that can be folded as one. A contact that most rungs have stays as it is. */
  private operands(node: Expression, operator: 'AND' | 'OR'): Shape[] {
    const kept: Shape[] = [];
    const folds: Expression[] = [];
    const contacts: Hole[] = [];
    for (const part of chain(node, operator)) {
      const own = this.foldable(part) ?? [];
      if (own.length > 1 || own.some(({ key }) => !this.manner.isCommon(key))) {
        folds.push(part);
        contacts.push(...own);
      } else kept.push(this.expression(part));
    }
    if (folds.length === 0) return kept;
    const value = (operator === 'AND' ? and : or)(...folds);
    const folded = { others: folds.slice(1), neutral: operator === 'AND' ? TRUE : FALSE, contacts };
    const key = this.around.keys.of(this.conditionText(value));
    kept.push({
      text: 'condition',
      holes: [holeOf({ node: folds[0], value, type: 'BOOL', key, role: 'read', folded })],
    });
    return kept;
  }

  /** The same for conditions that are written alike. */
  private conditionText(node: Expression): string {
    if (node.kind === 'unary') return `${node.operator}(${this.conditionText(node.operand)})`;
    if (node.kind === 'binary')
      return `${node.operator}(${this.conditionText(node.left)},${this.conditionText(node.right)})`;
    let text = this.leafTexts.get(node);
    if (!text) this.leafTexts.set(node, (text = `#${this.around.keys.of(JSON.stringify(node))}`));
    return text;
  }

  /** `type` is what a constant is taken as. Without it the constant is part of the shape. */
  private expression(node: Expression, type?: string, more: Pick<Hole, 'role' | 'always'> = { role: 'read' }): Shape {
    const { keys } = this.around;
    switch (node.kind) {
      case 'device':
        return this.reference(node, more);
      case 'integer':
      case 'real':
        return type
          ? this.hole(holeOf({ node, value: node, type, key: keys.of(`${node.value}:${type}`), role: 'read' }))
          : fixed(String(node.value));
      case 'name': {
        const label = this.around.locals.get(node.name);
        const isOwn = !this.around.shared.has(node.name);
        if (!label || label.type.kind === 'array' || (label.type.kind === 'named' && !isOwn)) throw UNFIT;
        return this.hole(
          holeOf({ node, value: node, type: label.type.name, key: keys.of(`.${node.name}`), isOwn, ...more }),
        );
      }
      case 'member':
        return joined(node.name, [this.expression(node.of)]);
      case 'unary':
        return joined(node.operator, [this.expression(node.operand)]);
      case 'binary': {
        const { operator, left, right } = node;
        if (operator === 'AND' || operator === 'OR')
          return joined(operator, this.sorted(this.operands(node, operator)));
        const compared = isRelation(operator) && left.kind === 'device' ? left.type : undefined;
        return joined(operator, [this.expression(left), this.expression(right, compared)]);
      }
      case 'boolean':
        return fixed(String(node.value));
      default:
        throw UNFIT;
    }
  }

  private operand(node: Expression, { type, role, extent }: OperandSpec): Shape {
    const count = extent.kind === 'fixed' ? extent.count : 2;
    if (count === 1 || node.kind !== 'device') return this.expression(node, type, { role });
    const { cpu } = this.around;
    const { device } = node;
    const location = locate(cpu, device);
    const stride = strideOf(cpu, device, type);
    const isPlain =
      location &&
      !device.index &&
      device.bit === undefined &&
      device.digits === undefined &&
      /^[YMLBSDWR]$/.test(location.area);
    const fits =
      isPlain && contains(rangeOf(cpu, location), { ...location, number: location.number + count * stride - 1 });
    const parts = Array.from({ length: fits ? count : 0 }, (_, element) =>
      this.device(node, { ...device, number: device.number + element * stride }, type, { role, element }),
    );
    return fits && parts.every(({ holes }) => holes.length) ? joined('', parts) : this.kept(device, type);
  }

  private instruction({ spec, operands, enable, result }: InstructionCall): Shape {
    const { cpu } = this.around;
    if (spec.kind === 'hardware' || result) throw UNFIT;
    const [first] = operands;
    const location = first?.kind === 'device' ? locate(cpu, first.device) : undefined;
    const timer = spec.operation.endsWith('Timer') && location ? timerKind(cpu, spec, location) : '';
    const isIndexed = operands.some((one) => one.kind === 'device' && one.device.index);
    const parts = operands.map((node, i) => {
      if (TAKES_LABELS.test(spec.operation) && !isIndexed) return this.operand(node, spec.operands[i]);
      return node.kind === 'device' ? this.kept(node.device) : fixed(JSON.stringify(node));
    });
    return joined(`${spec.operation}${spec.operands.map(({ type }) => type)}${timer}`, [
      this.expression(enable),
      ...parts,
    ]);
  }

  private statement(statement: Statement, always: boolean): Shape {
    switch (statement.kind) {
      case 'assign':
        return joined(':=', [
          this.expression(statement.value),
          this.expression(statement.target, undefined, { role: 'write', always }),
        ]);
      case 'instruction':
        return this.instruction(statement);
      case 'if': {
        const parts: Shape[] = [];
        for (const { condition, body } of statement.branches)
          parts.push(this.expression(condition), this.statements(body, false));
        return joined('IF', [...parts, this.statements(statement.otherwise ?? [], false)]);
      }
      case 'invoke': {
        const pins = statement.arguments.map(({ name = '', output, value }) =>
          joined(name, [this.expression(value, undefined, output ? { role: 'write', always } : undefined)]),
        );
        return joined('call', [this.expression(statement.callee, undefined, { role: 'modify' }), ...pins]);
      }
      default:
        throw UNFIT;
    }
  }

  private statements(statements: Statement[], always: boolean): Shape {
    return joined(
      '',
      statements.filter(({ kind }) => kind !== 'comment').map((one) => this.statement(one, always)),
    );
  }
}

export function devicesIn(holes: Hole[]): Set<Device | undefined> {
  const devices = new Set<Device | undefined>();
  for (const hole of holes) {
    for (const { node } of hole.folded?.contacts ?? [hole]) if (node.kind === 'device') devices.add(node.device);
  }
  return devices;
}

/** What a hole is the same as, for a block that writes the keys in `written`. */
export function rootOf(hole: Hole, written: Set<Key>): Key {
  return hole.whole && written.has(hole.whole) ? hole.whole : hole.key;
}

export function writtenKeys(holes: Hole[], written = new Set<Key>()): Set<Key> {
  for (const { role, whole, key } of holes) if (role !== 'read') written.add(whole ?? key);
  return written;
}

/** Which holes hold the same thing that is written. Copies must agree in this; what is only read may coincide freely. */
export function wiringOf(holes: Hole[]): string {
  const firsts = new Map<Key, number>();
  for (const { role, whole, key } of holes) if (role !== 'read') firsts.set(whole ?? key, -1);
  let wiring = `${holes.length}`;
  for (let i = 0; i < holes.length; i++) {
    const { whole, key, span } = holes[i];
    let first = firsts.get(whole ?? key);
    if (first === undefined) continue;
    if (first < 0) firsts.set(whole ?? key, (first = i));
    wiring += `,${i}=${first}${whole ? span?.area : ''}`;
  }
  return wiring;
}

/** Timers share a block only if they run alike. */
function timerKind(cpu: CpuProfile, spec: InstructionCall['spec'], { area, number }: Location): string {
  const range = timerRange(cpu, number, area);
  return JSON.stringify([area, instructionBaseMs(cpu, spec), area === 'ST' ? range.freeRunning : range]);
}
