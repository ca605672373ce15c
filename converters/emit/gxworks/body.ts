// Turns the statements of one POU into those that GX Works takes.
import { assign, binary, comment, integer, isConstant, TRUE, variable, when } from '../../../model/build.ts';
import { readingOf, spellingOf, type Dialect } from '../../../model/catalogue/spelling.ts';
import { instructionBaseMs, timerRange } from '../../../model/cpu.ts';
import { diagnostic, type Diagnostic } from '../../../model/diagnostics/diagnostic.ts';
import { formatInstruction } from '../../../model/ladder.ts';
import { NameScope } from '../../../model/names.ts';
import type { Label, Pou, Project } from '../../../model/project.ts';
import type { Argument, Expression, Statement } from '../../../model/syntax.ts';
import { mapOperands, mapStatement, partsOf, visitExpressions } from '../../../model/traverse.ts';
import { elementary, typeNamed, type DataType } from '../../../model/types.ts';
import { Typing } from '../../../model/typing.ts';
import { tracedTo } from '../code-listing.ts';
import { duration } from '../iec/instructions/timers.ts';
import { disabledNote, withoutEmptyBodies } from '../st/branches.ts';
import { isWide, type DeviceLabels } from './devices.ts';
import { foldEdges } from './edges.ts';
import { foldEnables } from './enables.ts';
import { vendorCall } from './functions.ts';
import { hexText, realText, stringText } from './literals.ts';
import { nativeCall, type NativeCall } from './native-call.ts';
import { isPlain, usesResultFlags, withOperators, type Surroundings } from './operators.ts';
import { vendorPin, vendorType } from './standard-blocks.ts';
import { runsCoil, type TimerPins } from './timer-pins.ts';

/** What the bodies of a project share. */
export interface Unit {
  project: Project;
  dialect: Dialect;
  devices: DeviceLabels;
  pins: TimerPins;
  forms: Set<string>;
  diagnostics: Diagnostic[];
  savePointers?: boolean;
}

export interface Spelt {
  labels: Label[];
  statements: Statement[];
}

const BOOL = elementary('BOOL');
const WIDE_MOVES = { FX: { REAL: 'DEMOV' }, Q: { REAL: 'EMOV', LREAL: 'EDMOV' } } as Record<
  string,
  Record<string, string>
>;

export class Body implements Surroundings {
  readonly devices: DeviceLabels;
  readonly readsDivideFlags: boolean;
  private readonly unit: Unit;
  private readonly pou: Pou;
  private readonly typing: Typing;
  private readonly scope: NameScope;
  private readonly temporaries = new Map<string, Label>();
  /** For the statement being spelt: what must run before it, and what its remark should explain. */
  private before: Statement[] = [];
  private legend = new Set<string>();

  constructor(unit: Unit, pou: Pou) {
    [this.unit, this.pou, this.devices] = [unit, pou, unit.devices];
    this.typing = new Typing(unit.project);
    this.scope = new NameScope(unit.devices.scope);
    this.readsDivideFlags = unit.project.globals.some(({ name }) => /^Divide(Zero|Overflow)Flag$/.test(name));
  }

  temporary(stem: string, type: DataType): Expression {
    const key = stem + JSON.stringify(type);
    const { origin } = this.pou;
    const label = this.temporaries.get(key) ?? { name: this.scope.claim(stem), class: 'VAR', type, origin };
    this.temporaries.set(key, label);
    return variable(label.name);
  }

  private idle(): Statement {
    return { ...assign(this.temporary('Unused', BOOL), TRUE), remark: 'Nothing to do' };
  }

  /** What the old CPU had and this one lacks stays in view, and does not stop the rest from compiling. */
  private ifCallable(statement: Statement): Statement[] {
    if (statement.kind !== 'instruction') return [statement];
    const { cpu } = this.devices;
    const { dialect } = this.unit;
    const spelling = spellingOf(dialect, cpu, statement.spec);
    if (spelling && readingOf(dialect, cpu, spelling.name, spelling.order.length)) return [statement];
    const { source, enable } = statement;
    return this.simplify([{ kind: 'untranslated', text: formatInstruction(cpu, source), enable }]);
  }

