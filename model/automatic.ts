// The devices that the list compiler chose by itself. No other program has them, so a comparison leaves them out.
import { locate, mergeSpans, spanAt, type Location, type Span } from './location.ts';
import type { Project } from './project.ts';
import { leadingSubscripts, type Bounds, type ElementaryType } from './types.ts';

/** The file beside compiled lists that holds what their CSVs cannot. */
export const LISTS_FILE = 'lists.json';
export const LISTS_FORMAT = 1;

/** How the comment of an automatic device starts. It survives a trip through GX Works. */
export const AUTOMATIC_MARK = 'auto:';
const MARKED = new RegExp(`^${AUTOMATIC_MARK}([(~#].*|\\S+)$`);

export interface AutomaticLabel {
  /** With `[]` for each array on the way, as in Tanks[].Level. */
  path: string;
  type: ElementaryType;
  /** For each `[]`. The elements lie in a row. */
  bounds: Bounds[][];
  location: Location;
  /** The data of an instance or a function, which the compiler need not keep up to date. */
  internal: boolean;
}

export interface AutomaticDevices {
  spans: Span[];
  labels: AutomaticLabel[];
  /** What the first scan clears or gives a value, whether automatic or not. */
  initialised: Span[];
  /** Set where a timer counts the time, which it can do only so far in one scan. */
  longestScanMs?: number;
  /** Set where the devices only stand in for an author's labels, so that not even a conversion keeps them. */
  areStandIns?: boolean;
  /** Set for the code that GX Works2 stored beside a source. */
  stored?: {
    /** Whether the hidden state of both sides would survive a power cycle alike. */
    takesPowerCycles: boolean;
  };
}

/** A label for which GX Works2 chose the devices. */
export interface AssignedLabel {
  /** From the program or the global label down. Empty for the data of a function. */
  path: string[];
  spans: Span[];
  /** Set for a timer block on a routine timer that does there what it would do on any other. */
  isSteady?: boolean;
}

export function automaticSpans({ cpu, automatic, comments }: Project): Span[] {
  // An engineer may write "auto: lamp". The compiler leaves no blank, and never takes a terminal.
  const marked = comments
    .filter(({ device, text }) => MARKED.test(text) && device.type !== 'X' && device.type !== 'Y')
    .flatMap(({ device }) => locate(cpu, device) ?? []);
  return mergeSpans([...(automatic?.spans ?? []), ...marked.map((location) => spanAt(location))]);
}

export function pointsOfType(type: ElementaryType): number {
  return type === 'LREAL' ? 4 : type === 'INT' || type === 'WORD' || type === 'BOOL' ? 1 : 2;
}

/** The path of each element, in the order of their devices. */
export function elementPaths({ path, bounds }: Pick<AutomaticLabel, 'path' | 'bounds'>): string[] {
  return bounds.reduce(
    (paths, dimensions) => {
      const all = leadingSubscripts(dimensions, Infinity);
      return paths.flatMap((one) => all.map((subscript) => one.replace('[]', `[${subscript.join()}]`)));
    },
    [path],
  );
}

/** Each single value of a label. */
export function elementsOf(label: AutomaticLabel): AutomaticLabel[] {
  const { area, number } = label.location;
  return elementPaths(label).map((path, i) => ({
    ...label,
    path,
    bounds: [],
    location: { area, number: number + i * pointsOfType(label.type) },
  }));
}
