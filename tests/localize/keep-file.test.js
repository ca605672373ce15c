import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { readKeepFile } from '../../dist/cli/keep-file.js';
import { cpuProfile } from '../../dist/model/cpu.js';
import { formatSpan } from '../../dist/model/location.js';

const cpu = cpuProfile('FX3U');

async function kept(content) {
  const folder = mkdtempSync(join(tmpdir(), 'gxlift-keep-'));
  try {
    writeFileSync(join(folder, 'keep.csv'), content);
    return (await readKeepFile(join(folder, 'keep.csv'), cpu)).map((span) => formatSpan(cpu, span)).join(', ');
  } finally {
    rmSync(folder, { recursive: true });
  }
}

for (const [name, content, expected] of [
  [
    'a list',
    '# HMI devices\nM100-M199, d5 // speed\n\nM300 to M301; M400..402',
    'M100 to M199, M300 to M301, M400 to M402, D5',
  ],
  ['parts and groups', 'K2M0 D7.3 TN4 CS1', 'M0 to M7, D7, T4, C1'],
  ['a range through both kinds of counter', 'C198-C201', 'C198 to C199, C200 to C201'],
  ['a tag export', 'Tag,Device type,Address,Type\n"Run, main",Bit,M1,BOOL\nCount,Word,D10,DINT', 'M1, D10 to D11'],
  [
    'device comments',
    Buffer.from('\ufeff"Line 2"\r\n"Device Name"\t"Comment"\r\n"M5"\t"運転, M9"\r\n', 'utf16le'),
    'M5',
  ],
  ['a single column', 'Device\nM1\nM2', 'M1 to M2'],
]) {
  test(`reads ${name}`, async (t) => t.is(await kept(content), expected));
}

for (const [content, message, line] of [
  ['M1\nM2 M1O0', /"M1O0" is no device/, 2],
  ['M9-M1', /"M9-M1"/, 1],
  ['M1-D5', /"M1-D5"/, 1],
  ['Tag,Address\nA,M1\nB,LB-0', /"LB-0"/, 3],
  ['Tag,Address\nA,M1\nB,', /nothing under "Address"/, 3],
  ['M1O0\nDevice\nM2', /"M1O0"|"Device"/, 1],
  ['# nothing', /lists no devices/, undefined],
]) {
  test(`refuses ${JSON.stringify(content)}`, async (t) => {
    const error = await t.throwsAsync(kept(content), { message });
    t.is(error.diagnostic.origin.line, line);
  });
}
