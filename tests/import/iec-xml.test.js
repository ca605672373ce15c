import test from 'ava';
import { runnable } from '../../dist/cli/runnable.js';
import { importProject } from '../../dist/converters/import/import.js';
import { createEngine } from '../../dist/verify/engine/engine.js';
import { runSteps } from '../ladder/run-case.js';
import { codes, file, refused } from './outcome.js';

const data = (kind, attributes, inner = '') =>
  `<Data name="http://www.mitsubishielectric.com/xml/${kind}"><${kind} ${attributes}>${inner}</${kind}></Data>`;
const variable = (name, type, more = '', attributes = '') =>
  `<Variable name="${name}" ${attributes}><Type>${type.startsWith('<') ? type : `<TypeName>${type}</TypeName>`}</Type>${more}</Variable>`;
const sheet = (code, language = 'ST') => `<BodyContent xsi:type="${language}"><ST>${code}</ST></BodyContent>`;
const program = (name, code) => `<Program name="${name}"><MainBody>${sheet(code)}</MainBody></Program>`;
const resource = (type, ...programs) =>
  `<Resource name="File_${type}"><AddData>${data('ResourceExecutionType', `type="${type}"`)}</AddData>${programs
    .map(([name, order]) => `<ProgramInstance name="${name}" typeName="pou" evaluationOrder="${order}"/>`)
    .join('')}</Resource>`;
const project = (types, instances = resource('scan', ['Main', 1])) => [
  file(
    'export.xml',
    `<?xml version="1.0"?>\n<Project xmlns="www.iec.ch/public/TC65SC65BWG7TF10" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
<Types><GlobalNamespace>${types}</GlobalNamespace></Types>
<Instances><Configuration name="config">${instances}</Configuration></Instances></Project>`,
  ),
];
const cpu = { cpu: 'R04' };

async function runs(t, files, steps) {
  const read = await importProject(files, cpu);
  runSteps(t, createEngine(runnable(read)), read.cpu, steps);
}

test('work sheets and programs run in their stated order, not in that of the file', async (t) => {
  const order = (place, turn) => data('BodyProperties', `orderWithinBodyProperties="${place}" executeOrder="${turn}"`);
  const main = `<Program name="Main"><MainBody><AddData>${order(1, 2)}${order(2, 1)}</AddData>
    ${sheet('D0 := D0 * 2;')}${sheet('D0 := D0 + 3;')}</MainBody></Program>`;
  const types = main + program('First', 'D0 := 1;') + program('Idle', 'D0 := 99;');
  const instances = resource('scan', ['Main', 2], ['First', 1]) + resource('noExecution', ['Idle', 1]);
  await runs(t, project(types, instances), [{ expect: { D0: 8 } }]);
});

test('functions, structures, arrays, initial values and devices are read', async (t) => {
  const table = `<InstantlyDefinedType xsi:type="ArrayTypeSpec"><BaseType><TypeName>INT</TypeName></BaseType>
    <DimensionSpec dimensionNumber="1"><IndexRange lower="1" upper="3"/></DimensionSpec></InstantlyDefinedType>`;
  const values = `<InitialValue><ArrayValue><Value repetitionValue="2"><SimpleValue value="4"/></Value>
    <Value><SimpleValue value="30"/></Value></ArrayValue></InitialValue>`;
  const types = `<Program name="Main"><Vars>${variable('Steps', table, values)}${variable('Spot', 'Point')}</Vars>
    <MainBody>${sheet('Spot.Across := Steps[3]; Total := Less(Spot.Across, Steps[2]);')}</MainBody></Program>
    <Function name="Less"><ResultType><TypeName>INT</TypeName></ResultType><Parameters><InputVars>
    ${variable('Part', 'INT', '', 'orderWithinParamSet="2"')}${variable('Whole', 'INT', '', 'orderWithinParamSet="1"')}
    </InputVars></Parameters><MainBody>${sheet('Less := Whole - Part;')}</MainBody></Function>
    <DataTypeDecl name="Point"><UserDefinedTypeSpec xsi:type="StructTypeSpec">
    <Member name="Across"><Type><TypeName>INT</TypeName></Type></Member></UserDefinedTypeSpec></DataTypeDecl>`;
  const globals = `<GlobalVars>${variable('Total', 'INT', '<Address address="D7"/>')}</GlobalVars>`;
  await runs(t, project(types, resource('scan', ['Main', 1]) + globals), [{ expect: { D7: 26 } }]);
});

test('a body in another language is reported', async (t) => {
  const read = await importProject(
    project(`<Program name="Main"><MainBody>${sheet('', 'LD')}</MainBody></Program>`),
    cpu,
  );
  t.true(codes(read).includes('body-not-read'));
});

test('a fault names its line of the file', async (t) => {
  const types = program('Main', '\nD0 := 1;\nD1 := Missing;') + program('Other', '\nD2 := 1;');
  await t.throwsAsync(importProject(project(types), cpu), { message: /line 5[^]*D1 := Missing;/ });
});

test('what the file does not settle is refused', async (t) => {
  const main = program('Main', 'D0 := 1;');
  await refused(t, project(main), 'unknown-cpu', /--cpu/);
  await refused(t, project(main, resource('fixedScan', ['Main', 1])), 'bad-iec-xml', /its interval/, cpu);
  await refused(t, project(main, resource('scan', ['Lost', 1])), 'bad-iec-xml', /no program Lost/, cpu);
  await refused(t, project('<Program/>'), 'bad-iec-xml', /has no name/, cpu);
  const [{ path, bytes }] = project(main);
  await refused(t, [{ path, bytes: bytes.subarray(0, -30) }], 'xml-syntax', /./, cpu);
});
