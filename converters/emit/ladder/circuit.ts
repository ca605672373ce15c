// Puts a step in terms of contacts, coils and boxes.
//
// A box that gives a value has no EN, because editors differ in what it gives when EN is false. So a comparison
// stands at the head of its rung, or else joins it through an AND box.
import { OPERATOR_FUNCTIONS, pinName, anySignature } from '../../../grammar/standard-functions.ts';
import { chain } from '../../../model/build.ts';
import { formatDevice } from '../../../model/operand.ts';
import type { CpuProfile } from '../../../model/cpu.ts';
import type { Expression } from '../../../model/syntax.ts';
import { operandsOf } from '../../../model/traverse.ts';
import { flat } from '../st/expressions.ts';
import { bind, isReference, pathOf, pinsOf } from './footprint.ts';
import { hasBox, inverse, isContact, isJunction, isNegation } from './logic.ts';
import { joined, POWER, type Box, type Circuit, type Input, type Operand, type Output } from './network.ts';
import type { Scope } from './scope.ts';
import { stepsAfter, termsOf, valuesOf, type Call, type Step } from './step.ts';

const RESULT: Output = { pin: 'OUT', to: 'onward' };

function isOperand(value: Expression): boolean {
  return value.kind !== 'unary' && value.kind !== 'binary' && value.kind !== 'call';
}

export class CircuitBuilder {
  private readonly cpu: CpuProfile;
  private readonly scope: Scope;
  private readonly edges: Map<string, Expression>;

  constructor(cpu: CpuProfile, scope: Scope, edges: Map<string, Expression>) {
    this.cpu = cpu;
    this.scope = scope;
    this.edges = edges;
  }

  /** The device and the comment of a label, where its name does not already say them. */
  private noteOf(value: Expression): string | undefined {
    if (value.kind === 'member') return this.noteOf(value.of);
    const label = value.kind === 'name' ? this.scope.label(value.name) : undefined;
    if (!label) return undefined;
    const letters = (text: string): string => text.replace(/[\s_]/g, '').toUpperCase();
    const parts = [label.device && formatDevice(this.cpu, label.device), label.comment];
    return parts.filter((part) => part && letters(part) !== letters(label.name)).join(' ') || undefined;
  }

  private operand(value: Expression): Operand {
    return { kind: 'operand', text: flat(value), note: this.noteOf(value) };
  }

  private contact(value: Expression, negated?: boolean): Circuit {
    const watched = this.edges.get(pathOf(value));
    if (watched) return { kind: 'contact', operand: this.operand(watched), edge: 'rising' };
    const label = value.kind === 'boolean' ? this.scope.constant(value.value) : value;
    return { kind: 'contact', operand: this.operand(label), negated };
  }

  /** `atRail` says that the power which reaches the box is that of the rail, so that contacts can feed an input. */
  private feed(value: Expression, atRail: boolean): Operand | Circuit {
    if (isOperand(value)) return this.operand(value);
    const isLogic = (isJunction(value) || isNegation(value)) && this.scope.isBool(value);
    return isLogic && atRail ? this.series(termsOf(value), true) : this.box(value, atRail);
  }

  private standard(type: string, values: Expression[], atRail: boolean): Box {
    const signature = anySignature(type);
    if (!signature) throw new Error(`There is no function ${type}`);
    const inputs = values.map((value, i) => ({ pin: pinName(signature, i), from: this.feed(value, atRail) }));
    return { kind: 'box', type, inputs, outputs: [RESULT] };
  }

  private box(value: Expression, atRail: boolean): Box {
    if (value.kind === 'binary') {
      const values = isJunction(value) ? chain(value, value.operator) : [value.left, value.right];
      return this.standard(OPERATOR_FUNCTIONS[value.operator], values, atRail);
    }
    if (value.kind === 'unary') {
      const { operator, operand } = value;
      if (operator === 'NOT') return this.standard('NOT', [operand], atRail);
      const type = this.scope.typeOf(operand);
      const name = type?.kind === 'elementary' ? type.name : '';
      if (name.endsWith('REAL')) return this.standard('MUL', [operand, { kind: 'real', value: -1 }], atRail);
      const zero: Expression = name === 'TIME' ? { kind: 'time', milliseconds: 0 } : { kind: 'integer', value: 0 };
      return this.standard('SUB', [zero, operand], atRail);
    }
    if (value.kind !== 'call') return this.standard('MOVE', [value], atRail);
    const called = this.scope.footprints.pou(value.name);
    if (!called) {
      const box = this.standard(
        value.name.toUpperCase(),
        value.arguments.map((one) => one.value),
        atRail,
      );
      const position = (pin: string, i: number): number =>
        value.arguments[i].name ? value.arguments.findIndex(({ name }) => name?.toUpperCase() === pin) : i;
      return { ...box, inputs: box.inputs.map(({ pin }, i) => ({ pin, from: box.inputs[position(pin, i)].from })) };
    }
    const given = new Map(bind(called, value.arguments).map((one) => [one.pin, this.feed(one.value, atRail)]));
    const pins = pinsOf(called);
    const inputs = pins
      .filter((pin) => pin.class === 'VAR_INPUT')
      .map((pin) => ({ pin: pin.name, from: given.get(pin) }));
    const outputs = pins.filter((pin) => pin.class === 'VAR_OUTPUT').map(({ name }) => ({ pin: name }));
    return { kind: 'box', type: called.name, inputs, outputs: [RESULT, ...outputs] };
  }

