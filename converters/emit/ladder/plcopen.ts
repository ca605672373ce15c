// Writes a portable project as PLCopen TC6 XML 2.01.
import { call } from '../../../model/build.ts';
import { changedSettings } from '../../../model/cpu-settings.ts';
import type { CpuProfile } from '../../../model/cpu.ts';
import type { NameScope } from '../../../model/names.ts';
import { formatDevice } from '../../../model/operand.ts';
import { addDataOf, MARKS_FORMAT } from '../../../model/plcopen-marks.ts';
import type { Label, LabelClass, Pou, Project, Task, TypeDeclaration } from '../../../model/project.ts';
import type { Expression } from '../../../model/syntax.ts';
import type { DataType } from '../../../model/types.ts';
import { SCAN_INTERVAL_MS, sectionsOf } from '../st/declarations.ts';
import { duration, flat } from '../st/expressions.ts';
import { element, type XmlNode } from '../xml.ts';
import { GRID } from './drawing.ts';
import { formattedText } from './ld-body.ts';

const SECTIONS: Record<LabelClass, string> = {
  VAR: 'localVars',
  VAR_INPUT: 'inputVars',
  VAR_OUTPUT: 'outputVars',
  VAR_IN_OUT: 'inOutVars',
  VAR_EXTERNAL: 'externalVars',
  VAR_GLOBAL: 'globalVars',
};

/** The schema demands a date. A fixed one keeps the output the same from run to run. */
const CREATED = '1970-01-01T00:00:00';

function documentation(text: string | undefined): XmlNode | undefined {
  return text?.trim() ? formattedText('documentation', text.trim()) : undefined;
}

function typeIn(name: string, type: DataType): XmlNode {
  if (type.kind === 'array') {
    const dimensions = type.bounds.map(({ first, last }) => element('dimension', { lower: first, upper: last }));
    return element(name, {}, [element('array', {}, [...dimensions, typeIn('baseType', type.element)])]);
  }
  if (type.kind === 'named') return element(name, {}, [element('derived', { name: type.name })]);
  return element(name, {}, [type.name === 'STRING' ? element('string', { length: type.length }) : element(type.name)]);
}

function valueOf(value: Expression): XmlNode {
  if (value.kind !== 'call') return element('simpleValue', { value: flat(value) });
  const parts = value.arguments.map((one) => element('value', { member: one.name }, [valueOf(one.value)]));
  return element(value.name === '[]' ? 'arrayValue' : 'structValue', {}, parts);
}

function initialValue(values: Expression[], isArray: boolean): XmlNode {
  return element('initialValue', {}, [valueOf(isArray || values.length > 1 ? call('[]', ...values) : values[0])]);
}

function variable(cpu: CpuProfile, { name, address, type, initial, device, members, comment }: Label): XmlNode {
  return element('variable', { name, address }, [
    typeIn('type', type),
    initial?.length ? initialValue(initial, type.kind === 'array') : undefined,
    addDataOf({
      device: device && formatDevice(cpu, device),
      members: members?.map((one) => ({ name: one.name, device: formatDevice(cpu, one.device), comment: one.comment })),
    }),
    documentation(comment),
  ]);
}

function sections(cpu: CpuProfile, labels: Label[]): XmlNode[] {
  return sectionsOf(labels).map((section) => {
    const [{ class: kind, constant, retain }] = section;
    return element(
      SECTIONS[kind],
      { constant: constant || undefined, retain: (retain && !constant) || undefined },
      section.map((label) => variable(cpu, label)),
    );
  });
}

function dataType(cpu: CpuProfile, type: TypeDeclaration): XmlNode {
  const members = type.kind === 'structure' ? type.members.map((label) => variable(cpu, label)) : [];
  const base =
    type.kind === 'alias' ? typeIn('baseType', type.type) : element('baseType', {}, [element('struct', {}, members)]);
  return element('dataType', { name: type.name }, [base, documentation(type.comment)]);
}

/** `body` is the LD or ST element. */
export function pouElement(
  cpu: CpuProfile,
  { name, kind, returnType, labels, hook, comment }: Pou,
  body: XmlNode,
): XmlNode {
  return element('pou', { name, pouType: kind }, [
    element('interface', {}, [returnType && typeIn('returnType', returnType), ...sections(cpu, labels)]),
    element('body', {}, [body]),
    addDataOf({ hook }),
    documentation(comment),
  ]);
}

function task({ name, trigger, priority, programs }: Task, names: NameScope): XmlNode {
  const interval = trigger.kind === 'fixedScan' ? trigger.intervalMs : SCAN_INTERVAL_MS;
  const start = trigger.kind === 'event' ? { single: trigger.label } : { interval: `T#${duration(interval)}` };
  return element('task', { name, ...start, priority }, [
    ...programs.map((typeName) => element('pouInstance', { name: names.claim(typeName, '_Run'), typeName })),
    addDataOf({ scan: trigger.kind === 'scan' }),
  ]);
}

/** `names` are the global names in use. */
export function projectElement(project: Project, pous: XmlNode[], names: NameScope, comment: string): XmlNode {
  const { cpu } = project;
  const scalings = ['fbd', 'ld', 'sfc'].map((name) => element(name, {}, [element('scaling', { x: GRID, y: GRID })]));
  const tasks = project.programFiles.flatMap((file) => file.tasks).map((one) => task(one, names));
  const spaces = { xmlns: 'http://www.plcopen.org/xml/tc6_0201', 'xmlns:xhtml': 'http://www.w3.org/1999/xhtml' };
  const product = { companyName: 'gxlift', productName: 'gxlift', productVersion: MARKS_FORMAT };
  const types = project.types.map((type) => dataType(cpu, type));
  return element('project', spaces, [
    element('fileHeader', { ...product, creationDateTime: CREATED }),
    element('contentHeader', { name: project.name }, [element('coordinateInfo', {}, scalings)]),
    element('types', {}, [element('dataTypes', {}, types), element('pous', {}, pous)]),
    element('instances', {}, [
      element('configurations', {}, [
        element('configuration', { name: names.claim('Plant') }, [
          element('resource', { name: names.claim('Controller') }, tasks),
          ...sections(cpu, project.globals),
        ]),
      ]),
    ]),
    addDataOf({ format: MARKS_FORMAT, cpu: cpu.name, settings: changedSettings(cpu) }),
    documentation(comment),
  ]);
}
