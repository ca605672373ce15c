import test from 'ava';
import { printWorksBody } from '../../dist/converters/emit/st/works-body.js';
import { compare, importProject } from '../../dist/index.js';
import { box, closed, coil, declare, falling, negated, network, open } from './structured-ladder.js';
import { reset, resolved, rising, set, shape, wire } from './structured-ladder.js';

function textOf(networks, settings) {
  return printWorksBody(declare(networks, settings).pous[0].body.statements).replace(/\s+/g, ' ').trim();
}

async function sameAsLadder(t, networks, list, settings) {
  const bytes = Buffer.from(`; cpu FX3U\n${list.replaceAll(' / ', '\n')}\nEND\n`);
  const ladder = await importProject([{ path: 'MAIN.txt', bytes }]);
  t.is(compare(ladder, resolved(networks, settings), { effort: 0.05 }).verdict, 'equivalent');
}

test('a rung is one assignment, under its title and comments', (t) => {
  const rung = [open('X0', 1, 2), open('Y0', 1, 4), wire(3, 2, 3, 4), closed('X1', 3, 2), coil('Y0', 5, 2)];
  t.is(
    textOf([network([...rung, shape(16, 'Seals in', 9, 1, [])], 'Conveyor')]),
    '(* Conveyor *) (* Seals in *) Y0 := (X0 OR Y0) AND NOT X1;',
  );
});

test('wires that only cross do not join, and an end that lies on a wire does', (t) => {
  const across = [open('X0', 1, 4), wire(3, 4, 9, 4), coil('Y0', 9, 4), open('X1', 1, 2), wire(3, 2, 6, 2)];
  const below = [wire(6, 6, 9, 6), coil('Y1', 9, 6)];
  t.is(textOf([network([...across, wire(6, 2, 6, 6), ...below])]), 'Y0 := X0; Y1 := X1;');
  t.is(textOf([network([...across, wire(6, 2, 6, 4)])]), 'Y0 := X1 OR X0;');
});

test('outputs run from the top down, whatever their stored order', (t) => {
  const records = [coil('M1', 3, 4), open('M0', 1, 4), negated('M0', 3, 2), open('X0', 1, 2)];
  t.is(textOf([network(records)]), 'M0 := NOT X0; M1 := M0;');
});

test('a shared contact is kept in a temporary only if an output changes it', (t) => {
  const branches = (contact, first) => [network([open(contact, 1, 2), wire(3, 2, 3, 4), first, coil('Y0', 3, 4)])];
  t.is(textOf(branches('M0', negated('M1', 3, 2))), 'M1 := NOT M0; Y0 := M0;');
  const kept = /^(Temp\w+) := M0; .* Y0 := \1;$/;
  t.regex(textOf(branches('M0', negated('Run', 3, 2)), { globals: 'Run:BOOL@M0' }), kept);
  const wipe = [open('M0', 1, 2), wire(3, 2, 3, 8), wire(3, 2, 6, 2), box('MOV', 6, 2, ['', '0'], ['', 'K4M0'])];
  t.regex(textOf([network([...wipe, coil('Y0', 3, 8)])]), kept);
});

test('edges are sensed in every scan, and coils pass their input on', (t) =>
  sameAsLadder(
    t,
    [
      network([open('X0', 1, 2), rising('X1', 3, 2), set('Y0', 5, 2), reset('Y1', 7, 2), coil('Y2', 9, 2)]),
      network([falling('X2', 1, 2), set('Y1', 3, 2), open('X3', 5, 2), reset('Y0', 7, 2)]),
    ],
    'LD X0 / ANDP X1 / SET Y0 / RST Y1 / OUT Y2 / LDF X2 / SET Y1 / AND X3 / RST Y0',
  ));

test('an edge on the input of a box is sensed while the box is off', (t) =>
  sameAsLadder(
    t,
    [network([open('X0', 1, 2), rising('X1', 1, 3), box('MOVE_E', 3, 2, ['', ''], ['', 'Y0'])])],
    'LD X0 / ANDP X1 / SET Y0 / LD X0 / ANDP X1 / INV / AND X0 / RST Y0',
  ));

