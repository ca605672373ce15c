// One execution of a POU in the scan model: every statement is taken, under the guard that it is reached.
import { originIn, type Action, type Bindings, type Unit, type Value } from '../../grammar/checked.ts';
import type { Position } from '../../model/syntax.ts';
import type { Bounds } from '../../model/types.ts';
import { membersOf } from '../engine/storage.ts';
import { being, HIGH, invert, LOW, type Bit } from './circuit.ts';
import { aimAt, type Condition } from './conditions.ts';
import type { Route, ScanModel, Write } from './scan-model.ts';
import type { KnownBlocks } from './st-blocks.ts';
import { isOwn, placeKey, type Survey } from './st-effects.ts';
import { Evaluation, exactly, type Contents, type Target } from './st-expressions.ts';
import { unseenWrite, type Site, type Store } from './st-store.ts';
import { AMPLE_GATES, derived, fitted, known, related } from './st-terms.ts';
import { constant, constantValue, sum, type Word } from './words.ts';

type Of<Kind> = Action & { kind: Kind };

/** What all executions in one project share. */
export interface Shared {
  model: ScanModel;
  store: Store;
  survey: Survey;
  blocks: KnownBlocks;
  /** The numbers of the probes at each place. */
  probes: Map<string, number[]>;
  statementsLeft: number;
}

/** A loop is followed for this many passes, and for fewer of those that depend on an input. */
const MOST_PASSES = 32;
const MOST_DOUBTFUL_PASSES = 2;
/** Of a CASE with more arms, only the likeliest is followed. An accessor has one for each label that it can reach. */
const MOST_ARMS = { own: 500, support: 8 };
const MOST_ROUTES = 3;

export class Execution extends Evaluation {
  private readonly shared: Shared;
  /** Whether goals are set here: not in support blocks, nor in the later passes of a loop. */
  private aims: boolean;
  /** When each EXIT and RETURN so far is taken. */
  private leavings: { kind: 'exit' | 'return'; bit: Bit }[] = [];
  /** The conditions of the branches around the statement at hand. */
  private readonly branch: Bit[] = [];
  /** The writes so far, with their branches, through which a condition can show. */
  private readonly writes: { branch: Bit[]; route: Route }[] = [];

  constructor(shared: Shared, frame: Site, guard: Bit, aims = true, cause?: Write) {
    super(shared.model, shared.store, frame, guard);
    this.shared = shared;
    this.aims = aims && isOwn(this.unit);
    this.cause = isOwn(this.unit) ? undefined : cause;
  }

  run(): void {
    const { store, frame, unit } = this;
    const { blocks } = this.shared;
    const [enable, enableOut] = ['EN', 'ENO'].map((key) => blocks.pin(frame, key));
    const enabled = enable?.type === 'BOOL' ? store.read(enable, this.guard).word()[0] : HIGH;
    if (enableOut?.type === 'BOOL') store.setBit(enableOut, this.guard, enabled);
    this.guard = store.narrowed(this.guard, enabled);
    if (this.guard === LOW || blocks.standIn(frame, this.guard)) return;
    if (this.shared.statementsLeft > 0 || unit.pou.kind === 'program') this.body(unit.body);
    else this.skip(unit.body);
  }

  private body(actions: Action[]): void {
    for (const action of actions) {
      const { guard } = this;
      if (guard === LOW) return;
      this.shared.statementsLeft--;
      const earlier = this.leavings.length;
      this.action(action);
      this.resume(guard, earlier);
    }
  }

  /** Goes on under `guard`, less the ways out that have been taken since there were `earlier` of them. */
  private resume(guard: Bit, earlier: number): void {
    const left = this.model.circuit.any(this.leavings.slice(earlier).map(({ bit }) => bit));
    this.guard = this.store.narrowed(guard, invert(left));
  }

  private action(action: Action): void {
    if (action.kind === 'assign') this.assign(action);
    else if (action.kind === 'invoke') this.invoke(action);
    else if (action.kind === 'if') this.branches(action);
    else if (action.kind === 'case') this.selection(action);
    else if (action.kind === 'exit' || action.kind === 'return')
      this.leavings.push({ kind: action.kind, bit: this.guard });
    else if ('body' in action) this.loop(action);
  }

  /** Allows all that the statements can do, without following them. */
  private skip(actions: Action | Action[]): void {
    const { model, store, guard } = this;
    if (guard === LOW) return;
    const { likely, stray, places, leaves } = this.shared.survey.effectsOf(actions, this.frame);
    store.spoil(likely, guard);
    store.spoil(stray, store.strays);
    for (const place of places)
      for (const probe of this.shared.probes.get(place) ?? []) model.probe(probe, guard, model.unknown(1)[0]);
    for (const kind of leaves) this.leavings.push({ kind, bit: model.circuit.and(guard, model.unlikely()) });
  }

  private probe(at: Position | undefined, bit: Bit): void {
    if (!isOwn(this.unit)) return;
    for (const probe of this.shared.probes.get(placeKey(originIn(this.unit, at))) ?? [])
      this.model.probe(probe, this.guard, bit);
  }

