// Writes the statements of one POU. The checked tree has no comments, so the tree as parsed is walked beside it.
import type { CodeMark } from '../code-listing.ts';
import type { Action, Value, Variable } from '../../../grammar/checked.ts';
import type { Statement } from '../../../model/syntax.ts';
import type { Bounds } from '../../../model/types.ts';
import { INDENT } from '../st/statements.ts';
import { code, fits, INT, literal, narrow, RANK, rangeOf, spanning, type Code } from './code.ts';
import { addressOf, copy, ExpressionWriter, memberOf } from './expressions.ts';
import { outerName } from './names.ts';
import { logic, not, operate, relation } from './operations.ts';
import { braced, comments, indented, remarked, untranslated, wrapped } from './text.ts';
import { actionsWithin, valuesOf, valuesWithin } from './walk.ts';

type Checked<Kind> = Action & { kind: Kind };
type Parsed<Kind> = Statement & { kind: Kind };

interface Branch {
  steps: string[];
  condition: Code;
  body: string[];
}

/** A range with more values than this is tested with an if. */
const LONGEST_CASE_RANGE = 8;
/** A call with more arguments than this names each. */
const MOST_BARE_ARGUMENTS = 4;
const LONGEST_ONE_LINER = 100;

export function flattened(statements: Statement[]): Statement[] {
  return statements.flatMap((statement) => (statement.kind === 'rung' ? flattened(statement.body) : statement));
}

interface WrittenBody {
  lines: string[];
  marks: CodeMark[];
}

/** The marks of the bodies within a statement whose lines are `own`. A body that is not found shares the first line. */
function marksWithin(own: string[], bodies: WrittenBody[], offset: number): CodeMark[] {
  let next = 0;
  return bodies.flatMap(({ lines, marks }) => {
    const found = own.findIndex((line, i) => i >= next && line.trim() === lines[0]?.trim());
    if (found >= 0) next = found + lines.length;
    else if (own.length > 1) return [];
    return marks.map(({ start, line }) => ({ line, start: offset + (found < 0 ? 0 : found + start) }));
  });
}

export class StatementWriter extends ExpressionWriter {
  /** The bodies written so far for the statement at hand; in the end, that of the POU. */
  written: WrittenBody[] = [];

  protected body(actions: Action[], statements: Statement[] = []): string[] {
    const lines: string[] = [];
    const [marks, outer] = [new Array<CodeMark>(), this.written];
    let next = 0;
    let previous: Statement | undefined;
    for (const statement of flattened(statements)) {
      marks.push({ start: lines.length, line: statement.at?.line });
      if (statement.kind === 'comment') {
        // A comment that is indented under a statement belongs to it. Any other starts a paragraph.
        const isRemark = (statement.at?.column ?? 0) > (previous?.at?.column ?? Infinity);
        const own = comments(statement.text);
        lines.push(...(isRemark ? indented(own) : previous ? ['', ...own] : own));
        if (!isRemark) previous = undefined;
      } else {
        this.written = [];
        const own = remarked(this.action(actions[next++], statement), statement.remark);
        for (const mark of marksWithin(own, this.written, lines.length)) marks.push(mark);
        for (const line of own) lines.push(line);
        previous = statement;
      }
    }
    this.written = [...outer, { lines, marks }];
    return lines;
  }

  private inner(actions: Action[], statements?: Statement[]): string[] {
    this.depth++;
    const lines = this.body(actions, statements);
    this.depth--;
    return lines;
  }

  private action(action: Action, statement: Statement): string[] {
    switch (action.kind) {
      case 'assign':
        return this.collect(valuesOf(action), () =>
          this.step(copy(this.place(action.target, false), this.stored(action.value), action.target.type)),
        )[0];
      case 'invoke':
        return this.collect(valuesOf(action), () => this.invoke(action))[0];
      case 'if': {
        const { branches, otherwise } = statement as Parsed<'if'>;
        const written = action.branches.map(({ condition, body }, i) => ({
          ...this.condition(condition),
          body: this.inner(body, branches[i].body),
        }));
        return this.chain(written, this.inner(action.otherwise, otherwise));
      }
      case 'case':
        return this.selection(action, statement as Parsed<'case'>);
      case 'for':
        return this.forLoop(action, statement as Parsed<'for'>);
      case 'while':
      case 'repeat':
        return this.loop(action, statement as Parsed<'while' | 'repeat'>);
      case 'exit':
        return ['break;'];
      case 'return':
        return [this.leave()];
      case 'untranslated':
        return [untranslated(action.text)];
    }
  }

