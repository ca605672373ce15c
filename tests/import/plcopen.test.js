import test from 'ava';
import { element } from '../../dist/converters/emit/xml.js';
import { importProject } from '../../dist/converters/import/import.js';
import { readPlcopen } from '../../dist/converters/import/plcopen/plcopen.js';
import { addDataOf } from '../../dist/model/plcopen-marks.js';
import { compare, simulate } from '../../dist/index.js';
import { document, pou, RAIL, Sheet, trace, variables, xhtml } from './diagrams.js';

const MARKS = { format: 1, cpu: 'FX3U' };
const read = (pous, options) => readPlcopen(document(pous, options), 'test.xml');
const messages = ({ diagnostics }) => diagnostics.map(({ message }) => message.replace(/^.*?: /, ''));
const bit = (name, attributes, marks) =>
  element('variable', { name, ...attributes }, [element('type', {}, [element('BOOL')]), marks && addDataOf(marks)]);
const task = (attributes, program, marks) =>
  element('task', { priority: 1, ...attributes }, [
    element('pouInstance', { name: `${attributes.name}Run`, typeName: program }),
    marks && addDataOf(marks),
  ]);

function lamp(negated, ...others) {
  const sheet = new Sheet();
  sheet.coil(sheet.contact(RAIL, 'Button', { negated }), 'Lamp');
  const labels = element('localVars', {}, [bit('Button', { address: '%IX8' }), bit('Lamp', {}, { device: 'Y0' })]);
  return document([pou('P', 'program', [labels], sheet), ...others], { marks: MARKS });
}

const load = (text, path = 'plant.txt', encoding = 'utf8') =>
  importProject([{ path, bytes: Buffer.from(text, encoding), named: true }]);

test('a file is recognised by content, and its labels are their devices', async (t) => {
  const project = await load(`\ufeff${lamp(false)}`, 'plant.txt', 'utf16le');
  t.deepEqual(simulate(project, { set: { X10: 1 }, scans: 1, watch: ['Y0'] }).values, { Y0: 1 });
});

test('a comparison with the ladder notices an edit, and a body that is not read', async (t) => {
  const ladder = await load('; cpu FX3U\nLD X10\nOUT Y0\nEND\n');
  const verdict = async (text) => (await compare(ladder, await load(text), { effort: 0.1 })).verdict;
  t.is(await verdict(lamp(false)), 'equivalent');
  t.is(await verdict(lamp(true)), 'different');
  t.is(await verdict(lamp(false, pou('Chart', 'program', [], element('SFC')))), 'inconclusive');
});

test('the temporaries of two revisions are not compared', async (t) => {
  const revision = (...rungs) => {
    const sheet = new Sheet();
    for (const [first, ...coils] of rungs) {
      const rung = sheet.contact(sheet.contact(RAIL, first), 'Run');
      for (const coil of coils) sheet.coil(rung, coil);
    }
    return read([pou('P', 'program', [variables('localVars', 'A,B,Run,Y1,Y2,Y3,Y4:BOOL')], sheet)]);
  };
  const [upper, lower] = [
    ['A', 'Y1', 'Y2'],
    ['B', 'Y3', 'Y4'],
  ];
  t.is((await compare(revision(upper, lower), revision(lower, upper), { effort: 0.1 })).verdict, 'equivalent');
});

test('marks give hooks, members, interrupts, the scan and settings', (t) => {
  const instance = element('variable', { name: 'One' }, [
    element('type', {}, [element('derived', { name: 'Port' })]),
    addDataOf({ members: [{ name: 'Run', device: 'M10', comment: 'Runs' }] }),
  ]);
  const configuration = [
    element('resource', { name: 'R' }, [
      task({ name: 'Fast', interval: 'T#1ms' }, 'P'),
      task({ name: 'Main', interval: 'PT0.02S' }, 'P', { scan: true }),
      task({ name: 'Alarm', single: 'Trip' }, 'Gone'),
    ]),
    element('globalVars', { retain: true }, [bit('Trip', {}, { device: 'I5' }), instance]),
  ];
  const pous = [pou('P', 'program', [], ''), pou('Port', 'functionBlock', [], '', addDataOf({ hook: 'From' }))];
  const project = read(pous, { configuration, marks: { format: 1, cpu: 'Q', settings: { 'timer-base': '10 ms' } } });
  t.deepEqual(
    project.programFiles[0].tasks.map(({ trigger, programs }) => [trigger, ...programs]),
    [
      [{ kind: 'fixedScan', intervalMs: 1 }, 'P'],
      [{ kind: 'scan' }, 'MainRun'],
      [{ kind: 'event', label: 'Trip', pointer: 5 }, 'Gone'],
    ],
  );
  t.like(project.globals[1], { retain: true, members: [{ name: 'Run', device: { type: 'M', number: 10 } }] });
  t.is(project.pous[1].hook, 'From');
  t.notDeepEqual(project.cpu, read(pous, { marks: { format: 1, cpu: 'Q' } }).cpu);
  t.deepEqual(messages(project), ['Gone is not read. A task runs it, but the file does not hold it.']);
});

