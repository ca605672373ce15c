import test from 'ava';
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { XMLValidator } from 'fast-xml-parser';
import { convert } from '../../dist/cli/pipeline.js';
import { ladder } from '../../dist/cli/targets/ladder.js';
import { readPlcopen } from '../../dist/converters/import/plcopen/plcopen.js';
import { parseSt } from '../../dist/grammar/st.js';
import { emittedText } from '../convert/emitted.js';
import { load } from '../corpus/projects.js';
import { filesOf, listed } from './drawn.js';
import { faultsOf } from './geometry.js';

const check = { effort: 0.1 };
const textOf = (files, path) => files.find((file) => file.path === path).text;
const edited = (files, edit) => files.map((file) => ({ ...file, text: edit(file.text) }));

const sample = await load('samples/pump-station');
const converted = convert(sample, { to: 'ladder', check });
const xml = textOf(converted.files, 'project.xml');

test('a sample is equivalent, cleanly drawn, and has a drawing for each ladder body', (t) => {
  t.is(converted.verdict, 'equivalent');
  t.deepEqual(faultsOf(xml), []);
  t.is(converted.files.filter(({ path }) => /^drawings\/\w+\.svg$/.test(path)).length, xml.match(/<LD>/g).length);
  t.regex(textOf(converted.files, 'drawings/Pump.svg'), />HandRequest: Seal-in</);
});

const schema = process.env.PLCOPEN_XSD;
const canValidate = schema && existsSync(schema) && !spawnSync('xmllint', ['--version']).error;
const reason = canValidate ? '' : ' (skipped: needs xmllint, and PLCOPEN_XSD naming tc6_xml_v201.xsd)';

(canValidate ? test : test.skip)(`the XML is valid against the schema${reason}`, (t) => {
  const flow = filesOf(listed('FOR K3 / LD X0 / PR D0 Y0 / NEXT / LD X1 / CJ P63 / LD X2 / FROM K0 K0 D1 K1'));
  for (const input of [xml, textOf(flow, 'project.xml')]) {
    const { status, stderr } = spawnSync('xmllint', ['--noout', '--schema', schema, '-'], { input, encoding: 'utf8' });
    t.is(status, 0, stderr);
  }
});

test('the check notices an edit of the XML', (t) => {
  const project = listed('LD X0 / ANI X1 / OUT Y0');
  const files = edited(filesOf(project), (text) => text.replace(' negated="true"', ''));
  t.is(ladder.check(project, files, check).verdict, 'different');
});

test('the geometry check finds overlaps, loose and slanted wires, crossings and shorts', (t) => {
  const rungs = textOf(filesOf(listed('LD X0 / OUT Y0 / LD X1 / OUT Y1')), 'project.xml');
  const [upper, lower] = rungs.match(/<contact[^>]*>\s*<position [^>]*>/g);
  const place = (contact) => /<position [^>]*>/.exec(contact)[0];
  const [x, y] = place(lower).match(/\d+/g).map(Number);
  const detour = (column, row) =>
    rungs.replace(
      /(<coil[^]*?<connection [^>]*>\s*)(<position x="(\d+)" y="(\d+)"\/>)/,
      (_, start, first, from, line) => {
        const corners = [
          [from - 10, line],
          [from - 10, row],
          [column, row],
          [column, line],
        ];
        return start + first + corners.map(([a, b]) => `<position x="${a}" y="${b}"/>`).join('');
      },
    );
  const moved = faultsOf(rungs.replace(place(upper), place(lower))).join();
  t.deepEqual(faultsOf(rungs), []);
  t.regex(moved, /contact \d+ overlaps contact/);
  t.regex(moved, /does not end at its terminals/);
  t.regex(faultsOf(detour(x + 40, y + 10)).join(), /meets a wire/);
  t.regex(faultsOf(detour(x + 10, y + 5)).join(), /crosses contact/);
  t.regex(
    faultsOf(rungs.replace(/<connection [^>]*>\s*<position [^>]*>/, '$&<position x="1" y="1"/>')).join(),
    /slanted/,
  );
});

test('comments stay text in the XML and the drawings', (t) => {
  const hostile = '</text><script>a&b</script> ]]> "x" \u001b 起動';
  const project = listed('LD X0 / OUT Y0');
  const [{ body }] = project.pous;
  project.comments.push({ device: body.instructions[0].operands[0], text: hostile, origin: { file: 'Main' } });
  body.instructions[0].statements = [hostile];
  for (const { path, text } of filesOf(project).filter((file) => /\.(xml|svg)$/.test(file.path))) {
    t.true(XMLValidator.validate(text), path);
    t.notRegex(text, /<script/);
    t.true(text.includes('&lt;/text&gt;&lt;script&gt;a&amp;b&lt;/script&gt; ]]&gt; "x" ␛ 起動'), path);
  }
});

