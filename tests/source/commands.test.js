import test from 'ava';
import { parseSt } from '../../dist/grammar/st.js';
import { compare, convert, simulate } from '../../dist/index.js';
import { inspect } from '../../dist/verify/inspect/inspect.js';
import { read } from '../works/works.js';
import { check, motor, MOTOR_BODY, notice } from './stored.js';

const output = (project) => parseSt(convert(project, { check }).files[0].text, 'project.st');
const verdict = (before, after) => compare(before, after, check).verdict;
const edited = () => motor(MOTOR_BODY.replace('100', '101'));

test('revisions and outputs of a source match by the names of labels', (t) => {
  t.is(verdict(motor(), motor()), 'equivalent');
  t.is(verdict(motor(), edited()), 'different');
  t.is(verdict(motor(), output(motor())), 'equivalent');
  t.is(verdict(edited(), output(motor())), 'different');
});

test('a change that shows only inside an instance is a difference', (t) => {
  const revision = (step) => ({
    ...read({
      labels: 'Parts : Tally',
      body: 'Parts(Go := X0); Y0 := X0;',
      pous: [
        {
          name: 'Tally',
          labels: 'VAR_INPUT Go : BOOL; VAR_OUTPUT Total : INT',
          body: `IF Go THEN Total := ${step}; END_IF;`,
        },
      ],
    }),
    assignable: [],
  });
  t.is(compare(revision(1), revision(2), check).differences[0].device, 'MAIN.Parts.Total');
});

test('an output of the stored code is compared through that code, unless the source has left it', (t) => {
  const old = output(motor().compiled);
  t.is(verdict(motor(), old), 'equivalent');
  const stale = compare(old, edited(), check);
  t.is(stale.verdict, 'inconclusive');
  t.truthy(notice(stale, 'stored-code-differs'));
});

test('labels that the output renames keep their match, in every portable target', (t) => {
  const source = (body) => read({ globals: '運転 : BOOL; 停止 : BOOL', labels: '保持 : BOOL', body });
  const original = source('保持 := 運転 AND NOT 停止; Y0 := 保持;');
  t.is(verdict(original, output(original)), 'equivalent');
  t.is(verdict(source('保持 := 運転; Y0 := 保持;'), output(original)), 'different');
  t.is(convert(original, { to: 'ladder', check }).verdict, 'equivalent');
  t.deepEqual(simulate(output(original), { set: { 運転: 1 }, watch: ['保持'] }).values, { 保持: 1 });
});

test('portable ST converts to iec', (t) => {
  const { verdict, reference } = convert(output(motor()), { check });
  t.deepEqual([verdict, reference], ['equivalent', 'input']);
});

test("simulate takes the author's names", (t) => {
  const project = read({
    globals: 'Start : BOOL @ X0; Twin : BOOL @ X0; Table : ARRAY[1..3] OF DINT @ D10; Flag : BOOL @ D20.3',
    labels: 'Count : INT; Delay : TON',
    body: 'Count := Count + 1; Table[2] := 70000; Flag := Start; Delay(IN := Start, PT := T#1s);',
  });
  const expected = { Count: 2, 'Table[2]': 70000, 'D12:D': 70000, Flag: 1, D20: 8, 'Delay.Q': 0 };
  t.deepEqual(simulate(project, { set: { Twin: 1 }, scans: 2, watch: Object.keys(expected) }).values, expected);
});

test('inspect gives the tasks, references and findings of a source', (t) => {
  const { summary, crossReference, labels, findings } = inspect(
    read({
      globals: 'Start : BOOL @ X0; Lamp : BOOL @ Y0; Ready : BOOL; Spare : INT',
      labels: 'Run : BOOL',
      body: 'Lamp := Start;\nLamp := Ready;\nRun := Start;\nRun := X1;\nY1 := Run;\nIF X2 THEN Y1 := X3; END_IF;',
    }),
  );
  t.deepEqual(summary.tasks, [{ name: 'Scan', file: 'MAIN', trigger: 'scan', priority: 31, programs: ['MAIN'] }]);
  const places = ({ references }) => references.map(({ access, line }) => `${access} ${line}`);
  t.deepEqual(places(crossReference.find(({ label }) => label === 'Start')), ['read 1', 'read 3']);
  t.deepEqual(places(labels.find(({ label }) => label.name === 'Run')), ['write 3', 'write 4', 'read 5']);
  t.deepEqual(
    findings.map(({ code, devices, labels = [] }) => [code, ...devices, ...labels].join(' ')),
    ['double-coil Y0', 'double-coil MAIN.Run', 'never-written Ready', 'unused-label Spare'],
  );
});

test('an array on devices compiles to a list, and a target that cannot write it says so', (t) => {
  const project = read({
    globals: 'Table : ARRAY[0..3] OF INT @ D10',
    body: 'IF D0 >= 0 AND D0 <= 3 THEN Table[D0] := D1; END_IF;',
  });
  t.is(convert(project, { to: 'list', check }).verdict, 'equivalent');
  t.is(t.throws(() => convert(project, { to: 'gxworks3', check })).diagnostic.code, 'target-limit');
});
