// The routine of every hardware instruction: one recorded call, and results made from the hardware's answer.
import { result, type Hardware } from '../hardware.ts';
import type { AnyPins, Routine } from './routine.ts';
import type { Timing } from './timing.ts';

export function hook(hardware: Hardware): Routine<AnyPins> {
  return (pins, cpu) => {
    const { spec } = cpu;
    const inputs: number[] = [];
    for (const { name, role } of spec.operands) {
      const pin = role === 'write' ? [] : pins[name];
      for (const element of Array.isArray(pin) ? pin : [pin])
        inputs.push(typeof element === 'number' ? element : element.value);
    }
    const answer = hardware.call(spec.operation, inputs);
    if (answer === undefined) return 'unchanged';

    let ordinal = 0;
    const next = (): number => result(answer, ordinal++);
    const answered = (element: number | Timing): number | Timing =>
      typeof element === 'number' ? next() : { ...element, value: next(), contact: next() };
    for (const { name, role } of spec.operands) {
      const pin = pins[name];
      if (role !== 'read') pins[name] = Array.isArray(pin) ? pin.map(answered) : answered(pin);
    }
    for (const flag of spec.flags ?? []) cpu.flag(flag, next() & 1);
  };
}