  /** On FX the compiler may count a FOR loop with ADD, which writes flags that the program reads. DINC writes none. */
  private withoutFlags({ counter, from, to, by, body }: Statement & { kind: 'for' }): Statement[] | undefined {
    const { project } = this.unit;
    const type = this.typing.label(this.pou, counter)?.type;
    const isLong = type?.kind === 'elementary' && type.name === 'DINT';
    if (!usesResultFlags(project) || !isLong || by || to.kind !== 'integer') return undefined;
    const pass = variable(counter);
    const step = nativeCall(project.cpu, 'DINC', TRUE, [pass]);
    return [assign(pass, from), { kind: 'while', condition: binary(pass, '<=', to), body: [...body, step] }];
  }

  private simplify(statements: Statement[]): Statement[] {
    return statements.flatMap((statement) => tracedTo(statement, this.simplified(statement)));
  }

  /** Drops the rungs' bounds, and what ST or GX Works has no form for. */
  private simplified(statement: Statement): Statement[] {
    const { cpu } = this.devices;
    if (statement.kind === 'rung') return this.simplify(statement.body);
    if (statement.kind === 'instruction') return withOperators(this, statement).flatMap((one) => this.ifCallable(one));
    if (statement.kind === 'untranslated') return when(statement.enable, [{ ...statement, enable: TRUE }, this.idle()]);
    const counted = statement.kind === 'for' && this.withoutFlags(statement);
    if (counted) return this.simplify(counted);
    const note = disabledNote(statement);
    const notes = note ? [comment(note)] : [];
    if (statement.kind === 'assign') {
      const { target, value, remark } = statement;
      if (value.kind === 'call' && value.name === 'MAX' && value.arguments[1]?.value.kind === 'integer') {
        const [given, least] = value.arguments.map((one) => one.value);
        return [{ ...statement, value: given }, ...when(binary(target, '<', least), [assign(target, least)])];
      }
      // On FX the operator would write the result flags.
      const countsDown = JSON.stringify(value) === JSON.stringify(binary(target, '-', integer(1)));
      const type = countsDown && cpu.family === 'FX' ? this.typing.of(this.pou, target) : undefined;
      if (type?.kind === 'elementary' && type.name === 'INT') return [nativeCall(cpu, 'DEC', TRUE, [target], remark)];
    }
    const inner = mapStatement(
      statement,
      (same) => same,
      (body) => this.simplify(body),
    );
    if (partsOf(inner).bodies.length === 0) return [...notes, inner];
    const heading = inner.remark ? [comment(inner.remark)] : [];
    return [...notes, ...heading, ...withoutEmptyBodies({ ...inner, remark: undefined }, () => this.idle())];
  }

  private explained(node: Expression, spelt: Expression): Expression {
    const text = node.kind === 'device' && spelt.kind === 'name' && this.devices.legend(node.device, spelt.name);
    if (text) this.legend.add(text);
    return spelt;
  }

  private wideMove(type: string, source: Expression, target: Expression): Statement[] {
    const { cpu } = this.devices;
    return this.instruction(nativeCall(cpu, WIDE_MOVES[cpu.family]?.[type] ?? 'DMOV', TRUE, [source, target]));
  }

  private isUntyped(node: Expression): node is Expression & { kind: 'device' } {
    return node.kind === 'device' && !this.devices.isTyped(node.device, node.type);
  }

  private value(node: Expression): Expression {
    const { devices, typing, pou } = this;
    const { dialect, forms, pins } = this.unit;
    switch (node.kind) {
      case 'device': {
        if (devices.isTyped(node.device, node.type)) return variable(devices.value(node.device, node.type));
        // No label can be bound to it, so only an instruction can take it at this width.
        const copy = this.temporary(`Copy${this.before.length + 1}`, typeNamed(node.type));
        this.before.push(...this.wideMove(node.type, node, copy));
        return copy;
      }
      case 'integer':
        return { ...node, type: undefined };
      case 'real':
        if (realText(node).includes('E')) forms.add('a real with an exponent');
        return variable(realText(node));
      case 'string':
        if (/[^ -~]/.test(node.text)) this.legend.add(`"${node.text}"`);
        return variable(stringText(node, dialect));
      case 'member': {
        const label = node.of.kind === 'name' ? typing.label(pou, node.of.name) : undefined;
        if (pins.has(label)) return variable(pins.part(label, pins.memberPart(label, node.name)));
        return { ...node, of: this.value(node.of), name: vendorPin(dialect, typing.of(pou, node.of), node.name) };
      }
      case 'call': {
        if (/^LD[PF]$/.test(node.name) && devices.cpu.family !== 'FX') forms.add(`${node.name} on this CPU family`);
        // Functions take their arguments by position.
        const inputs = typing.pous.get(node.name.toUpperCase())?.labels.map(({ name }) => name) ?? [];
        const values = node.arguments.toSorted((a, b) => inputs.indexOf(a.name ?? '') - inputs.indexOf(b.name ?? ''));
        const spell = (one: Expression): Expression =>
          inputs.length ? this.explained(one, this.value(one)) : this.value(one);
        const own = vendorCall(
          dialect,
          node.name,
          values.map(({ value }) => spell(value)),
        );
        return { ...node, name: own.name, arguments: own.values.map((value) => ({ value })) };
      }
      default:
        return mapOperands(node, (operand) => this.value(operand));
    }
  }