  private route(guard: Bit, bits: Bit[], write?: Write): Route {
    return { bits: [invert(this.store.strays), guard, ...bits].filter((bit) => bit !== HIGH), write };
  }

  /** Notes a write that shows when `bits` hold, and makes a goal of it. */
  private noteWrite(bits: Bit[], write: Write | undefined, sources: Value[]): void {
    if (!this.aims || bits.includes(LOW)) return;
    const route = this.route(this.guard, bits, write);
    for (const source of sources)
      for (const writer of this.writers(source))
        if (writer && writer !== write && writer.readers.length < MOST_ROUTES) writer.readers.push(route);
    this.model.goals.push({ bits: [], routes: [route] });
    if (this.branch.length) this.writes.push({ branch: [...this.branch], route: { bits, write } });
  }

  private assign({ target: reference, value, at }: Of<'assign'>): void {
    const { model, store, guard } = this;
    const target = this.target(reference);
    if (reference.type !== 'BOOL' || !isOwn(this.unit))
      return this.noteWrite([], this.save(target, this.contents(value)), [value]);
    const condition = this.condition(value);
    this.probe(at, condition.bit);
    // Under a guard, it shows only if it changes what is there.
    const isGuarded = guard !== HIGH && store.isShown(target.site);
    const changes = isGuarded ? [model.circuit.xor(store.read(target.site, guard).word()[0], condition.bit)] : [];
    const write = this.save(target, [known([condition.bit])]);
    if (this.aims) aimAt(model, condition, this.route(guard, [], write));
    if (guard !== HIGH) this.noteWrite(changes, write, []);
  }

  private argument(value: Value, write: Write): Contents {
    if (value.type !== 'BOOL' || !this.aims) return this.contents(value);
    const condition = this.condition(value);
    aimAt(this.model, condition, this.route(this.guard, [], write));
    return [known([condition.bit])];
  }

  /** Copies the in-outs in, runs the POU, and copies them and the outputs out. */
  private exchange(frame: Site, { inOuts, outputs }: Bindings, cause: Write): void {
    const { store, shared, guard } = this;
    const passed = inOuts.map(({ pin, value }) => [exactly(store.member(frame, pin)), this.target(value)]);
    const copy = (to: Target, from: Target): unknown => this.save(to, this.load(from), cause);
    for (const [pin, argument] of passed) copy(pin, argument);
    if (this.aims) shared.blocks.noteTimer(frame, guard, passed[0]?.[1].site);
    new Execution(shared, frame, guard, this.aims, cause).run();
    for (const [pin, argument] of passed) copy(argument, pin);
    for (const { pin, value } of outputs) copy(this.target(value), exactly(store.member(frame, pin)));
  }

  private invoke(action: Of<'invoke'>): void {
    const { store, guard } = this;
    const { site: frame, exact } = this.target(action.instance);
    if (exact !== HIGH) return this.skip(action);
    const cause = this.cause ?? unseenWrite(guard);
    const enable = this.shared.blocks.pin(frame, 'EN');
    if (enable?.type === 'BOOL') store.setBit(enable, guard, HIGH);
    for (const { pin, value } of action.inputs)
      this.save(exactly(store.member(frame, pin)), this.argument(value, cause), cause);
    this.exchange(frame, action, cause);
    if (guard !== HIGH) this.noteWrite([], cause, []);
    if (this.aims) this.aimAtLevel(frame, cause);
  }

  /** An edge detector differs from a plain contact only while its input stays as it was. */
  private aimAtLevel(frame: Site, write: Write): void {
    const { store, guard } = this;
    const [input, output] = ['CLK', 'Q'].map((key) => this.shared.blocks.pin(frame, key));
    if (input?.type !== 'BOOL' || output?.type !== 'BOOL' || isOwn(frame.type as Unit)) return;
    const [level, pulse] = [input, output].map((pin) => store.read(pin, guard).word()[0]);
    const isFalling = /^F_TRIG|Falling/.test((frame.type as Unit).name);
    this.model.goals.push({ bits: [being(level, !isFalling), invert(pulse)], routes: [this.route(guard, [], write)] });
  }

  /** A function has one frame, so all arguments are worked out before it is filled. */
  protected call(call: Value & { kind: 'call' }): Site {
    const { store, guard } = this;
    const frame = store.root(call.unit);
    const cause = this.cause ?? unseenWrite(guard);
    const given = new Map(call.inputs.map(({ pin, value }) => [pin, this.argument(value, cause)]));
    const members = membersOf(frame.type as Unit);
    for (const member of members) {
      const site = store.member(frame, member);
      if (given.has(member)) this.save(exactly(site), given.get(member), cause);
      else if (member.label.class !== 'VAR_IN_OUT' && !site.constant) store.reset(site, guard);
    }
    this.exchange(frame, call, cause);
    return store.member(frame, members[0]);
  }

