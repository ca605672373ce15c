// Runs the cases in cases/ on any simulation. A case is { name, cpu, settings?, listing, steps }, and a step does, in
// this order, whichever of these it has:
//
//   powerCycle: true
//   set: { X0: 1 }              T0 is a timer's value; T0:contact and T0:coil are its other parts
//   answers: { From: 7 }        what hardware answers from now on
//   interrupt: 1                fires that pointer
//   scans: 1, elapsedMs: 10     the defaults, except that a step with an interrupt runs no scan unless told
//   expect: { Y0: 1 }
//   calls: [['To', 0, 1, 5, 1]] the hardware calls of this step, each as its name and inputs
import { parseDevice } from '../../dist/grammar/operand.js';
import { readDevice, writeDevice } from '../../dist/verify/devices.js';

function named(key, cpu) {
  const [name, part] = key.split(':');
  const device = parseDevice(name, cpu);
  if (!device) throw new Error(`${name} is no device on ${cpu.name}`);
  return { device, part };
}

export function setDevices(simulation, cpu, values) {
  for (const [key, value] of Object.entries(values)) {
    const { device, part } = named(key, cpu);
    writeDevice(simulation, cpu, device, value, { part });
  }
}

export function readDevices(simulation, cpu, keys) {
  return Object.fromEntries(
    keys.map((key) => {
      const { device, part } = named(key, cpu);
      return [key, readDevice(simulation, cpu, device, { part })];
    }),
  );
}

/** `t` is ava's test object. */
export function runSteps(t, simulation, cpu, steps) {
  const { hardware } = simulation;
  steps.forEach((step, i) => {
    const { set = {}, answers = {}, interrupt, elapsedMs = 10, expect, calls } = step;
    const { scans = interrupt === undefined ? 1 : 0 } = step;
    hardware.calls.length = 0;
    if (step.powerCycle) simulation.powerCycle();
    setDevices(simulation, cpu, set);
    for (const [name, answer] of Object.entries(answers)) hardware.answers.set(name, answer);
    if (interrupt !== undefined) simulation.interrupt(interrupt);
    for (let scan = 0; scan < scans; scan++) simulation.scan(elapsedMs);
    if (expect) t.deepEqual(readDevices(simulation, cpu, Object.keys(expect)), expect, `step ${i + 1}`);
    if (calls) {
      const made = hardware.calls.map(({ name, inputs }) => [name, ...inputs]);
      t.deepEqual(made, calls, `calls of step ${i + 1}`);
    }
  });
}