  protected leave(): string {
    return 'return;';
  }

  private condition(value: Value): { steps: string[]; condition: Code } {
    const [steps, condition] = this.collect([value], () => this.value(value));
    return { steps, condition };
  }

  private head(text: string): string[] {
    const [first, ...rest] = wrapped(text, this.depth + 1);
    return [first, ...rest.map((line) => INDENT + line)];
  }

  private chain(branches: Branch[], otherwise: string[]): string[] {
    if (branches.length === 0) return otherwise;
    const [{ steps, condition, body }] = branches;
    const lines = [...steps, ...braced(this.head(`if (${condition.text})`), body)];
    for (let i = 1; i < branches.length; i++) {
      lines.pop();
      if (branches[i].steps.length) return lines.concat(braced(['} else'], this.chain(branches.slice(i), otherwise)));
      for (const line of braced(this.head(`} else if (${branches[i].condition.text})`), branches[i].body))
        lines.push(line);
    }
    return otherwise.length ? [...lines.slice(0, -1), ...braced(['} else'], otherwise)] : lines;
  }

  /** Arms with long ranges become ifs. So do all if one holds an EXIT, as break would only leave the switch. */
  private selection(action: Checked<'case'>, parsed: Parsed<'case'>): string[] {
    const { type, kind } = action.selector;
    const arms = action.arms.map(({ ranges, body }, i) => ({ ranges, body: this.inner(body, parsed.arms[i].body) }));
    const otherwise = this.inner(action.otherwise, parsed.otherwise);
    const exits = actionsWithin([action]).some((one) => one.kind === 'exit');
    const [steps, lines] = this.collect([action.selector], () => {
      const value = this.value(action.selector);
      const isShort = ({ first, last }: Bounds): boolean =>
        last - first < LONGEST_CASE_RANGE && (value.wide || fits(spanning(first, last), INT));
      const tested = new Set(arms.filter(({ ranges }) => exits || !ranges.every(isShort)));
      const selector = tested.size && kind !== 'variable' ? this.hold(type, value) : value;
      const is = (name: string, bound: number): Code => relation(name, selector, literal(type, bound));
      const branches = [...tested].map(({ ranges, body }) => {
        const tests = ranges.map(({ first, last }) =>
          first === last ? is('EQ', first) : logic('AND', [is('GE', first), is('LE', last)]),
        );
        return { steps: [], condition: logic('OR', tests), body };
      });
      const rest = this.chain(branches, otherwise);
      const cases = arms.filter((arm) => !tested.has(arm));
      return cases.length ? this.switchOn(selector, cases, rest) : rest;
    });
    return [...steps, ...lines];
  }

  private switchOn(selector: Code, arms: { ranges: Bounds[]; body: string[] }[], otherwise: string[]): string[] {
    const arm = (labels: string[], body: string[]): string[] => {
      const [last, whole] = [labels.at(-1), [...body, 'break;']];
      // C99 allows no declaration right after a label.
      if (body.some((line) => /^\w[\w ]* temp\d/.test(line))) return braced(labels, whole);
      const line = `${last} ${whole.join(' ')}`;
      if (body.length === 1 && line.length <= LONGEST_ONE_LINER) return [...labels.slice(0, -1), line];
      return [...labels, ...indented(whole)];
    };
    const cases = arms.flatMap(({ ranges, body }) => {
      const values = ranges.flatMap(({ first, last }) => Array.from({ length: last - first + 1 }, (_, n) => first + n));
      const labels = values.map((value) => `case ${literal('DINT', value).text}:`);
      return arm(labels, body);
    });
    return [`switch (${selector.text}) {`, ...cases, ...(otherwise.length ? arm(['default:'], otherwise) : []), '}'];
  }

