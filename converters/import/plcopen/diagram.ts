// An LD or FBD body as a graph.
import { pinName, anySignature } from '../../../grammar/standard-functions.ts';
import { TRUE } from '../../../model/build.ts';
import type { Pou } from '../../../model/project.ts';
import type { Expression } from '../../../model/syntax.ts';
import type { Element, Input, Modifier, Node, Output, Pins, Wire } from '../networks/graph.ts';
import { childAt, childrenAt, textOf, type XmlElement } from '../xml.ts';
import type { Callees } from './callees.ts';
import { documentationOf, extensions, isSet, marksOf, type Reading } from './reading.ts';

const NO_EFFECT = new Set(['rightPowerRail', 'connector', 'continuation', 'addData', 'documentation']);

function pinsOf(block: XmlElement, ...lists: string[]): XmlElement[] {
  return lists.flatMap((list) => childrenAt(block, `${list}Variables`, 'variable'));
}

function keyOf({ attributes }: XmlElement): string {
  return attributes.formalParameter?.trim().toUpperCase() ?? '';
}

/** CODESYS and TwinCAT name the pins of operators freely, and a wire by the variable that it leads to. */
function isCodesys(block: XmlElement): boolean {
  return extensions(block, 'CallType').length > 0;
}

export class DiagramReader {
  private readonly reading: Reading;
  private readonly callees: Callees;
  private readonly body: XmlElement;
  private readonly elements = new Map<number, XmlElement>();
  private readonly connectors = new Map<string, XmlElement>();
  /** Each node exists before it is filled in, so that a wire can lead from one that comes later. */
  private readonly nodes = new Map<XmlElement, Node>();
  /** For variables that are written on a pin instead of being drawn. */
  private readonly added: Node[] = [];

  constructor(reading: Reading, callees: Callees, body: XmlElement) {
    this.reading = reading;
    this.callees = callees;
    this.body = body;
  }

  read(): Node[] {
    const { reading, elements, connectors, nodes } = this;
    for (const element of this.body.children) {
      const id = reading.number(element, 'localId');
      if (id !== undefined && elements.has(id)) reading.fail(`Two elements have the localId ${id}.`, element);
      if (id !== undefined) elements.set(id, element);
      if (element.name === 'connector') {
        const name = reading.attribute(element, 'name');
        if (connectors.has(name.toUpperCase())) reading.fail(`Two connectors are named ${name}.`, element);
        connectors.set(name.toUpperCase(), element);
      }
      const isEmpty = /^(in|out)Variable$/.test(element.name) && textOf(childAt(element, 'expression')).trim() === '';
      if (!NO_EFFECT.has(element.name) && !isEmpty) nodes.set(element, { kind: 'rail', ...this.placeOf(element) });
    }
    // Some editors count from 0, and others write 0 on all that has no order.
    const zeros = [...nodes.values()].filter(({ order }) => order === 0);
    if (zeros.length > 1) for (const node of zeros) node.order = undefined;
    for (const [element, node] of nodes) Object.assign(node, this.element(element));
    return [...nodes.values(), ...this.added].filter((node) => node.kind !== 'comment' || node.text !== '');
  }

  private placeOf(element: XmlElement): Omit<Node, 'kind'> {
    const { reading } = this;
    const position = childAt(element, 'position');
    return {
      top: (position && reading.number(position, 'y')) ?? 0,
      left: (position && reading.number(position, 'x')) ?? 0,
      height: reading.number(element, 'height'),
      order: reading.number(element, 'executionOrderId'),
      at: { line: element.line, column: 1 },
      remark: documentationOf(element).comment,
    };
  }

  private operand(element: XmlElement, name: string): Expression {
    const holder = childAt(element, name);
    if (holder && textOf(holder).trim()) return this.reading.expression(textOf(holder), holder);
    return this.reading.fail(`This ${element.name} has no ${name}.`, element);
  }

  private choice<T extends string>(element: XmlElement, name: string, ...choices: T[]): T | undefined {
    const text = element.attributes[name]?.trim() ?? 'none';
    if (text === 'none') return undefined;
    return choices.find((one) => one === text) ?? this.reading.fail(`${name} cannot be "${text}".`, element);
  }

