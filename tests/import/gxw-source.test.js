import test from 'ava';
import fc from 'fast-check';
import { simulate } from '../../dist/cli/library.js';
import { convert } from '../../dist/cli/pipeline.js';
import { formatListing } from '../../dist/converters/emit/listing.js';
import { importProject } from '../../dist/converters/import/import.js';
import { openCompoundFile } from '../../dist/converters/import/native/gxw-container.js';
import { parsePlan } from '../../dist/converters/restructure/plan.js';
import { InputError } from '../../dist/model/diagnostics/diagnostic.js';
import { END, join, RUNG, worksFile, worksStreams } from './containers.js';
import { codes, file, lines, refused } from './outcome.js';

const check = { effort: 0.1 };
const read = (source, options) => importProject(worksFile({ cpu: 'FX3U/FX3UC', source }), options);
const values = (project, watch, more) => Object.values(simulate(project, { watch, ...more }).values);
const messages = (project, code) => project.diagnostics.filter((one) => one.code === code).map((one) => one.message);

/** LD X010, OUT Y001, with the code that it compiles to. */
const LAMP = {
  globals: [
    ['Switch', 'BOOL', { device: 'X010', comment: 'By the door' }],
    ['Lamp', 'BOOL', { device: 'Y001' }],
  ],
  pous: { Main: { st: '(* The light *)\r\nLamp := Switch;', comment: 'Lights the hall' } },
  code: join(RUNG, END),
};

test('the source gives the output its names and comments', async (t) => {
  const project = await read(LAMP);
  t.deepEqual(codes(project), []);
  const { verdict, files } = convert(project, { check });
  t.is(verdict, 'equivalent');
  for (const part of ['Lamp := Switch;', 'By the door', 'The light', 'Lights the hall'])
    t.true(files[0].text.includes(part), part);
});

test('the compiled code is still listed, read on request, and the subject of a plan', async (t) => {
  const [source, compiled] = [await read(LAMP), await read(LAMP, { compiled: true })];
  t.deepEqual(lines(compiled), ['LD X010', 'OUT Y001', 'END']);
  t.deepEqual(codes(compiled), ['compiled-code']);
  t.is(formatListing(source), formatListing(compiled));
  const plan = parsePlan('{ "format": 1, "labels": { "Y1": { "name": "Beacon" } } }', 'plan.json');
  const conversion = convert(source, { plan, check });
  t.regex(conversion.files[0].text, /Beacon :=/);
  t.true(codes(conversion).includes('compiled-code'));
});

test('a project that was never compiled reads, unless it is protected or runs nothing', async (t) => {
  const source = { ...LAMP, code: join() };
  const project = await read(source);
  t.is(project.compiled, undefined);
  t.deepEqual(values(project, ['Y1'], { set: { X10: 1 } }), [1]);
  await refused(t, worksFile({ source }), 'no-program', /Rebuild All/, { compiled: true });
  await refused(t, worksFile({ source, blockPassword: true }), 'protected-project');
  await refused(t, worksFile({ source: { ...source, tasks: {} } }), 'no-program', /no task runs a program/);
});

test('the compiled code stands in for a source that cannot be read', async (t) => {
  const project = await read({ ...LAMP, tasks: { Main: { programs: ['Main', 'Main'] } } });
  t.deepEqual(codes(project), ['unread-source', 'compiled-code']);
  t.deepEqual(lines(project), ['LD X010', 'OUT Y001', 'END']);
});

test('programs run by priority, then by the name of their task, then by their row', async (t) => {
  const pous = Object.fromEntries([1, 2, 3, 4].map((digit) => [`Digit${digit}`, { st: `D0 := D0 * 10 + ${digit};` }]));
  const tasks = {
    Last: { programs: ['Digit4'] },
    early: { programs: ['Digit2', 'Digit3'] },
    Urgent: { priority: 5, programs: ['Digit1'] },
  };
  t.deepEqual(values(await read({ pous, tasks }), ['D0']), [1234]);
});

