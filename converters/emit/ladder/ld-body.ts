// Writes a laid-out diagram as the LD element of PLCopen TC6.
import { addTo } from '../../../model/groups.ts';
import { addDataOf } from '../../../model/plcopen-marks.ts';
import { element, type XmlNode } from '../xml.ts';
import type { Drawing, Figure, Terminal, Wire } from './drawing.ts';

export function formattedText(name: string, text: string): XmlNode {
  return element(name, {}, [element('xhtml:p', {}, text)]);
}

class BodyWriter {
  private readonly arriving = new Map<Terminal, Wire[]>();

  constructor(wires: Wire[]) {
    for (const wire of wires) addTo(this.arriving, wire.to, wire);
  }

  private relative(figure: Figure, { x, y }: Terminal): XmlNode {
    return element('relPosition', { x: x - figure.x, y: y - figure.y });
  }

  /** A connection lists its points from the input back to the output. */
  private pointIn(figure: Figure, terminal: Terminal): XmlNode {
    const connections = (this.arriving.get(terminal) ?? []).map(({ from, points }) =>
      element(
        'connection',
        { refLocalId: from.figure, formalParameter: from.pin },
        points.toReversed().map(({ x, y }) => element('position', { x, y })),
      ),
    );
    return element('connectionPointIn', {}, [this.relative(figure, terminal), ...connections]);
  }

  private pointOut(figure: Figure, terminal: Terminal): XmlNode {
    const attributes = { formalParameter: figure.kind === 'leftRail' ? '' : undefined };
    return element('connectionPointOut', attributes, [this.relative(figure, terminal)]);
  }

  /** An in-out stands among the inputs and the outputs, because Beremiz and OpenPLC compile without inOutVariables. */
  private pins(figure: Figure): XmlNode[] {
    const variable = ({ pin, negated }: Terminal, point: XmlNode): XmlNode =>
      element('variable', { formalParameter: pin, negated: negated || undefined }, [point]);
    const inputs = figure.inputs.map((one) => variable(one, this.pointIn(figure, one)));
    const outputs = figure.outputs.map((one) => variable(one, this.pointOut(figure, one)));
    return [element('inputVariables', {}, inputs), element('inOutVariables'), element('outputVariables', {}, outputs)];
  }

  write(figure: Figure): XmlNode {
    const { id, x, y, width, height, inputs, outputs } = figure;
    const points =
      figure.kind === 'box'
        ? this.pins(figure)
        : [...inputs.map((one) => this.pointIn(figure, one)), ...outputs.map((one) => this.pointOut(figure, one))];
    const node = (name: string, attributes: XmlNode['attributes'] = {}, ...content: (XmlNode | undefined)[]): XmlNode =>
      element(name, { localId: id, width, height, ...attributes }, [
        element('position', { x, y }),
        ...points,
        ...content,
      ]);
    switch (figure.kind) {
      case 'contact': {
        const attributes = { negated: figure.negated || undefined, edge: figure.edge };
        return node('contact', attributes, element('variable', {}, figure.operand.text));
      }
      case 'coil':
        return node('coil', { storage: figure.storage }, element('variable', {}, figure.operand.text));
      case 'source':
        return node('inVariable', {}, element('expression', {}, figure.operand.text));
      case 'sink':
        return node('outVariable', {}, element('expression', {}, figure.operand.text));
      case 'box':
        return node('block', { typeName: figure.type, instanceName: figure.instance });
      case 'comment':
        return node(
          'comment',
          {},
          formattedText('content', figure.text),
          addDataOf({ untranslated: figure.untranslated }),
        );
      case 'label':
      case 'jump':
        return node(figure.kind, { label: figure.label });
      case 'return':
        return node('return');
      case 'leftRail':
        return node('leftPowerRail');
      case 'rightRail':
        return node('rightPowerRail');
    }
  }
}

export function ldBody({ figures, wires }: Drawing): XmlNode {
  const writer = new BodyWriter(wires);
  return element(
    'LD',
    {},
    figures.map((figure) => writer.write(figure)),
  );
}
