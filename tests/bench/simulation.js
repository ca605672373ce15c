// Scans per second of the structured engine and of the emitted C, against matiec's output built with gcc -O2.
import { spawnSync } from 'node:child_process';
import { loadProject } from '../../dist/cli/load.js';
import { emitPortableSt } from '../../dist/converters/emit/iec/emit.js';
import { restructure } from '../../dist/converters/restructure/restructure.js';
import { Random } from '../../dist/verify/random.js';
import { median } from '../corpus/figures.js';
import { matiec } from '../outside/matiec.js';
import { cellsOf } from '../outside/pieces.js';
import { largeProjects, titleOf } from './inputs.js';
import { cRunner, engineRunner, matiecRunner } from './runners.js';

const [WARM_SCANS, TIMED_SCANS, ROUNDS] = [10_000, 20_000, 5];
const [WRITES_PER_SCAN, DIFFERENT_SCANS] = [8, 1024];

/** Each scan sets a few bits at random. The checksum takes every plain label, by its lowest byte. */
export function stimuliFor(cpu, labels) {
  const values = labels
    .filter(({ label }) => label.type.kind === 'elementary')
    .flatMap((one) => cellsOf(cpu, [one]).map((cell) => ({ ...cell, name: one.path })));
  const bits = [...values.keys()].filter((at) => values[at].type === 'BOOL' && values[at].location.area !== 'SM');
  const random = new Random(1);
  const write = () => ({ at: random.pick(bits), bit: random.below(2) });
  return { values, perScan: WRITES_PER_SCAN, writes: Array.from({ length: WRITES_PER_SCAN * DIFFERENT_SCANS }, write) };
}

/** The runners take turns, so that all meet the same state of the machine. */
function rates(runners) {
  const rounds = Array.from({ length: ROUNDS }, () => runners.map((run) => run(WARM_SCANS, TIMED_SCANS)));
  if (new Set(rounds.flat().map(({ sum }) => sum)).size > 1) throw new Error('The runs end with different values');
  return runners.map((_, i) => TIMED_SCANS / median(rounds.map((round) => round[i].seconds)));
}

export default async function* (corpus) {
  if (spawnSync('gcc', ['--version']).status !== 0) return yield { figure: 'skipped', value: 'gcc is not on PATH' };
  for (const project of largeProjects(corpus)) {
    const structured = restructure(await loadProject(project.path)).project;
    const { text, labels } = emitPortableSt(structured);
    const stimuli = stimuliFor(structured.cpu, labels);
    const [engine, c, peer] = rates([
      engineRunner(text, stimuli),
      cRunner(structured, stimuli),
      ...(matiec ? [matiecRunner(text, stimuli)] : []),
    ]);
    const whole = (rate) => Math.round(rate).toLocaleString('en');
    const against = (rate) => `${(rate / (peer ?? c)).toFixed(2)}× (${whole(rate)} scans/s)`;
    yield {
      figure: titleOf(project),
      value: `the baseline is ${peer ? 'matiec' : 'our C'}, at ${whole(peer ?? c)} scans/s`,
    };
    if (!peer) yield { figure: '… engine', value: against(engine) };
    else {
      yield { figure: '… engine, at least 1×', value: against(engine), ok: engine >= peer };
      yield { figure: '… emitted C, at least 2×', value: against(c), ok: c >= 2 * peer };
    }
  }
}
