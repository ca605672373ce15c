import test from 'ava';
import { importProject } from '../../dist/converters/import/import.js';
import { createLadderMachine } from '../../dist/verify/ladder/machine.js';
import { runSteps } from '../ladder/run-case.js';

const ROWS = [
  ['Lift'],
  ['Module Type Information:', 'RCPU R04'],
  ['Step No.', 'Line Statement', 'Instruction', 'I/O (Device)', 'Blank', 'P/I Statement', 'Note'],
  ...['LD X0', 'OUT Floor.CU', 'LD X1', 'OUT Floor.CD', 'LD X2', 'OUT Floor.R', 'LD TRUE', 'MOV 2'].map((line, i) => [
    `${i}`,
    '',
    ...line.split(' '),
  ]),
  ['', '', '', 'Floor.PV'],
  ['9', '', 'FBCALL CTUD (Floor)'],
  ['', '', 'CU IN:BOOL'],
  ...['LD Floor.QU', 'OUT Y0', 'LD Floor.QD', 'OUT Y1', 'END'].map((line, i) => [`${20 + i}`, '', ...line.split(' ')]),
];

test('a standard counter in a GX Works3 list counts', async (t) => {
  const bytes = Buffer.from(ROWS.map((row) => row.map((cell) => `"${cell}"`).join('\t')).join('\r\n'));
  const project = await importProject([{ path: 'Lift.csv', bytes }], {});
  const machine = createLadderMachine(project);
  t.deepEqual(machine.gaps, []);
  t.deepEqual(
    project.diagnostics.map(({ code }) => code),
    ['standard-block'],
  );
  runSteps(t, machine, project.cpu, [
    { expect: { Y0: 0, Y1: 1 } },
    { set: { X0: 1 }, scans: 3, expect: { Y0: 0, Y1: 0 } },
    { set: { X0: 0 } },
    { set: { X0: 1 }, expect: { Y0: 1 } },
    // A third edge does not count past the preset, so one edge down leaves it.
    { set: { X0: 0 } },
    { set: { X0: 1 } },
    { set: { X1: 1 }, expect: { Y0: 0, Y1: 0 } },
    { set: { X2: 1 }, expect: { Y1: 1 } },
  ]);
});