test('instruction boxes have sources on the left and destinations on the right', (t) =>
  sameAsLadder(
    t,
    [
      network([open('X0', 1, 2), box('BMOV', 3, 2, ['', 'D0', '3'], ['', 'D10']), coil('Y0', 7, 2)]),
      network([wire(1, 2, 4, 2), box('LD>', 4, 2, ['', 'D0', '5'], ['']), box('INCP', 8, 2, [''], ['', 'D1'])]),
      network([open('X1', 1, 2), box('OUT_T', 3, 2, ['', 'TC0', '5'], ['']), open('TS0', 7, 2), coil('Y1', 9, 2)]),
      network([open('X2', 1, 2), box('OUT_C', 3, 2, ['', 'CC0', '2'], [''])]),
      network([open('X3', 1, 2), reset('C0', 3, 2)]),
      network([open('X4', 1, 2), box('PLS', 3, 2, [''], ['', '']), set('Y2', 7, 3)]),
    ],
    `LD X0 / BMOV D0 D10 K3 / OUT Y0 / LD> D0 K5 / INCP D1 / LD X1 / OUT T0 K5 / AND T0 / OUT Y1
    LD X2 / OUT C0 K2 / LD X3 / RST C0 / LDP X4 / SET Y2`,
  ));

test('function boxes become expressions', (t) => {
  const sum = [box('@SUB', 4, 2, ['D0', '1'], ['']), box('@MUL-2', 8, 2, ['', 'D1'], ['D2'])];
  const inverse = [open('X0', 1, 2), box('NOT', 3, 2, [''], ['']), coil('Y0', 7, 2)];
  const enabled = [open('X1', 1, 2), box('ADD_E-2', 3, 2, ['', 'D0', 'D1'], ['', 'D3'])];
  t.is(
    textOf([sum, inverse, enabled].map((records) => network(records))),
    'D2 := (D0 - 1) * D1; Y0 := NOT X0; IF X1 THEN ADD_E(TRUE, D0, D1, D3); END_IF;',
  );
});

test('pins are found by position, with in-outs below the inputs', (t) => {
  const labels = 'VAR_IN_OUT Count:INT, VAR_OUTPUT Full:BOOL, VAR_INPUT Most:INT, VAR_INPUT Spare:BOOL';
  const blocks = [{ name: 'Bin', enable: true, labels, text: 'Full := Count > Most;' }];
  const ports = [2, 3, 4, 5].map((dy) => [1, 0, dy]).concat([5, 2, 3].map((dy) => [0, 4, dy]));
  const [, ...variables] = box('', 3, 2, ['', '9', '', 'D0'], ['', 'Y0']);
  const records = [open('X0', 1, 2), shape(2, 'Left', 3, 0, ports, 'Bin'), variables, coil('Y1', 7, 2)];
  t.is(
    textOf([network(records)], { labels: 'Left:Bin', blocks }),
    'Left(EN := X0, Most := 9, Count := D0, Full := Y0); Y1 := Left.ENO;',
  );
});

test('a macro works on the coil that its output is wired to', (t) => {
  const blocks = [{ name: 'Latch', macro: true, labels: 'VAR_OUTPUT Held:BOOL', text: 'SET(X0, Held);' }];
  const first = [box('Hand:Latch', 3, 2, [], ['']), coil('M0', 7, 2)];
  for (const second of [[wire(7, 2, 7, 4), coil('Y0', 7, 4)], [coil('Y0', 9, 2)]]) {
    t.is(textOf([network([...first, ...second])], { labels: 'Hand:Latch', blocks }), 'Hand(Held := M0); Y0 := M0;');
  }
});

