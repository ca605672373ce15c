// The name of each device: from its comment where that gives a legal one, else the device's own.
import { addTo } from '../../model/groups.ts';
import { deviceAt, formatLocation, locate, locationKey, type Location } from '../../model/location.ts';
import { isLegalName, nameFromText, NameScope, withSuffix } from '../../model/names.ts';
import type { DeviceComment, Project } from '../../model/project.ts';
import { specialAt } from '../../model/special.ts';

export class DeviceNames {
  /** Holds every name that comes from a comment, and is shared by all else that is global. */
  readonly scope = new NameScope();
  /** The names of the extracted blocks, which no variable may have. */
  readonly blocks = new NameScope();
  /** The variables of all blocks. Blocks may share these names, but no POU may have one. */
  readonly blockVariables = new NameScope();
  /** The devices that have a comment. */
  readonly commented: Location[] = [];
  private readonly project: Project;
  private readonly chosen: ReadonlyMap<string, string>;
  private readonly names = new Map<string, string>();
  private readonly comments = new Map<string, DeviceComment[]>();

  /** `chosen` holds the user's names by locationKey. They are legal and distinct, and win over comments. */
  constructor(project: Project, chosen: ReadonlyMap<string, string> = new Map(), taken: string[] = []) {
    for (const name of taken) this.scope.add(name);
    this.project = project;
    this.chosen = chosen;
    for (const [key, name] of chosen) this.names.set(key, this.scope.add(name));
    const wanted = new Map<string, { location: Location; name: string }>();
    // The common comment of a device comes before those of single programs.
    for (const comment of project.comments.toSorted((a, b) => Number(!!a.program) - Number(!!b.program))) {
      const location = comment.device.bit === undefined ? locate(project.cpu, comment.device) : undefined;
      if (!location) continue;
      const key = locationKey(location);
      if (!this.comments.has(key)) this.commented.push(location);
      addTo(this.comments, key, comment);
      const name = nameFromText(comment.text) || nameFromText(comment.alias ?? '');
      const isOpen = !wanted.has(key) && !chosen.has(key) && !specialAt(project.cpu, location);
      if (name && isOpen) wanted.set(key, { location, name });
    }
    const uses = new Map<string, number>();
    for (const { name } of wanted.values()) uses.set(name.toUpperCase(), (uses.get(name.toUpperCase()) ?? 0) + 1);
    for (const [key, { location, name }] of wanted) {
      const isClear = isLegalName(name) && uses.get(name.toUpperCase()) === 1 && !this.scope.has(name);
      const own = this.ownName(location);
      const choices = isClear ? [name] : name.toUpperCase() === own ? [] : [withSuffix(name, `_${own}`)];
      const choice = choices.find((one) => isLegalName(one) && !this.scope.has(one));
      if (choice) this.names.set(key, this.scope.add(choice));
    }
  }

  private ownName(location: Location): string {
    const own = formatLocation(this.project.cpu, location).replace('+', '_');
    // R1 and S1 are operators of IEC 61131-3.
    return /^[RS]1$/.test(own) ? `${deviceAt(this.project.cpu, location).type}01` : own;
  }

  name(location: Location): string {
    return specialAt(this.project.cpu, location) ?? this.names.get(locationKey(location)) ?? this.ownName(location);
  }

  /** What says best what the device is: the user's name for it, or else its first comment. */
  description(location: Location): string | undefined {
    const key = locationKey(location);
    const [first] = this.comments.get(key) ?? [];
    const text = first?.text || first?.alias;
    const chosen = this.chosen.get(key);
    // A plan also lists the names that were left as they were.
    const isNew = chosen && chosen !== this.ownName(location) && !chosen.endsWith(`_${this.ownName(location)}`);
    return isNew && chosen !== nameFromText(text ?? '') ? chosen : text;
  }

  /** Every comment and alias of the device, as one text. */
  comment(location: Location): string | undefined {
    const comments = this.comments.get(locationKey(location));
    return comments && [...new Set(comments.map(commentText))].join(' / ');
  }
}

function commentText({ text, alias }: DeviceComment): string {
  return alias ? `${text} [${alias}]`.trim() : text;
}
