import test from 'ava';
import { loadProject } from '../../dist/cli/load.js';
import { parseSt } from '../../dist/grammar/st.js';
import { cellKey, deviceCell } from '../../dist/verify/cell.js';
import { compare } from '../../dist/verify/check/compare.js';
import { inventoryOf } from '../../dist/verify/check/inventory.js';
import { Random } from '../../dist/verify/random.js';
import { Planner } from '../../dist/verify/search/planner.js';
import { ScanModel } from '../../dist/verify/search/scan-model.js';
import { modelStructured } from '../../dist/verify/search/st-model.js';
import { startSimulation } from '../../dist/verify/start.js';
import { emittedText } from '../convert/emitted.js';
import { projectOf } from '../ladder/case-project.js';

const ladder = (listing) => projectOf({ cpu: 'FX3U', listing });
const st = (text) => parseSt(text, 'project.st');
const verdict = (before, after) => compare(before, after, { maxDifferences: 1 }).verdict;

function edited(text, from, to) {
  const result = text.replace(from, to);
  if (result === text) throw new Error(`No ${from} in the text`);
  return result;
}

const RELAYS = Array.from({ length: 12 }, (_, i) => `M${i}`);
const INTERLOCK = RELAYS.map((relay, i) => (i % 2 ? `NOT ${relay}` : relay)).join(' AND ');
const MACHINE = ladder(
  [...RELAYS.map((relay, i) => `LD ${relay} / OUT M${100 + i}`), 'LD X0 / MOV D100 D101 / OUT Y0', 'END'].join(' / '),
);

for (const [name, needle] of [
  ['a constant', 'D100 = 12345'],
  ['arithmetic', 'D100 * 3 + 7 = 30007'],
  ['a double word', 'INT_TO_DINT(D100) * 65536 + INT_TO_DINT(D101) = 809041921'],
  ['a mask', '(SHR(INT_TO_WORD(D100), 1) XOR 16#1234) = 16#0ABC'],
]) {
  test(`an edit that needs ${name} behind twelve bits is found`, (t) => {
    const text = emittedText(MACHINE);
    const changed = st(edited(text, 'Y0 := X0;', `Y0 := X0 OR ${INTERLOCK} AND ${needle};`));
    t.is(verdict(MACHINE, changed), 'different');
    t.is(verdict(st(text), changed), 'different');
  });
}

test('a preset of 30 minutes that is longer by one unit is found', (t) => {
  const text = emittedText(ladder(`LD ${RELAYS.join(' / AND ')} / OUT T0 K18000 / LD T0 / OUT Y0 / END`));
  t.is(verdict(st(text), st(edited(text, ':= 18000', ':= 18001'))), 'different');
  t.is(verdict(st(text), st(text)), 'equivalent');
});

function program(labels, body, before = '') {
  return st(`(* @cpu FX3U *) ${before}
    PROGRAM Main
      VAR Start AT %IX0 : BOOL; Stop AT %IX1 : BOOL; Motor AT %QX0 : BOOL; Lamp AT %QX1 : BOOL; END_VAR
      VAR ${labels} END_VAR
      ${body}
    END_PROGRAM`);
}

const runUp = (preset) =>
  program(
    'RunUp : TON;',
    `Motor := (Start OR Motor) AND NOT Stop; RunUp(IN := Motor, PT := ${preset}); Lamp := RunUp.Q;`,
  );

test('a TON is checked against the timer of its ladder', (t) => {
  const original = ladder('LD X0 / OR Y0 / ANI X1 / OUT Y0 / OUT T0 K18000 / LD T0 / OUT Y1 / END');
  t.is(verdict(original, runUp('T#30m')), 'equivalent');
  t.is(verdict(original, runUp('T#29m59s')), 'different');
  t.is(verdict(original, runUp('T#30m1s')), 'different');
});

test('two presets of a TON are told apart', (t) => {
  t.is(verdict(runUp('T#30m'), runUp('T#30m1s')), 'different');
});

