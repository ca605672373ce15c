import test from 'ava';
import { retarget } from '../../dist/converters/restructure/retarget/retarget.js';
import { applySetting, changedSettings } from '../../dist/model/cpu-settings.js';
import { cpuProfile } from '../../dist/model/cpu.js';
import { formatInstruction } from '../../dist/model/ladder.js';
import { formatDevice } from '../../dist/model/operand.js';
import { visitStatements } from '../../dist/model/traverse.js';
import { ladder, moved } from './moved.js';

function instructions({ cpu, pous }) {
  const found = [];
  for (const { body } of pous)
    visitStatements(
      body.statements,
      (one) => one.kind === 'instruction' && found.push(formatInstruction(cpu, one.source)),
    );
  return found;
}

const devices = ({ cpu, globals }) => globals.flatMap(({ device }) => (device ? formatDevice(cpu, device) : []));

test('FX timers get their base from the instruction, and retentive ones become ST', async (t) => {
  const numbers = [0, 192, 200, 246, 250, 256];
  const rungs = numbers.map((n, i) => `LD X${i} / OUT T${n} K${i + 2} / LD T${n} / OUT Y${i}`).join(' / ');
  const { project, check, said } = await moved('FX3U', `${rungs} / LD X7 / ZRST T240 T251`, 'FX5U');
  t.deepEqual(instructions(project).sort(), [
    'OUT ST4 K6',
    'OUT T0 K2',
    'OUT T192 K3',
    'OUTH T200 K4',
    'OUTHS ST0 K5',
    'OUTHS T256 K7',
    'ZRST ST0 ST5',
    'ZRST T240 T245',
  ]);
  t.is(check().verdict, 'equivalent');
  t.regex(said('differs-on-new-cpu').join(), /T246 counted by interrupt/);
});

test('the check follows a moved timer, and sees a wrong base or a lost record', async (t) => {
  const { project, check } = await moved('FX3U', 'LD X0 / OUT T200 K30 / OUT T250 K30 / LD X1 / RST T250', 'FX5U');
  t.is(check().verdict, 'equivalent');
  t.is(check({ ...project, cpu: { ...project.cpu, highSpeedBaseMs: 100 } }).verdict, 'different');
  t.is(check({ ...project, cpu: { ...project.cpu, former: undefined } }).verdict, 'different');
});

test('M8028 chooses the instruction on an FX1S', async (t) => {
  const { project, check } = await moved('FX1S', 'LD X1 / OUT M8028 / LD X0 / OUT T40 K5 / LD T40 / OUT Y0', 'FX5U');
  t.deepEqual(instructions(project), ['OUTH T40 K5', 'OUT T40 K5']);
  t.is(check().verdict, 'equivalent');
});

test('32-bit counters become LC, and V and Z become Z and LZ', async (t) => {
  const text =
    'LD X1 / OUT M8201 / LD X0 / OUT C201 K3 / MOV D0V1 D2 / DMOV D10Z1 D4 / LD X2 / RST C201 / DHSCS K5 C235 Y0';
  const { project, check } = await moved('FX3U', text, 'FX5U');
  for (const name of ['LC1', 'SM8201', 'Z2', 'LZ0']) t.true(devices(project).includes(name), name);
  t.true(instructions(project).includes('DHSCS K5 LC35 Y0'));
  t.is(check().verdict, 'equivalent');
});

test('an interrupt gets its FX5 pointer, and is still raised by the check', async (t) => {
  const text = 'EI / LD X1 / OUT M8051 / FEND / I101 / LD M8000 / INC D0 / IRET / I200 / LD M8000 / INC D1 / IRET';
  const { project, check } = await moved('FX3U', text, 'FX5U');
  t.deepEqual(
    project.programFiles[0].tasks.flatMap(({ trigger }) => trigger.pointer ?? []),
    [1, 10],
  );
  t.is(check().verdict, 'equivalent');
});

test('what has no counterpart is manual work and stays in the program', async (t) => {
  const { project, said } = await moved('FX3U', 'LD X0 / SET M8122 / RS D0 K2 D10 K2', 'FX5U');
  t.regex(said('no-counterpart').join('\n'), /M8122 has no counterpart[^]*FX5U has no RS;/);
  t.regex(project.globals.find(({ name }) => name === 'SM8122').comment, /^To do: M8122/);
  t.true(instructions(project).includes('RS D0 K2 D10 K2'));
});

for (const target of ['Q03UDV', 'R04']) {
  test(`an A program moves to ${target}`, async (t) => {
    const text =
      'LD M9036 / MOV D9025 D0 / MOV D0V D1 / LD M9034 / OUT T200 K5 / OUT M9027 / LD M9006 / OUT L1000 / ' +
      'LD X0 / ASC "AB" D20 / BIN D1 D2 / LD M9011 / OUT Y10';
    const { project, check, said } = await moved('A3N', text, target);
    for (const name of ['SD210', 'SM414', 'SM52', 'SM56', 'SM1027', 'Z1'])
      t.true(devices(project).includes(name), name);
    t.true(instructions(project).includes('OUTH T200 K5'));
    t.regex(said('no-counterpart').join(), /M9027/);
    t.is(/not in BCD/.test(said('differs-on-new-cpu').join()), target === 'R04');
    t.is(check().verdict, 'equivalent');
  });
}

test('a Q program keeps its timer bases and latch ranges on iQ-R', async (t) => {
  const text = '; timer-base 50 ms / ; latch-ranges D0-9 / LD X0 / OUT T0 K4 / OUT SM722 / BIN D0 D1';
  const { project, check } = await moved('Q03UDV', text, 'R08');
  t.like(changedSettings(project.cpu), { 'timer-base': '50 ms', 'moved-devices': 'SM722-722:SM754' });
  t.is(check().verdict, 'equivalent');
});

test('the parameters and the record of a move read back', async (t) => {
  const text = 'EI / LD X0 / OUT T246 K5 / OUT T192 K5 / FEND / I001 / LD X1 / INC D0 / IRET';
  const { cpu } = (await moved('FX2N', text, 'FX5U')).project;
  const read = Object.entries(changedSettings(cpu)).reduce(
    (changed, [key, value]) => applySetting(changed, { key, value, origin: { file: 'x' } }),
    cpuProfile('FX5U'),
  );
  t.deepEqual(read, cpu);
});

test('a CPU of another line is refused', async (t) => {
  const project = await ladder('FX3U', 'LD X0 / OUT Y0');
  t.throws(() => retarget(project, 'R04'), { message: /can move to a CPU such as FX5U/ });
});