  /** A term that is one box, or its negation. */
  private test(term: Expression, atRail: boolean): Box {
    if (!isNegation(term)) return this.box(term, atRail);
    const box = this.box(term.operand, atRail);
    return { ...box, outputs: box.outputs.map((one) => (one === RESULT ? { ...one, negated: true } : one)) };
  }

  private normal(term: Expression): Expression[] {
    if (!isNegation(term) || !(isJunction(term.operand) || isNegation(term.operand))) return [term];
    return chain(inverse(this.scope, term.operand), 'AND').flatMap((one) => this.normal(one));
  }

  private series(given: Expression[], atRail: boolean): Circuit {
    const terms = given.flatMap((term) => this.normal(term));
    const head = atRail ? terms.findIndex(hasBox) : -1;
    if (head > 0) terms.unshift(...terms.splice(head, 1));
    const parts: Circuit[] = [];
    let gate: Box | undefined;
    terms.forEach((term, i) => {
      const isFirst = atRail && i === 0;
      if (isJunction(term)) {
        const branches = chain(term, 'OR').map((one) => this.series(chain(one, 'AND'), isFirst));
        parts.push(joined('parallel', branches));
      } else if (isContact(term)) parts.push(this.contact(term));
      else if (isNegation(term) && isContact(term.operand)) parts.push(this.contact(term.operand, true));
      else if (isFirst) parts.push(this.test(term, true));
      else {
        if (!gate)
          parts.push((gate = { kind: 'box', type: 'AND', inputs: [{ pin: 'IN1', from: POWER }], outputs: [RESULT] }));
        gate.inputs.push({ pin: `IN${gate.inputs.length + 1}`, from: this.test(term, false) });
      }
    });
    return joined('series', parts);
  }

  private call({ callee, block, arguments: given, power, then }: Call, rung: Circuit, atRail: boolean): Box {
    const values = new Map(bind(block, given).map(({ pin, value }) => [pin, value]));
    const inputs: Input[] = power === 'EN' ? [{ pin: 'EN', from: rung }] : [];
    const outputs: Output[] = power === 'EN' ? [{ pin: 'ENO' }] : [];
    for (const pin of pinsOf(block)) {
      const value = values.get(pin);
      if (pin.class === 'VAR_OUTPUT') {
        outputs.push({ pin: pin.name, to: pin.name === then?.pin ? 'onward' : value && this.operand(value) });
      } else {
        const from = pin.name === power ? rung : value && this.feed(value, atRail);
        inputs.push({ pin: pin.name, inOut: pin.class === 'VAR_IN_OUT', from });
      }
    }
    return { kind: 'box', type: block.name, instance: flat(callee), inputs, outputs };
  }

  private needsRail(value: Expression): boolean {
    if (isOperand(value)) return false;
    if ((isJunction(value) || isNegation(value)) && this.scope.isBool(value)) return true;
    return operandsOf(value).some((operand) => this.needsRail(operand));
  }

  circuitOf(step: Step, atRail = true): Circuit | undefined {
    const { action } = step;
    const rung = this.series(step.rung, atRail);
    // Where contacts feed other inputs too, the rung is just one of the circuits from the rail to the box.
    const isHead = atRail && valuesOf(step).some((value) => this.needsRail(value));
    const [before, power] = isHead ? [POWER, rung] : [rung, POWER];
    const after = stepsAfter(step).flatMap((one) => this.circuitOf(one, false) ?? []);
    switch (action.kind) {
      case 'coil':
        return joined('series', [
          rung,
          { kind: 'coil', operand: this.operand(action.target), storage: action.storage },
        ]);
      case 'assign': {
        const to = this.operand(action.target);
        if (
          this.scope.typeOf(action.target)?.kind !== 'elementary' &&
          isReference(action.value) &&
          step.rung.length === 0
        )
          return { kind: 'copy', from: this.operand(action.value), to };
        const box = this.box(action.value, isHead);
        const inputs = [{ pin: 'EN', from: power }, ...box.inputs];
        const outputs = [{ pin: 'ENO' }, ...box.outputs.map((one) => (one === RESULT ? { ...one, to } : one))];
        return joined('series', [before, { ...box, inputs, outputs }]);
      }
      case 'call':
        return joined('series', [before, this.call(action, power, isHead), ...after]);
      case 'fork':
        return joined('series', [rung, joined('parallel', after)]);
      case 'jump':
        return joined('series', [rung, { kind: 'jump', label: action.label }]);
      case 'return':
        return joined('series', [rung, { kind: 'return' }]);
      default:
        return undefined;
    }
  }
}
