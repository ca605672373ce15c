// Compiles the statements of one POU.
import { originIn, type Action, type Arm, type Reference, type Unit, type Value } from '../../grammar/checked.ts';
import { SUPPORT_MARK } from '../../model/project.ts';
import type { Position } from '../../model/syntax.ts';
import { copy, read, spell, write } from './access.ts';
import { EXIT, RETURN } from './cuts.ts';
import { ExpressionCompiler } from './expressions.ts';
import { lookUp, MOST_CASES, search, type Choice } from './selection.ts';
import type { Place } from './storage.ts';

type Of<Kind> = Action & { kind: Kind };

function describe(reference: Reference): string {
  if (reference.kind === 'variable') return reference.variable.label.name;
  if (reference.kind === 'member') return `${describe(reference.of)}.${reference.variable.label.name}`;
  const subscripts = reference.subscripts.map((subscript) => (subscript.kind === 'constant' ? subscript.value : '…'));
  return `${describe(reference.of)}[${subscripts.join(', ')}]`;
}

function isConstant(value: Value): boolean {
  if (value.kind === 'operation') return !value.enable && value.operands.every(isConstant);
  return value.kind === 'constant' || (value.kind === 'variable' && value.variable.label.constant === true);
}

export class StatementCompiler extends ExpressionCompiler {
  private loops = 0;
  private readonly probed = !this.unit.standard && !this.unit.pou.comment?.startsWith(SUPPORT_MARK);

  protected body(actions: Action[]): string {
    return this.compilation.cuts.sequence(actions.map((action) => this.action(action) + this.report(action)));
  }

  private report({ kind, at }: Action): string {
    const isTraced = this.compilation.traces && this.probed && (kind === 'assign' || kind === 'invoke');
    return isTraced ? `ran(${this.site(at)});` : '';
  }

  private action(action: Action): string {
    this.temporaries = 0;
    const steps: string[] = [];
    switch (action.kind) {
      case 'assign': {
        const { target, value, at } = action;
        const place = this.place(target, steps);
        if (target.type !== 'BOOL' || isConstant(value)) this.assign(place, value, steps);
        else this.store(place, this.probe(value, describe(target), at), steps);
        return `${steps};`;
      }
      case 'invoke': {
        const frame = this.place(action.instance, steps);
        const enable = action.unit.members.get('EN');
        if (enable) steps.push(write(this.storage.member(frame, enable), '1'));
        for (const { pin, value } of action.inputs) this.assign(this.storage.member(frame, pin), value, steps);
        this.exchange(frame, action, steps, () => this.run(frame, action.unit));
        return `${steps};`;
      }
      case 'if':
        return this.branches(action);
      case 'case':
        return this.selection(action);
      case 'for':
        return this.forLoop(action);
      case 'while':
        return this.loop(`while(${this.value(action.condition)})`, action, '');
      case 'repeat':
        return this.loop('do', action, `while(!${this.value(action.condition)});`);
      case 'exit':
        return EXIT;
      case 'return':
        return RETURN;
      case 'untranslated':
        this.gap(`${action.text} has no translation.`, action.at);
        return '';
    }
  }

  /** All instances share one body, which works on cells. Data that stands for devices is copied in and out. */
  private run(frame: Place, unit: Unit): string {
    const { storage } = this;
    const tied = [...(frame.tied?.keys() ?? [])].map((member) => ({
      cells: storage.member({ ...frame, tied: undefined }, member),
      device: storage.member(frame, member),
    }));
    return [
      ...tied.map(({ cells, device }) => copy(storage, cells, device)),
      `${this.compilation.names.get(unit)}(${spell(frame.cell)})`,
      ...tied.map(({ cells, device }) => copy(storage, device, cells)),
    ].join();
  }

  private probe(condition: Value, text: string, at: Position | undefined): string {
    const value = this.value(condition);
    if (!this.probed) return value;
    const { probes, recordsProbes } = this.compilation;
    const index = probes.push({ origin: originIn(this.unit, at), text }) - 1;
    // The value plus 1 is SEEN_FALSE or SEEN_TRUE.
    return recordsProbes ? `(s=${value},seen[${index}]|=s+1,s)` : value;
  }

  private branches({ branches, otherwise }: Of<'if'>): string {
    const heads = branches.map(({ condition, body, at }, index) => {
      this.temporaries = 0;
      return `if(${this.probe(condition, index ? 'ELSIF' : 'IF', at)}){${this.body(body)}}`;
    });
    const { cuts } = this.compilation;
    return heads.reduceRight(
      (rest, head) => (rest ? `${head}else{${cuts.shorten(rest)}}` : head),
      this.body(otherwise),
    );
  }

  private arm({ ranges, body }: Arm, isLong: boolean): string {
    const [{ first, last }] = ranges;
    const isAccess = isLong && ranges.length === 1 && first === last && body.length === 1 && body[0].kind === 'assign';
    this.selected = isAccess ? first : undefined;
    const text = this.body(body);
    this.selected = undefined;
    return text;
  }

  private selection({ selector, arms, otherwise }: Of<'case'>): string {
    const { cuts, tables } = this.compilation;
    const head = `k=${this.value(selector)};`;
    const share = (text: string): string => (text.length > 40 ? cuts.outline(text) : text);
    const choices: Choice[] = [];
    for (const arm of arms) {
      const own = this.arm(arm, arms.length > MOST_CASES);
      const text = arm.ranges.length > 1 ? share(own) : own;
      for (const { first, last } of arm.ranges) choices.push({ first, last, text });
    }
    const fallback = share(this.body(otherwise));
    choices.sort((a, b) => a.first - b.first);
    return head + (lookUp(choices, fallback, tables) ?? search(choices, fallback, cuts));
  }

  /** As in C, the limit and the step are worked out in every pass, and the counter wraps. */
  private forLoop(action: Of<'for'>): string {
    const counter = this.place(action.counter, []);
    const [from, to, by] = [action.from, action.to, action.by].map((value) => this.value(value));
    const now = read(counter);
    const test = `${by}>0?${now}<=${to}:${now}>=${to}`;
    return this.loop(`for(${write(counter, from)};${test};${write(counter, `(${now}+${by}|0)`)})`, action, '');
  }

  private loop(head: string, { body, at }: Of<'for' | 'while' | 'repeat'>, tail: string): string {
    const label = `l${this.loops++}`;
    const text = this.body(body).replaceAll(EXIT, `break ${label};`);
    return `${label}:${head}{if(--passes[0]<0)watchdog(${this.site(at)});${text}}${tail}`;
  }
}
