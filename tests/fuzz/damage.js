// Damages one file of a project. A container is opened and closed again, so that the damage gets past its checksums.
import { createHash } from 'node:crypto';
import { unzipSync, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import initSqlJs from 'sql.js';
import { openCompoundFile } from '../../dist/converters/import/native/gxw-container.js';
import { isCompoundFile } from '../../dist/converters/import/native/recognition.js';
import { decodeText } from '../../dist/converters/import/text.js';
import { compoundFile } from '../import/containers.js';

const SQL = await initSqlJs();
const COUNTS = [0, 1, 0x7f, 0xff, 0x7fff, 0xffff, 0xffffff, 0x7fffffff, 0xffffffff];
const NUMBERS = ['0', '1', '-1', '255', '32768', '65536', '2147483648', '99999999999999999999', '1e400', '0.5'];
const ODD_WORDS = ['__proto__', 'constructor', 'toString', '../..', '\0', '\ud800', 'Ｘ０', '"', '(*', '<', '&', ''];

function damageBytes(original, random) {
  const bytes = Buffer.from(original);
  const [at, length] = [random.below(bytes.length), 1 + random.below(random.pick([4, 64]))];
  const count = Buffer.from(Uint32Array.of(random.pick(COUNTS)).buffer);
  return random.pick([
    () => bytes.subarray(0, at),
    () => Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + length)]),
    () => Buffer.concat([bytes.subarray(0, at + length), bytes.subarray(at)]),
    () => bytes.fill(random.below(256), at, Math.min(at + 1, bytes.length)),
    () => bytes.fill(bytes[at] ^ (1 << random.below(8)), at, Math.min(at + 1, bytes.length)),
    () => bytes.fill(count, at, Math.min(at + random.pick([1, 2, 4]), bytes.length)),
  ])();
}

/** Most of these keep the syntax whole, and so reach what lies behind the parser. */
function damageText(text, random) {
  const parts = text.split(random.pick([/(?<=\n)/, /([\p{L}\d_]+)/u, /([\p{L}\d_]+)/u, /(\d+)/]));
  const at = Math.min(random.below(parts.length) | 1, parts.length - 1);
  const other = parts[random.below(parts.length) | 1] ?? '';
  const number = parts[at].replace(/\d+/, random.pick(NUMBERS));
  const repeated = parts[at].repeat(random.pick([2, 2, 300]));
  const cut = random.next() < 0.05 ? at + 1 : Infinity;
  return parts
    .with(at, random.pick([other, other, number, number, repeated, '', random.pick(ODD_WORDS)]))
    .slice(0, cut)
    .join('');
}

function damageWorksFile(bytes, random) {
  const open = (container) => Object.fromEntries(openCompoundFile(container, { file: '' }));
  const outer = open(bytes);
  if (!outer._hdb || random.next() < 0.1) return compoundFile(damageOneOf(outer, random));
  const inner = open(outer._hdb);
  const damaged = damageOneOf(inner, random, damageBytes);
  const digest = (stream) => createHash('md5').update(stream).digest('base64');
  const history = Object.keys(inner).reduce(
    (text, id) => text.replaceAll(digest(inner[id]), digest(damaged[id])),
    outer['history.xml'].toString('latin1'),
  );
  return compoundFile({ ...outer, _hdb: compoundFile(damaged), 'history.xml': Buffer.from(history, 'latin1') });
}

function damageDatabase(bytes, random) {
  const database = new SQL.Database(bytes);
  try {
    const tables = database.exec("SELECT name FROM sqlite_master WHERE type = 'table'")[0]?.values.flat() ?? [];
    const filled = tables.flatMap((name) => database.exec(`SELECT rowid, * FROM "${name}"`).map((one) => [name, one]));
    const [table, { columns, values }] = random.pick(filled);
    const [row, column] = [random.pick(values), 1 + random.below(columns.length - 1)];
    const text = damageText(String(row[column]), random);
    const value = typeof row[column] === 'string' && random.next() < 0.9 ? text : random.pick([null, -1, ...COUNTS]);
    database.run(`UPDATE OR IGNORE "${table}" SET "${columns[column]}" = ? WHERE rowid = ?`, [value, row[0]]);
    return Buffer.from(database.export());
  } catch {
    // It has no row that can be changed.
    return damageBytes(bytes, random);
  } finally {
    database.close();
  }
}

function damageFile(content, random) {
  const bytes = Buffer.from(content);
  if (random.next() < 0.15) return damageBytes(bytes, random);
  if (isCompoundFile(bytes)) return damageWorksFile(bytes, random);
  if (bytes.toString('latin1', 0, 2) === 'PK') return zipSync(damageOneOf(unzipSync(bytes), random), { level: 0 });
  if (bytes.toString('latin1', 0, 6) === 'SQLite') return damageDatabase(bytes, random);
  const text = decodeText({ path: '', bytes }, {})?.text;
  if (text === undefined) return damageBytes(bytes, random);
  return iconv.encode(damageText(text, random), 'utf-8', { addBOM: true });
}

function damageOneOf(contents, random, damage = damageFile) {
  const name = random.pick(Object.keys(contents));
  return { ...contents, [name]: damage(contents[name], random) };
}

export function damaged(files, random) {
  const contents = damageOneOf(Object.fromEntries(files.map(({ path, bytes }) => [path, bytes])), random);
  return files.map((file) => ({ ...file, bytes: contents[file.path] }));
}
