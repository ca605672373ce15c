// The variable on an output of a subroutine is written when its own turn comes. A box that stands beside the block, above
// that variable, runs first and still sees the old value.
import type { Node, Surroundings, Wire } from '../../networks/graph.ts';
import { orderNetwork } from '../../networks/order.ts';
import type { Net } from './nets.ts';
import { KINDS, type Port, type Shape } from './records.ts';

const ONLY_WRITE: number[] = [KINDS.outputVariable, KINDS.coil, KINDS.negatedCoil, KINDS.setCoil, KINDS.resetCoil];

/** The output variables of instances that cannot be written as part of the call. */
export function lateOutputs(shapes: Shape[], nets: Map<Port, Net>, fail: Surroundings['fail']): Set<Shape> {
  if (!shapes.some(({ kind }) => kind === KINDS.instance)) return new Set();
  const feeders = ({ ports }: Shape): Shape[] =>
    ports.flatMap((port) => (port.isInput && nets.get(port)?.sources) || []).map(({ shape }) => shape);
  const running = shapes.filter(({ kind }) => kind !== KINDS.inputVariable && kind !== KINDS.comment);
  // Only the places and the wires count for the order, so any kind of node will do.
  const nodes = new Map<Shape, Node & { input: Wire[] }>(
    running.map((shape) => {
      const { top, left, text } = shape;
      return [shape, { kind: 'contact', input: [], operand: { kind: 'name', name: text }, top, left }];
    }),
  );
  for (const [shape, { input }] of nodes)
    input.push(
      ...feeders(shape)
        .flatMap((feeder) => nodes.get(feeder) ?? [])
        .map((from) => ({ from })),
    );
  const shapeOf = new Map<Node, Shape>([...nodes].map(([shape, node]) => [node, shape]));
  const order = orderNetwork([...nodes.values()], fail).map((node) => shapeOf.get(node) as Shape);
  const isLate = (variable: Shape, place: number): boolean => {
    const box = variable.kind === KINDS.outputVariable && feeders(variable).find(({ kind }) => kind === KINDS.instance);
    const mayMeet = (other: Shape): boolean =>
      !ONLY_WRITE.includes(other.kind) ||
      other.text.toUpperCase() === variable.text.toUpperCase() ||
      feeders(other).some(({ kind }) => kind === KINDS.inputVariable);
    return !!box && order.slice(order.indexOf(box) + 1, place).some(mayMeet);
  };
  return new Set(order.filter(isLate));
}
