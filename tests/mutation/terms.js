// Runs lifted statements on circuit terms. Bits, moves and comparisons are exact. Any other instruction is a function of
// what it reads, of which only this is known: the same inputs give the same results.
import { accessesOf } from '../../dist/model/access.js';
import { effectsOf, operandsAsListed } from '../../dist/model/effects.js';
import { areaKind, locate } from '../../dist/model/location.js';
import { HIGH, invert, LOW } from '../../dist/verify/search/circuit.js';
import { chosen, compared, constant, resized } from '../../dist/verify/search/words.js';

/** Thrown where the terms cannot follow the program. */
export class Unproven extends Error {}

const textOf = (node) =>
  JSON.stringify(node, (key, value) =>
    ['source', 'origin', 'remark', 'spec'].includes(key) ? value?.operation : value,
  );

export class Terms {
  /** `shared` has the circuit, the CPU, `free(key, width)` and `canonical(word)`. */
  constructor(shared, labels, epoch) {
    Object.assign(this, { shared, circuit: shared.circuit, cpu: shared.cpu, epoch, frame: epoch, alive: HIGH });
    this.cells = new Map();
    /** Writes to many devices, in order: those that reach a cell apply when it is next read. */
    this.sweeps = [];
    this.calls = [];
    this.hidden = new Map();
    // An edge is known by its place in the listing, since names shift when one is dropped.
    this.keys = new Map(
      labels.map(({ name, type, origin }) => [
        name,
        type.kind === 'named' ? `${type.name} ${origin.step ?? origin.line}` : name,
      ]),
    );
  }

  /** A point is a bit, a word, or a timer: contact, 32 bits of value, and one bit for all else. */
  point(area, number) {
    const key = `${area} ${number}`;
    const width = { bit: 1, word: 16, timing: 34 }[areaKind(area)];
    const cell = this.cells.get(key) ?? {
      area,
      number,
      word: this.shared.free(`${this.epoch} ${key}`, width),
      swept: 0,
    };
    this.cells.set(key, cell);
    for (; cell.swept < this.sweeps.length; cell.swept++) {
      const { span, enable, value } = this.sweeps[cell.swept];
      if (span.area === area && span.first <= number && number <= span.last)
        cell.word = chosen(this.circuit, enable, value(key, cell.word), cell.word);
    }
    return cell;
  }

  /** The bits of a plain device, each as its cell and position. Undefined for an indexed one or module memory. */
  wires({ device, type }) {
    const location = !device.index && locate(this.cpu, device);
    if (!location || !['BOOL', 'INT', 'DINT'].includes(type)) return undefined;
    const at = (offset) => this.point(location.area, location.number + offset);
    const row = (cell, from, count) => Array.from({ length: count }, (_, i) => [cell, from + i]);
    if (device.digits) return Array.from({ length: 4 * device.digits }, (_, i) => [at(i), 0]);
    if (type === 'BOOL') return [[at(0), device.bit ?? 0]];
    if (location.area === 'LC') return row(at(0), 1, 32);
    const from = areaKind(location.area) === 'timing' ? 1 : 0;
    return (type === 'INT' ? [0] : [0, 1]).flatMap((offset) => row(at(offset), from, 16));
  }

  /** Names all that the accesses can read or leave alone. */
  signature(accesses) {
    return accesses
      .flatMap(({ span: { area, first, last } }) => {
        if (last - first < 600)
          return Array.from({ length: last - first + 1 }, (_, i) => this.point(area, first + i).word.join());
        const touched = [...this.cells.values()]
          .filter((cell) => cell.area === area && cell.written)
          .map(({ number }) => `${number}:${this.point(area, number).word}`);
        return [
          this.epoch,
          ...touched.sort(),
          ...this.sweeps.filter(({ span }) => span.area === area).map(({ id }) => id),
        ];
      })
      .join(';');
  }

  label(name, width = 1) {
    const key = this.keys.get(name) ?? name;
    return this.hidden.get(key) ?? this.shared.free(`label ${key}`, width);
  }