test('marks of a later format are refused', (t) => {
  t.throws(() => read([pou('P', 'program', [], '')], { marks: { format: 2 } }), { message: /format 2/ });
});

test('a fault in ST is reported on its line of the file', (t) => {
  const text = document([pou('P', 'program', [], 'A := 1;\nB := ;')], { marks: MARKS });
  const line = text.split('\n').findIndex((one) => one.startsWith('B := ;')) + 1;
  t.throws(() => readPlcopen(text, 'test.xml'), { message: new RegExp(`^test.xml, line ${line}, column 6: `) });
});

test('what gxlift lacks is named, and the rest is read', (t) => {
  const project = read([
    pou('P', 'program', [variables('localVars', 'I:INT Spare:LINT')], 'I := I + 1;'),
    pou('Wide', 'program', [variables('localVars', 'N:ULINT')], 'N := 1;'),
    pou('Old', 'program', [], element('IL', {}, [xhtml('LD 1')])),
  ]);
  t.deepEqual(messages(project), [
    'Old is not read. It is written in IL.',
    'Spare is left out. Type LINT is not supported.',
    'N is left out. Type ULINT is not supported.',
    'Wide is not read. It uses N, which is left out.',
  ]);
  t.deepEqual(trace(project, 'I', {}, {}), [[1], [2]]);
});

test('ST as CODESYS has it: globals undeclared or by their list, and END_IF alone', (t) => {
  const body = 'IF TRUE THEN GVL.Total := Total + 2; END_IF\nI := Total;';
  const configuration = [variables('globalVars', 'Total:INT', { name: 'GVL' })];
  const project = read([pou('P', 'program', [variables('localVars', 'I:INT')], body)], { configuration });
  t.deepEqual(trace(project, 'I', {}, {}), [[2], [4]]);
});

test('arrays take their initial values, and VAR_TEMP starts afresh', (t) => {
  const value = (text, repetitionValue) =>
    element('value', { repetitionValue }, [element('simpleValue', { value: text })]);
  const array = element('array', {}, [
    element('dimension', { lower: 1, upper: 3 }),
    element('baseType', {}, [element('INT')]),
  ]);
  const table = element('variable', { name: 'Table' }, [
    element('type', {}, [array]),
    element('initialValue', {}, [element('arrayValue', {}, [value('5', 2), value('16#10')])]),
  ]);
  const lists = [element('localVars', {}, [table]), variables('tempVars', 'I:INT')];
  t.deepEqual(trace(read([pou('P', 'program', lists, 'I := I + Table[2] + Table[3];')]), 'I', {}, {}), [[21], [21]]);
});

test('enumerations and unsigned integers are read', (t) => {
  const values = '<value name="Idle" value="5"/><value name="Fill"/><value name="Drain" value="16#10"/>';
  const phase = `<dataType name="Phase"><baseType><enum><values>${values}</values></enum></baseType>
    <initialValue><simpleValue value="Fill"/></initialValue></dataType>`;
  const body = 'CASE Now OF Phase.Fill: Now := Drain; N := N - 1; ELSE Now := Phase.Idle; END_CASE';
  const text = document([pou('P', 'program', [variables('localVars', 'Now:Phase N:UINT')], body)]);
  const project = readPlcopen(text.replace('<types>', `<types><dataTypes>${phase}</dataTypes>`), 'test.xml');
  t.deepEqual(messages(project), []);
  t.deepEqual(trace(project, 'Now N', {}, {}), [
    [16, 65535],
    [5, 65535],
  ]);
});
