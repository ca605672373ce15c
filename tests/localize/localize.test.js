import test from 'ava';
import { applyMap } from '../../dist/cli/map-file.js';
import { emitPortableSt } from '../../dist/converters/emit/iec/emit.js';
import { labelMap } from '../../dist/converters/emit/label-map.js';
import { localCandidates, localize } from '../../dist/converters/restructure/localize.js';
import { parseSt } from '../../dist/grammar/st.js';
import { checkTranslation, compare } from '../../dist/verify/check/compare.js';
import { createEngine } from '../../dist/verify/engine/engine.js';
import { Monitor } from '../../dist/verify/watch.js';
import { projectOf } from '../ladder/case-project.js';
import { matiec, matiecErrors } from '../outside/matiec.js';
import { labelled, pumps } from './pumps.js';

const read = (text) => parseSt(text, 'project.st');
const emitted = (project) => emitPortableSt(localize(project, () => true));
const relay = (name) => `LD X0 / OUT ${name} / LD ${name} / OUT Y0`;

for (const [device, listing, reason, keep] of [
  ['M0', relay('M0'), undefined],
  ['T0', 'LD X0 / OUT T0 K5 / LD T0 / OUT Y0', undefined],
  ['D0', 'LD X0 / DMOV K70000 D0 / LDD> D0 K5 / OUT Y0', undefined],
  ['Y1', relay('Y1'), /output/],
  ['M0', 'LD M0 / OUT Y0', /never writes/],
  ['M0', 'LD M0 / OUT Y0 / LD X0 / RST M0', /only resets/],
  ['M0', 'LD X0 / OUT M0', /never acts/],
  ['M0', 'LD X0 / OR M0 / ANI X1 / OUT M0', /never acts/],
  ['D0', 'LD X0 / INCP D0', /never acts/],
  ['M3', `${relay('M3')} / MOV K1M0 D0`, /digit group/],
  ['M3', `${relay('M3')} / ZRST M0 M5`, /block/],
  ['M3', `${relay('M3')} / LD M0Z0 / OUT Y1`, /index/],
  ['M0', `${relay('M0')} / OUT M8031`, /M8031 clears/],
  ['M500', `${relay('M500')} / OUT M8031`, undefined],
  ['M1000', `${relay('M1000')} / LD M8038 / MOV K0 D8176`, /N:N network/],
  ['T246', 'LD X0 / OUT T246 K5 / LD T246 / OUT Y0', /between scans/],
  ['M0', `${relay('M0')} / CALL P0 / FEND / P0 / LD M0 / OUT Y1 / SRET`, /both/],
  ['D0', 'LD X0 / DMOV K70000 D0 / LDD> D0 K5 / OUT Y0', /--keep/, [{ area: 'D', first: 1, last: 1 }]],
]) {
  test(`${device} ${reason ? `stays global (${reason.source})` : 'becomes local'} in ${listing}`, (t) => {
    const ladder = projectOf({ name: 'MAIN', cpu: 'FX3U', listing });
    const project = labelled(ladder);
    const isHere = (label) => label.device?.type === device[0] && label.device.number === Number(device.slice(1));
    const why = localCandidates(project, keep).get(project.globals.find(isHere).name);
    t.regex(why ?? 'none', reason ?? /^none$/);
    const local = localize(project, () => true, keep);
    t.is(local.globals.some(isHere), reason !== undefined);
    if (!reason) t.is(checkTranslation(ladder, read(emitPortableSt(local).text)).verdict, 'equivalent');
  });
}

test('a label that is not wanted stays global', (t) => {
  const { project } = pumps();
  t.deepEqual(localize(project, () => false).globals, project.globals);
});

