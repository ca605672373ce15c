// A stored network in the form that reports draw, with the names of its pins where a declaration tells them.
import type { DrawnNetwork, DrawnShape } from '../../../../model/written.ts';
import { isStandardFunction } from '../../works/functions.ts';
import { KINDS, type Drawing, type Shape } from './records.ts';
import type { DiagramSurroundings } from './surroundings.ts';

const SYMBOLS: Partial<Record<number, DrawnShape['symbol']>> = {
  [KINDS.function]: 'box',
  [KINDS.instance]: 'box',
  [KINDS.contact]: 'open',
  [KINDS.negatedContact]: 'closed',
  [KINDS.risingContact]: 'rise',
  [KINDS.fallingContact]: 'fall',
  [KINDS.coil]: 'coil',
  [KINDS.negatedCoil]: 'negatedCoil',
  [KINDS.setCoil]: 'set',
  [KINDS.resetCoil]: 'reset',
  [KINDS.inputVariable]: 'source',
  [KINDS.outputVariable]: 'sink',
  [KINDS.comment]: 'comment',
};

function namedPins({ text, type, ports }: Shape, around: DiagramSurroundings): DrawnShape['pins'] {
  const block = around.callee(type || text);
  const of = (kind: string): string[] =>
    block?.labels.filter((one) => one.class === kind).map(({ name }) => name) ?? [];
  const hasEnable = block ? block.enable : !isStandardFunction(text.toUpperCase());
  const inputs = [...(hasEnable ? ['EN'] : []), ...of('VAR_INPUT'), ...of('VAR_IN_OUT')];
  const outputs = [...(hasEnable ? ['ENO'] : []), ...(block?.kind === 'function' ? [''] : []), ...of('VAR_OUTPUT')];
  const downwards = ports.toSorted((a, b) => a.y - b.y);
  const left = downwards.filter(({ isInput }) => isInput).map((port, i) => ({ ...port, name: inputs.at(i) }));
  const inOuts = left.filter(({ name = '' }) => of('VAR_IN_OUT').includes(name));
  const right = downwards
    .filter(({ isInput }) => !isInput)
    .map((port) => ({ ...port, name: inOuts.find(({ y }) => y === port.y)?.name ?? outputs.shift() }));
  return [...left, ...right];
}

export function drawnNetwork({ label, title, shapes, wires }: Drawing, around: DiagramSurroundings): DrawnNetwork {
  return {
    title: [label, title].filter(Boolean).join(' '),
    shapes: shapes.map((shape) => {
      const { kind, type, left, top, ports } = shape;
      const text = kind === KINDS.function ? shape.text.replace(/^@|(?<=\w)-\d+$/g, '') : shape.text;
      const symbol = SYMBOLS[kind] ?? 'unknown';
      const pins = symbol === 'box' ? namedPins({ ...shape, text }, around) : ports;
      return { symbol, text: type || text, instance: type ? text : undefined, left, top, pins };
    }),
    wires,
  };
}
