// Takes one project through the stages of a conversion, and prints what each has used: node --expose-gc stages.js PATH
import { convertWith } from '../../dist/cli/conversion.js';
import { loadProject } from '../../dist/cli/load.js';
import { optimiseLater } from '../../dist/cli/optimiser.js';
import { conversionPage } from '../../dist/cli/report/conversion.js';
import { iec } from '../../dist/cli/targets/iec.js';
import { nearCopies } from '../../dist/converters/restructure/near-copies.js';
import { restructure } from '../../dist/converters/restructure/restructure.js';
import { parseSt } from '../../dist/grammar/st.js';
import { checkTranslation } from '../../dist/verify/check/compare.js';
import { startSimulation } from '../../dist/verify/start.js';

const skipped = new RegExp(process.env.SKIP ?? '^$');
const stages = [];

/** `megabytes` is the peak of the process so far. */
async function stage(name, work) {
  if (skipped.test(name)) return undefined;
  globalThis.gc();
  const started = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(started);
  stages.push({ name, cpu: (user + system) / 1e6, megabytes: process.resourceUsage().maxRSS / 1024 });
  return result;
}

optimiseLater();
const ladder = await stage('import', () => loadProject(process.argv[2]));
const structured = await stage('restructure', () => restructure(ladder).project);
await stage('near copies', () => nearCopies(ladder));
const { files } = await stage('emit', () => iec.emit(structured, {}));
const readBack = await stage('read back', () => parseSt(files[0].text, files[0].path));
await stage('start the ladder machine', () => startSimulation(ladder).scan(10));
await stage('start the engine', () => startSimulation(readBack, true).scan(10));
const comparison = await stage('check', () => checkTranslation(ladder, readBack, {}));
if (comparison) {
  const detailed = convertWith({ target: iec, check: () => ({ ...comparison, reference: 'input' }) }, ladder, {});
  await stage('report', () => conversionPage(detailed, 'iec'));
}
console.log(JSON.stringify(stages));