  value(node, width = 1) {
    const { circuit } = this;
    if (node.kind === 'boolean') return [node.value ? HIGH : LOW];
    if (node.kind === 'integer') return constant(node.value, width);
    if (node.kind === 'name') return this.label(node.name, width);
    if (node.kind === 'member') return [this.label(node.of.name, 2)[1]];
    if (node.kind === 'unary' && node.operator === 'NOT') return [invert(this.value(node.operand)[0])];
    if (node.kind === 'binary' && /^(AND|OR)$/.test(node.operator))
      return [circuit[node.operator.toLowerCase()](this.value(node.left)[0], this.value(node.right)[0])];
    const sides = node.kind === 'binary' && /[<=>]/.test(node.operator) ? [node.left, node.right] : [];
    if (
      sides.length &&
      sides.every((side) => side.kind === 'integer' || (side.kind === 'device' && this.wires(side)))
    ) {
      const [a, b] = sides.map((side) => resized(this.value(side, side.type === 'INT' ? 16 : 32), 32));
      return [compared(circuit, a, node.operator, b)];
    }
    const wires = node.kind === 'device' && this.wires(node);
    if (wires)
      return resized(
        wires.map(([cell, position]) => cell.word[position]),
        width,
        false,
      );
    const { devices, labelsRead } = effectsOf(this.cpu, [{ kind: 'if', branches: [{ condition: node, body: [] }] }]);
    const labels = [...labelsRead].map((name) => this.label(name));
    const inputs = `${textOf(node)} ${this.signature(devices)} ${labels} ${labelsRead.has('(hardware)') ? this.calls : ''} ${this.epoch}`;
    this.opaque(inputs, devices, HIGH);
    return this.shared.free(inputs, width);
  }

  opaque(inputs, accesses, enable) {
    const id = this.shared.free(inputs, 1)[0];
    for (const { span, role } of accesses) {
      if (role !== 'read')
        this.sweeps.push({
          span,
          enable,
          id: `${id}/${enable}`,
          value: (key, old) => this.shared.free(`${id} ${key}`, old.length),
        });
    }
  }

  store(target, word, guard) {
    const wires = target.kind === 'device' && this.wires(target);
    if (target.kind === 'name') {
      const key = this.keys.get(target.name) ?? target.name;
      return this.hidden.set(
        key,
        this.shared.canonical(chosen(this.circuit, guard, word, resized(this.label(target.name), word.length))),
      );
    }
    if (!wires) {
      const { devices } = effectsOf(this.cpu, [{ kind: 'assign', target, value: { kind: 'boolean', value: true } }]);
      const inputs = `${textOf(target)} ${this.shared.canonical(word)} ${this.signature(devices)}`;
      if (target.device.module !== undefined)
        this.calls.push(`${this.shared.canonical([guard])} ${this.shared.free(inputs, 1)}`);
      return this.opaque(inputs, devices, guard);
    }
    wires.forEach(([cell, position], i) => {
      cell.written = true;
      cell.word = cell.word.with(
        position,
        this.shared.canonical([this.circuit.choose(guard, word[i], cell.word[position])])[0],
      );
    });
  }

