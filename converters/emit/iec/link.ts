// Gathers what the programs need: support POUs and types in the order of their use, and VAR_EXTERNAL sections.
import type { Label, Pou, TypeDeclaration } from '../../../model/project.ts';
import { SPECIAL_NAMES } from '../../../model/special.ts';
import { visitExpressions } from '../../../model/traverse.ts';
import { elementary, named, type DataType, type ElementaryType } from '../../../model/types.ts';
import { SCAN_TIME } from './system.ts';
import { SUPPORT_ORIGIN, type Unit } from './unit.ts';

function typeName(type: DataType): string {
  return type.kind === 'array' ? typeName(type.element) : type.name;
}

function namesIn({ body }: Pou): Record<'name' | 'call', Set<string>> {
  const names = { name: new Set<string>(), call: new Set<string>() };
  visitExpressions(body.language === 'st' ? body.statements : [], (node) => {
    if (node.kind === 'name' || node.kind === 'call') names[node.kind].add(node.name);
  });
  return names;
}

/** A comment that only spells the label's name is left to the global's declaration. */
function externalOf({ name, type, constant, comment, origin }: Label): Label {
  const letters = (text: string): string => text.replace(/[\s_]/g, '').toUpperCase();
  const spellings = [name, name.replace(/_[A-Z]+\d[\dA-F]*$/, '')].map(letters);
  const isNoise = comment !== undefined && spellings.includes(letters(comment));
  return { name, class: 'VAR_EXTERNAL', type, constant, comment: isNoise ? undefined : comment, origin };
}

export class Linker {
  /** Each after all that it uses. */
  readonly pous: Pou[] = [];
  readonly types: TypeDeclaration[] = [];
  private readonly seen = new Set<string>();
  private readonly externals = new Map<Label, Label>();
  private readonly unit: Unit;
  private readonly own: Map<string, Pou | TypeDeclaration>;

  constructor(unit: Unit, own: (Pou | TypeDeclaration)[]) {
    this.unit = unit;
    this.own = new Map(own.map((one) => [one.name, one]));
  }

  private blockType(name: string): TypeDeclaration | undefined {
    const [, element, size = this.unit.blockSize] = /^(Bool|Int|Dint|Real|Lreal)Block(\d+)?$/.exec(name) ?? [];
    if (!element) return undefined;
    const bounds = [{ first: 0, last: Number(size) - 1 }];
    const type: DataType = { kind: 'array', bounds, element: elementary(element.toUpperCase() as ElementaryType) };
    return { kind: 'alias', name, type, origin: SUPPORT_ORIGIN };
  }

  /** A long pin of a hook has a type of its own, such as IntBlock8000. */
  private sized({ hook }: Pou, pin: Label): Label {
    const size = hook && pin.type.kind === 'named' && this.unit.longPinSize(hook, pin.name);
    return size ? { ...pin, type: named(`${typeName(pin.type)}${size}`) } : pin;
  }

  private external(global: Label): Label {
    const external = this.externals.get(global) ?? externalOf(global);
    this.externals.set(global, external);
    return external;
  }

  need(name: string): void {
    if (this.seen.has(name)) return;
    this.seen.add(name);
    const found = this.own.get(name) ?? this.unit.support(name) ?? this.blockType(name);
    if (found && 'labels' in found) this.add(found);
    else if (found) {
      if (found.kind === 'structure') this.needTypes(found.members);
      this.types.push(found);
    }
  }

  needTypes(labels: Label[]): void {
    for (const { type } of labels) this.need(typeName(type));
  }

  add(pou: Pou): void {
    const { unit } = this;
    this.seen.add(pou.name);
    const local = new Set([
      pou.name,
      ...pou.labels.filter((label) => label.class !== 'VAR_EXTERNAL').map(({ name }) => name),
    ]);
    const used = namesIn(pou);
    const outer = [...used.name].filter((name) => !local.has(name));
    for (const name of SPECIAL_NAMES) if (used.name.has(name) && !local.has(name)) unit.special(name);
    if (outer.includes(SCAN_TIME) && !this.needsTime) {
      const comment = 'Milliseconds since the start of the last scan';
      unit.declare({ name: SCAN_TIME, class: 'VAR_GLOBAL', type: elementary('DINT'), comment, origin: SUPPORT_ORIGIN });
    }
    const externals = unit.globalsNamed(outer).map((global) => this.external(global));
    const pins = pou.labels
      .filter((label) => label.class !== 'VAR_EXTERNAL' && label.class !== 'VAR')
      .map((pin) => this.sized(pou, pin));
    const labels = [...pins, ...externals, ...pou.labels.filter((label) => label.class === 'VAR')];
    this.needTypes(labels);
    for (const name of used.call) this.need(name);
    this.pous.push({ ...pou, labels });
  }

  get needsTime(): boolean {
    return this.unit.globalsNamed([SCAN_TIME]).length > 0;
  }
}
