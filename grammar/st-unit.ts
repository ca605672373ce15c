// Gathers the declarations of an ST file into a project, and reads the markers of docs/portable-st.md.
import { deviceAtAddress } from '../model/address.ts';
import { applySetting, SETTING_KEYS } from '../model/cpu-settings.ts';
import { cpuProfile, type CpuProfile } from '../model/cpu.ts';
import type { Device } from '../model/operand.ts';
import type { Origin } from '../model/origin.ts';
import { SCAN_PRIORITY, type Label, type LabelClass, type Pou, type Project } from '../model/project.ts';
import type { MemberDevice, Task, Trigger, TypeDeclaration } from '../model/project.ts';
import { addSchedule } from '../model/schedule.ts';
import type { Argument, Expression, Statement } from '../model/syntax.ts';
import { WHOLE_TYPES, type DataType } from '../model/types.ts';
import { foldConstants, type PendingSize } from './constants.ts';
import { applyDefaults, clearTemporaries } from './defaults.ts';
import { numberEnumerations, type Enumerations } from './enumerations.ts';
import { parseDevice } from './operand.ts';
import type { Comment, Source } from './st-source.ts';
import type { Range } from './st-tree.ts';

export const MARKER_FORMAT = 1;
export const DEVICE_COMMENTS_HEADING = 'Comments of devices that have no label';
const MARKER = /^@(format|cpu|setting|hook|scan|untranslated|member)\b\s*(.*)$/is;
const DEVICE_MARKER = /^@[A-Z]{1,2}\d/i;

type Head = Pick<Pou, 'name' | 'returnType' | 'hook' | 'comment'>;
type Definition =
  { kind: 'structure'; members: Label[] } | { kind: 'alias'; type: DataType; initial: Expression[] | null };

function commentOf(...texts: (string | undefined)[]): { comment?: string } {
  const comment = texts.filter(Boolean).join('\n');
  return comment ? { comment } : {};
}

function sameName(a: string, b: string): boolean {
  return a.toUpperCase() === b.toUpperCase();
}

export class UnitBuilder {
  private readonly source: Source;
  private readonly project: Project;
  private readonly tasks: Task[] = [];
  private readonly instances: { program: string; task: string | null; retain: boolean; origin: Origin }[] = [];
  private readonly enumerations: Enumerations = new Map();
  /** The initial values of aliases, by upper-case name. */
  private readonly defaults = new Map<string, Expression[]>();
  private readonly temporary = new Set<Label>();
  private configuration: Origin | undefined;

  constructor(source: Source, cpu: CpuProfile) {
    this.source = source;
    const first = source.code.search(/\S|$/);
    const format = this.marker('format', first, first);
    if (format && !(/^[1-9]\d*$/.test(format.value) && Number(format.value) <= MARKER_FORMAT)) {
      const cause = `The file has marker format ${format.value}, and this gxlift reads format ${MARKER_FORMAT}.`;
      source.fail('st-marker', cause, format.start);
    }
    const marked = this.marker('cpu', first, first);
    const profile = marked && (cpuProfile(marked.value) ?? source.fail('st-marker', 'Unknown CPU.', marked.start));
    const name = source.file.replace(/^.*[\\/]|\.[^.\\/]*$/g, '');
    const lists = { programFiles: [], pous: [], globals: [], types: [], comments: [], diagnostics: [] };
    this.project = { name, cpu: this.withSettings(profile ?? cpu, first), ...lists };
  }

  private withSettings(factory: CpuProfile, offset: number): CpuProfile {
    const { source } = this;
    return source
      .take(offset, offset, ({ text }) => /^@setting\b/i.test(text))
      .reduce((cpu, { text, start }) => {
        const [, key, ...words] = text.split(/\s+/);
        if (!SETTING_KEYS.includes(key)) source.fail('st-marker', `@setting takes ${SETTING_KEYS.join(', ')}.`, start);
        return applySetting(cpu, { key, value: words.join(' '), origin: source.origin(start) });
      }, factory);
  }

  labels(
    names: { name: string; start: number }[],
    address: string | null,
    type: DataType,
    initial: Expression[] | null,
    { start, end }: Range,
  ): Label[] {
    let device: Device | undefined;
    const texts = this.source
      .take(start + 1, end, ({ next, trailing, text }) => (next < end || trailing) && !MARKER.test(text))
      .map((comment) => {
        const marker = device ? null : /^@(\S+)\s*(.*)$/s.exec(comment.text);
        if (marker) device = this.device(marker[1], comment);
        return marker ? marker[2] : comment.text;
      });
    const members = this.source
      .take(start + 1, end, ({ text }) => /^@member\b/i.test(text))
      .map((comment) => this.member(comment));
    device = (address ? deviceAtAddress(address) : undefined) ?? device;
    return names.map(({ name, start }) => ({
      name,
      class: 'VAR',
      type,
      ...(initial && { initial }),
      ...(device && { device }),
      ...(members.length > 0 && { members }),
      ...(address && { address }),
      ...commentOf(...texts),
      origin: this.source.origin(start),
    }));
  }