test('what one call alone uses becomes instance data, and keeps its device and comment', (t) => {
  const { ladder, project } = pumps();
  const { text, labels } = emitted(project);
  t.true(text.includes('Pump2(Start := X2, Stop := X3, Motor => Y1);'));
  t.regex(text, /Pump2 : Pump;\s+\(\* @member Run=M11 Pump 2 .* on \*\)\s+\(\* @member Delay=T1 \*\)/);
  t.false(text.includes('have no label'));
  t.regex(labelMap(project.cpu, labels), /^"T1","MAIN.Pump2.Delay","PlcTimer","no"/m);
  t.is(checkTranslation(ladder, read(text)).verdict, 'equivalent');
  t.is(compare(read(emitPortableSt(project).text), read(text)).verdict, 'equivalent');
  if (matiec) t.is(matiecErrors(text), undefined);
});

test('a parameter stays if another rung uses one of its devices, or if retention differs', (t) => {
  for (const { ladder, project } of [pumps(['M10', 'M11'], ['LD M11 / OUT Y2']), pumps(['M10', 'M500'])]) {
    const { text } = emitted(project);
    t.regex(text, /Pump1\(Start := X0, Stop := X1, Run := \w+, Motor => Y0\)/);
    t.regex(text, /PROGRAM MAIN.*@M10 .*END_PROGRAM/s);
    t.is(checkTranslation(ladder, read(text)).verdict, 'equivalent');
  }
});

test('instance data is retained if every use is latched, and the check sees it when it is not', (t) => {
  const { ladder, project } = pumps(['M500', 'M501']);
  const { text } = emitted(project);
  t.regex(text, /VAR RETAIN\s+Run : BOOL;/);
  t.is(checkTranslation(ladder, read(text)).verdict, 'equivalent');
  t.is(checkTranslation(ladder, read(text.replace('VAR RETAIN', 'VAR'))).verdict, 'different');
  if (matiec) t.is(matiecErrors(text), undefined);
});

test('a fault that shows only in instance data is found', (t) => {
  const { ladder, project } = pumps();
  const { text } = emitted(project);
  const swapped = text.replace(/Delay=T([01])/g, (_, number) => `Delay=T${1 - number}`);
  // The contact has closed by then, so no output changes.
  const planted = text.replace('Motor := Delay.Q;', '$& IF Delay.Q THEN Delay.Value := 4; END_IF;');
  for (const faulty of [swapped, planted])
    for (const check of [checkTranslation, compare]) t.is(check(ladder, read(faulty)).verdict, 'different');
});

test('instance data is set and watched by its device or by its path', (t) => {
  const project = read(emitted(pumps().project).text);
  const engine = createEngine(project);
  const monitor = new Monitor(project, engine);
  monitor.open('M11').set(1);
  for (let scan = 0; scan < 8; scan++) engine.scan(100);
  const names = ['MAIN.Pump2.Run', 'MAIN.Pump2.Delay.Q', 'TS1', 'Y1', 'MAIN.Pump1.Run', 'TS0', 'Y0'];
  t.deepEqual(
    names.map((name) => monitor.open(name).get()),
    [1, 1, 1, 1, 0, 0, 0],
  );
});

test('labels.csv gives local labels and instance data back their devices', (t) => {
  const { ladder, project } = pumps(['M10', 'M500']);
  const { text, labels } = emitted(project);
  const bare = read(text.replace(/\(\* @(member|[A-Z]+\d).*\*\)/g, ''));
  const bytes = Buffer.from(labelMap(project.cpu, labels));
  const { projects } = applyMap({ path: 'labels.csv', bytes }, [ladder, bare]);
  t.is(checkTranslation(...projects).verdict, 'equivalent');
});

for (const [marker, message] of [
  ['Run', /needs a label and a device/],
  ['Rnu=M11', /has no VAR of that name/],
  ['Start=M11', /has no VAR of that name/],
  ['Run=D0', /does not suit/],
  ['Run=M10', /overlaps Pump1.Run/],
  ['Delay=T9', /another device already/],
]) {
  test(`@member ${marker} is refused`, (t) => {
    const text = emitted(pumps().project).text.replace(/@member Run=M11.*/, `@member ${marker} *)`);
    t.throws(() => createEngine(read(text)), { message });
  });
}
