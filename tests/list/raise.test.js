// Portable ST, as written or edited, back to devices and instructions.
import test from 'ava';
import { raise } from '../../dist/converters/emit/list/raise/raise.js';
import { parseSt } from '../../dist/grammar/st.js';
import { InputError } from '../../dist/model/diagnostics/diagnostic.js';
import { formatInstruction } from '../../dist/model/ladder.js';
import { formatDevice } from '../../dist/model/operand.js';
import { visitExpressions, visitStatements } from '../../dist/model/traverse.js';
import { emittedText } from '../convert/emitted.js';
import { projectOf } from '../ladder/case-project.js';

/** Each edit is a text, which must be there, and its replacement. */
function raised(cpu, listing, ...edits) {
  let text = emittedText(projectOf({ cpu, listing }));
  for (const [from, to] of edits) {
    const edited = text.replace(from, to);
    if (edited === text) throw new Error(`${from} is not in\n${text}`);
    text = edited;
  }
  return raise(parseSt(text, 'project.st'));
}

const bodyOf = ({ pous }) => pous.findLast(({ kind }) => kind === 'program').body.statements;
const namesOf = ({ pous }) => pous.map(({ name }) => name);

function instructionsOf(project) {
  const lines = [];
  for (const { body } of project.pous)
    visitStatements(body.statements, (one) => one.spec && lines.push(formatInstruction(project.cpu, one.source)));
  return lines;
}

function devicesOf(project) {
  const devices = [];
  visitExpressions(bodyOf(project), (node) => node.device && devices.push(formatDevice(project.cpu, node.device)));
  return devices;
}

const COME_BACK = {
  FX3U: [
    'OUT T0 K30',
    'OUT T200 D5',
    'OUT T246 K7',
    'OUT T0Z1 K3',
    'OUT C200 K100000',
    'OUT C235 K10',
    'RST C0',
    'ADD D0 K1 D2',
    'DECMP D2 D14 M14',
    'DEZCP D2 D4 D14 M14',
    'DSUB D0Z0 K8M0 D4',
    'MUL D0 K3 D2',
    'DIV D0 K10 D2',
    'DIV D0 D1 D2',
    'ZCP K1 K9 D0 M0',
    'MOV D0V1 K2Y000',
    'DEMUL D0 E0.1 D2',
    'DECO D0 D1 K3',
    'BMOV D0 D100 D1',
    'ZRST M0 M99',
    'ZRST T0 T20',
    'SFTL X000 M0 K20 K1',
    'RAMP D0 D1 D2 K10',
    'FROM K0 K10 D0 K20',
    'DPLSY K1000 D0 Y000',
  ],
  Q03UDV: ['OUTH T0 K3', 'RST C0', 'WAND H0FF D0 D1', '$MOV "AB C" D0', 'BCD D0 K4Y10', 'G.OUTPUT U2Z1 D0 D10 M0'],
};

for (const [cpu, lines] of Object.entries(COME_BACK)) {
  test(`instructions come back on ${cpu}, and no support block stays`, (t) => {
    for (const line of lines) {
      const project = raised(cpu, `LD X0 / ${line}`);
      t.deepEqual(instructionsOf(project), [line]);
      t.deepEqual(namesOf(project), ['Prg_case'], line);
    }
  });
}

test('digit groups, bits of words, indexes and module memory become devices again', (t) => {
  const project = raised('Q', 'LD= K4M0 U7\\G800 / AND D0.A / AND M100Z1 / OUT D1.3');
  t.deepEqual(devicesOf(project).sort(), ['D0.A', 'D1.3', 'K4M0', 'M100Z1', 'U7\\G800']);
  t.deepEqual(namesOf(project), ['Prg_case']);
});

test('what the CPU does around the scan goes, and edges are built in again', (t) => {
  const project = raised('FX3U', 'LD M8002 / OR M8013 / ORF X0 / OUT T192 K5 / LD X1 / OUT M8031');
  t.deepEqual(namesOf(project), ['Prg_case']);
  t.deepEqual(project.programFiles[0].tasks[0].programs, ['Prg_case']);
  t.deepEqual(project.types, []);
  t.false(project.globals.some(({ name }) => name === 'ScanTime'));
});

test('a block whose index the rungs above fix comes back at that place', (t) => {
  const project = raised('FX3U', 'LD M8000 / MOV K5 Z0 / LD X0 / FMOV K0 D100Z0 K50');
  t.deepEqual(instructionsOf(project), ['FMOV K0 D105 K50']);
});

test('the timer base set by parameter comes through the text', (t) => {
  const project = raised('Q', '; timer-base 1000 ms\nLD X0 / OUT T0 K3');
  t.is(project.cpu.timers[0].baseMs, 1000);
  t.deepEqual(instructionsOf(project), ['OUT T0 K3']);
});

test('an edited operand wins over the comment beside it', (t) => {
  t.deepEqual(instructionsOf(raised('FX3U', 'LD X0 / OUT T0 K30', ['Preset := 30', 'Preset := 45'])), ['OUT T0 K45']);
  const hook = raised('FX3U', 'LD X0 / FROM K0 K10 D0 K1', ['Address := 10', 'Address := 12']);
  t.deepEqual(instructionsOf(hook), ['FROM K0 K12 D0 K1']);
});

