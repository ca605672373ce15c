// How far the readers agree with the corpus's reference listings and with the vendor's own exports.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { formatListing } from '../../dist/converters/emit/listing.js';
import { readListing } from '../../dist/converters/import/listing.js';
import { InputError } from '../../dist/model/diagnostics/diagnostic.js';
import { formatInstruction } from '../../dist/model/ladder.js';
import { formatDevice } from '../../dist/model/operand.js';
import { listsOf } from '../../dist/model/project.js';
import { corpusProjects, load, vendorLists } from './projects.js';

/** For a project with labels, the reference shows the source as well as the compiled code. */
function linesOf(listing) {
  let inSource = false;
  const lines = listing.split('\n').filter((line) => {
    if (/^; (source|compiled|program) /.test(line)) inSource = line.startsWith('; source');
    return line && !inSource;
  });
  return lines.map((line) => line.replace(/^; compiled /, '; ').trimEnd());
}

const code = (lines) => lines.filter((line) => /^([^;]|; (cpu|program) )/.test(line));
const texts = (lines) => lines.filter((line) => /^; (statement|note|pi_statement)\b/.test(line));

function firstDifference(ours, theirs) {
  for (let i = 0; i < Math.max(ours.length, theirs.length); i++) {
    if (ours[i] !== theirs[i]) return `line ${i + 1}: "${ours[i]}" against "${theirs[i]}"`;
  }
  return undefined;
}

/** `results` pairs a name with what went wrong, if anything did. */
function tally(figure, results, mustAgree = true) {
  const details = results.filter(([, fault]) => fault).map(([name, fault]) => `${name}: ${fault}`);
  const ok = results.length > 0 && (!mustAgree || details.length === 0);
  return { figure, value: `${results.length - details.length}/${results.length}`, ok, details };
}

function readBackFault(project, listing) {
  const again = readListing(listing, 'listing.txt');
  const operands = (each) => listsOf(each).map(({ instructions }) => instructions.map((line) => line.operands));
  if (!isDeepStrictEqual(operands(project), operands(again))) return 'operands differ';
  return firstDifference(formatListing(again).split('\n'), listing.split('\n'));
}

async function compare({ path, listing, kind }) {
  try {
    const project = await load(path, { compiled: true });
    const printed = formatListing(project);
    const [ours, theirs] = [printed, readFileSync(listing, 'utf8')].map(linesOf);
    const reportsChart = project.diagnostics.some(({ code }) => code === 'sfc-not-supported');
    return {
      code: kind.includes('SFC') ? !reportsChart && 'SFC is not reported' : firstDifference(code(ours), code(theirs)),
      texts: firstDifference(texts(ours), texts(theirs)),
      readBack: readBackFault(project, printed),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { code: error.message, texts: error.message, readBack: error.message };
  }
}

/** The exports are split here, so that the CSV reader is not its own witness. */
function exportedRows(path) {
  const lines = readFileSync(path, 'utf16le').trim().split(/\r?\n/);
  return lines.map((line) => line.split('\t').map((cell) => cell.slice(1, -1).replaceAll('""', '"')));
}

async function againstExports(dir) {
  const isTheirs = ({ name }) => name.includes('ahmedgul70');
  const project = await load(corpusProjects(dir).find(isTheirs).path, { compiled: true });
  const list = vendorLists(dir).find(isTheirs).path;
  const exported = [];
  for (const [step, , mnemonic, operand] of exportedRows(list).slice(3)) {
    if (mnemonic) exported.push(`${step} ${mnemonic} ${operand}`.trim());
    else if (operand) exported[exported.length - 1] += ` ${operand}`;
  }
  const steps = (each) =>
    listsOf(each)[0].instructions.map((line) => `${line.origin.step} ${formatInstruction(each.cpu, line)}`);
  const comments = exportedRows(join(dirname(list), 'COMMENT.csv'))
    .slice(2)
    .map(([device, text]) => `${device} ${text.trim()}`);
  const commented = (each) =>
    each.comments.map(({ device, text }) => `${formatDevice(each.cpu, device, true)} ${text}`);
  const lineByLine = (figure, ours, theirs) =>
    tally(
      figure,
      Array.from({ length: Math.max(ours.length, theirs.length) }, (_, i) => [
        theirs[i],
        ours[i] !== theirs[i] && `${ours[i]}`,
      ]),
    );
  const fromExports = await load(dirname(list));
  return [
    lineByLine('ahmedgul70 .gxw: steps and instructions as in the vendor CSV', steps(project), exported),
    lineByLine('ahmedgul70 .gxw: comments as in the vendor CSV', commented(project).sort(), comments.toSorted()),
    lineByLine(
      'ahmedgul70 CSV files: read as exported',
      [...steps(fromExports), ...commented(fromExports)],
      [...exported, ...comments],
    ),
  ];
}

export default async function (dir) {
  const results = [];
  for (const project of corpusProjects(dir).filter(({ kind }) => !kind.startsWith('GX Works3'))) {
    results.push({ ...project, faults: await compare(project) });
  }
  const of = (key, rows) => rows.map(({ name, faults }) => [name, faults[key]]);
  const [plain, others] = [true, false].map((wanted) => results.filter((project) => project.plain === wanted));
  const lists = [];
  for (const { name, path } of vendorLists(dir))
    lists.push([
      name,
      await load(path, { compiled: true }).then(
        () => undefined,
        (error) => error.message,
      ),
    ]);
  return [
    tally('Plain ladder: CPU, programs and instructions as in the reference', of('code', plain)),
    // The reference guesses the code page of GX Developer projects, and can be wrong.
    tally('Plain ladder: statements and notes as in the reference', of('texts', plain), false),
    tally('Other projects: compiled code as in the reference, or SFC reported', of('code', others)),
    tally('Listings that read back unchanged', of('readBack', results)),
    tally('Vendor list CSVs read', lists),
    ...(await againstExports(dir)),
  ];
}