  private loop(action: Checked<'while' | 'repeat'>, statement: Parsed<'while' | 'repeat'>): string[] {
    const { steps, condition } = this.condition(action.condition);
    const body = this.inner(action.body, statement.body);
    if (steps.length && action.kind === 'while')
      return braced(['for (;;)'], [...steps, `if (${not(condition).text}) break;`, ...body]);
    if (steps.length) return braced(['for (;;)'], [...body, ...steps, `if (${condition.text}) break;`]);
    if (action.kind === 'while') return braced(this.head(`while (${condition.text})`), body);
    return braced(['do'], body, `} while (${not(condition).text});`);
  }

  /** The limit and the step are worked out in every pass, and the counter wraps. */
  private forLoop(action: Checked<'for'>, statement: Parsed<'for'>): string[] {
    const { counter } = action;
    const { type } = counter;
    const place = this.place(counter);
    const now = code(type, place, place.startsWith('*') ? RANK.unary : RANK.atom);
    const [start, from] = this.collect([action.from], () => narrow(type, this.value(action.from)));
    const [steps, [to, by]] = this.collect([action.to, action.by], () =>
      [action.to, action.by].map((one) => this.value(one)),
    );
    const [up, down] = ['LE', 'GE'].map((name) => relation(name, now, to));
    const rises = relation('GT', by, literal(type, 0));
    const test = by.low > 0 ? up : by.high <= 0 ? down : operate('SEL', 'BOOL', 'BOOL', [rises, down, up]);
    const range = by.low > 0 ? { low: from.low, high: to.high } : { low: to.low, high: from.high };
    // A callee could change a global counter.
    const staysInRange =
      counter.kind === 'variable' &&
      !counter.global &&
      by.low === by.high &&
      range.low <= range.high &&
      fits(spanning(range.low + by.low, range.high + by.low), rangeOf(type));
    let advance = `${place} = ${narrow(type, operate('ADD', type, type, [now, by])).text}`;
    if (staysInRange) {
      const isUnit = Math.abs(by.low) === 1 && now.rank === RANK.atom && action.by.kind === 'constant';
      advance = isUnit ? place + (by.low > 0 ? '++' : '--') : `${place} += ${by.text}`;
      this.ranges.set(counter.variable, range);
    }
    const body = this.inner(action.body, statement.body);
    if (staysInRange) this.ranges.delete(counter.variable);
    if (steps.length === 0)
      return [...start, ...braced(this.head(`for (${place} = ${from.text}; ${test.text}; ${advance})`), body)];
    const pass = [...steps, `if (${not(test).text}) break;`, ...body, `${advance};`];
    return [...start, ...braced([`for (${place} = ${from.text};;)`], pass)];
  }

  private invoke(action: Checked<'invoke'>): void {
    const { layout } = this;
    const { unit, instance, inputs } = action;
    const self = layout.takesRoom(unit) ? this.place(instance) : undefined;
    const pinOf = (pin: Variable): string => memberOf(self ?? '', pin);
    // An argument that reads an input of this instance must see it as it is at its turn.
    this.ordered ||= valuesWithin(inputs.map(({ value }) => value)).some(
      (value) => value.kind === 'member' && inputs.some(({ pin }) => pin === value.variable),
    );
    const [enable, enableOut] = ['EN', 'ENO'].map((key) => unit.members.get(key));
    if (enable && !inputs.some(({ pin }) => pin === enable)) this.step(`${pinOf(enable)} = true;`);
    const passed = new Map<Variable, string>();
    for (const { pin, value } of inputs) {
      const text = this.stored(value);
      if (layout.home(unit, pin) === 'member') this.step(copy(pinOf(pin), text, pin.type));
      else passed.set(pin, text);
    }
    const after = this.passInOuts(unit, action, passed, instance);
    if (enableOut) this.step(`${pinOf(enableOut)} = ${enable ? pinOf(enable) : 'true'};`);

    const pins = layout.parameters(unit);
    const named = pins.length > MOST_BARE_ARGUMENTS;
    const texts = [
      ...(self ? [addressOf(self, unit)] : []),
      ...pins.map((pin) => (named ? `/* ${pin.label.name} */ ` : '') + passed.get(pin)),
    ];
    const call = wrapped(`${outerName(unit.name)}(${texts.join(', ')});`, this.depth);
    this.steps.push(...(enable ? braced([`if (${pinOf(enable)})`], call) : call), ...after);
    for (const { pin, value } of action.outputs) this.step(copy(this.place(value, false), pinOf(pin), pin.type));
  }
}
