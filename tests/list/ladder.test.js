// Ladder that is restructured and compiled again should be the ladder that it was.
import test from 'ava';
import { formatListing } from '../../dist/converters/emit/listing.js';
import { readListing } from '../../dist/converters/import/listing.js';
import { codeOf, compiled } from './compiled.js';

const ladder = (cpu, code) => readListing(`; cpu ${cpu}\n${code.replaceAll(' / ', '\n')}\n`, 'MAIN');

const SAME = {
  'a self-holding coil': ['FX3U', 'LD X000 / OR Y000 / ANI X001 / OUT Y000 / OUT T0 K30'],
  'branches on a shared condition': [
    'FX3U',
    'LD X000 / AND X001 / MPS / AND X002 / OUT Y000 / MRD / LD X003 / OR X004 / ANB / SET Y001 / MPP / RST Y002',
  ],
  'an output that changes its own condition': ['FX3U', 'LD M0 / RST M0 / OUT Y000'],
  'edge contacts, pulses and P forms': [
    'FX3U',
    'LDP X000 / ANDF X001 / OUT Y000 / LD X002 / PLS M0 / LD X003 / PLF M1 / LD X004 / MOVP K1 D0 / INCP D1 / LDP X005 / INC D2',
  ],
  'the edge of a result': ['FX3U', 'LD X000 / AND X001 / MEP / OUT Y000'],
  'nested MC zones': [
    'FX1S',
    'LD X000 / MC N0 M0 / LD X001 / OUT Y000 / LD X002 / MC N1 M1 / LD X003 / OUT T0 K5 / MCR N1 / MCR N0',
  ],
  'a step ladder': [
    'FX1N',
    'LD M8002 / SET S0 / STL S0 / OUT Y000 / LD X000 / SET S20 / STL S20 / OUT T0 K10 / LD T0 / OUT S0 / RET',
  ],
  'a jump, a subroutine and an interrupt': [
    'FX3U',
    'EI / LD X000 / CJ P7 / LD X001 / OUT Y000 / P7 / LD X002 / CALL P10 / FEND / P10 / LD X003 / INC D0 / SRET / I001 / LD X004 / INC D1 / IRET',
  ],
  'a loop with an index': ['FX3U', 'FOR K4 / LD X000 / MOV K5Z0 D10Z0 / INC Z0 / NEXT / LD= D20Z0 K3 / OUT Y000'],
  'instructions of Q': ['Q03UDV', 'LD X0 / FF M0 / LD X1 / + K2 D0 / OUTH T0 K5 / LDD> D10 K70000 / MOV H0FFFF U1\\G5'],
};

for (const [name, [cpu, code]] of Object.entries(SAME)) {
  test(`${name} comes back as it was`, (t) => {
    t.is(codeOf(compiled(ladder(cpu, `${code} / END`)).lists), `${code} / END`);
  });
}

test('an extracted block is written out on its own devices, with no automatic ones', (t) => {
  const station = (n) =>
    `LD X00${n} / OR Y00${n} / ANI M${n} / OUT Y00${n} / LD Y00${n} / OUT T${n} K${n + 5} / LD T${n} / ANDP M1${n} / SET M2${n}`;
  const code = `${[0, 1, 2, 3].map(station).join(' / ')} / END`;
  const { lists } = compiled(ladder('FX3U', code), { extract: true });
  t.deepEqual(lists.automatic.spans, []);
  t.true(codeOf(lists).split(' / ').length <= code.split(' / ').length);
});

test('statements, notes, parameters and the order of programs arrive', (t) => {
  const listing = `; cpu Q03UDV\n; timer-base 10 ms\n; program Z\n; execution initial\nLD X0\nSET M0\nEND\n; program A\n; statement Pump "one"\nLD M0\nOUT Y10\n; note runs\nEND\n`;
  const { files, lists } = compiled(readListing(listing, 'plant'));
  t.is(formatListing(lists), listing);
  const steps = files.find(({ path }) => path === 'IMPORT.txt').text;
  t.regex(steps, /Low-speed timer base: 10 ms/);
  t.regex(steps, /Z \(initial\), A \(scan\)/);
});

// The layout and the step numbers are those of a GX Works2 export.
test('a list has the vendor’s rows, with headings in the language asked for', (t) => {
  const [file] = compiled(ladder('FX3U', 'LD M8000 / OUT C235 K9999999 / LDP X000 / MOV K1 D0 / END'), {
    language: 'ja',
  }).files;
  const rows = file.text.split('\r\n').map((row) => row.replaceAll('"', '').split('\t').slice(0, 4).join('|'));
  t.like(file, { path: 'list/MAIN.csv', encoding: 'utf-16' });
  t.deepEqual(rows.slice(1, -1), [
    'PC情報:|FXCPU FX3U',
    'ステップ番号|行間ステートメント|命令|I/O(デバイス)',
    '0||LD|M8000',
    '1||OUT|C235',
    '|||K9999999',
    '6||LDP|X000',
    '8||MOV|K1',
    '|||D0',
    '13||END|',
  ]);
});
