// From the shapes of one network to the nodes of its graph.
import { call, TRUE } from '../../../../model/build.ts';
import type { Expression, Position } from '../../../../model/syntax.ts';
import type { Element, Input, Node, Wire } from '../../networks/graph.ts';
import { calledBox, instanceBox, latch, type Wiring } from './boxes.ts';
import { lateOutputs } from './late-outputs.ts';
import { netsOf, type Net, type Pin } from './nets.ts';
import { KINDS, type Drawing, type Port, type Shape } from './records.ts';
import type { DiagramSurroundings } from './surroundings.ts';

/** Far more than fit a network. Each wire is tried against every point. */
const MOST_WIRES = 5000;
const RAIL: Node = { kind: 'rail', top: 0, left: 0 };

export class NetworkReader implements Wiring {
  readonly around: DiagramSurroundings;
  private readonly drawing: Drawing;
  private readonly nets: Map<Port, Net>;
  private readonly pinNames = new Map<Port, string>();
  private readonly inputs = new Map<Port, Wire[]>();
  /** The variables and coils that a box has taken over, with its output. */
  private readonly claimed = new Map<Shape, Pin>();
  private readonly late: Set<Shape>;
  private at: Position;

  /** Networks are numbered from 1. */
  constructor(drawing: Drawing, number: number, around: DiagramSurroundings) {
    this.drawing = drawing;
    this.around = around;
    this.at = { line: number, column: 1 };
    if (drawing.wires.length > MOST_WIRES) this.fail(`It has more than ${MOST_WIRES} wires.`);
    this.nets = netsOf(drawing);
    this.late = lateOutputs(drawing.shapes, this.nets, (cause) => this.fail(cause));
  }

  fail(cause: string): never {
    return this.around.fail(cause, this.at);
  }

  private netOf(port: Port): Net {
    return this.nets.get(port) as Net;
  }

  private operand({ text }: Shape): Expression {
    return this.around.operand(text, this.at);
  }

  input(port: Port): Input | undefined {
    const { powered, sources } = this.netOf(port);
    if (!powered && sources.length === 0) return undefined;
    const wires: Wire[] = [];
    this.inputs.set(port, wires);
    return { wires, ...(port.negated && { modifier: 'negated' }) };
  }

  source(port: Port): Expression | undefined {
    const { powered, sources } = this.netOf(port);
    const isStraight = !powered && !port.negated && sources.length === 1;
    return isStraight && sources[0].shape.kind === KINDS.inputVariable ? this.operand(sources[0].shape) : undefined;
  }

  claim(port: Port, takesCoil = false): Expression | undefined {
    const { powered, sources, sinks } = this.netOf(port);
    const taker = sinks.find(
      ({ shape, port }) =>
        !port.negated && (shape.kind === KINDS.outputVariable || (takesCoil && shape.kind === KINDS.coil)),
    );
    if (!taker || powered || sources.length > 1) return undefined;
    this.claimed.set(taker.shape, sources[0]);
    return this.operand(taker.shape);
  }

  isLate(port: Port): boolean {
    return this.netOf(port).sinks.some(({ shape }) => this.late.has(shape));
  }

  isUsed(port: Port): boolean {
    const passesOn = ({ ports }: Shape): boolean =>
      ports.some((one) => !one.isInput && this.netOf(one).sinks.length > 0);
    return this.netOf(port).sinks.some(({ shape }) => !this.claimed.has(shape) || passesOn(shape));
  }

  name(port: Port, pin: string): void {
    this.pinNames.set(port, pin);
  }

  private wiresInto(shape: Shape): Wire[] {
    const port = shape.ports.find(({ isInput }) => isInput);
    return (port && this.input(port))?.wires ?? this.fail(`The input of ${shape.text} is not connected.`);
  }

  private element(shape: Shape): Element | undefined {
    const { kind, ports } = shape;
    if (ports.some(({ unknown, negated, isInput }) => unknown || (negated && !isInput)))
      this.fail(`A pin of ${shape.text} has a mark that gxlift does not know.`);
    if (this.claimed.has(shape)) return undefined;
    switch (kind) {
      case KINDS.function:
        return calledBox(this, shape);
      case KINDS.instance:
        return instanceBox(this, shape, this.operand(shape));
      case KINDS.contact:
      case KINDS.negatedContact: {
        const modifier = kind === KINDS.negatedContact ? 'negated' : undefined;
        return { kind: 'contact', input: this.wiresInto(shape), operand: this.operand(shape), modifier };
      }
      case KINDS.risingContact:
      case KINDS.fallingContact: {
        const operand = call(kind === KINDS.risingContact ? 'LDP' : 'LDF', TRUE, this.operand(shape));
        return { kind: 'contact', input: this.wiresInto(shape), operand };
      }
      case KINDS.coil:
      case KINDS.negatedCoil:
      case KINDS.setCoil:
      case KINDS.resetCoil: {
        const input: Input = {
          wires: this.wiresInto(shape),
          ...(kind === KINDS.negatedCoil && { modifier: 'negated' }),
        };
        const target = this.operand(shape);
        if (kind === KINDS.coil || kind === KINDS.negatedCoil) return { kind: 'coil', input, target };
        return latch(this, kind === KINDS.setCoil ? 'SET' : 'RST', input, target);
      }
      case KINDS.inputVariable:
        return ports.some((port) => this.isUsed(port)) ? { kind: 'value', value: this.operand(shape) } : undefined;
      case KINDS.outputVariable: {
        const input = ports.length > 0 ? this.input(ports[0]) : undefined;
        return input && { kind: 'variable', input, target: this.operand(shape) };
      }
      case KINDS.comment:
        return undefined;
      default:
        return this.fail(
          `It has an element of kind ${kind}, which gxlift does not know. It may be a jump or a return.`,
        );
    }
  }

  read(): Node[] {
    const { shapes, strangers } = this.drawing;
    if (strangers.length > 0) this.fail(`It has a record of class ${strangers[0]}, which gxlift does not know.`);
    const nodes = new Map<Shape, Node>();
    // Boxes come first, as they take over the variables on their outputs.
    const rank = ({ kind }: Shape): number => Number(kind !== KINDS.function && kind !== KINDS.instance);
    for (const shape of shapes.toSorted((a, b) => rank(a) - rank(b))) {
      const { top, left } = shape;
      this.at = { line: this.at.line, column: Math.max(left, 1) };
      const element = this.element(shape);
      if (element) nodes.set(shape, { ...element, top, left, at: this.at });
    }
    for (const [port, wires] of this.inputs) {
      const { powered, sources } = this.netOf(port);
      if (powered) wires.push({ from: RAIL });
      else
        wires.push(
          ...sources
            .map((pin) => this.claimed.get(pin.shape) ?? pin)
            .map((pin) => ({
              from: nodes.get(pin.shape) ?? this.fail(`${pin.shape.text} has no output.`),
              pin: this.pinNames.get(pin.port),
            })),
        );
    }
    return [...nodes.values()];
  }
}