test('a macro that is off keeps its coils, unless it is under master control', async (t) => {
  const body = [
    network([open('X1', 1, 2), coil('Y0', 3, 2), set('Y1', 5, 2)]),
    network([open('X2', 1, 2), box('OUT_T', 3, 2, ['', 'TC0', '5'], [''])]),
  ];
  const main = [network([open('X0', 1, 2), box('Hand:Manual', 3, 2, [''], [''])])];
  const settings = (masterControl) => ({
    labels: 'Hand:Manual',
    blocks: [{ name: 'Manual', macro: true, enable: true, masterControl, networks: body }],
  });
  await sameAsLadder(t, main, 'LDI X0 / CJ P0 / LD X1 / OUT Y0 / SET Y1 / LD X2 / OUT T0 K5 / P0', settings(false));
  await sameAsLadder(t, main, 'LD X0 / AND X1 / OUT Y0 / SET Y1 / LD X0 / AND X2 / OUT T0 K5', settings(true));
});

test('MC and MCR boxes make a zone', (t) =>
  sameAsLadder(
    t,
    [
      network([open('X0', 1, 2), box('MC', 3, 2, ['', 'N0'], ['', 'M0'])]),
      network([open('X1', 1, 2), coil('Y0', 3, 2), box('MOVP', 5, 2, ['', 'D0'], ['', 'D1'])]),
      network([wire(1, 2, 4, 2), box('MCR', 4, 2, ['', 'N0'], [''])]),
      network([open('X1', 1, 2), coil('Y1', 3, 2)]),
    ],
    'LD X0 / MC N0 M0 / LD X1 / OUT Y0 / MOVP D0 D1 / MCR N0 / LD X1 / OUT Y1',
  ));

test('STL and RET boxes make a step ladder', (t) => {
  const state = (name) => network([wire(1, 2, 4, 2), box('STL', 4, 2, ['', name], [''])]);
  return sameAsLadder(
    t,
    [
      network([open('M8002', 1, 2), set('S0', 3, 2)]),
      state('S0'),
      network([coil('Y0', 1, 2), open('X0', 3, 2), set('S20', 5, 2)]),
      state('S20'),
      network([coil('Y1', 1, 2), open('X1', 3, 2), coil('S0', 5, 2)]),
      network([box('RET', 1, 2, [''], [''])]),
    ],
    'LD M8002 / SET S0 / STL S0 / OUT Y0 / LD X0 / SET S20 / STL S20 / OUT Y1 / LD X1 / OUT S0 / RET',
  );
});

test('what cannot be read is named with its network', (t) => {
  const refused = (records, message) => t.throws(() => declare([network([]), network(records)]), { message });
  refused([shape(9, 'Skip', 3, 1, [[3, 0, 1]])], /Network 2 of MAIN: It has an element of kind 9/);
  refused([open('X0', 1, 2), coil('Y0', 5, 2)], /The input of Y0 is not connected/);
  refused([open('X0; Y1 := X1', 1, 2), coil('Y0', 3, 2)], /is no label, device or constant/);
  refused([box('FROB', 4, 2, ['', 'D0'], [''])], /FROB is no function, and no instruction/);
  refused([box('Delay:TON', 1, 2, [''], ['', ''])], /TON is drawn with 1 input\(s\) and 2 output\(s\), and has 2/);
  refused([open('X0', 3, 2), wire(5, 2, 5, 4), wire(5, 4, 3, 4), wire(3, 4, 3, 2)], /A loop of wires/);
});

test('a block beside another runs before the lower outputs of that one are copied out', (t) => {
  const labels = 'VAR_INPUT In:BOOL, VAR_OUTPUT High:BOOL, VAR_OUTPUT Low:BOOL';
  const blocks = [{ name: 'Pass', labels, text: 'High := In; Low := In;' }];
  const pair = (y) => [box('First:Pass', 3, 2, ['X0'], ['M0', 'Y0']), box('Second:Pass', 13, y, ['Y0'], ['Y1', ''])];
  const text = (y) => textOf([network(pair(y).flat())], { labels: 'First:Pass, Second:Pass', blocks });
  t.is(text(3), 'First(In := X0, High := M0); Second(In := Y0, High := Y1); Y0 := First.Low;');
  t.is(text(8), 'First(In := X0, High := M0, Low := Y0); Second(In := Y0, High := Y1);');
});
