import test from 'ava';
import { fileURLToPath } from 'node:url';
import { emitPortableSt } from '../../dist/converters/emit/iec/emit.js';
import { DeviceNames } from '../../dist/converters/restructure/device-names.js';
import { divide } from '../../dist/converters/restructure/divide.js';
import { headingOf } from '../../dist/converters/restructure/headings.js';
import { assignLabels } from '../../dist/converters/restructure/labels.js';
import { lift } from '../../dist/converters/restructure/lift/lift.js';
import { parseSt } from '../../dist/grammar/st.js';
import { checkTranslation } from '../../dist/verify/check/compare.js';
import { load } from '../corpus/projects.js';
import { projectOf } from '../ladder/case-project.js';

function divided(ladder) {
  const names = new DeviceNames(ladder);
  return divide(assignLabels(lift(ladder, names), names), names.scope);
}

const ladderOf = (...parts) => projectOf({ name: 'MAIN', cpu: 'FX3U', listing: [...parts, 'END'].join('\n') });
const title = (text) => `; statement [Title]${text}`;
const rungs = (first) => [0, 1, 2].map((i) => `LD X${i} / OUT M${first + i}`).join('\n');
const order = (project) => project.programFiles[0].tasks[0].programs;

function checked(t, ladder) {
  const project = divided(ladder);
  t.is(checkTranslation(ladder, parseSt(emitPortableSt(project).text, 'project.st')).verdict, 'equivalent');
  return project;
}

test('titles and banners are headings, and remarks are not', (t) => {
  t.is(headingOf(['[Title] Pump 1', 'Runs on level']), 'Pump 1');
  t.is(headingOf(['******', '手動', '******']), '手動');
  t.is(headingOf(['---- Outputs ----']), 'Outputs');
  t.is(headingOf(['Alarms', '= = = = =']), 'Alarms');
  t.is(headingOf(['End of filling', '#####', '# Capping #', '#####']), 'Capping');
  for (const lines of [[], ['Runs on level'], ['======'], ['D0 --> D1'], ['- jog']]) t.is(headingOf(lines), undefined);
});

test('blocks are named after titles that can be read, else numbered, and keep their order', (t) => {
  const project = checked(t, ladderOf(rungs(0), title('Pump 1'), rungs(10), title('手動'), rungs(20), title('End')));
  t.deepEqual(order(project), ['MAIN_1', 'MAIN_Pump1', 'MAIN_Manual']);
  t.is(project.pous[2].comment, 'Program MAIN: 手動');
  t.is(project.pous[1].origin, project.pous[1].body.statements[0].origin);
  t.regex(emitPortableSt(project).text, /End \*\)/);
});

test('a program of one section stays as it is', (t) => {
  t.deepEqual(order(divided(ladderOf(title('All'), rungs(0)))), ['MAIN']);
});

const start = [title('Start'), rungs(0)];
const last = [title('Last'), rungs(30)];
for (const [what, open, close] of [
  ['a zone that changes its own relay', 'LD X7 / MC N0 M100 / LD X6 / RST M100', 'MCR N0'],
  ['a jump', 'LD X7 / CJ P0', 'P0'],
  ['a state', 'LD X7 / SET S20 / LD X6 / RST S20 / STL S20', 'RET'],
]) {
  test(`${what} is not cut`, (t) => {
    const ladder = ladderOf(...start, title('Outer'), open, rungs(10), title('Inner'), rungs(20), close, ...last);
    const blocks = order(checked(t, ladder));
    t.is(blocks.length, 3);
    t.is(blocks[2], 'MAIN_Last');
  });
}

test('nothing is cut after a jump to the end', (t) => {
  const ladder = ladderOf(...start, title('Skip'), 'LD X7 / CJ P63', rungs(10), ...last);
  t.is(order(checked(t, ladder)).length, 2);
});

test('each block declares its own edges and the temporaries that it uses', (t) => {
  const rung = (m) => `LDP X0 / OR M${m} / MPS / ANI X1 / OUT M${m} / MPP / AND X2 / OUT M${m + 1}`;
  const { pous } = checked(t, ladderOf(...start, rung(50), ...last, rung(60)));
  const [first, second] = pous.map(({ labels }) => labels.map(({ name }) => name));
  t.deepEqual([first.length, second.length], [2, 2]);
  t.deepEqual(
    first.filter((name) => second.includes(name)),
    ['Branch1'],
  );
});

test('a title on every rung gives few blocks', (t) => {
  const titled = Array.from({ length: 60 }, (_, i) => `${title(`Lamp ${i}`)}\nLD X0 / OUT M${i}`);
  t.deepEqual(order(divided(ladderOf(...titled))), ['MAIN_1', 'MAIN_2', 'MAIN_3']);
});

test('the pump station has a block for each pump', async (t) => {
  const project = divided(await load(fileURLToPath(new URL('../../samples/pump-station', import.meta.url))));
  t.deepEqual(
    order(project).filter((name) => name.includes('Pump')),
    [1, 2, 3, 4].map((n) => `MAIN_Pump${n}`),
  );
});