test('a task with an interval waits for a timer, and one with an event runs while that is on', async (t) => {
  const project = await read({
    pous: {
      Slow: { st: 'D0 := D0 + 1;' },
      Clear: { st: 'D1 := D1 + 1; M0 := D1 < 3;' },
      Rest: { st: 'D2 := D2 + 1;' },
    },
    tasks: {
      Timed: { event: 'FALSE', interval: 'T#30ms', programs: ['Slow'] },
      Asked: { event: 'M0', programs: ['Clear', 'Rest'] },
    },
  });
  // The coil goes on in scan 1, three scans of 10 ms close the contact, and scan 5 runs the task and resets the timer.
  t.deepEqual(
    [4, 5, 9, 10].flatMap((scans) => values(project, ['D0'], { scans })),
    [0, 1, 1, 2],
  );
  t.deepEqual(values(project, ['D1', 'D2'], { set: { M0: 1 }, scans: 5 }), [3, 3]);
});

test('constants, libraries, and the rows of pins and members', async (t) => {
  const project = await read({
    globals: [
      ['Gain', 'INT', { class: 'GLOBAL_CONSTANT', value: '7' }],
      ['Tank', '2Way', { members: ['D10', '', 'M5'] }],
    ],
    structures: {
      '2Way': [
        ['Level', 'INT'],
        ['Spare', 'INT'],
        ['Full', 'BOOL'],
      ],
    },
    pous: {
      Main: { st: 'Tank.Spare := Less(Gain, 2); Tank.Level := Tank.Spare; Tank.Full := TRUE;' },
      Less: {
        kind: 'function',
        result: 'INT',
        library: 'Sums',
        labels: [
          ['Whole', 'INT', { class: 'IN' }],
          ['Part', 'INT', { class: 'IN' }],
        ],
        st: 'Less := Whole - Part;',
      },
    },
  });
  t.deepEqual(values(project, ['D10', 'M5']), [5, 1]);
});

const RECIPES = {
  Recipe: [
    ['Used', 'BOOL'],
    ['Speed', 'INT'],
    ['Steps', 'ARRAY [0..1] OF DINT'],
    ['Done', 'BOOL'],
  ],
};

test('the elements of an array of structures lie one after another', async (t) => {
  const st = 'Jobs[2].Speed := 9; Jobs[2].Done := TRUE; Jobs[D0].Steps[1] := 70000; Jobs[3] := Jobs[D0];';
  const project = await read({
    globals: [['Jobs', 'ARRAY [1..3] OF Recipe', { words: 'D100', bits: 'M20' }]],
    structures: RECIPES,
    pous: { Main: { st } },
  });
  // An element is five words and two bits. 70000 is 1 * 65536 + 4464.
  t.deepEqual(
    values(project, ['D105', 'D108', 'D109', 'M23', 'D110', 'D113', 'M24', 'M25'], { set: { D0: 2 } }),
    [9, 4464, 1, 1, 9, 4464, 0, 1],
  );
});

test('such an array may have devices for its bits alone', async (t) => {
  const st = 'Jobs[0].Speed := 4; Jobs[0].Used := TRUE; Jobs[1] := Jobs[0]; D0 := Jobs[1].Speed;';
  const project = await read({
    globals: [['Jobs', 'ARRAY [0..1] OF Recipe', { bits: 'M20' }]],
    structures: RECIPES,
    pous: { Main: { st } },
  });
  t.deepEqual(values(project, ['D0', 'M22', 'M23']), [4, 1, 0]);
});

test('ZRST over local labels clears the rows from its second operand down to its first', async (t) => {
  const names = ['Above', 'Top', 'Middle', 'Bottom'];
  const st = `${names.map((name) => `${name} := TRUE;`).join('')} ZRST(TRUE, Bottom, Top); ${names.map((name, i) => `M${i} := ${name};`).join('')}`;
  const project = await read({ pous: { Main: { labels: names.map((name) => [name, 'BOOL']), st } } });
  t.deepEqual(values(project, ['M0', 'M1', 'M2', 'M3']), [1, 0, 0, 0]);
});

test('a module instruction finds its length in control data that has no device', async (t) => {
  const st = 'Control[3] := 25; G_INPUT(M0, H0E, Control, D100, M10);';
  const source = { pous: { Main: { labels: [['Control', 'ARRAY [0..3] OF INT']], st } } };
  const project = await importProject(worksFile({ source }));
  t.deepEqual(codes(project), []);
  t.regex(convert(project, { check }).files[0].text, /Capacity := Control\[3\]/);
});

