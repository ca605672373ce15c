import test from 'ava';
import fc from 'fast-check';
import { mirror } from '../../dist/cli/batch/mirror.js';

test('ordinary paths stay, and projects inside a project go beside it', (t) => {
  const paths = ['.', '第1工場/line 1.gxw', 'press', 'press/old/2009', 'press/old/2009/a.gxw'];
  t.deepEqual(
    [...mirror(paths).values()],
    ['project', '第1工場/line 1.gxw', 'press', 'press.nested/old/2009', 'press.nested/old/2009.nested/a.gxw'],
  );
});

test('every folder is valid on Windows, and apart from all others and from the summary', (t) => {
  const awkward = [
    'a',
    'A',
    'a.nested',
    'a.',
    'a ',
    'con',
    'NUL.txt',
    'COM1',
    'c:',
    'a?',
    'a*',
    'a\\b',
    'é',
    'e\u0301',
  ];
  const own = ['index.html', 'Summary.CSV', 'summary.json', 'gxlift.json', '.gxlift', 'shard-1-of-2.json'];
  const name = fc.constantFrom(...awkward, ...own, 'Project', 'x'.repeat(59), '長'.repeat(200), `x${'😀'.repeat(40)}`);
  const path = fc.oneof(
    fc.constant('.'),
    fc.array(name, { minLength: 1, maxLength: 6 }).map((parts) => parts.join('/')),
  );
  const holds = (paths) => {
    const folders = [...mirror(paths).values()].map((folder) => folder.normalize('NFC').toLowerCase());
    for (const [i, folder] of folders.entries()) {
      const parts = folder.split('/');
      const isValid = (part) =>
        !/[<>:"\\|?*]|[. ]$|^(con|nul|com1)(\.|$)/.test(part) && part.isWellFormed() && Buffer.byteLength(part) <= 255;
      if (folder.length > 160 || !parts.every(isValid) || own.some((one) => one.toLowerCase() === parts[0]))
        return false;
      if (folders.some((other, j) => j !== i && `${other}/`.startsWith(`${folder}/`))) return false;
    }
    return true;
  };
  t.notThrows(() => fc.assert(fc.property(fc.uniqueArray(path, { maxLength: 30 }), holds), { seed: 1, numRuns: 300 }));
});
