import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { emitPortableSt } from '../../dist/converters/emit/iec/emit.js';
import { restructure } from '../../dist/converters/restructure/restructure.js';
import { parseDevice } from '../../dist/grammar/operand.js';
import { inspect } from '../../dist/verify/inspect/inspect.js';
import { projectOf } from '../ladder/case-project.js';

function inspected(listing, cpu = 'FX3U', names = []) {
  const project = projectOf({ cpu, listing: `${listing} / END` });
  return inspect(
    project,
    names.map((name) => parseDevice(name, project.cpu)),
  );
}

// Each case: what it shows, the listing, and the devices of each finding with that code.
const CASES = {
  'double-coil': [
    ['two coils', 'LD X0 / OUT Y0 / LD X1 / OUT Y0', ['Y0']],
    ['a coil and a pulse', 'LD X0 / OUT M0 / LD X1 / PLS M0', ['M0']],
    ['SET and RST', 'LD X0 / SET Y0 / LD X1 / RST Y0', []],
    ['word bits', 'LD X0 / OUT D0.1 / OUT D0.2 / OUT D1.A / OUT D1.A', ['D1'], 'Q03UDV'],
    ['two states', 'STL S0 / OUT Y0 / STL S20 / OUT Y0 / RET', []],
    ['a state and the main ladder', 'STL S0 / OUT Y0 / RET / LD X0 / OUT Y0', ['Y0']],
    ['exclusive jumps', 'LD X0 / CJ P0 / LD X1 / OUT Y0 / P0 / LDI X0 / CJ P1 / LD X2 / OUT Y0 / P1', []],
    ['one jumped zone', 'LD X0 / CJ P0 / LD X1 / OUT Y0 / LD X2 / OUT Y0 / P0', ['Y0']],
    [
      'two MC zones',
      'LD X0 / MC N0 M0 / LD X1 / OUT Y0 / MCR N0 / LDI X0 / MC N0 M1 / LD X1 / OUT Y0 / MCR N0',
      ['Y0'],
    ],
  ],
  'timer-reused': [
    ['a timer and a counter', 'LD X0 / OUT T0 K1 / OUT C0 K1 / LD X1 / OUT T0 K2 / OUT C0 K1', ['T0', 'C0']],
    ['a reset, and a shared preset', 'LD X0 / OUT C0 D0 / OUT C1 D0 / LD X1 / RST C0', []],
  ],
  'never-written': [
    ['relays, but no input or special', 'LD M1 / AND M2 / AND X0 / AND M8013 / OUT Y0', ['M1 to M2']],
    ['a remainder', 'LD X0 / DIV K7 K2 D0 / MOV D1 K4Y0', []],
    ['what an index may reach', 'LD X0 / MOV K1 Z0 / MOV K1 D0Z0 / MOV D9 K4Y0', []],
    ['what an unknown instruction names', 'LD X0 / NOSUCH D0 / MOV D1 K4Y0', []],
  ],
  'never-read': [
    ['a relay and a count, but no output', 'LD X0 / OUT M1 / OUT Y0 / INC D5', ['M1', 'D5']],
    ['a part of a comparison', 'LD X0 / CMP K1 K4X0 M0 / LD M1 / OUT Y0', []],
  ],
  'unreachable-code': [
    ['an always-on jump', 'LD M8000 / OR X0 / CJ P0 / LD X0 / OUT Y0 / P0 / LD X0 / OUT Y1', ['Y0']],
    ['a conditional jump', 'LD M8000 / AND X0 / CJ P0 / LD X0 / OUT Y0 / P0', []],
    ['a jump in an MC zone', 'LD X0 / MC N0 M0 / LD M8000 / CJ P0 / LD X0 / OUT Y0 / P0 / MCR N0', []],
    [
      'routines',
      'LD X0 / CALL P0 / FEND / P0 / LD X0 / OUT Y0 / SRET / P1 / LD X0 / OUT Y1 / SRET / I001 / LD X0 / OUT Y2 / IRET',
      ['Y1'],
    ],
  ],
  'disabled-rung': [
    ['one branch', 'LD X0 / MPS / AND M8001 / OUT Y0 / MPP / OUT Y1', ['Y0']],
    ['a bypassed contact, and a mode relay', 'LDI M8000 / OR X0 / OUT Y0 / LD M8001 / OUT M8161', []],
  ],
  'code-after-end': [['an early END', 'LD X0 / OUT Y0 / END / LD X1 / OUT Y1', ['']]],
  'overlapping-data': [
    ['straddling pairs', 'LD X0 / DMOV K1 D0 / DMOV K2 D1 / DMOV K3 D3', ['D1']],
    ['a remainder on a setpoint', 'LD X0 / MOV K5 D3 / DIV D0 K10 D2 / LD= D3 K5 / OUT Y0', ['D3']],
    ['a remainder that is used', 'LD X0 / MOV K0 D3 / DIV D0 K10 D2 / LD= D3 K5 / OUT Y0', []],
    ['a block that is cleared', 'LD X0 / FMOV K1 D0 K4 / MOV K5 D3 / LD= D3 K5 / OUT Y0', []],
  ],
  'split-pair': [['a low word', 'LD X0 / MUL D0 D1 D2 / MOV D2 D9', ['D2']]],
};

