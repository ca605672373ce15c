// The structured project: program files hold tasks, tasks run program blocks, and those use functions and
// function blocks. A plain ladder project is the case with one task and one block to each program file.
import type { AssignedLabel, AutomaticDevices } from './automatic.ts';
import type { CpuProfile } from './cpu.ts';
import type { Diagnostic } from './diagnostics/diagnostic.ts';
import type { Instruction } from './ladder.ts';
import type { Span } from './location.ts';
import type { Device } from './operand.ts';
import type { Origin } from './origin.ts';
import type { StandIn } from './stand-ins.ts';
import type { Expression, Statement } from './syntax.ts';
import type { DataType } from './types.ts';
import type { Written } from './written.ts';

export interface Project {
  name: string;
  cpu: CpuProfile;
  /** Set where statements may hold devices and CPU instructions. Without it they are portable IEC 61131-3. */
  onDevices?: boolean;
  /**
   * Set on a project read from GX Works ST until its devices have been given labels. These are the labels that its
   * author put on devices. They may overlap, so its bodies name the devices instead.
   */
  aliases?: Label[];
  /** The same labels, once the devices have theirs. It also tells that the names and statements are an author's. */
  authored?: Label[];
  /** Whether the author's names may stay in a script other than Latin. */
  unicodeNames?: boolean;
  /** Set on a project that has ladder with labels, until that is lifted. */
  standIns?: StandIn[];
  /** For a project read from a GX Works source. */
  written?: Written;
  /** Set for lists that gxlift compiled. */
  automatic?: AutomaticDevices;
  /** For a project read from its source: the code that GX Works made of it, if that is stored too. */
  compiled?: Project;
  /** The ranges from which GX Works takes devices for its temporaries, and for labels that have none. */
  assignable?: Span[];
  /** In execution order. */
  programFiles: ProgramFile[];
  pous: Pou[];
  /** The devices that GX Works2 gave to labels in the stored code. */
  assigned?: AssignedLabel[];
  globals: Label[];
  types: TypeDeclaration[];
  comments: DeviceComment[];
  diagnostics: Diagnostic[];
}

export interface ProgramFile {
  name: string;
  /** An initial file runs in the first scan only, before the others. A standby file only lends its routines. */
  execution: 'scan' | 'initial' | 'standby';
  tasks: Task[];
  origin: Origin;
}

export type Trigger =
  | { kind: 'scan' }
  /** Runs when a BOOL label rises. `pointer` is the interrupt that the label stands for. */
  | { kind: 'event'; label: string; pointer?: number }
  | { kind: 'fixedScan'; intervalMs: number };

export interface Task {
  name: string;
  trigger: Trigger;
  /** The smallest number runs first. */
  priority: number;
  /** Names of program blocks, in execution order. */
  programs: string[];
  origin: Origin;
}

export const SCAN_PRIORITY = 31;

export type Body =
  /** Ends with END. */
  | { language: 'list'; instructions: Instruction[] }
  | { language: 'st'; statements: Statement[] }
  /** A body that cannot be read, such as SFC. */
  | { language: 'unread'; reason: string };

export interface Pou {
  kind: 'program' | 'function' | 'functionBlock';
  name: string;
  labels: Label[];
  returnType?: DataType;
  /** Whether it has EN and ENO. */
  enable?: boolean;
  /** The hardware instruction that this block stands for. Its body is the engineer's to write. */
  hook?: string;
  comment?: string;
  body: Body;
  origin: Origin;
}

export type LabelClass = 'VAR_GLOBAL' | 'VAR_EXTERNAL' | 'VAR' | 'VAR_INPUT' | 'VAR_OUTPUT' | 'VAR_IN_OUT';

/** A variable, a constant, or an instance of a function block. */
export interface Label {
  name: string;
  class: LabelClass;
  type: DataType;
  /** With `class`, these two give VAR_CONSTANT, VAR_GLOBAL_CONSTANT and VAR_RETAIN. */
  constant?: boolean;
  retain?: boolean;
  /** One value, or one for each element of an array. */
  initial?: Expression[];
  /** The device that it stands for; the first of them for an array or a 32-bit type. */
  device?: Device;
  /** For an instance: the devices that its data stands for. */
  members?: MemberDevice[];
  /** For a pin of what was a macro: GX Works put the caller's variable in its place, and kept nothing in the pin. */
  substituted?: boolean;
  /** An IEC address such as %IX0. */
  address?: string;
  /** A name in the script of its comment, for compilers that take one. */
  unicodeName?: string;
  comment?: string;
  origin: Origin;
}

export interface MemberDevice {
  name: string;
  device: Device;
  comment?: string;
}

export type TypeDeclaration = { name: string; comment?: string; origin: Origin } & (
  { kind: 'structure'; members: Label[] } | { kind: 'alias'; type: DataType }
);

export interface DeviceComment {
  device: Device;
  text: string;
  alias?: string;
  /** Set when the comment belongs to one program. */
  program?: string;
  origin: Origin;
}

/** The instruction lists of a project, by program block. */
export function listsOf(project: Project): { name: string; instructions: Instruction[] }[] {
  return project.pous.flatMap(({ name, body }) =>
    body.language === 'list' ? [{ name, instructions: body.instructions }] : [],
  );
}

/** Starts the comment of a POU that gxlift supplies, whose inside is no concern of coverage or of a trace. */
export const SUPPORT_MARK = 'gxlift support';
