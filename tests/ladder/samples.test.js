// One acceptance story for each sample plant.
import { readdirSync, readFileSync } from 'node:fs';
import test from 'ava';
import { importProject } from '../../dist/converters/import/import.js';
import { createLadderMachine } from '../../dist/verify/ladder/machine.js';
import { runSteps } from './run-case.js';

async function story(t, plant, steps) {
  const folder = new URL(`../../samples/${plant}/`, import.meta.url);
  const files = readdirSync(folder).map((path) => ({ path, bytes: readFileSync(new URL(path, folder)) }));
  const project = await importProject(files);
  const machine = createLadderMachine(project);
  t.deepEqual(machine.gaps, []);
  runSteps(t, machine, project.cpu, steps);
}

const seconds = (count) => ({ scans: 10 * count, elapsedMs: 100 });

test('the pump station empties its well, rotates the duty, and trips a pump with no feedback', story, 'pump-station', [
  { set: { X0: 1, X1: 1, X5: 1, X15: 1, X25: 1, X35: 1, X45: 1, D0: 1000 }, ...seconds(3), expect: { Y0: 1, D1: 25 } },
  { set: { D0: 1600 }, ...seconds(1), expect: { Y10: 0 } },
  { ...seconds(2), expect: { Y10: 1, Y20: 0, Y6: 1, D221: 1 } },
  { set: { X12: 1, D0: 800 }, ...seconds(10), expect: { Y10: 1, Y11: 1, Y5: 0 } },
  { set: { X12: 0, D0: 400 }, expect: { Y10: 0, D210: 1 } },
  { set: { D0: 1600 }, ...seconds(4), expect: { Y10: 0, Y20: 1 } },
  { ...seconds(5), expect: { Y20: 0, M520: 1, Y2: 1, Y5: 1 } },
  { powerCycle: true, set: { X0: 1, X5: 1 }, expect: { M520: 1, D210: 1 } },
  { set: { X2: 1 }, scans: 2, expect: { M520: 0, Y5: 0 } },
]);

test('the conveyor line starts, rejects a light carton, and stops a jammed zone', story, 'conveyor-line', [
  { set: { X0: 1, X4: 1, X5: 1, X6: 1, X1: 1 }, ...seconds(1), expect: { Y42: 1, Y40: 0, Y43: 0 } },
  { set: { X1: 0 }, ...seconds(2), expect: { Y42: 0, Y40: 1, Y43: 1, Y51: 0 } },
  { set: { X9: 1 }, expect: { Y51: 1, Y52: 0, D0: 1 } },
  { set: { X9: 0, X10: 1, D210: 480, X30: 1 }, expect: { Y52: 1, D213: 20, Y71: 0 } },
  { ...seconds(1), expect: { Y71: 1 } },
  { set: { X31: 1 }, scans: 2, expect: { Y71: 0, D214: 1, D2: 1, D3: 0 } },
  { ...seconds(5), expect: { L10: 1, Y51: 0, Y43: 0, D111: 1 } },
  { set: { X2: 1 }, expect: { Y40: 0, Y52: 0 } },
]);

test('the press line clamps, presses and releases a part, and a stop sends it home', story, 'press-line', [
  { set: { X0: 1, X5: 1, X4: 1, X1: 1, X14: 1 }, ...seconds(3), expect: { Y0: 1, Y1: 1, Y10: 0 } },
  { set: { X1: 0, X11: 1, X10: 1 }, expect: { Y10: 1, Y11: 0, Y20: 0 } },
  { set: { X10: 0, X12: 1 }, expect: { Y10: 1, Y11: 1 } },
  { set: { X14: 0, X15: 1 }, ...seconds(1), expect: { Y11: 1, C101: 1, D211: 0 } },
  { ...seconds(1), expect: { Y11: 0, Y10: 1, Y13: 0 } },
  { set: { X15: 0, X14: 1 }, expect: { Y10: 0, Y13: 1, D211: 1, D0: 1 } },
  { set: { X12: 0, X11: 0 }, expect: { Y13: 0 } },
  { set: { X11: 1, X10: 1 }, expect: { Y10: 1 } },
  { set: { X2: 1 }, expect: { Y0: 0, Y10: 0 } },
]);

test('the unloader of the press line steps through its cycle', story, 'press-line', [
  { set: { X0: 1, X5: 1, X4: 1, X1: 1, X52: 1, X55: 1 }, ...seconds(3), expect: { S1: 1, Y50: 0 } },
  { set: { X50: 1 }, expect: { S20: 1, Y50: 1, Y51: 0 } },
  { set: { X52: 0, X51: 1 }, expect: { Y50: 1, Y51: 1 } },
  { set: { X53: 1 }, ...seconds(1), expect: { S22: 1, Y50: 0, Y51: 1 } },
  { set: { X50: 0, X51: 0, X52: 1 }, expect: { Y51: 1, Y52: 1 } },
  { set: { X55: 0, X54: 1 }, expect: { Y51: 0, Y52: 1, D215: 1 } },
  { set: { X53: 0 }, expect: { S25: 1, Y52: 0 } },
  { set: { X54: 0, X55: 1 }, expect: { S25: 0, S1: 1 } },
]);