  instruction(statement, guard) {
    const { spec, operands, result } = statement;
    const [rung] = this.value(statement.enable);
    const [enable] = this.shared.canonical([this.circuit.and(guard, rung)]);
    const width = spec.operands[0]?.type === 'DINT' ? 32 : 16;
    const isPlain = operands.every(
      (operand) => operand.kind === 'integer' || (operand.kind === 'device' && this.wires(operand)),
    );
    if (spec.operation === 'Move' && isPlain) return this.store(operands[1], this.value(operands[0], width), enable);
    const accesses = accessesOf(this.cpu, { spec, operands: operandsAsListed(statement) });
    if (
      spec.operation === 'Clear' &&
      accesses.every(
        ({ reach, device, span }) =>
          reach !== 'dynamic' && device.bit === undefined && areaKind(span.area) !== 'timing',
      )
    ) {
      return this.sweeps.push(
        ...accesses.map(({ span }) => ({
          span,
          enable,
          id: `0 ${textOf(span)} ${enable}`,
          value: (_, old) => constant(0, old.length),
        })),
      );
    }
    const others = operands
      .filter(({ kind }) => !/device|integer|real|string/.test(kind))
      .map((operand) => this.value(operand, 32));
    const usesModule = operands.some(({ device }) => device?.module !== undefined);
    const acts = spec.continuous && spec.kind !== 'hardware' ? this.shared.canonical([guard])[0] : enable;
    const inputs = `${textOf([spec.operation, operands])} ${this.signature(accesses)} ${others} ${usesModule ? this.calls : ''} ${spec.continuous ? enable : ''} ${this.epoch}`;
    if ((spec.kind === 'hardware' || usesModule) && enable !== LOW)
      this.calls.push(`${enable} ${this.shared.free(inputs, 1)}`);
    this.opaque(inputs, accesses, acts);
    if (result) this.store(result, this.shared.free(`${inputs} result`, 1), guard);
  }

  /** A loop or a call: all that follows depends on all that came before. */
  barrier(statement, guard) {
    const written = [...this.cells.values()]
      .filter((cell) => cell.written)
      .map(({ area, number }) => `${area}${number}:${this.point(area, number).word}`);
    const labels = [...effectsOf(this.cpu, [statement]).labelsRead].map((name) => this.label(name));
    const all = [
      textOf(statement),
      this.shared.canonical([guard]),
      this.epoch,
      written.sort(),
      this.sweeps.map(({ id }) => id),
      labels,
      this.calls,
    ];
    this.epoch = `after ${this.shared.free(all.join('|'), 1)}`;
    for (const name of effectsOf(this.cpu, [statement]).labelsWritten)
      this.hidden.set(this.keys.get(name) ?? name, this.shared.free(`${this.epoch} ${name}`, 2));
    if (/"(return|untranslated)"/.test(textOf(statement))) throw new Unproven();
    [this.cells, this.sweeps] = [new Map(), []];
  }

  run(statements, outer = HIGH) {
    const { circuit } = this;
    for (const statement of statements) {
      const guard = circuit.and(outer, this.alive);
      const pin = (name) => statement.arguments.find((argument) => argument.name === name)?.value;
      if (statement.kind === 'rung')
        this.shared.place = `${this.frame} ${statement.origin.step ?? statement.origin.line}`;
      if (statement.kind === 'rung') this.run(statement.body, outer);
      else if (statement.kind === 'assign')
        this.store(
          statement.target,
          this.value(statement.value, { INT: 16, DINT: 32, REAL: 32 }[statement.value.type] ?? 1),
          guard,
        );
      else if (statement.kind === 'instruction') this.instruction(statement, guard);
      else if (statement.kind === 'return') this.alive = circuit.and(this.alive, invert(guard));
      else if (statement.kind === 'if') {
        let rest = guard;
        for (const { condition, body } of statement.branches) {
          const [holds] = this.value(condition);
          this.run(body, circuit.and(rest, holds));
          rest = circuit.and(rest, invert(holds));
        }
        this.run(statement.otherwise ?? [], rest);
      } else if (statement.kind === 'invoke' && pin('CLK') && this.keys.has(statement.callee.name)) {
        const [[now], [before]] = [this.value(pin('CLK')), this.label(statement.callee.name, 2)];
        const pulse = this.keys.get(statement.callee.name).startsWith('R_TRIG')
          ? circuit.and(now, invert(before))
          : circuit.and(before, invert(now));
        const key = this.keys.get(statement.callee.name);
        this.hidden.set(
          key,
          this.shared.canonical(chosen(circuit, guard, [now, pulse], this.label(statement.callee.name, 2))),
        );
        if (pin('Q')) this.store(pin('Q'), [pulse], guard);
      } else if (statement.kind !== 'comment') this.barrier(statement, guard);
    }
  }
}