test('a faulty POU that no task reaches is named, and does not affect the verdict', async (t) => {
  const project = await read({
    ...LAMP,
    globals: [...LAMP.globals, ['Idle', 'Sketch']],
    pous: { ...LAMP.pous, Draft: { st: 'IF THEN' }, Sketch: { kind: 'block', st: 'Nothing := 1;' } },
  });
  t.deepEqual(codes(project), ['unused-pou']);
  t.regex(project.diagnostics[0].message, /Draft, Sketch\.$/);
  t.is(convert(project, { check }).verdict, 'equivalent');
});

test('a body that cannot be read is named, and the rest still runs', async (t) => {
  const project = await read({
    globals: [...LAMP.globals, ['Odd', 'BOOL', { device: 'D0' }], ['Spare', 'NoSuchType']],
    pous: {
      ...LAMP.pous,
      Chart: {},
      Typo: { st: '\nM0 := ;' },
      Mixed: { st: 'M0 := 1.5;' },
      Uses: { st: 'Odd := TRUE;' },
    },
    tasks: { Main: { programs: ['Chart', 'Typo', 'Mixed', 'Uses', 'Lost', 'Main'] } },
  });
  const unread = project.pous.filter(({ body }) => body.language === 'unread').map(({ name }) => name);
  t.deepEqual(unread.sort(), ['Chart', 'Lost', 'Mixed', 'Typo', 'Uses']);
  t.is(messages(project, 'unread-body').length, 5);
  t.regex(messages(project, 'unread-body').join(), /program Typo, line 2, column 7: Typo is not read/);
  t.regex(messages(project, 'unread-label').join(), /table Global1, line 3: Odd is left out.*Spare is left out/);
  t.deepEqual(values(project, ['Y1'], { set: { X10: 1 } }), [1]);
  t.is(convert(project, { check }).verdict, 'inconclusive');
});

test('a local label that is left out does not give way to a global of its name', async (t) => {
  const project = await read({
    ...LAMP,
    pous: { Main: { labels: [['Lamp', 'BOOL', { class: 99 }]], st: 'Lamp := TRUE;' } },
  });
  t.is(project.pous[0].body.language, 'unread');
});

test('a changed byte in the source gives a project or an input error, and nothing else', async (t) => {
  const source = {
    globals: [['Jobs', 'ARRAY [1..3] OF Recipe', { words: 'D100', bits: 'M20' }]],
    structures: RECIPES,
    pous: { Main: { labels: [['Row', 'INT']], st: 'Jobs[Row].Speed := 1;' } },
  };
  const streams = worksStreams({ source });
  delete streams['history.xml'];
  const stored = [...openCompoundFile(streams._hdb, {}).values()].filter(({ length }) => length > 64);
  const starts = stored.map((bytes) => streams._hdb.indexOf(bytes));
  const property = fc.asyncProperty(fc.nat(stored.length - 1), fc.nat(), fc.nat(255), async (which, at, value) => {
    const _hdb = Buffer.from(streams._hdb);
    _hdb[starts[which] + (at % stored[which].length)] = value;
    const files = Object.entries({ ...streams, _hdb }).map(([name, bytes]) => file(`plant/${name}`, bytes));
    await importProject(files).catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
  });
  await t.notThrowsAsync(fc.assert(property, { seed: 7, numRuns: 80 }));
});

test('a timed interrupt goes back to GX Works2 as an event, since an interval would run in the scan', async (t) => {
  const project = await read({
    pous: { Main: { st: 'EI(TRUE);' }, Tick: { st: 'INC(TRUE, D0);' } },
    tasks: { Main: { programs: ['Main'] }, Fast: { event: 'I610', programs: ['Tick'] } },
  });
  const { files, verdict } = convert(project, { to: 'gxworks2', check });
  t.regex(files.find(({ path }) => path === 'IMPORT.txt').text, /Task Fast_I610: event I610/);
  t.not(verdict, 'different');
});