test('two presets are told apart where only a forced state starts the TON', (t) => {
  const late = (preset) =>
    program('Stage : INT; Dwell : TON;', `Dwell(IN := Stage = 4321 AND Start, PT := ${preset}); Lamp := Dwell.Q;`);
  for (let seed = 1; seed <= 10; seed++)
    t.is(compare(late('T#30m'), late('T#30m1s'), { maxDifferences: 1, seed }).verdict, 'different');
});

test('locals are matched by name, so that a late step is reached through a call', (t) => {
  const check = `FUNCTION Fits : BOOL VAR_INPUT Size : INT; END_VAR
    IF Size < 20000 THEN RETURN; END_IF; Fits := Size - 20000 = 4321; END_FUNCTION`;
  const sequence = (act) =>
    program(
      'Stage, Width : INT;',
      `CASE Stage OF 0: Motor := Start; 40: IF Fits(Width) THEN ${act} END_IF; END_CASE;`,
      check,
    );
  t.is(verdict(sequence('Lamp := Stop;'), sequence('Lamp := Start;')), 'different');
  t.is(verdict(sequence('Lamp := Stop;'), sequence('Lamp := NOT NOT Stop;')), 'equivalent');
});

/** For each probe, which of its outcomes the model allows. */
function allowed(project) {
  const simulation = startSimulation(project, true);
  const model = new ScanModel(() => true);
  modelStructured(model, project, simulation);
  const planner = new Planner(model, new Random(1));
  return simulation.probes.map((_, probe) =>
    ['false', 'true'].filter((_, i) => !planner.isImpossible(model.outcomes.get(probe)?.[i] ?? 0)).join(' '),
  );
}

for (const [name, body, expected] of [
  ['a contradiction', 'Lamp := Start AND NOT Start;', ['false']],
  ['code after RETURN', 'RETURN; Lamp := Start;', ['']],
  ['an INT that wraps only when stored', 'Lamp := N + 1 > N; M := N + 1; Lamp := M > N;', ['true', 'false true']],
  ['a quotient', 'Lamp := N / 10 > 3276; Lamp := N MOD 10 = -9;', ['false', 'false true']],
  ['a short loop', 'M := 0; FOR N := 1 TO 4 DO M := M + N; END_FOR; Lamp := M = 10;', ['true']],
  ['a late pass', 'FOR N := 1 TO 500 DO Lamp := N = 400; END_FOR; Lamp := N = 501;', ['false true', 'false true']],
  ['EXIT', 'FOR N := 1 TO 4 DO IF N = 3 THEN EXIT; END_IF; END_FOR; Lamp := N = 3;', ['false true', 'true']],
  ['a write through a subscript', 'Table[7] := 0; Table[N] := 5; Lamp := Table[7] = 5;', ['false true']],
  ['an edge', 'Edge(CLK := Start); Lamp := Edge.Q AND NOT Start; Lamp := Edge.Q;', ['false', 'false true']],
  ['a real', 'Lamp := INT_TO_REAL(N) > 1.5;', ['false true']],
]) {
  test(`the model allows what can happen with ${name}`, (t) => {
    t.deepEqual(allowed(program('N, M : INT; Table : ARRAY[0..99] OF INT; Edge : R_TRIG;', body)), expected);
  });
}

test('a label that only an accessor writes is an input', (t) => {
  const project = st(emittedText(ladder('LD X0 / MOV K1 D0Z0 / MOV D5 D6 / END')));
  const { entries } = inventoryOf(project, startSimulation(project));
  t.deepEqual(
    [5, 6].map((number) => entries.get(cellKey(deviceCell('D', number))).written),
    [false, true],
  );
});

for (const sample of ['conveyor-line', 'press-line', 'pump-station']) {
  test(`the output for ${sample} is equivalent to itself`, async (t) => {
    const text = emittedText(await loadProject(`samples/${sample}`));
    const result = compare(st(text), st(text), { effort: 0.2 });
    t.is(result.verdict, 'equivalent');
    t.true(result.coverage >= 0.9);
  });
}