  private operand({ spec, operands }: NativeCall, position: number): Expression {
    const { devices } = this;
    const { dialect, pins, forms } = this.unit;
    const node = operands[position];
    const { type, extent } = spec.operands[position];
    const label = node.kind === 'name' ? this.typing.label(this.pou, node.name) : undefined;
    if (pins.has(label)) return variable(pins.operand(label, spec));
    if (node.kind === 'integer' && node.radix === 16) return variable(hexText(node.value, isWide(type)));
    if (node.kind !== 'device') return this.value(node);
    const { device } = node;
    const isSingle = extent.kind === 'fixed' && extent.count === 1;
    if (type === 'MARKER') {
      if (device.type !== 'U' && device.type !== 'J') return variable(devices.marker(device));
      const byNumber = /^[GJ]\./.test(spec.mnemonic) && !device.index;
      return variable(
        byNumber
          ? hexText(device.number, false)
          : stringText({ kind: 'string', text: devices.marker(device) }, dialect),
      );
    }
    if (type === 'TEXT') forms.add('a word device as a string');
    if (!isSingle) return variable(devices.first(device, type));
    if (!/TIMER|COUNTER/.test(type)) return variable(devices.value(device, type));
    return variable(runsCoil(spec) && dialect === 'gxworks2' ? devices.part(device, 'C') : devices.whole(device));
  }

  private notePreset({ spec, operands: [timer, preset] }: NativeCall): void {
    const { cpu } = this.devices;
    if (timer?.kind !== 'device' || timer.device.index || preset?.kind !== 'integer') return;
    const range = timerRange(cpu, timer.device.number, timer.device.type === 'ST' ? 'ST' : 'T');
    const baseMs = spec.operation === 'Timer' ? range.baseMs : instructionBaseMs(cpu, spec);
    const isSwitched = range.switchable && this.unit.project.globals.some(({ name }) => name === 'FastTimerMode');
    if (baseMs && !isSwitched) this.legend.add(duration(Math.max(preset.value, 0) * baseMs));
  }

  private instruction(statement: NativeCall): Statement[] {
    const { cpu } = this.devices;
    const { dialect, forms } = this.unit;
    const { spec, pulse, operands, result } = statement;
    const isCopy = /^D?MOV$/.test(spec.mnemonic) && !pulse && isConstant(statement.enable, true);
    if (isCopy && operands.every((one) => isPlain(this.devices, one) && !('radix' in one)))
      return [assign(this.explained(operands[1], this.value(operands[1])), this.value(operands[0]))];
    const spelling = spellingOf(dialect, cpu, spec, pulse);
    if (!spelling) throw new Error(`GX Works has no ${spec.mnemonic} in ST`);
    const { name, order, seen } = spelling;
    if (seen !== 'st') forms.add(`${name}${seen ? ', seen in structured ladder' : ''}`);
    const values = [
      this.value(statement.enable),
      ...order.map((position) => this.explained(operands[position], this.operand(statement, position))),
    ].map((value) => ({ value }));
    this.notePreset(statement);
    if (result) return [assign(this.value(result), { kind: 'call', name, arguments: values })];
    return [{ kind: 'invoke', callee: variable(name), arguments: values }];
  }

