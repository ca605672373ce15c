// Writes PLCopen files for tests.
import { element, printXml } from '../../dist/converters/emit/xml.js';
import { printStatements } from '../../dist/converters/emit/st/statements.js';
import { readPlcopen } from '../../dist/converters/import/plcopen/plcopen.js';
import { addDataOf } from '../../dist/model/plcopen-marks.js';
import { createEngine } from '../../dist/verify/engine/engine.js';

export const RAIL = 0;

/** A source is an id, `id.PIN`, or a list of those for a wired OR. */
function pointIn(sources) {
  const connections = [sources].flat().map((source) => {
    const [refLocalId, formalParameter] = String(source).split('.');
    return element('connection', { refLocalId, formalParameter });
  });
  return element('connectionPointIn', {}, connections);
}

export const xhtml = (text) => element('xhtml', { xmlns: 'http://www.w3.org/1999/xhtml' }, text);

/** Each method adds an element, one row below the last unless `y` is given, and returns its id. */
export class Sheet {
  elements = [element('leftPowerRail', { localId: RAIL })];

  add(name, { x = 0, y = this.elements.length * 10, ...attributes } = {}, content = []) {
    const localId = this.elements.length;
    this.elements.push(element(name, { localId, ...attributes }, [element('position', { x, y }), ...content]));
    return localId;
  }

  contact(from, operand, attributes) {
    return this.add('contact', attributes, [pointIn(from), element('variable', {}, operand)]);
  }

  coil(from, operand, attributes) {
    return this.add('coil', attributes, [pointIn(from), element('variable', {}, operand)]);
  }

  value(text, attributes) {
    return this.add('inVariable', attributes, [element('expression', {}, text)]);
  }

  store(from, text, attributes, name = 'outVariable') {
    return this.add(name, attributes, [pointIn(from), element('expression', {}, text)]);
  }

  /** A pin whose name starts with `!` is negated. */
  box(typeName, inputs, outputs, attributes, inOuts = {}) {
    const pin = (name, content) =>
      element('variable', { formalParameter: name.replace('!', ''), negated: name[0] === '!' }, content);
    const wired = (pins) => Object.entries(pins).map(([name, from]) => pin(name, [pointIn(from)]));
    return this.add('block', { typeName, ...attributes }, [
      element('inputVariables', {}, wired(inputs)),
      element('inOutVariables', {}, wired(inOuts)),
      element(
        'outputVariables',
        {},
        outputs.split(' ').map((name) => pin(name)),
      ),
    ]);
  }

  /** A jump, a return or a connector. */
  end(name, from, attributes) {
    return this.add(name, attributes, [pointIn(from)]);
  }
}

/** As in `A,B:BOOL T1:TON`. */
export function variables(list, text, attributes = {}) {
  const declared = text.split(' ').flatMap((group) => {
    const [names, type] = group.split(':');
    const spelt = /^(BOOL|U?D?INT|REAL|TIME)$/.test(type) ? element(type) : element('derived', { name: type });
    return names.split(',').map((name) => element('variable', { name }, [element('type', {}, [spelt])]));
  });
  return element(list, attributes, declared);
}

/** `body` is a sheet, ST text, or an element. */
export function pou(name, pouType, lists, body, ...more) {
  const content = body instanceof Sheet ? element('LD', {}, body.elements) : body;
  return element('pou', { name, pouType }, [
    element('interface', {}, lists),
    element('body', {}, [typeof content === 'string' ? element('ST', {}, [xhtml(content)]) : content]),
    ...more,
  ]);
}

export function document(pous, { configuration, marks } = {}) {
  return printXml(
    element('project', { xmlns: 'http://www.plcopen.org/xml/tc6_0201' }, [
      element('types', {}, [element('pous', {}, pous)]),
      element('instances', {}, [
        element('configurations', {}, [configuration && element('configuration', { name: 'C' }, configuration)]),
      ]),
      marks && addDataOf(marks),
    ]),
  );
}

/** A program P with these labels, whose sheet `draw` fills. A fault is thrown. */
export function drawn(labels, draw, ...others) {
  const sheet = new Sheet();
  draw(sheet);
  const program = pou('P', 'program', [variables('localVars', labels)], sheet);
  return readPlcopen(document([program, ...others], { marks: { format: 1 } }), 'test.xml');
}

export function textOf(project) {
  return printStatements(project.pous[0].body.statements, '').join('\n');
}

/** Runs a scan for each set of values, and gives the watched labels of P after each. */
export function trace(project, watched, ...scans) {
  const engine = createEngine(project);
  return scans.map((values) => {
    for (const [name, value] of Object.entries(values)) engine.variable(`P.${name}`).set(value);
    engine.scan(10);
    return watched.split(' ').map((name) => engine.variable(`P.${name}`).get());
  });
}