  section(kind: LabelClass | 'VAR_TEMP', qualifiers: string[], labels: Label[]): Label[] {
    for (const label of labels) {
      if (kind === 'VAR_TEMP') this.temporary.add(label);
      else label.class = kind;
      if (qualifiers.includes('CONSTANT')) label.constant = true;
      if (qualifiers.includes('RETAIN') || qualifiers.includes('PERSISTENT')) label.retain = true;
    }
    return labels;
  }

  enumeration(given: { name: string; value: Expression | null }[], base: DataType, offset: number): DataType {
    if (!WHOLE_TYPES.has(base.kind === 'elementary' && base.name))
      this.source.fail('st-type', 'The base of an enumeration must be an integer type.', offset);
    let number = -1;
    const values = given.map(({ name, value }) => {
      if (value && value.kind !== 'integer') this.source.fail('st-type', `${name} needs a whole number.`, offset);
      return { name, number: (number = value?.value ?? number + 1) };
    });
    this.enumerations.set(base, values);
    return base;
  }

  type(start: number, name: string, definition: Definition): TypeDeclaration {
    const head = { name, ...commentOf(this.heading(start)), origin: this.source.origin(start) };
    if (definition.kind === 'structure') return { ...head, ...definition };
    if (definition.initial) this.defaults.set(name.toUpperCase(), definition.initial);
    return { ...head, kind: 'alias', type: definition.type };
  }

  addTypes(start: number, types: TypeDeclaration[]): void {
    if (types.length) Object.assign(types[0], commentOf(this.heading(start), types[0].comment));
    for (const type of types) this.project.types.push(type);
  }

  head(name: string, returnType: DataType | undefined, { start, end }: Range): Head {
    const hook = this.marker('hook', start + 1, end);
    if (hook && !hook.value) this.source.fail('st-marker', '@hook needs a name.', hook.start);
    const remarks = this.source.take(start + 1, end, ({ trailing, text }) => trailing && !MARKER.test(text));
    return {
      name,
      ...(returnType && { returnType }),
      ...(hook && { hook: hook.value.split(/\s/)[0] }),
      ...commentOf(...remarks.map(({ text }) => text)),
    };
  }

  addPou(kind: Pou['kind'], start: number, head: Head, content: { labels: Label[]; statements: Statement[] }): void {
    const global = content.labels.find((label) => label.class === 'VAR_GLOBAL');
    if (global) this.source.fail('st-syntax', 'VAR_GLOBAL belongs in the configuration.', global.origin);
    this.project.pous.push({
      kind,
      ...head,
      ...commentOf(this.heading(start), head.comment),
      labels: content.labels,
      body: { language: 'st', statements: content.statements },
      origin: this.source.origin(start),
    });
  }

  addGlobals(labels: Label[]): void {
    for (const label of labels) this.project.globals.push(label);
  }

  addTask(name: string, settings: Argument[], { start, end }: Range): void {
    let intervalMs = 0;
    let label: string | undefined;
    let priority = SCAN_PRIORITY;
    for (const { name: setting = '', value } of settings) {
      if (sameName(setting, 'INTERVAL') && value.kind === 'time') intervalMs = value.milliseconds;
      else if (sameName(setting, 'SINGLE') && value.kind === 'name') label = value.name;
      else if (sameName(setting, 'PRIORITY') && value.kind === 'integer') priority = value.value;
      else this.source.fail('st-syntax', 'A task takes INTERVAL := time, SINGLE := label, PRIORITY := number.', start);
    }
    if (label && intervalMs) this.source.fail('st-limit', 'A task may have SINGLE or INTERVAL, but not both.', start);
    if (this.tasks.some((task) => sameName(task.name, name))) {
      this.source.fail('st-name', `Task ${name} is declared twice.`, start);
    }
    const marked = this.marker('scan', start + 1, end, ({ trailing }) => trailing);
    if (marked && label) this.source.fail('st-marker', 'An event task cannot be the scan.', marked.start);
    const cyclic: Trigger = marked || intervalMs <= 0 ? { kind: 'scan' } : { kind: 'fixedScan', intervalMs };
    const trigger: Trigger = label ? { kind: 'event', label } : cyclic;
    this.tasks.push({ name, trigger, priority, programs: [], origin: this.source.origin(start) });
  }