  /** `side` is In or Out on an in-out variable. Only where it `stores` can an element be set or reset. */
  private modifier(element: XmlElement, side = '', stores = false): Modifier | undefined {
    const edge = this.choice(element, `edge${side}`, 'rising', 'falling');
    const storage = this.choice(element, `storage${side}`, 'set', 'reset');
    const negated = isSet(element, `negated${side}`);
    if (storage && !stores) this.reading.fail(`Only a coil or an output variable can be ${storage}.`, element);
    if (negated && (edge ?? storage))
      this.reading.fail(`The standard gives no meaning to negated together with ${edge ?? storage}.`, element);
    return negated ? 'negated' : edge;
  }

  private wires(holder: XmlElement, passed: XmlElement[] = []): Wire[] {
    const { reading } = this;
    const written = childAt(holder, 'connectionPointIn', 'expression');
    if (written && textOf(written).trim()) {
      const value = reading.expression(textOf(written), written);
      return [{ from: { kind: 'value', value, top: 0, left: 0 } }];
    }
    return childrenAt(holder, 'connectionPointIn', 'connection').flatMap((connection) => {
      const id = reading.number(connection, 'refLocalId') ?? NaN;
      const source =
        this.elements.get(id) ?? reading.fail(`A wire comes from element ${id}, which is missing.`, connection);
      if (source.name === 'continuation') {
        const name = reading.attribute(source, 'name');
        const connector =
          this.connectors.get(name.toUpperCase()) ?? reading.fail(`There is no connector ${name}.`, source);
        if (passed.includes(connector)) reading.fail(`The connector ${name} feeds itself.`, connector);
        return this.wires(connector, [...passed, connector]);
      }
      if (!/^(leftPowerRail|contact|coil|block|inVariable|inOutVariable)$/.test(source.name))
        reading.fail(`A wire comes from a ${source.name}, which has no output.`, connection);
      const from = this.nodes.get(source);
      return from ? [{ from, pin: source.name === 'block' ? this.sourcePin(source, connection) : undefined }] : [];
    });
  }

  private sourcePin(block: XmlElement, connection: XmlElement): string {
    const pins = pinsOf(block, 'output', 'inOut').map(keyOf);
    const name = keyOf(connection);
    if (name !== '' && pins.includes(name)) return name;
    if (isCodesys(block) && pins.length > 0) return pins[0];
    const first = name === '' ? (pins.find((pin) => pin !== 'ENO') ?? pins.at(0)) : undefined;
    return first ?? this.reading.fail(`${block.attributes.typeName} has no output ${name}.`, connection);
  }

  private input(element: XmlElement, side = '', stores = false): Input {
    return { wires: this.wires(element), modifier: this.modifier(element, side, stores) };
  }

  private enable(block: XmlElement): Input | undefined {
    const pin = pinsOf(block, 'input').find((one) => keyOf(one) === 'EN');
    return pin && this.input(pin);
  }

  private outputs(block: XmlElement): Output[] {
    return pinsOf(block, 'output').map((pin) => {
      const written = childAt(pin, 'connectionPointOut', 'expression');
      const from = this.nodes.get(block) as Node;
      if (written && textOf(written).trim()) {
        const target = this.reading.expression(textOf(written), written);
        const input = { wires: [{ from, pin: keyOf(pin) }] };
        this.added.push({ kind: 'variable', target, input, top: from.top, left: from.left, at: from.at });
      }
      return { name: pin.attributes.formalParameter?.trim() ?? '', modifier: this.modifier(pin) };
    });
  }

  private standardFunction(block: XmlElement, name: string): Element {
    const signature = anySignature(name.toUpperCase());
    if (!signature) return this.reading.fail(`The block ${name} is not known.`, block);
    const drawn = pinsOf(block, 'input').filter((pin) => keyOf(pin) !== 'EN');
    const isPositional = isCodesys(block) || drawn.every((pin) => keyOf(pin) === '');
    const inputs = drawn.map((pin, position) => {
      const wanted = pinName(signature, position);
      const found = isPositional ? pin : drawn.find((one) => keyOf(one) === wanted);
      return this.input(found ?? this.reading.fail(`${name} needs the pin ${wanted}.`, block));
    });
    const outputs = this.outputs(block);
    const result = outputs.find((output) => output.name.toUpperCase() !== 'ENO')?.name ?? 'OUT';
    return { kind: 'function', name, result, enable: this.enable(block), inputs, outputs };
  }

