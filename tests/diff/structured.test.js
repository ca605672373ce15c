// Small edits to ST that a search could easily pass over.
import test from 'ava';
import { parseSt } from '../../dist/grammar/st.js';
import { compare, convert, simulate } from '../../dist/index.js';

const program = (body, labels = '', above = '') => `${above}
  PROGRAM Main
    VAR_INPUT Start : BOOL; Level : INT; Heat : REAL; Delay : TIME; Order : STRING; END_VAR
    VAR_OUTPUT Lamp : BOOL; Result : INT; END_VAR
    ${labels} ${body}
  END_PROGRAM`;
const read = (text) => parseSt(text, 'main.st');
/** `<old|new>` marks the edit. */
const revisions = (text) => ['$1', '$2'].map((side) => read(text.replace(/<([^<>|]+)\|([^<>|]+)>/g, side)));
const VALVE =
  'FUNCTION_BLOCK Valve VAR_INPUT Cmd : BOOL; END_VAR VAR_OUTPUT Open : BOOL; END_VAR Open := <Cmd|NOT Cmd>; END_FUNCTION_BLOCK';
const TASKS = `
  PROGRAM First VAR_EXTERNAL Trail : INT; END_VAR Trail := Trail MOD 100 * 10 + 1; END_PROGRAM
  PROGRAM Second VAR_EXTERNAL Trail : INT; END_VAR Trail := Trail MOD 100 * 10 + 2; END_PROGRAM
  CONFIGURATION Plant VAR_GLOBAL Trail : INT; END_VAR RESOURCE Cpu ON PLC
    TASK One(INTERVAL := T#10ms, PRIORITY := <5|1>); TASK Two(INTERVAL := T#10ms, PRIORITY := 3);
    PROGRAM RunFirst WITH One : First; PROGRAM RunSecond WITH Two : Second;
  END_RESOURCE END_CONFIGURATION`;

const EDITS = {
  'the end of a CASE range': program('CASE Level OF 1000..<12345|12346>: Result := 1; ELSE Result := 0; END_CASE;'),
  'a time': program('Lamp := Delay > <T#5s|T#6s>;'),
  'a named real': program('Lamp := Heat > Most;', 'VAR CONSTANT Most : REAL := <2500.0|2501.0>; END_VAR'),
  'a text': program("Result := FIND(Order, <'START'|'STOP'>);"),
  'an element far into an array': program(
    'Table[20000] := Level + <1|2>;',
    'VAR Table : ARRAY[0..29999] OF INT; END_VAR',
  ),
  'the element that is read': program('Result := Table[<300|301>];', 'VAR_INPUT Table : ARRAY[0..499] OF INT; END_VAR'),
  'the end of a loop over an array': program(
    'FOR Result := 0 TO <498|499> DO Table[Result] := Level; END_FOR; Result := 0;',
    'VAR Table : ARRAY[0..499] OF INT; END_VAR',
  ),
  'an array in an array of structures': program(
    'Rows[0].Cells[8] := <1|2>;',
    'VAR Rows : ARRAY[0..49] OF Row; END_VAR',
    'TYPE Row : STRUCT Cells : ARRAY[0..9] OF INT; END_STRUCT; END_TYPE',
  ),
  'a renamed output': program(
    '<Motor|Drive> := <Start|NOT Start>; Lamp := Start;',
    'VAR <Motor|Drive> AT %QX0.0 : BOOL; END_VAR',
  ),
  'the priority of a task': TASKS,
};

for (const [name, text] of Object.entries(EDITS)) {
  test(`an edit to ${name} is found`, (t) => {
    const [before, after] = revisions(text);
    t.is(compare(before, after, { maxDifferences: 1 }).verdict, 'different');
    t.not(compare(before, revisions(text)[0], { effort: 0.1 }).verdict, 'different');
  });
}

test('tasks of one interval run in every scan, by priority', (t) => {
  const trails = revisions(TASKS).map((project) => simulate(project, { scans: 1, watch: ['Trail'] }).values.Trail);
  t.deepEqual(trails, [21, 12]);
});

test('an edit to a block that nothing calls is no equivalence', (t) => {
  const [before, after] = revisions(program('Lamp := Start;', 'VAR Inlet : Valve; END_VAR', VALVE));
  t.like(compare(before, after), { verdict: 'inconclusive', diagnostics: [{ code: 'not-compared' }] });
  t.is(
    compare(before, read(program('Lamp := Start;', '', VALVE.replace(/<.*>/, '(* as is *) CMD')))).verdict,
    'equivalent',
  );
});

test('a file with no program is not checked', (t) => {
  const [library] = revisions(VALVE);
  t.is(compare(library, library).verdict, 'inconclusive');
  t.is(convert(library).verdict, 'inconclusive');
});

test('two labels at one address are not taken for two values', (t) => {
  const other = 'PROGRAM Other VAR Drive AT %QX0.0 : BOOL; END_VAR Drive := TRUE; END_PROGRAM';
  const { verdict, diagnostics } = convert(
    read(program('Lamp := Motor;', 'VAR Motor AT %QX0.0 : BOOL; END_VAR', other)),
  );
  t.is(verdict, 'inconclusive');
  t.true(diagnostics.some(({ message }) => message.includes('lie at %QX0.0')));
});

test('a label that is spelt like a device is the label, where there are no devices', (t) => {
  t.deepEqual(simulate(read(program('r1 := 5;', 'VAR r1 : INT; END_VAR')), { watch: ['r1'] }).values, { r1: 5 });
});

test('the initial values of a named array type are written as a list', (t) => {
  for (const values of ['7', '7, 8']) {
    const labels = `VAR Table : Three := [${values}]; END_VAR`;
    const { verdict, files } = convert(
      read(program('Result := Table[1];', labels, 'TYPE Three : ARRAY[1..3] OF INT; END_TYPE')),
    );
    t.is(verdict, 'equivalent');
    t.true(files[0].text.includes(`:= [${values}];`));
  }
});