  addInstance(program: string, task: string | null, retain: boolean, offset: number): void {
    this.instances.push({ program, task, retain, origin: this.source.origin(offset) });
  }

  configure(name: string, offset: number): void {
    if (this.configuration) this.source.fail('st-limit', 'A file may have only one configuration.', offset);
    this.configuration = this.source.origin(offset);
    this.project.name = name;
  }

  finish(sizes: Map<DataType, PendingSize[]>): Project {
    const { project, tasks, source } = this;
    const stray = source.comments.find(({ taken, text }) => !taken && (MARKER.test(text) || DEVICE_MARKER.test(text)));
    if (stray) source.fail('st-marker', 'This marker is not beside anything that it can mark.', stray.start);
    this.readDeviceComments();
    numberEnumerations(project, this.enumerations, this.defaults, (name, at) =>
      source.fail('st-name', `${name} is a value of several types. Write TYPE#${name}.`, { file: source.file, ...at }),
    );
    foldConstants(project, sizes);
    if (this.enumerations.size + project.types.length > 0) applyDefaults(project, this.enumerations, this.defaults);
    if (this.temporary.size > 0) clearTemporaries(project, this.temporary);
    addSchedule(project, tasks, this.schedule(), this.configuration ?? { file: source.file });
    return project;
  }

  /** The comments of devices that have no label, which stand under their own heading after all code. */
  private readDeviceComments(): void {
    const { project, source } = this;
    const heading = source.comments.findLastIndex(({ text }) => text.includes(DEVICE_COMMENTS_HEADING));
    for (const comment of heading < 0 ? [] : source.comments.slice(heading + 1)) {
      const [, name = '', text] = /^(\S+)\s+(.*)$/s.exec(comment.text) ?? [];
      const device = comment.taken ? undefined : parseDevice(name, project.cpu);
      if (device) project.comments.push({ device, text, origin: source.origin(comment.start) });
    }
  }

  /** Gives each task its programs, and returns those that have no task. */
  private schedule(): string[] {
    const { source, tasks } = this;
    const programs = new Map(
      this.project.pous.filter(({ kind }) => kind === 'program').map((pou) => [pou.name.toUpperCase(), pou]),
    );
    const loose = this.configuration ? [] : [...programs.values()].map(({ name }) => name);
    const running = new Set<Pou>();
    for (const { program, task, retain, origin } of this.instances) {
      const pou = programs.get(program.toUpperCase()) ?? source.fail('st-name', `${program} is no program.`, origin);
      if (running.has(pou)) source.fail('st-limit', `Program ${program} may have only one instance.`, origin);
      running.add(pou);
      if (retain) for (const label of pou.labels) if (label.class !== 'VAR_EXTERNAL') label.retain = true;
      const list = task === null ? loose : tasks.find(({ name }) => sameName(name, task))?.programs;
      (list ?? source.fail('st-name', `Task ${task} is not declared.`, origin)).push(pou.name);
    }
    return loose;
  }

  private device(text: string, { start }: Comment): Device {
    const { cpu } = this.project;
    return parseDevice(text, cpu) ?? this.source.fail('st-marker', `${text} is no device of ${cpu.name}.`, start);
  }

  private member(comment: Comment): MemberDevice {
    const [, name, device, text] =
      /^@member\s+([^\s=]+)\s*=\s*(\S+)\s*(.*)$/is.exec(comment.text) ??
      this.source.fail('st-marker', '@member needs a label and a device, as in @member Run=M10.', comment.start);
    return { name, device: this.device(device, comment), ...commentOf(text) };
  }

  private marker(
    name: string,
    from: number,
    to: number,
    placed: (comment: Comment) => boolean = () => true,
  ): { value: string; start: number } | undefined {
    const wanted = (comment: Comment): boolean =>
      placed(comment) && sameName(MARKER.exec(comment.text)?.[1] ?? '', name);
    const [found, second] = this.source.take(from, to, wanted);
    if (second) this.source.fail('st-marker', `There is a second @${name} marker.`, second.start);
    return found && { value: found.text.slice(name.length + 1).trim(), start: found.start };
  }

  /** The last run of comments before a declaration. A blank line starts a new run. */
  private heading(offset: number): string {
    const comments = this.source.take(offset, offset, ({ text, trailing }) => !trailing && !MARKER.test(text));
    const first = comments.findLastIndex(
      ({ start }, i) => i === 0 || /\n[^\S\n]*\n/.test(this.source.text.slice(comments[i - 1].end, start)),
    );
    return comments
      .slice(first)
      .map(({ text }) => text)
      .join('\n');
  }
}