test('a hook is known without its comment', (t) => {
  const project = raised('FX3U', 'LD X0 / FROM K0 K10 D0 K3', [/\(\* Hardware.*?\*\)/, '']);
  t.deepEqual(instructionsOf(project), ['FROM K0 K10 D0 K3']);
});

test('a block move with one element edited stays plain', (t) => {
  const project = raised('FX3U', 'LD X0 / BMOV D0 D10 K3', ['D11 := D1;', 'D11 := D2;']);
  t.deepEqual(instructionsOf(project), []);
  t.deepEqual(devicesOf(project), ['X0', 'D10', 'D0', 'D11', 'D2', 'D12', 'D2']);
});

test('an edited support block stays, however deep the edit lies', (t) => {
  const sum = raised('FX3U', 'LD X0 / ADD D0 D1 D2', [/(ZeroFlag :=)/, '$1 NOT']);
  t.true(namesOf(sum).includes('FB_AddInt'));
  t.false(instructionsOf(sum).includes('ADD D0 D1 D2'));
  const digits = raised('FX3U', 'LD X0 / MOV K2M0 D0', ['2 * BOOL_TO_INT(Bit1)', '3 * BOOL_TO_INT(Bit1)']);
  t.true(namesOf(digits).includes('From4Bits'));
  t.false(devicesOf(digits).includes('K2M0'));
  const edge = raised('FX3U', 'LDF X0 / OUT Y0', ['WasOn AND NOT CLK', 'WasOn OR NOT CLK']);
  t.true(namesOf(edge).includes('FB_FallingEdge'));
  const indexed = raised('FX3U', 'LD M0Z0 / AND M5 / OUT Y0', ['5: Value := M5', '5: Value := NOT M5']);
  t.true(namesOf(indexed).includes('FB_Get_M'));
});

test('a flag that was tied to another device is not left to the CPU', (t) => {
  t.true(namesOf(raised('FX3U', 'LD X0 / ADD D0 D1 D2', ['@M8020', '@M20'])).includes('FB_AddInt'));
});

test('an instance or a temporary that an edit reads keeps its value', (t) => {
  const call = 'Target => D2); END_IF;';
  const read = raised('FX3U', 'LD X0 / ADD D0 D1 D2', [call, `${call} D0 := AddInt.Target;`]);
  t.true(namesOf(read).includes('FB_AddInt'));
  const swapped = raised('FX3U', 'LD X0 / XCH D0 D1', ['D1 := TempInt1;', 'D1 := TempInt1; D0 := D0 + TempInt1;']);
  t.false(instructionsOf(swapped).includes('XCH D0 D1'));
  t.deepEqual(instructionsOf(raised('FX3U', 'LD X0 / XCH D0 D1')), ['XCH D0 D1']);
});

test('what an engineer adds to StartOfScan stays', (t) => {
  const project = raised('FX3U', 'LD M8002 / OUT Y0', ['Started := TRUE;', 'Started := TRUE; FirstScan := TRUE;']);
  t.is(project.pous.find(({ name }) => name === 'StartOfScan').body.statements.length, 1);
});

test('comments that people wrote stay, and those that the emitter added go', (t) => {
  const project = raised('FX3U', 'LD X0 / OUT T0 K30', ['(* 3 s *)', '(* 3 s; let the belt settle *)']);
  t.is(bodyOf(project)[0].remark, 'let the belt settle');
});

const REFUSED = [
  ['an edited timer block', 'LD X0 / OUT T0 K30', ['100 * ScanTime', '200 * ScanTime'], /FB_Timer100ms/],
  ['a timer of another base', 'LD X0 / OUT T0 K3 / OUT T200 K4', ['T := T0', 'T := T200'], /FB_Timer100ms/],
  ['an edited counter block', 'LD X0 / OUT C0 K3', ['- 1) + 1', '- 1) + 2'], /FB_CountUp/],
  ['a filled-in hook', 'LD X0 / FROM K0 K1 D0 K1', ['Answered := FALSE', 'Answered := TRUE'], /HW_From.*@hook/],
  ['a filled-in ReadBuffer', 'LD X0 / MOV U0\\G1 D0', ['ReadBuffer := 0', 'ReadBuffer := 1'], /ReadBuffer/],
  ["a timer's coil", 'LD X0 / OUT T0 K3 / LD T0 / OUT Y0', ['Y0 := T0.Q', 'Y0 := T0.Coil'], /not its Coil/],
  ['an edited clock', 'LD M8013 / OUT Y0', ['>= 500', '>= 100'], /StartOfScan.*ScanTime/],
];

for (const [what, listing, edit, message] of REFUSED) {
  test(`${what} is refused, with its line`, (t) => {
    const error = t.throws(() => raised('FX3U', listing, edit), { instanceOf: InputError, message });
    t.is(error.diagnostic.code, 'no-list-form');
    t.regex(error.message, /^project\.st, line \d+/);
  });
}

test('a hook without its marker is plain ST', (t) => {
  const project = raised('FX3U', 'LD X0 / MOV U0\\G1 D0', ['(* @hook ReadBuffer *)', '']);
  t.true(namesOf(project).includes('ReadBuffer'));
});
