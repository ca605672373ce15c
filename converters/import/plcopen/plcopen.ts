// Reads PLCopen TC6 XML, versions 2.0 and 2.01, into a portable project.
import { foldConstants } from '../../../grammar/constants.ts';
import { applyDefaults } from '../../../grammar/defaults.ts';
import { numberEnumerations } from '../../../grammar/enumerations.ts';
import { spellOutExtensions } from '../../../grammar/extensions.ts';
import { applySetting, SETTING_KEYS } from '../../../model/cpu-settings.ts';
import { cpuProfile, type CpuProfile } from '../../../model/cpu.ts';
import { InputError } from '../../../model/diagnostics/diagnostic.ts';
import { MARKS_FORMAT } from '../../../model/plcopen-marks.ts';
import type { Pou, Project } from '../../../model/project.ts';
import { stemOf, type ImportOptions } from '../source.ts';
import { childAt, childrenAt, parseXml, type XmlElement } from '../xml.ts';
import { BodyReader } from './bodies.ts';
import { Callees } from './callees.ts';
import { DeclarationReader } from './declarations.ts';
import { declareExternals, leaveOutFaults, leaveUnread } from './foreign.ts';
import { extensions, marksOf, Reading } from './reading.ts';
import { readTasks } from './tasks.ts';

function cpuOf(reading: Reading, marks: XmlElement | undefined, options: ImportOptions): CpuProfile {
  const { format = '1', cpu } = marks?.attributes ?? {};
  if (marks && !(/^[1-9]\d*$/.test(format) && Number(format) <= MARKS_FORMAT))
    reading.fail(
      `The marks have format ${format}, and this gxlift reads format ${MARKS_FORMAT}.`,
      marks,
      'plcopen-mark',
    );
  const name = cpu ?? options.cpu ?? 'Q';
  const profile = cpuProfile(name);
  if (!profile) throw new InputError('unknown-cpu', `${name} is no known CPU.`, { file: reading.file });
  return childrenAt(marks, 'setting').reduce((changed, setting) => {
    const [key, value] = [reading.attribute(setting, 'key'), setting.attributes.value ?? ''];
    if (!SETTING_KEYS.includes(key)) reading.fail(`${key} is no setting.`, setting, 'plcopen-mark');
    return applySetting(changed, { key, value, origin: reading.origin(setting) });
  }, profile);
}

/** A program may declare globals. They are the project's, and the program uses them as any other POU does. */
function hoistGlobals(project: Project, pou: Pou): void {
  pou.labels = pou.labels.map((label) => {
    if (label.class !== 'VAR_GLOBAL') return label;
    project.globals.push(label);
    const { name, type, constant, origin } = label;
    return { name, class: 'VAR_EXTERNAL', type, ...(constant && { constant }), origin: { ...origin } };
  });
}

/** One stands for the PLC. Beside it there may be others that run nothing. */
function configurationsOf(reading: Reading, root: XmlElement): XmlElement[] {
  const all = childrenAt(root, 'instances', 'configurations', 'configuration');
  const running = all.filter(
    (one) => childAt(one, 'resource', 'pouInstance') ?? childAt(one, 'resource', 'task', 'pouInstance'),
  );
  if (running.length > 1) reading.fail('Only one configuration of a file may run programs.', running[1]);
  const chosen = running.at(0) ?? all.at(0);
  const setting = childAt(chosen, 'configVars', 'configVariable');
  if (setting) reading.fail('VAR_CONFIG is not supported.', setting);
  for (const idle of all.filter((one) => one !== chosen))
    reading.note('plcopen-left-out', `Configuration ${idle.attributes.name} is left out. It runs no program.`, idle);
  return chosen ? [chosen] : [];
}

function noteUnreadParts(reading: Reading, pou: Pou, element: XmlElement): void {
  const parts = [
    ...childrenAt(element, 'actions', 'action'),
    ...childrenAt(element, 'transitions', 'transition'),
    ...['Method', 'Property'].flatMap((name) => extensions(element, name)),
  ];
  if (parts.length === 0) return;
  const names = parts.map(({ name, attributes }) => `${name.toLowerCase()} ${attributes.name}`);
  reading.note('plcopen-left-out', `These parts of ${pou.name} are left out: ${names.join(', ')}.`, parts[0]);
}

/**
 * A file with gxlift's marks is read as ST is: a fault is an error, and names are not resolved. In any other file,
 * a POU that cannot be read is `unread`.
 */
export function readPlcopen(text: string, file: string, options: ImportOptions = {}): Project {
  const root = parseXml(text, file);
  const reading = new Reading(file);
  if (root.name !== 'project') reading.fail(`The root element is <${root.name}>, and not <project>.`, root);
  const configurations = configurationsOf(reading, root);
  // CODESYS and TwinCAT keep in addData what belongs to an application.
  const resources = [...configurations.flatMap((one) => childrenAt(one, 'resource')), ...extensions(root, 'resource')];
  const kept = (name: string): XmlElement[] => [root, ...resources].flatMap((holder) => extensions(holder, name));

  const marks = marksOf(root) ?? childrenAt(root, 'contentHeader').map(marksOf).at(0);
  const cpu = cpuOf(reading, marks, options);
  const declarations = new DeclarationReader(reading, cpu);
  const lists = [
    ...[...configurations, ...resources].flatMap((one) => childrenAt(one, 'globalVars')),
    ...kept('globalVars'),
  ];
  const types = [...childrenAt(root, 'types', 'dataTypes', 'dataType'), ...kept('dataType')];
  const elements = new Map(
    [...childrenAt(root, 'types', 'pous', 'pou'), ...kept('pou')].map((element) => [
      declarations.pou(element),
      element,
    ]),
  );
  if (elements.size === 0) reading.fail('The file holds no POU.', root);
  const project: Project = {
    name: childAt(root, 'contentHeader')?.attributes.name?.trim() || stemOf(file),
    cpu,
    programFiles: [],
    pous: [...elements.keys()],
    globals: lists.flatMap((list) => declarations.labels(list, 'VAR_GLOBAL')),
    types: types.flatMap((type) => declarations.dataType(type) ?? []),
    comments: [],
    diagnostics: reading.diagnostics,
  };
  const [[faulty, cause] = []] = declarations.faults;
  if (marks && faulty) throw new InputError('plcopen-invalid', `${faulty.name}: ${cause}`, faulty.origin);
  for (const pou of project.pous) hoistGlobals(project, pou);

  const listNames = new Set(marks ? [] : lists.flatMap(({ attributes }) => attributes.name?.toUpperCase() ?? []));
  const bodies = new BodyReader(reading, project, new Callees(elements, !marks), listNames.size > 0);
  for (const [pou, element] of elements) {
    noteUnreadParts(reading, pou, element);
    try {
      const temporary = pou.labels.filter((label) => declarations.temporary.has(label));
      bodies.read(pou, element, temporary);
    } catch (error) {
      if (!(error instanceof InputError) || (marks && error.diagnostic.code !== 'plcopen-unread')) throw error;
      leaveUnread(project, pou, error);
    }
  }
  if (!marks) {
    declareExternals(project, listNames);
    numberEnumerations(project, declarations.enumerations, declarations.defaults);
    foldConstants(project);
    if (declarations.enumerations.size > 0) applyDefaults(project, declarations.enumerations, declarations.defaults);
    spellOutExtensions(project);
    leaveOutFaults(project, declarations.faults);
  }
  readTasks(reading, project, resources, root);
  return project;
}