  private pins(block: XmlElement, callee: Pou): Pins {
    const labels = new Map(callee.labels.map((label) => [label.name.toUpperCase(), label]));
    const inputs = pinsOf(block, 'input', 'inOut')
      .filter((pin) => keyOf(pin) !== 'EN')
      .map((pin) => ({
        name: this.reading.attribute(pin, 'formalParameter'),
        inOut: labels.get(keyOf(pin))?.class === 'VAR_IN_OUT',
        ...this.input(pin),
      }))
      .filter(({ wires }) => wires.length > 0);
    const outputs = this.outputs(block).flatMap((output) => {
      const label = output.name.toUpperCase() === 'ENO' ? undefined : labels.get(output.name.toUpperCase());
      if (label?.class === 'VAR_IN_OUT') return [];
      return { ...output, type: label?.class === 'VAR_OUTPUT' ? label.type : undefined };
    });
    return { enable: this.enable(block), inputs, outputs, setsEno: this.callees.setsEno(callee) };
  }

  private block(block: XmlElement): Element {
    const { reading, callees } = this;
    const name = reading.attribute(block, 'typeName');
    const [code] = extensions(block, 'STCode');
    if (code) return { kind: 'statements', enable: this.enable(block), body: reading.statements(code) };
    const callee = callees.find(name);
    if (!callee) return this.standardFunction(block, name);
    const pins = this.pins(block, callee);
    if (callee.kind !== 'function') {
      const instance = reading.expression(reading.attribute(block, 'instanceName'), block);
      return { kind: 'instance', instance, isolated: callees.isIsolated(callee), ...pins };
    }
    const results = pins.outputs.filter((output) => !output.type && output.name.toUpperCase() !== 'ENO');
    if (results.length > 1) reading.fail(`${name} has no output ${results[1].name}.`, block);
    return { kind: 'function', name, result: results[0]?.name ?? name, ...pins };
  }

  private element(element: XmlElement): Element {
    const { reading } = this;
    const text = marksOf(element)?.attributes.untranslated;
    if (text !== undefined) {
      const enable = this.input(pinsOf(element, 'input').at(0) ?? element);
      return {
        kind: 'statements',
        enable,
        body: [{ kind: 'untranslated', text, enable: TRUE, at: this.placeOf(element).at }],
      };
    }
    switch (element.name) {
      case 'leftPowerRail':
        return { kind: 'rail' };
      case 'contact': {
        const operand = this.operand(element, 'variable');
        return { kind: 'contact', input: this.wires(element), operand, modifier: this.modifier(element) };
      }
      case 'inVariable':
        return { kind: 'value', value: this.operand(element, 'expression'), modifier: this.modifier(element) };
      case 'coil':
      case 'outVariable':
      case 'inOutVariable': {
        const side = element.name === 'inOutVariable' ? 'In' : '';
        const storage = this.choice(element, `storage${side}`, 'set', 'reset');
        const input = this.input(element, side, true);
        if (element.name === 'coil') return { kind: 'coil', input, storage, target: this.operand(element, 'variable') };
        const modifier = side ? this.modifier(element, 'Out') : undefined;
        return { kind: 'variable', input, storage, modifier, target: this.operand(element, 'expression') };
      }
      case 'block':
        return this.block(element);
      case 'jump':
        return { kind: 'jump', input: this.input(element), label: reading.attribute(element, 'label') };
      case 'return':
        return { kind: 'return', input: this.input(element) };
      case 'label':
        return { kind: 'label', name: reading.attribute(element, 'label') };
      case 'comment':
        return { kind: 'comment', text: textOf(childAt(element, 'content')).trim() };
      default: {
        const [type] = extensions(element, 'ElementType').map((one) => textOf(one).trim());
        if (type === 'networktitle')
          return { kind: 'comment', text: textOf(childAt(element, 'alternativeText')).trim() };
        if (extensions(element, 'fbdattributes').length > 0) return { kind: 'comment', text: '' };
        return reading.fail(`The element ${type ?? element.name} is not supported.`, element);
      }
    }
  }
}