test('the markers survive', (t) => {
  const project = listed('EI / LD X0 / FROM K0 K0 D1 K1 / FEND / I001 / LD X1 / OUT Y1 / IRET');
  const read = readPlcopen(textOf(filesOf(project), 'project.xml'), 'project.xml');
  const triggers = read.programFiles.flatMap(({ tasks }) => tasks.map(({ trigger }) => trigger));
  t.is(read.cpu.name, project.cpu.name);
  t.deepEqual(
    read.pous.flatMap(({ hook }) => hook ?? []),
    ['From'],
  );
  t.like(triggers, [{ kind: 'scan' }, { kind: 'event', pointer: 1 }]);
  t.like(read.globals.find(({ name }) => name === 'Y1').device, { type: 'Y', number: 1 });
});

test('an instruction with no translation stays in view and keeps the verdict open', (t) => {
  const { verdict, files } = convert(listed('LD X0 / NOSUCH D0 / LD X1 / OUT Y0'), { to: 'ladder', check });
  t.is(verdict, 'inconclusive');
  t.regex(files.find(({ path }) => path.endsWith('.svg')).text, /Not translated: NOSUCH D0/);
});

test('a block move is one box with no jump, and a loop is reported', (t) => {
  const move = convert(listed('LD X0 / MOV K2 Z0 / BMOV D100Z0 D200 K50'), { to: 'ladder', check });
  t.is(move.verdict, 'equivalent');
  t.regex(textOf(move.files, 'project.xml'), /instanceName="BMOV_D200"/);
  t.notRegex(textOf(move.files, 'project.xml'), /<jump/);
  const loop = convert(listed('FOR K3 / LD X0 / INC D0 / NEXT'), { to: 'ladder', check });
  t.is(loop.verdict, 'equivalent');
  t.true(loop.diagnostics.some(({ code }) => code === 'ladder-jumps'));
});

test('portable ST of a sample converts too', (t) => {
  const { files } = ladder.emit(parseSt(emittedText(sample), 'project.st'), {});
  t.is(ladder.check(sample, files, check).verdict, 'equivalent');
});

const BODIES = {
  'CASE whose arm changes the selector': 'CASE A OF 0: A := 1; 1, 3..5: A := 0; B := B + 1; ELSE Y := X; END_CASE;',
  'a guarded division': 'IF A <> 0 THEN B := 1 + 100 / A; Y := B MOD A = 1; END_IF;',
  'a guarded subscript': 'IF A >= 0 AND A < 3 THEN Table[A + 1] := B; ELSE B := Table[1]; END_IF;',
  'loops with EXIT': 'B := 0; FOR I := 3 TO LIMIT(0, A, 4) BY -1 DO IF X THEN EXIT; END_IF; B := B + I; END_FOR;',
  'a loop that may not be entered': 'B := 0; FOR I := 1 TO LIMIT(0, A, 3) DO B := B + I; END_FOR; Y := X;',
  'REPEAT and RETURN': 'I := 0; REPEAT I := I + 1; UNTIL I > 2 OR X END_REPEAT; IF A > 0 THEN RETURN; END_IF; B := I;',
  'XOR, negation and named arguments':
    'Y := NOT (X XOR A > B) OR NOT (X AND Y); B := SEL(IN1 := -A, G := X AND Y, IN0 := 2);',
  'a timer that is called with different inputs':
    'IF X THEN Wait(IN := A > 0, PT := T#20ms); ELSE Wait(); END_IF; Y := Wait.Q;',
  'a guarded copy of an array': 'IF X THEN Copy := Table; END_IF; Table[0] := A; B := Copy[0];',
  'a call with its own EN': 'B := ADD(EN := X, IN1 := A, IN2 := 1, ENO => Y);',
};

for (const [title, body] of Object.entries(BODIES)) {
  test(`ST with ${title} keeps its meaning`, (t) => {
    const source = `PROGRAM Main
      VAR_EXTERNAL X, Y : BOOL; A, B : INT; END_VAR
      VAR I : INT; Table, Copy : ARRAY[0..3] OF INT; Wait : TON; END_VAR
      ${body}
      END_PROGRAM
      CONFIGURATION Plant
        VAR_GLOBAL
          X : BOOL; (* @X0 *)
          Y : BOOL; (* @Y0 *)
          A : INT; (* @D0 *)
          B : INT; (* @D1 *)
        END_VAR
        RESOURCE Cpu ON PLC TASK Cycle(INTERVAL := T#10ms, PRIORITY := 1); PROGRAM Run WITH Cycle : Main; END_RESOURCE
      END_CONFIGURATION`;
    const { differences, diagnostics, files, coverage } = convert(parseSt(source, 'main.st'), { to: 'ladder', check });
    t.deepEqual(differences, []);
    t.true(coverage > 0);
    t.deepEqual(faultsOf(textOf(files, 'project.xml')), []);
    t.is(
      diagnostics.some(({ code }) => code === 'kept-as-st'),
      body.includes('EN :='),
    );
  });
}