  private invoke(statement: Statement & { kind: 'invoke' }): Statement[] {
    const { dialect, pins, forms } = this.unit;
    const type = this.typing.of(this.pou, statement.callee);
    const after: Statement[] = [];
    const values = statement.arguments.flatMap(({ name, output, value }): Argument[] => {
      const pin = name ? this.typing.member(type, name) : undefined;
      if (pins.has(pin) && value.kind === 'device') {
        forms.add('a macro function block that is given the coil of a timer or a counter');
        return pins
          .arguments(pin, value.device)
          .map(([part, text]) => ({ name: part, value: this.explained(value, variable(text)) }));
      }
      const spelt = this.explained(value, this.value(value));
      if (this.isUntyped(value) && (output || pin?.class === 'VAR_IN_OUT'))
        after.push(...this.wideMove(value.type, spelt, value));
      if (value.kind === 'device' && spelt.kind === 'name' && /^[A-Z]+\d[\dA-F]*$/.test(spelt.name))
        forms.add('a device as a whole argument of a function block, seen in structured ladder');
      return [{ name: name && vendorPin(dialect, type, name), output: output && dialect === 'gxworks3', value: spelt }];
    });
    return [{ ...statement, callee: this.value(statement.callee), arguments: values, remark: undefined }, ...after];
  }

  private statement(statement: Statement): Statement[] {
    if (statement.kind === 'instruction') return this.instruction(statement);
    if (statement.kind === 'invoke') return this.invoke(statement);
    if (statement.kind === 'assign') {
      const { target, value } = statement;
      if (this.isUntyped(value)) {
        // A contact reads 0 beyond the end of a range, where a move is skipped.
        const zero = value.device.index
          ? [assign(this.value(target), value.type === 'DINT' ? integer(0) : variable('0.0'))]
          : [];
        return [...zero, ...this.wideMove(value.type, value, target)];
      }
      if (this.isUntyped(target)) return this.wideMove(target.type, value, target);
      return [assign(this.explained(target, this.value(target)), this.value(value))];
    }
    if (statement.kind === 'repeat') this.unit.forms.add('REPEAT');
    if (statement.kind === 'case' && statement.arms.some(({ values }) => values.some(({ to }) => to)))
      this.unit.forms.add('a range in CASE');
    const inner = { ...statement, remark: undefined };
    return [
      mapStatement(
        inner,
        (one) => this.value(one),
        (body) => this.statements(body),
      ),
    ];
  }

  private statements(statements: Statement[]): Statement[] {
    const outer = [this.before, this.legend] as const;
    const spelt = statements.flatMap((statement) => {
      [this.before, this.legend] = [[], new Set()];
      const [first, ...rest] = this.statement(statement);
      const remark = [...this.legend, statement.remark].filter(Boolean).join('\n');
      if (remark && partsOf(first).bodies.length) return tracedTo(statement, [comment(remark), ...this.before, first]);
      return tracedTo(statement, [...this.before, { ...first, remark }, ...rest]);
    });
    [this.before, this.legend] = outer;
    return spelt;
  }

  spell(): Spelt {
    const { pou, unit } = this;
    const { cpu } = this.devices;
    const { body } = pou;
    const source: Statement[] =
      body.language === 'st'
        ? body.statements
        : [{ kind: 'untranslated', text: `${pou.name}: ${'reason' in body ? body.reason : ''}`, enable: TRUE }];
    const edged = foldEdges(cpu, pou.labels, this.simplify(source));
    const holder = unit.savePointers ? (): Expression => this.temporary('Condition', BOOL) : undefined;
    const statements = this.statements(pou.kind === 'function' ? edged : foldEnables(cpu, edged, holder));
    const used = new Set<string>();
    visitExpressions(statements, (node) => node.kind === 'name' && used.add(node.name));
    const isFolded = ({ name, type }: Label): boolean =>
      !used.has(name) && type.kind === 'named' && /^(R_TRIG|FB_FallingEdge)$/.test(type.name);
    const labels = [...pou.labels, ...this.temporaries.values()]
      .filter((label) => label.class !== 'VAR_EXTERNAL' && !isFolded(label))
      .flatMap((label) => unit.pins.rows(label))
      .map((label) => ({ ...label, type: vendorType(label.type) }));
    for (const { name, origin } of labels.filter((one) => unit.dialect === 'gxworks2' && one.initial && !one.constant))
      unit.diagnostics.push(diagnostic('no-initial-value', `${pou.name}.${name} loses its initial value.`, origin));
    return { labels, statements };
  }
}
