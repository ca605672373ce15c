// Ladder to portable ST or structured ladder, and from those files back to a list.
import test from 'ava';
import { readLists } from '../../dist/cli/targets/list.js';
import { TARGETS } from '../../dist/cli/targets/targets.js';
import { readPlcopen } from '../../dist/converters/import/plcopen/plcopen.js';
import { restructure } from '../../dist/converters/restructure/restructure.js';
import { parseSt } from '../../dist/grammar/st.js';
import { formatInstruction } from '../../dist/model/ladder.js';
import { listsOf } from '../../dist/model/project.js';
import { checkTranslation } from '../../dist/verify/check/compare.js';
import { projectOf } from '../ladder/case-project.js';

const READERS = { iec: ['project.st', parseSt], ladder: ['project.xml', readPlcopen] };

function listOf(original, through, edit = (text) => text) {
  const [file, read] = READERS[through];
  const { text } = TARGETS[through].emit(restructure(original).project, {}).files.find(({ path }) => path === file);
  return readLists(TARGETS.list.emit(read(edit(text), file), {}).files);
}

const linesOf = (project) => listsOf(project)[0].instructions.map((one) => formatInstruction(project.cpu, one));
const verdictOf = (original, list) => checkTranslation(original, list, { effort: 0.1 }).verdict;

const LINE = `LD X0 / OR M8002 / ANI X1 / OUT T0 K3 / ADD D0 K1 D0 / LDP X2 / DIV D0 D1 D2 / CMP D0 K1 M0
  LD> D0 K4 / FROM K0 K1 D4 K1 / ZRST M10 M12 / LD T0 / MOV D0Z0 K2Y0 / RST C0 / LD X3 / OUT C0 K2 / OUT C235 K5`;

for (const through of Object.keys(READERS)) {
  test(`a program comes back through --to ${through} with its own instructions`, (t) => {
    const original = projectOf({ cpu: 'FX3U', listing: LINE });
    const list = listOf(original, through);
    t.is(verdictOf(original, list), 'equivalent');
    const outputs = linesOf(original).filter((line) => !/^(LD|AN|OR|END)/.test(line));
    t.deepEqual(
      outputs.filter((line) => !linesOf(list).includes(line)),
      [],
    );
  });
}

test('an edit of the ST reaches the list', (t) => {
  const original = projectOf({ cpu: 'FX1S', listing: 'LD X0 / OUT T0 K3 / LD T0 / OUT Y0' });
  const edited = projectOf({ cpu: 'FX1S', listing: 'LD X0 / ANI Y0 / OUT T0 K5 / LD T0 / OUT Y0' });
  const list = listOf(original, 'iec', (text) =>
    text.replace('IN := X0, Preset := 3', 'Preset := 5, IN := X0 AND NOT Y0'),
  );
  t.is(verdictOf(edited, list), 'equivalent');
  t.is(verdictOf(original, list), 'different');
});

test('an edited support block is compiled as it stands', (t) => {
  const original = projectOf({ cpu: 'FX3U', listing: 'LD X0 / WAND D0 D1 D2' });
  const edited = projectOf({ cpu: 'FX3U', listing: 'LD X0 / WXOR D0 D1 D2' });
  const list = listOf(original, 'iec', (text) => text.replace('(A) AND INT_TO_WORD', '(A) XOR INT_TO_WORD'));
  t.is(verdictOf(edited, list), 'equivalent');
});

test('a rung that a diagram keeps in a coil is not read again after its outputs have changed it', (t) => {
  const listing = 'LD M0 / AND> D0 K0 / SUB D0 K1 D0 / RST M0 / DIV D0 D1 D2 / SET Y0 / LD X0 / SET M0';
  const original = projectOf({ cpu: 'FX3U', listing });
  t.is(verdictOf(original, listOf(original, 'ladder')), 'equivalent');
});

test('an instruction that the CPU is not known to have comes back, as the ladder had it', (t) => {
  const original = projectOf({ cpu: 'FX1N', listing: 'LD X0 / DEADD D0 D2 D4 / FMOV K0 D10 K20' });
  t.deepEqual(linesOf(listOf(original, 'iec')), linesOf(original));
});

test('a timer that an edit adds gets a device with its base', (t) => {
  const original = projectOf({ cpu: 'FX3U', listing: 'LD X0 / OUT T200 K3 / LD T200 / OUT Y0' });
  const list = listOf(original, 'iec', (text) =>
    text
      .replace('Timer10ms : FB_Timer10ms;', '$& Later : PlcTimer;')
      .replace('Y0 := T200.Q;', 'Timer10ms(T := Later, IN := T200.Q, Preset := 7); Y0 := Later.Q;'),
  );
  const number = Number(/OUT T(\d+) K7/.exec(linesOf(list).join('\n'))[1]);
  t.true(number > 200 && number <= 245, `T${number}`);
});

test('a hook with a long pin comes back, also from an output that sized all its arrays alike', (t) => {
  const original = projectOf({ cpu: 'Q03UD', listing: 'LD X0 / TO H1 K0 D12000 D0' });
  for (const edit of [(text) => text, (text) => text.replaceAll('IntBlock288', 'IntBlock')])
    t.true(linesOf(listOf(original, 'iec', edit)).some((line) => /^TO [HK]1 K0 D12000 D0$/.test(line)));
});
