// What the lowering of all POUs shares: the globals, and the support blocks that have been asked for.
import { parseSt } from '../../../grammar/st.ts';
import { variable } from '../../../model/build.ts';
import type { CpuProfile } from '../../../model/cpu.ts';
import { effectsOf } from '../../../model/effects.ts';
import {
  areaKind,
  deviceAt,
  locate,
  locationKey,
  mergeSpans,
  overlapsMerged,
  spanAt,
  type Location,
  type Span,
} from '../../../model/location.ts';
import { nameFromText, NameScope } from '../../../model/names.ts';
import type { Label, Pou, Project, TypeDeclaration } from '../../../model/project.ts';
import { ERROR_CODES, special, type SpecialName } from '../../../model/special.ts';
import type { Expression } from '../../../model/syntax.ts';
import { elementary } from '../../../model/types.ts';
import { findSupport, SUPPORT_NAMES } from './library.ts';
import { Storage } from './storage.ts';

/** Room for two texts joined, which is the most that a support block builds. */
const SMALLEST_BLOCK = 260;

export const SUPPORT_ORIGIN = { file: 'support' };

export class Unit {
  readonly cpu: CpuProfile;
  readonly globals: Label[];
  /** The project's own. */
  readonly pous: Map<string, Pou>;
  readonly storage: Storage;
  readonly names: NameScope;
  /** The devices that each accessor must reach, by its name. */
  readonly reaches = new Map<string, Span[]>();
  /** The number of elements in the arrays that support blocks take. */
  blockSize = SMALLEST_BLOCK;
  /** By hook and pin, the elements of those that need more. A count in a register can reach the end of its range. */
  private readonly longPins = new Map<string, number>();
  private readonly globalPlaces: Map<string, number>;
  private readonly makers = new Map<string, () => Pou>();
  private readonly made = new Map<string, Pou>();
  private readonly bodies = new Map<string, string>();
  private readonly descriptions = new Map<string, string>();
  private readonly named: Span[];

  constructor(project: Project) {
    this.cpu = project.cpu;
    this.pous = new Map(project.pous.map((pou) => [pou.name, pou]));
    this.globals = [...project.globals];
    this.globalPlaces = new Map(project.globals.map(({ name }, place) => [name, place]));
    // A local label that stands for a device has a name that no other label has, and only its own POU asks for it.
    const locals = project.pous.flatMap(({ labels }) => labels.filter(({ device }) => device));
    this.storage = new Storage(project.cpu, [...project.globals, ...locals]);
    const declared = [
      ...project.globals,
      ...locals,
      ...project.pous,
      ...project.programFiles.flatMap(({ tasks }) => tasks),
    ];
    this.names = new NameScope(undefined, [...SUPPORT_NAMES, ...declared.map(({ name }) => name)]);
    const statements = project.pous.flatMap(({ body }) => (body.language === 'st' ? body.statements : []));
    const { devices } = effectsOf(project.cpu, statements);
    this.named = mergeSpans(devices.filter(({ reach }) => reach !== 'flag').map(({ span }) => span));
    for (const { device, text } of project.comments.toReversed()) {
      const location = locate(this.cpu, device);
      const isSaid = device.bit === undefined && nameFromText(text) !== '';
      if (location && !isSaid) this.descriptions.set(`${locationKey(location)}.${device.bit}`, text);
    }
    for (const [kind, name] of [
      ['data', 'Data'],
      ['range', 'Range'],
      ['overflow', 'Overflow'],
    ] as const) {
      const code = special(this.cpu, 'ErrorCode') && ERROR_CODES[this.cpu.family][kind];
      this.defineText(
        `FB_${name}Error`,
        `(* Records an operation error as the CPU does. *)
        FUNCTION_BLOCK FB_${name}Error
        VAR_EXTERNAL ErrorFlag : BOOL; ErrorLatch : BOOL; ${code ? 'ErrorCode : INT;' : ''} END_VAR
        ErrorFlag := TRUE; ErrorLatch := TRUE; ${code ? `ErrorCode := ${code};` : ''}
        END_FUNCTION_BLOCK`,
      );
    }
  }

  /** Whether the program names the device. A mode relay that it does not name is never on. */
  uses(location: Location | undefined): location is Location {
    return location !== undefined && overlapsMerged(this.named, spanAt(location));
  }

  /** The comment of a device whose label does not already say it. */
  descriptionOf(location: Location, bit?: number): string | undefined {
    return this.descriptions.get(`${locationKey(location)}.${bit}`);
  }

  /** The label of a special device, declared on first use. */
  special(name: SpecialName): Expression {
    if (!this.globalPlaces.has(name)) {
      const location = special(this.cpu, name);
      const type = elementary(location && areaKind(location.area) === 'word' ? 'INT' : 'BOOL');
      const device = location && deviceAt(this.cpu, location);
      this.declare({ name, class: 'VAR_GLOBAL', type, device, origin: SUPPORT_ORIGIN });
    }
    return variable(name);
  }

  /** The globals among these names, in the order of their declaration. */
  globalsNamed(names: string[]): Label[] {
    const places = names.map((name) => this.globalPlaces.get(name)).filter((place) => place !== undefined);
    return places.sort((a, b) => a - b).map((place) => this.globals[place]);
  }

  declare(label: Label): void {
    this.globalPlaces.set(label.name, this.globals.push(label) - 1);
    this.storage.add(label);
  }

  /** Makes room for `most` elements in an array pin of a hook, and in no other array. */
  widenPin(hook: string, pin: string, most: number): void {
    if (most > (this.longPinSize(hook, pin) ?? SMALLEST_BLOCK)) this.longPins.set(`${hook}.${pin}`, most);
  }

  longPinSize(hook: string, pin: string): number | undefined {
    return this.longPins.get(`${hook}.${pin}`) ?? this.longPins.get(`${hook}.${pin.replace(/Out$/, '')}`);
  }

  /** Offers a block made for this project. `make` runs when the block is first needed. */
  define(name: string, make: () => Pou): string {
    if (!this.makers.has(name)) this.makers.set(name, make);
    return name;
  }

  /** Offers a finished block, unless an earlier one does the same. Returns the name of the one to use. */
  share(block: Pou): string {
    const key = JSON.stringify([block.labels, block.body, block.hook]);
    const name = this.bodies.get(key) ?? this.define(block.name, () => block);
    this.bodies.set(key, name);
    return name;
  }

  defineText(name: string, text: string): string {
    return this.define(name, () => parseSt(text, SUPPORT_ORIGIN.file).pous[0]);
  }

  support(name: string): Pou | TypeDeclaration | undefined {
    const pou = this.made.get(name) ?? this.makers.get(name)?.();
    if (pou) this.made.set(name, pou);
    return pou ?? findSupport(this.cpu.family, name);
  }

  supportPou(name: string): Pou | undefined {
    const found = this.support(name);
    return found && 'labels' in found ? found : undefined;
  }
}
