import test from 'ava';
import { compareWithStored, checkFiles } from '../../dist/cli/source-check.js';
import { iec } from '../../dist/cli/targets/iec.js';
import { readAssignedLabels } from '../../dist/converters/import/native/gxw-assigned.js';
import { convert } from '../../dist/index.js';
import { diagnostic } from '../../dist/model/diagnostics/diagnostic.js';
import { compoundFile, join, u16, u32 } from '../import/containers.js';
import { read } from '../works/works.js';
import { check, motor, MOTOR_BODY, notice, withCode } from './stored.js';

const against = (source) => compareWithStored(source, source.compiled, check);

test('a source agrees with its code, through latched labels and temporaries', (t) => {
  const { verdict, compared, found, missing } = against(motor());
  t.deepEqual([verdict, compared, found, missing], ['equivalent', 2, ['Halt', 'Level', 'MAIN.Run'], []]);
});

for (const [fault, from, to, device] of [
  ['a contact on a label with no device', 'NOT Halt', 'Halt', 'MAIN.Run'],
  ['a limit that is off by one', '> 100', '>= 100', 'Y0'],
  ['a lost statement', 'Motor := Run AND Level > 100;', '', 'Y0'],
])
  test(`a fault in the source is caught: ${fault}`, (t) => {
    const { verdict, differences } = against(motor(MOTOR_BODY.replace(from, to)));
    t.deepEqual([verdict, differences[0].device], ['different', device]);
  });

test('a label whose device is not known is left at rest', (t) => {
  const { verdict, missing } = against({ ...motor(), assigned: [] });
  t.deepEqual([verdict, missing], ['inconclusive', ['Halt', 'Level', 'MAIN.Run']]);
});

test('an overflow excuses the sum, and not the logic beside it', (t) => {
  const listing = 'LD M8000 / MOV K32767 D1 / ADD D1 D2 D0 / LD X0 / OUT Y0';
  const source = (contact) => withCode({ body: `D1 := 32767; D0 := D1 + D2; Y0 := ${contact};` }, listing);
  const result = against(source('X0'));
  t.deepEqual(result.differences, []);
  t.regex(notice(result, 'differs-at-limits'), /^D0 can differ/);
  t.is(against(source('NOT X0')).verdict, 'different');
});

test('a conversion is checked against the stored code, and names the labels that lose their latch', (t) => {
  const conversion = convert(motor(), { check });
  t.deepEqual([conversion.verdict, conversion.reference], ['equivalent', 'stored-code']);
  t.regex(notice(conversion, 'checked-against'), /3 of the 3 labels/);
  t.regex(notice(conversion, 'latched-labels'), /Halt, Level, MAIN\.Run/);
});

test('a fault in the files is different, and stale code is inconclusive', (t) => {
  const files = convert(motor(), { check }).files.map((one) => ({ ...one, text: one.text.replace('> 100', '> 101') }));
  t.is(checkFiles(motor(), iec, files, check).verdict, 'different');
  const stale = convert(motor(MOTOR_BODY.replace('100', '101')), { check });
  t.deepEqual([stale.verdict, stale.status], ['inconclusive', 'review']);
  t.regex(notice(stale, 'stored-code-differs'), /Y0 gives 1 in the stored code.*Level=101.*Rebuild All/);
});

test("without usable code, the reference is a list from gxlift's compiler", (t) => {
  const edited = motor(MOTOR_BODY.replace('100', '101'));
  const pending = { ...edited.compiled, diagnostics: [diagnostic('compile-pending', 'MAIN changed.')] };
  for (const compiled of [undefined, pending]) {
    const { verdict, reference } = convert({ ...edited, compiled }, { check });
    t.deepEqual([verdict, reference], ['equivalent', 'own-list']);
  }
});

test('a temporary of the lowering is not compared with the list that stands in', (t) => {
  const globals = 'Slots : Word[Signed](0..3) @ D100';
  const body = 'IF D0 >= 0 AND D0 < 4 THEN D2 := Slots[D0]; END_IF; DMOV(X0, D200Z0, D4); DECO(TRUE, D6, K3, M100);';
  const { verdict, reference } = convert(read({ globals, body }), { check });
  t.deepEqual([verdict, reference], ['equivalent', 'own-list']);
});

test('hardware in a source is manual work', (t) => {
  const conversion = convert(withCode({ body: 'PLSY(X0, K100, K0, Y0);' }, 'LD X0 / PLSY K100 K0 Y0'), { check });
  t.regex(notice(conversion, 'hardware-hook'), /PLSY/);
});

test("the compiler's table gives the devices of live labels, and nothing if it is cut short", (t) => {
  const name = (text) => join(u32(text.length + 1), Buffer.from(`${text}\r\n`));
  const scope = (text, kind, has) => join(name(text), u32(0, kind), kind === 2 ? name(text) : [], u32(0, 0, 0), has);
  const label = (text, type, live, device, first, more) =>
    join(name(text), u32(type, live), u16(device), u32(first, 1, 0), more);
  const table = join(
    u32(0),
    4,
    scope('@GLOBALS', 6, 5),
    label('Level', 2, 1, 0x524, 999, 1),
    label('Deleted', 0, 0, 0x21, 1535, 0),
    scope('Main', 3, 1),
    label('Pump', 0x35, 1, 0, 0, 0),
    scope('Drive', 2, 1),
    label('Runs', 0, 1, 0x21, 1534, 0),
  );
  const read = (bytes) =>
    readAssignedLabels([{ name: 'ESCompiler.stg', read: () => compoundFile({ e: bytes }) }], 'cp1252', { file: 'a' });
  t.deepEqual(read(table), [
    { path: ['Level'], spans: [{ area: 'D', first: 999, last: 999 }] },
    { path: ['Main', 'Pump', 'Runs'], spans: [{ area: 'M', first: 1534, last: 1534 }] },
  ]);
  t.deepEqual(read(table.subarray(0, -3)), []);
});
