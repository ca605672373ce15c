// Finds what a user's name for a value stands for: a device in any spelling, a label, or the name in a device comment.
import { parseDevice } from '../grammar/operand.ts';
import { InputError } from '../model/diagnostics/diagnostic.ts';
import { areaKind, contains, deviceAt, formatLocation, locate, type Location } from '../model/location.ts';
import { markedLabels } from '../model/marked.ts';
import { listed, nameFromText, withSuffix } from '../model/names.ts';
import { formatDevice, isWordDevice, type Device } from '../model/operand.ts';
import type { Label, Project } from '../model/project.ts';
import { special, SPECIAL_NAMES } from '../model/special.ts';
import { WHOLE_TYPES } from '../model/types.ts';
import { cellKey, deviceCell, type Part } from './cell.ts';
import { inventoryOf, type Inventory } from './check/inventory.ts';
import { readDevice, writeDevice } from './devices.ts';
import type { Engine } from './engine/engine.ts';
import { authoredDevice, pathsFor, type Wide } from './label-names.ts';
import type { Simulation } from './simulation.ts';

export interface Watch {
  get(): number;
  set(value: number): void;
}

export interface Format {
  kind: 'whole' | 'real';
  bits: number;
  /** Known only for a label. */
  isSigned?: boolean;
}

export interface NamedWatch extends Watch {
  format: Format;
  /** Where it starts, if it is a device of the CPU. */
  location?: Location;
  /** False for a device that the program never touches. */
  isUsed: boolean;
  comment?: string;
}

const whole = (bits: number): Format => ({ kind: 'whole', bits });

const FORMATS: Record<string, Format> = {
  BOOL: whole(1),
  ...Object.fromEntries([...WHOLE_TYPES].map(([name, { bits, isSigned }]) => [name, { ...whole(bits), isSigned }])),
  REAL: { kind: 'real', bits: 32 },
  LREAL: { kind: 'real', bits: 64 },
  TIME: { kind: 'real', bits: 64 },
};

/** By the letter in TS0, and by the member of a timer or counter in converted ST. */
const PARTS: Partial<Record<string, Part>> = {
  S: 'contact',
  C: 'coil',
  N: 'value',
  Q: 'contact',
  COIL: 'coil',
  VALUE: 'value',
};

function joined(parts: Watch[], type: Wide): Watch {
  const words = new Int16Array(parts.length);
  const value = new { DINT: Int32Array, REAL: Float32Array, LREAL: Float64Array }[type](words.buffer);
  return {
    get: () => (words.set(parts.map((part) => part.get())), value[0]),
    set: (given) => {
      value[0] = given;
      parts.forEach((part, i) => part.set(words[i]));
    },
  };
}

/** The values of a running program, by name. */
export class Monitor {
  private readonly project: Project;
  private readonly simulation: Simulation;
  private readonly labels: Map<string, Label>;
  private commented: Map<string, Map<string, Device>> | undefined;
  private found: Inventory | undefined;

  constructor(project: Project, simulation: Simulation) {
    this.project = project;
    this.simulation = simulation;
    const marked = markedLabels(project);
    // A local label goes by its bare name too, unless that is the name of several.
    const counts = new Map<string, number>();
    for (const { label } of marked) counts.set(label.name, (counts.get(label.name) ?? 0) + 1);
    const bare = marked.map(({ label }) => label).filter(({ name }) => counts.get(name) === 1);
    this.labels = new Map([
      ...[...bare, ...project.globals].map((label) => [label.name.toUpperCase(), label] as const),
      ...marked.map(({ path, label }) => [path.toUpperCase(), label] as const),
    ]);
  }

  get inventory(): Inventory {
    return (this.found ??= inventoryOf(this.project, this.simulation));
  }

  /**
   * T0 is a timer's value, or with `asBit` its contact; TS0, TC0 and TN0 are its contact, coil and value, and likewise
   * for ST and C. D0:D is the DINT and D0:E the REAL that starts at D0.
   */
  find(name: string, asBit = false): NamedWatch | undefined {
    const [, spelt = '', suffix] = /^(.*?)(?::([DE]))?$/.exec(name.trim().toUpperCase()) ?? [];
    const wide = suffix ? (suffix === 'E' ? 'REAL' : 'DINT') : undefined;
    const usual = asBit ? 'contact' : 'value';
    const [, type, letter, number] = /^(T|ST|C)([SCN])(\d+)$/.exec(spelt) ?? [];
    const device = parseDevice(type ? type + number : spelt, this.project.cpu);
    // In ST that has no devices, r1 is a label and no file register.
    const namesake = device && this.simulation.spans.length === 0 && this.otherwiseSpelt(spelt, wide);
    if (namesake) return namesake;
    if (device) return this.device(device, PARTS[letter] ?? usual, wide);

    const authored = authoredDevice(this.project, spelt);
    if (authored) return this.device(authored.device, authored.isBit ? 'contact' : 'value', wide ?? authored.wide);
    const exact = this.variable(`OWN_${spelt}`, wide) ?? this.variable(spelt, wide);
    if (exact) return exact;

    const [, stem, member] = /^(.*?)(?:\.(Q|COIL|VALUE))?$/.exec(spelt) ?? [];
    const named = this.deviceNamed(stem);
    const location = named && locate(this.project.cpu, named);
    if (!named) return this.otherwiseSpelt(spelt, wide);
    if (member && (!location || areaKind(location.area) !== 'timing')) return undefined;
    return this.device(named, PARTS[member] ?? usual, wide ?? this.widthInUse(named));
  }

