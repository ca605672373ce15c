// One small, sound project in each format that is read.
import { convert, importProject } from '../../dist/index.js';
import { TARGET_SOURCES } from '../../dist/cli/targets/names.js';
import { commentTable, exportedList, listing } from '../batch/archive.js';
import { gx3, rung, statement } from '../gx3/projects.js';
import { developerFolder, END, join, RUNG, worksFile } from '../import/containers.js';
import { file } from '../import/outcome.js';

const station = (n) =>
  `LD X${n} / OR Y${n} / ANI M${n} / OUT Y${n} / LD Y${n} / OUT T${n} K30 / LDP T${n} / INC D${n} / OUT C${n} K5`;
const CODE = `${station(1)} / ${station(2)} / LD> D1 K7 / MPS / AND M5 / BMOV D10Z0 D20 K4 / MPP / CJ P1 / LD X3 / DMOV H1F K8M32 / P1 / LD X4 / SET M9`;
const LIST = [file('MAIN.txt', listing(CODE))];
const SOURCE = {
  globals: [
    ['Switch', 'BOOL', { device: 'X010' }],
    ['Levels', 'ARRAY [0..3] OF INT', { device: 'D10' }],
  ],
  pous: { Main: { st: 'Y1 := Switch;\r\nIF Levels[1] > 3 THEN Levels[0] := Levels[2] + 1; END_IF;' } },
  code: join(RUNG, END),
};
const RUNGS = [statement('Fill'), rung('0,0 a X0; 0,1 a Y0; 1,1 |; 1,0 b X1; 2,0 c Y0'), rung('0,0 -; 1,0 MOV K1 D0')];
const POUS = [
  { name: 'Line', blocks: RUNGS },
  { name: 'Sum', st: 'IF M0 THEN D1 := D0 + 1; END_IF;' },
];

const written = (to) => async () =>
  convert(await importProject(LIST), { to, check: { effort: 0.01 } })
    .files.filter(({ path }) => TARGET_SOURCES[to].test(path))
    .map(({ path, text }) => file(path, text));

export const ORIGINALS = {
  'GX Developer': () => developerFolder({ comments: [['Start', 'Start button']] }),
  'GX Works2': () => worksFile({ comments: ['Ready'] }),
  'GX Works2 with labels': () => worksFile({ cpu: 'FX3U/FX3UC', source: SOURCE }),
  'GX Works3': () => [gx3({ files: [{ name: 'MAIN', pous: POUS }] })],
  'text listing': () => LIST,
  'list CSV': () => [file('MAIN.csv', exportedList('Line', 'FX3U', CODE)), file('COMMENT.csv', commentTable('Line'))],
  'portable ST': written('iec'),
  'GX Works2 ST': written('gxworks2'),
  'IEC 61131-10 XML': written('gxworks3'),
  'PLCopen XML': written('ladder'),
};
