import test from 'ava';
import { checkFiles } from '../../dist/cli/source-check.js';
import { TARGETS } from '../../dist/cli/targets/targets.js';
import { converted, read } from './ladder.js';

const STARTER = {
  name: 'Starter',
  labels: 'VAR_INPUT Start : BOOL; VAR_INPUT Wait : INT; VAR_OUTPUT Run : BOOL; Delay : TIMER',
  ladder: "LD 'Start / OUT 'Delay 'Wait / LD 'Delay / OUT 'Run",
};
const PLANT = {
  globals: 'Button : BOOL @ X0; Permit : BOOL; Starts : INT',
  labels: 'Pump : Starter',
  ladder: `LD 'Button / AND 'Permit / OUT '_Start / LD '_TRUE / MOV K3 '_Wait / FBCALL 'Pump / LD '_Run / OUT Y0
    LDP 'Button / INC 'Starts`,
  pous: [STARTER],
};

test('the output has the blocks and labels of the author, and no spare device', (t) => {
  const { verdict, reference, text, files } = converted(PLANT);
  t.like({ verdict, reference }, { verdict: 'equivalent', reference: 'input' });
  t.regex(text, /FUNCTION_BLOCK Starter/);
  t.regex(text, /Pump\(Start := Button AND Permit, Wait := 3/);
  for (const file of files) t.notRegex(file.text, /\b[BWT]\d{4}/);
});

test('the ladder machine notices a wrong write to a label that has no device', (t) => {
  const { files } = converted(PLANT);
  const changed = files.map((file) => ({ ...file, text: file.text.replace('Starts + 1', 'Starts + 2') }));
  t.is(checkFiles(read(PLANT), TARGETS.iec, changed, { effort: 0.05 }).verdict, 'different');
});

test('repeated rungs are extracted, and are passed the local label that all of them read', (t) => {
  const stations = [1, 2, 3];
  const rungs = (n) =>
    `LD X${n} / OR 'Run${n} / AND 'Ready / ANI X1${n} / OUT 'Run${n} / LD 'Run${n} / OUT 'Wait${n} K2
     LD 'Wait${n} / AND 'Run${n} / ANI X1${n} / OUT Y${n}`;
  const { verdict, extraction, text } = converted({
    labels: `Ready : BOOL; ${stations.map((n) => `Run${n} : BOOL; Wait${n} : TIMER`).join('; ')}`,
    ladder: `LD X0 / OUT 'Ready\n${stations.map(rungs).join('\n')}`,
  });
  t.is(verdict, 'equivalent');
  t.like(extraction, { blocks: 1, instances: 3 });
  t.regex(text, /:= Ready[,)]/);
});

test('a name in another script stays with --unicode-names, and else goes into a comment', (t) => {
  const project = { globals: '運転 : BOOL', ladder: "LD X0 / OUT '運転 / LD '運転 / OUT Y0" };
  const [plain, kept] = [converted(project), converted(project, { unicodeNames: true })];
  t.deepEqual([plain.verdict, kept.verdict], ['equivalent', 'equivalent']);
  t.regex(kept.text, /運転 := X0;/);
  t.regex(plain.text, /\w+ : BOOL; +\(\* 運転/);
});

test('what depends on the devices of the compiler is named with its labels, and is not translated', (t) => {
  const { verdict, diagnostics } = converted({
    globals: 'First : INT',
    ladder: "LD X0 / BMOV D0 'First K3 / LD X1 / OUT Y1",
  });
  t.is(verdict, 'inconclusive');
  t.regex(diagnostics.find(({ code }) => code === 'untranslated').message, /BMOV D0 'First K3 .* the compiler/);
});

test('what a copy or a single label cannot hold is reported', (t) => {
  t.true(
    converted({ globals: 'Part : INT', ladder: "LD X0 / DIV D0 K3 'Part", cpu: 'FX3U' }).codes.includes(
      'result-overruns',
    ),
  );
  const ladder = "LD Y0 / OUT '_Start / FBCALL 'Pump / LD '_Run / OUT Y0";
  t.true(
    converted({ labels: 'Pump : Starter', ladder, pous: [{ ...STARTER, macro: true }] }).codes.includes('pin-shared'),
  );
});

test('a function call is one statement, and a jump is named by its label', (t) => {
  const ladder = `LD SM400 / MOV 'Level '_IN1 / LD SM400 / MOV K5 '_IN2 / FUNCALL 'MAX / LD SM400 / MOV '_MAX 'Least
    LD X0 / CJ 'Late / LD X1 / CJ 'Last / LD X2 / OUT Y0 / 'Late / LD X3 / OUT Y1 / 'Last / LD X4 / OUT Y2`;
  const labels = 'Late : POINTER; Last : POINTER';
  const { text } = converted({ cpu: 'FX5U', dialect: 'gxworks3', globals: 'Level : INT; Least : INT', labels, ladder });
  t.regex(text, /Least := MAX\(Level, 5\);/);
  t.notRegex(text, /P\d{3}/);
});

test('hardware in ladder with labels is listed for review once', (t) => {
  const { codes } = converted({ cpu: 'FX3U', globals: 'Level : INT', ladder: "LD X0 / FROM K0 K1 'Level K1" });
  t.is(codes.filter((code) => code === 'hardware-hook').length, 1);
});

for (const to of ['gxworks2', 'list']) {
  test(`converts to ${to}, but for a timer label that has no device`, (t) => {
    const ladder = "LD 'Button / OUT 'Hold / LDP 'Hold / INC 'Parts / LD> 'Parts K3 / OUT Y0";
    const project = { globals: 'Button : BOOL @ X0; Parts : INT', labels: 'Hold : BOOL', ladder };
    t.is(converted(project, { to }).verdict, 'equivalent');
    t.is(t.throws(() => converted(PLANT, { to })).diagnostic.code, 'timer-labels');
  });
}
