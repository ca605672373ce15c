// The outside run: emitted ST, compiled by matiec and gcc, against the ladder machine, scan by scan.
// Hooks stay empty, so on the ladder side hardware never answers and buffer memory reads 0.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { emitPortableSt } from '../../dist/converters/emit/iec/emit.js';
import { restructure } from '../../dist/converters/restructure/restructure.js';
import { createLadderMachine } from '../../dist/verify/ladder/machine.js';
import { Random } from '../../dist/verify/random.js';
import { ScanFault, SEEN_FALSE, SEEN_TRUE } from '../../dist/verify/simulation.js';
import { encodeStimuli, mainSource, replay } from './harness.js';
import { matiec, withCompiled } from './matiec.js';
import { cellName, cellsOf, cellValue, piecesOf } from './pieces.js';
import { stimuli, targetsOf } from './stimuli.js';

export const canRunOutside = Boolean(matiec) && spawnSync('gcc', ['--version']).status === 0;
export const RUN_SKIPPED = 'skipped: the outside run needs gcc, and iec2c with its lib folder, on PATH';

function build(folder, text, pieces) {
  const located = readFileSync(join(folder, 'LOCATED_VARIABLES.h'), 'utf8');
  writeFileSync(join(folder, 'outside-main.c'), mainSource(text, located, pieces));
  const flags = ['-O0', '-w', '-ffp-contract=off', '-I', join(matiec.library, 'C')];
  const gcc = spawnSync('gcc', [...flags, 'outside-main.c', '-o', 'plc', '-lm'], { cwd: folder, encoding: 'utf8' });
  if (gcc.status !== 0) throw new Error(`gcc refuses matiec's output: ${gcc.stderr.slice(0, 600)}`);
  return join(folder, 'plc');
}

function powerOn(project) {
  const machine = createLadderMachine(project);
  machine.hardware.readBuffer = () => 0;
  machine.hardware.writeBuffer = () => undefined;
  return machine;
}

/** False if the scan does not finish. */
function step(machine, { writes, elapsedMs, interrupt }) {
  for (const { offset, bytes } of writes) machine.memory.bytes.set(bytes, offset);
  machine.hardware.calls.length = 0;
  try {
    machine.scan(elapsedMs);
    if (interrupt !== undefined) machine.interrupt(interrupt);
    return true;
  } catch (error) {
    if (error instanceof ScanFault) return false;
    throw error;
  }
}

function firstDifference(project, steps, { program, cells, pieces }) {
  const input = encodeStimuli(steps, pieces);
  const run = spawnSync(program, { input, maxBuffer: 2 ** 30, timeout: 60_000 });
  const machine = powerOn(project);
  const ladder = Buffer.from(machine.memory.bytes.buffer);
  const compiled = Buffer.alloc(ladder.length);
  const advance = replay(run.stdout, pieces, compiled);
  const differs = ({ offset, size }) => {
    for (let i = offset; i < offset + size; i++) if (ladder[i] !== compiled[i]) return true;
    return false;
  };
  for (const [i, one] of steps.entries()) {
    step(machine, one);
    if (!advance()) return { scan: i + 1, device: 'scan', ladder: 'finishes', compiled: run.signal ?? 'stops' };
    if (!pieces.some(differs)) continue;
    const cell = cells.find(differs);
    const device = cellName(project.cpu, cell);
    return { scan: i + 1, device, ladder: cellValue(ladder, cell), compiled: cellValue(compiled, cell) };
  }
  return undefined;
}

/**
 * Runs a ladder project `runs` times from power-on, for `scans` scans each, and compares every labelled device after
 * every scan. A run ends early where the ladder machine's watchdog trips. `emitted` is the ST to run, with its labels.
 * Returns `{ scans, values, coverage, difference }`: the scans and the values compared, the share of outputs seen with
 * a true and a false rung, and the first difference, if any. Throws if matiec or gcc refuses the program.
 */
export function runOutside(project, options = {}) {
  const { seed = 1, runs = 4, scans = 750, emitted = emitPortableSt(restructure(project).project) } = options;
  const cells = cellsOf(project.cpu, emitted.labels);
  const pieces = piecesOf(cells);
  const targets = targetsOf(project, cells);
  const random = new Random(seed);
  return withCompiled(emitted.text, (folder, errors) => {
    if (errors) throw new Error(`matiec refuses the program: ${errors}`);
    const built = { program: build(folder, emitted.text, pieces), cells, pieces };
    let seen = [];
    let compared = 0;
    let difference;
    for (let run = 1; run <= runs && !difference; run++) {
      // The compiled program has no watchdog, so a rehearsal finds the scans that finish.
      const rehearsal = powerOn(project);
      const steps = stimuli(random, targets, rehearsal.interrupts, scans);
      const stuck = steps.findIndex((one) => !step(rehearsal, one));
      if (stuck >= 0) steps.length = stuck;
      seen = Array.from(rehearsal.seen, (outcomes, i) => outcomes | seen[i]);
      const found = firstDifference(project, steps, built);
      difference = found && { run, ...found };
      compared += found?.scan ?? steps.length;
    }
    const covered = seen.filter((outcomes) => outcomes === (SEEN_FALSE | SEEN_TRUE)).length;
    return { scans: compared, values: cells.length, coverage: seen.length ? covered / seen.length : 1, difference };
  });
}