for (const [code, cases] of Object.entries(CASES)) {
  for (const [title, listing, expected, cpu] of cases) {
    test(`${code}: ${title}`, (t) => {
      const findings = inspected(listing, cpu).findings.filter((finding) => finding.code === code);
      t.deepEqual(findings.map(({ devices }) => devices.join()).sort(), expected.toSorted());
    });
  }
}

test('an unconfirmed rule names the instruction that relies on it', (t) => {
  const { findings } = inspected('LDP X0 / SET Y0');
  t.like(findings, [{ code: 'unconfirmed-rule', places: [{ instruction: 'LDP X000' }] }]);
});

test('the cross-reference holds implicit uses, and long reaches as ranges', (t) => {
  const listing = 'LD X0 / DMOV K1 D9 / ZRST D0 D99 / MOV K4M0 D100Z1 / ADD D10 K1 D11';
  const rows = (...names) =>
    inspected(listing, 'FX3U', names).crossReference.flatMap(({ device, references }) =>
      references.map(({ access, how, instruction }) => `${device}: ${access} ${how} ${instruction.split(' ')[0]}`),
    );
  t.deepEqual(rows('D10'), [
    'D0 to D7999: write possible MOV',
    'D1 to D99: write implied ZRST',
    'D10: write implied DMOV',
    'D10: read named ADD',
  ]);
  t.deepEqual(rows('M7', 'Z1', 'M8022'), [
    'M1 to M15: read implied MOV',
    'M8022: write flag ADD',
    'Z1: read index MOV',
  ]);
});

test('the summary counts instructions, devices and hardware', (t) => {
  const { summary, io } = inspected('LD X0 / FROM K0 K0 D0 K3 / MOV U1\\G5 K1Y0 / NOSUCH');
  t.like(summary, {
    instructions: 5,
    hardware: [{ mnemonic: 'FROM', count: 1 }],
    unknown: [{ mnemonic: 'NOSUCH' }],
    modules: ['U1'],
  });
  t.deepEqual(summary.areas.at(-1), { area: 'D', points: 3, ranges: ['D0 to D2'] });
  t.is(io.map(({ device }) => device).join(), 'X0,Y0,Y1,Y2,Y3');
});

const path = (relative) => fileURLToPath(new URL(`../../${relative}`, import.meta.url));
const gxlift = (...args) =>
  spawnSync(process.execPath, [path('dist/cli/main.js'), 'inspect', ...args], { encoding: 'utf8' });

test('the command prints a device with its comment and steps, and refuses a bad one', (t) => {
  const { stdout, status } = gxlift(path('samples/conveyor-line'), '--device', 'L10');
  t.is(status, 0);
  t.regex(stdout, /L10 +Zone 1 jam alarm\n.*MAIN step \d+/);
  t.is(gxlift(path('samples/conveyor-line'), '--device', 'K5').status, 2);
});

test('an ST input gives its summary and labels', (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'gxlift-inspect-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  const { text } = emitPortableSt(restructure(projectOf({ cpu: 'FX3U', listing: 'LD X0 / DINC D0 / END' })).project);
  writeFileSync(join(folder, 'project.st'), text);
  const { summary, labels } = JSON.parse(gxlift(join(folder, 'project.st'), '--json', '--device', 'D1').stdout);
  t.like(summary.programs, [{ language: 'st', execution: 'scan' }]);
  t.like(labels, [{ type: 'DINT', device: 'D0' }]);
});