  /** Runs a body where `bit` holds, leaves the guard at where it does not, and gives the ways in which that shows. */
  private arm(bit: Bit, body: Action[]): Route[] {
    const { store, guard, branch, writes } = this;
    const [depth, earlier] = [branch.push(bit), writes.length];
    this.guard = store.narrowed(guard, bit);
    this.body(body);
    branch[depth - 1] = invert(bit);
    this.guard = store.narrowed(guard, invert(bit));
    const routes = writes
      .slice(earlier, earlier + MOST_ROUTES)
      .map(({ branch: inner, route }) => this.route(guard, [...inner.slice(depth), ...route.bits], route.write));
    return routes.length ? routes : [this.route(guard, [])];
  }

  private branches({ branches, otherwise }: Of<'if'>): void {
    const depth = this.branch.length;
    for (const { condition: value, body, at } of branches) {
      if (this.guard === LOW) break;
      const condition: Condition = this.aims ? this.condition(value) : { bit: this.bit(value) };
      this.probe(at, condition.bit);
      const routes = this.arm(condition.bit, body);
      if (this.aims) for (const route of routes) aimAt(this.model, condition, route);
    }
    this.body(otherwise);
    this.branch.length = depth;
  }

  private isAmong(selector: Word, ranges: Bounds[]): Bit {
    const { circuit } = this.model;
    const is = (relation: '=' | '>=' | '<=', limit: number): Bit =>
      related(circuit, 'DINT', selector, relation, constant(limit, 32));
    return circuit.any(
      ranges.map(({ first, last }) => (first === last ? is('=', first) : circuit.and(is('>=', first), is('<=', last)))),
    );
  }

  /** An arm's own goal meets one value of its range, and a slip lies at the ends. */
  private aimAtLimits(selector: Word, ranges: Bounds[]): void {
    for (const { first, last } of ranges.filter((range) => range.first < range.last)) {
      for (const value of [first - 1, first, last, last + 1]) {
        const bits = [this.isAmong(selector, [{ first: value, last: value }])];
        this.model.goals.push({ bits, routes: [this.route(this.guard, [])] });
      }
    }
  }

  private selection(action: Of<'case'>): void {
    const { arms, otherwise } = action;
    const depth = this.branch.length;
    const selector = this.term(action.selector).word();
    const count = arms.reduce((total, { ranges }) => total + ranges.length, 0);
    if (action.selector.type === 'UDINT' && arms.some(({ ranges }) => ranges.some(({ last }) => last >= 2 ** 31)))
      return this.skip(action);
    if (constantValue(selector) === undefined && count <= MOST_ARMS[isOwn(this.unit) ? 'own' : 'support']) {
      if (this.aims)
        this.aimAtLimits(
          selector,
          arms.flatMap(({ ranges }) => ranges),
        );
      for (const { ranges, body } of arms) this.arm(this.isAmong(selector, ranges), body);
      this.body(otherwise);
    } else {
      const value = this.store.likelyValue(selector);
      const arm = arms.find(({ ranges }) => ranges.some(({ first, last }) => value >= first && value <= last));
      this.arm(this.isAmong(selector, [{ first: value, last: value }]), arm?.body ?? otherwise);
      this.skip(action);
    }
    this.branch.length = depth;
  }

  /** Whether a loop makes the pass of that number. For FOR, it moves the counter on first. */
  private goesOn(action: Of<'for' | 'while' | 'repeat'>, pass: number): Bit {
    if (action.kind === 'while') return this.bit(action.condition);
    if (action.kind !== 'for') return pass ? invert(this.bit(action.condition)) : HIGH;
    const { circuit } = this.model;
    const { counter, from, to, by } = action;
    const [start, step] = [this.term(pass ? counter : from), this.term(by)];
    const next = derived([start, step], () =>
      fitted(counter.type, pass ? sum(circuit, start.word(), step.word()) : start.word()),
    );
    this.save(this.target(counter), [next]);
    const limit = this.term(to).word();
    const [up, down] = (['<=', '>='] as const).map((relation) =>
      related(circuit, 'DINT', next.word(), relation, limit),
    );
    return circuit.choose(related(circuit, 'DINT', step.word(), '>', constant(0, 32)), up, down);
  }

  private loop(action: Of<'for' | 'while' | 'repeat'>): void {
    const { model, store, aims } = this;
    const earlier = this.leavings.length;
    for (let pass = 0, doubtful = 0; this.guard !== LOW; pass++) {
      const goesOn = this.goesOn(action, pass);
      this.guard = store.narrowed(this.guard, goesOn);
      if (goesOn !== HIGH) doubtful++;
      if (isOwn(this.unit)) model.loopTests.add(goesOn);
      const isAmple = model.circuit.size < AMPLE_GATES && this.shared.statementsLeft > 0;
      if (pass >= MOST_PASSES || doubtful > MOST_DOUBTFUL_PASSES || (!isAmple && (pass > 0 || !aims))) break;
      this.body(action.body);
      this.aims = false;
    }
    this.skip(action);
    this.aims = aims;
    this.leavings = this.leavings.filter(({ kind }, i) => i < earlier || kind === 'return');
  }
}
