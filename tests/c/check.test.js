// The check must judge the C as it stands, and never pass what it could not run.
import test from 'ava';
import { CompiledProgram } from '../../dist/cli/compiled/program.js';
import { convert } from '../../dist/cli/pipeline.js';
import { c, programFiles } from '../../dist/cli/targets/c.js';
import { readListing } from '../../dist/converters/import/listing.js';
import { restructure } from '../../dist/converters/restructure/restructure.js';
import { compare } from '../../dist/verify/check/compare.js';
import { buildAndRun, compiledTest, edited, setVariable } from './building.js';

const LISTING = `; cpu FX3U
EI
LD X0
OR Y0
ANI X1
OUT Y0
OUT T0 K30
LDP X2
INC D200
MOV D0Z0 D20
LD X3
FROM K0 K5 D30 K2
TO K1 K6 D30 K2
MOV D40 U2\\G7
MOV U2\\G8 D41
FEND
I1
LD M0
INC D50
IRET
END`;

const ladder = readListing(LISTING, 'ladder');
const { files } = c.emit(restructure(ladder).project, {});
const OPTIONS = { effort: 0.1, maxDifferences: 1 };

const withEdit = (from, to, name = 'plc_program.c') => edited(files, name, (text) => text.replace(from, to));
const inScan = (code) => withEdit('plc_system.started = true;', `$& ${code}`);
const check = (given) => c.check(ladder, given, OPTIONS);

compiledTest('timers, retained data, indexes, hooks, buffer memory and interrupts agree', (t) => {
  const { verdict, coverage } = check(files);
  t.deepEqual([verdict, coverage], ['equivalent', 1]);
  t.regex(buildAndRun(t, files), /^Ran 3 scans/);
});

const EDITS = {
  'a contact': ['!plc_in.X1', 'plc_in.X1', 'Y0'],
  'lost retained data': ['if (saved) {', 'if (!saved) {} else if (saved == &plc_retain) {'],
  'an interrupt': [/case PLC_I\w+:/, 'case 77:', 'D50'],
  'a hardware call': [/(ToHook\w*\.\w+) = 6;/, '$1 = 7;', 'To'],
  'an endless loop': ['plc_system.started = true;', '$& while (plc_in.X1) {}', 'scan'],
};

for (const [name, [from, to, device]] of Object.entries(EDITS)) {
  compiledTest(`the check finds ${name}`, (t) => {
    const { verdict, differences } = check(withEdit(from, to));
    t.is(verdict, 'different');
    if (device) t.is(differences[0].device, device);
  });
}

const FAILURES = {
  'a compile error': [() => inScan('not C;'), /does not compile[^]*plc_program\.c/],
  'an abort': [() => inScan('{ void abort(void); if (plc_in.X1) abort(); }'), /ended with/],
  'a variable of another size': [() => withEdit('int16_t D200', 'int32_t D200', 'plc_data.h'), /as_in_the_table/],
  'a part with no translation': [() => inScan('/* @untranslated PR D0 Y0 */'), /PR D0 Y0 has no translation/],
};

for (const [name, [make, message]] of Object.entries(FAILURES)) {
  compiledTest(`${name} is inconclusive`, (t) => {
    const { verdict, diagnostics } = check(make());
    t.is(verdict, 'inconclusive');
    t.regex(diagnostics[0].message, message);
  });
}

compiledTest('a program that stops answering is ended', (t) => {
  const program = new CompiledProgram(programFiles(inScan('again: goto again;')), 'c', 1000);
  t.teardown(() => program.close());
  const { verdict, diagnostics } = compare(ladder, program.project, OPTIONS);
  t.is(verdict, 'inconclusive');
  t.regex(diagnostics[0].message, /did not end a scan/);
});

compiledTest('a sanitizer report is inconclusive', (t) => {
  setVariable(t, 'CFLAGS', '-fsanitize=undefined');
  const { verdict, diagnostics } = check(inScan('{ volatile int32_t most = INT32_MAX; most += plc_in.X1; }'));
  t.is(verdict, 'inconclusive');
  if (/does not compile/.test(diagnostics[0].message)) t.log('This compiler has no sanitizer.');
  else t.regex(diagnostics[0].message, /signed integer overflow/);
});

compiledTest('CFLAGS reaches the compiler, and what the program prints does no harm', (t) => {
  setVariable(t, 'CFLAGS', '-DGREETING=puts');
  t.is(check(inScan('{ int GREETING(const char *); GREETING("scan"); }')).verdict, 'equivalent');
});

test.serial('without a compiler the files are written, and the verdict says why it is inconclusive', (t) => {
  setVariable(t, 'PATH', '');
  setVariable(t, 'CC', '');
  const conversion = convert(ladder, { to: 'c' });
  t.is(conversion.verdict, 'inconclusive');
  t.true(conversion.diagnostics.some(({ code }) => code === 'no-c-compiler'));
  t.true(conversion.files.some(({ path }) => path === 'c/plc_program.c'));
});

test('a damaged table, or one of a later format, is refused', (t) => {
  const table = (from, to) => () => check(withEdit(from, to, 'plc_labels.json'));
  t.throws(table('"format": 1', '"format": 2'), { message: /has format 2/ });
  t.throws(table('{', ''), { message: /not JSON/ });
  t.throws(table('"type":"BOOL","device":"X0"', '"type":"INT","device":"X0"'), { message: /cannot be X0/ });
  t.throws(table('"plc_program.c"', '"../other.c"'), { message: /not in the folder/ });
});
