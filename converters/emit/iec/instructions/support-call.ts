// Any instruction that has no lowering of its own calls the support POU named after its operation.
//
// A FUNCTION takes the operands that are read, in order, and its result is the one that is written. A block
// `FB_<operation>` has a pin for each operand, under the catalogue's name:
//
// - One that is read is an input, one that is written an output, and one that is both an input that the block changes.
// - Blocks of elements are arrays from 0 (IntBlock, DintBlock, BoolBlock, RealBlock), copied in and out here.
// - If declared, these are filled or obeyed too: `Ok` (output: nothing is stored unless it is TRUE), `<pin>Size` (DINT: the
//   elements in use; an output for text that is written), `<pin>Bits` (INT: the width of a digit group), `Enable` (the
//   rung of a continuous instruction, which gets an instance of its own), `Base` (of its timer, in 1/100 ms) and `Result`
//   (the state of a contact).
import { and, assign, binary, call, FALSE, integer, invoke, member, not, TRUE } from '../../../../model/build.ts';
import type { Expression } from '../../../../model/syntax.ts';
import { copy } from '../blocks.ts';
import { compare, plus } from '../numbers.ts';
import { allOf, type Operands, type Slot } from '../operands.ts';
import { arrayPlace, DevicePlace, labelOf } from '../places.ts';
import { baseTicks, byTimerKind } from './timers.ts';

/** Copies text up to its end mark. Returns the number of words, and whether the mark was found. */
function stageText({ scope }: Operands, { place, count }: Slot, array: Expression): [Expression, Expression] {
  const [size, found] = [scope.temporary('DINT', 'Index'), scope.temporary('BOOL')];
  const body = scope.collect(() => {
    const offset = { at: 0, plus: size };
    arrayPlace(array).write(scope, place.read(scope, offset), offset);
    scope.add(
      assign(found, call('EndsText', arrayPlace(array).read(scope, offset))),
      assign(size, plus(size, integer(1))),
    );
  });
  scope.add(assign(size, integer(0)), assign(found, FALSE), {
    kind: 'while',
    condition: and(not(found), binary(size, '<', count)),
    body,
  });
  return [size, found];
}

/** Fills the arrays of `instance`, and runs `go` with the other inputs. */
export function stage(
  operands: Operands,
  instance: Expression,
  has: (pin: string) => boolean,
  go: (inputs: Record<string, Expression>) => void,
  otherwise: () => void,
): void {
  const { scope, spec } = operands;
  const inputs: Record<string, Expression> = {};
  const found: Expression[] = [];
  for (const slot of operands.slots) {
    const { name, role, place, isBlock, extent } = slot;
    const digits = place instanceof DevicePlace ? place.device.digits : undefined;
    let size = slot.count;
    if (isBlock && spec.kind === 'hardware') scope.unit.widenPin(spec.operation, name, slot.most);
    else if (isBlock) scope.unit.blockSize = Math.max(scope.unit.blockSize, slot.most);
    if (role !== 'write' && !isBlock) inputs[name] = place.read(scope);
    else if (role !== 'write' && extent.kind === 'text' && place instanceof DevicePlace) {
      const staged = stageText(operands, slot, member(instance, name));
      size = staged[0];
      found.push(staged[1]);
    } else if (role !== 'write') copy(scope, [place, 0], [arrayPlace(member(instance, name)), 0], size);
    if (has(`${name}Size`) && (extent.kind !== 'text' || role !== 'write')) inputs[`${name}Size`] = size;
    if (has(`${name}Bits`)) inputs[`${name}Bits`] = integer(digits ? 4 * digits : slot.type === 'DINT' ? 32 : 16);
  }
  scope.when(and(...found), () => go(inputs), otherwise);
}

/** Copies the results of `instance` to the operands that are written. */
export function unstage(operands: Operands, instance: Expression, pinOf: (slot: Slot) => string): void {
  const { scope } = operands;
  const targets = operands.slots.filter(({ role }) => role !== 'read');
  const sizeOf = (slot: Slot): Expression =>
    slot.extent.kind === 'text' ? member(instance, `${slot.name}Size`) : slot.count;
  const fits = allOf(
    targets.filter(({ extent }) => extent.kind === 'text').map((slot) => compare(sizeOf(slot), '<=', slot.count)),
  );
  const store = (): void => {
    for (const slot of targets) {
      const pin = member(instance, pinOf(slot));
      if (slot.isBlock) copy(scope, [arrayPlace(pin), 0], [slot.place, 0], sizeOf(slot));
      else slot.place.write(scope, pin);
    }
  };
  scope.when(fits, store, () => scope.fail('Range'));
}

/** The labels that the targets are, if each is simply one. */
function directOutputs({ scope, slots }: Operands): Record<string, Expression> | undefined {
  const outputs: Record<string, Expression> = {};
  for (const { name, role, isBlock, place } of slots) {
    if (role === 'read') continue;
    const label = role === 'write' && !isBlock && labelOf(scope, place);
    if (!label) return undefined;
    outputs[name] = label;
  }
  return outputs;
}

export function runSupport(
  operands: Operands,
  rung: Expression,
  name: string,
  extra: Record<string, Expression> = {},
): void {
  const { scope, spec, statement, slots } = operands;
  const pou = scope.unit.supportPou(name);
  const has = (pin: string): boolean => !!pou?.labels.some((label) => label.name === pin);
  const fail = (): void => {
    scope.fail('Range');
    if (statement.result) scope.add(assign(statement.result, FALSE));
  };
  if (pou?.kind === 'function') {
    return operands.inRange(() => {
      const value = call(name, ...slots.filter(({ role }) => role !== 'write').map(({ place }) => place.read(scope)));
      slots.find(({ role }) => role !== 'read')?.place.write(scope, value);
    });
  }
  const instance = spec.continuous ? scope.declare(spec.operation, name) : scope.instance(name);
  const go = (inputs: Record<string, Expression>): void => {
    const given = { ...(has('Enable') && { Enable: rung }), ...inputs, ...extra };
    const outputs = has('Ok') || statement.result ? undefined : directOutputs(operands);
    if (outputs) return scope.add(invoke(instance, given, outputs));
    const timer = slots.find(({ type }) => type === 'TIMER')?.place;
    if (!has('Base') || !(timer instanceof DevicePlace)) scope.add(invoke(instance, given));
    else
      byTimerKind(scope, timer.point(), undefined, ({ baseMs }) =>
        scope.add(invoke(instance, { ...given, Base: baseTicks(baseMs) })),
      );
    if (statement.result) {
      const result = member(instance, 'Result');
      return scope.add(
        assign(
          statement.result,
          spec.relation && has('Order') ? binary(member(instance, 'Order'), spec.relation, integer(0)) : result,
        ),
      );
    }
    scope.when(has('Ok') ? member(instance, 'Ok') : TRUE, () => unstage(operands, instance, (slot) => slot.name));
  };
  operands.inRange(() => stage(operands, instance, has, go, fail), false, fail);
}