  private variable(path: string, wide: Wide | undefined): NamedWatch | undefined {
    const variable = 'variable' in this.simulation ? (this.simulation as Engine).variable(path) : undefined;
    if (!variable || variable.type === 'STRING' || (wide && variable.type !== wide)) return undefined;
    return {
      ...variable,
      format: FORMATS[String(variable.type)],
      isUsed: true,
      comment: this.labels.get(path)?.comment,
    };
  }

  private otherwiseSpelt(name: string, wide: Wide | undefined): NamedWatch | undefined {
    for (const paths of pathsFor(this.project, name)) {
      const found = paths.filter((path) => this.variable(path, wide));
      if (found.length > 1)
        throw new InputError('bad-device', `${name} may be ${listed(found)}; name the program too.`);
      if (found.length === 1) return this.variable(found[0], wide);
    }
    return undefined;
  }

  /** As `find`, with an error for a name that stands for nothing. */
  open(name: string, asBit = false): NamedWatch {
    const found = this.find(name, asBit);
    if (found) return found;
    const other = 'variable' in this.simulation ? 'no label of one value' : 'no device comment gives that name';
    throw new InputError('bad-device', `${name} is no device of ${this.project.cpu.name}, and ${other}.`);
  }

  /** A label is as wide as the instructions that use its device. */
  private widthInUse(device: Device): Wide | undefined {
    const location = device.bit === undefined ? locate(this.project.cpu, device) : undefined;
    return location && this.inventory.entries.get(cellKey(deviceCell(location.area, location.number)))?.wide;
  }

  private deviceNamed(name: string): Device | undefined {
    const { cpu } = this.project;
    const label = this.labels.get(name);
    if (label) return label.type.kind === 'array' ? undefined : label.device;
    const own = SPECIAL_NAMES.find((one) => one.toUpperCase() === name);
    const location = own && special(cpu, own);
    if (location) return deviceAt(cpu, location);
    const devices = (this.commented ??= this.commentNames()).get(name) ?? new Map<string, Device>();
    if (devices.size <= 1) return [...devices.values()][0];
    const list = [...devices.keys()].slice(0, 6).join(', ');
    throw new InputError(
      'bad-device',
      `${name} comes from the comments of several devices (${list}); name the device.`,
    );
  }

  /** A conversion adds the device to a name that is shared or reserved, so that form is known too. */
  private commentNames(): Map<string, Map<string, Device>> {
    const { cpu, comments } = this.project;
    const names = new Map<string, Map<string, Device>>();
    for (const { device, text, alias = '' } of comments) {
      const name = nameFromText(text) || nameFromText(alias);
      const location = device.bit === undefined ? locate(cpu, device) : undefined;
      const own = location ? formatLocation(cpu, location) : formatDevice(cpu, device);
      for (const one of name ? [name, withSuffix(name, `_${own}`)] : [])
        names.set(one.toUpperCase(), (names.get(one.toUpperCase()) ?? new Map()).set(own, device));
    }
    return names;
  }

  private device(device: Device, part: Part, wide: Wide | undefined): NamedWatch {
    const { simulation, project } = this;
    const { cpu } = project;
    if (wide && (!isWordDevice(device.type) || device.bit !== undefined))
      throw new InputError('bad-device', `${formatDevice(cpu, device)}: only a word has a pair.`);
    const location = locate(cpu, device);
    // FX pairs Z with V, so the next word lies at the next location and not at the next number.
    const at = (offset: number): Device =>
      location?.area === 'Z'
        ? { ...device, ...deviceAt(cpu, { area: 'Z', number: location.number + offset }) }
        : { ...device, number: device.number + offset };
    const isLong = location?.area === 'LC';
    const words = Array.from({ length: !wide || isLong ? 1 : wide === 'LREAL' ? 4 : 2 }, (_, offset): Watch => {
      const one = at(offset);
      readDevice(simulation, cpu, one, { part }); // Refuses what holds no value, before any scan.
      return {
        get: () => readDevice(simulation, cpu, one, { part }),
        set: (value) => writeDevice(simulation, cpu, one, value, { part }),
      };
    });
    const kind = location ? areaKind(location.area) : 'word';
    const isBit = device.bit !== undefined || kind === 'bit' || (kind === 'timing' && part !== 'value');
    const bits = device.digits ? 4 * device.digits : isBit ? 1 : isLong ? 32 : 16;
    const isHere = (other: Device | undefined): boolean =>
      other?.type === device.type && other.number === device.number && other.module === device.module;
    return {
      ...(wide && !isLong ? { ...joined(words, wide), format: FORMATS[wide] } : { ...words[0], format: whole(bits) }),
      location,
      isUsed: !location || !!device.digits || simulation.spans.some((span) => contains(span, location)),
      comment:
        project.comments.find((one) => isHere(one.device) && one.device.bit === device.bit)?.text ??
        [...this.labels.values()].find((label) => isHere(label.device))?.comment,
    };
  }
}
