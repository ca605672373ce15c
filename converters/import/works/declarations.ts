// What a reader of GX Works sources hands to `resolveWorks`: declarations as the vendor has them, and unresolved bodies.
import type { CpuProfile } from '../../../model/cpu.ts';
import type { Diagnostic } from '../../../model/diagnostics/diagnostic.ts';
import type { Origin } from '../../../model/origin.ts';
import type { DeviceComment, Label, Pou, ProgramFile } from '../../../model/project.ts';
import type { Dialect } from '../../../model/works-settings.ts';
import type { DrawnNetwork } from '../../../model/written.ts';

/** `type` and `initial` are as `parseWorksType` and `parseWorksValue` give them. A constant's value is its `initial`. */
export interface WorksLabel extends Omit<Label, 'device' | 'members' | 'unicodeName'> {
  /** As written: D100, TS0, K4M0, %MW0.100. */
  device?: string;
  /** For a structure or an instance: the members that have devices. */
  members?: { name: string; device: string; comment?: string }[];
  /** For an array of structures: the first devices of its word members and of its bit members. */
  elements?: { words?: string; bits?: string; packsBits?: boolean };
  /** Why the label cannot be used. A body that names it is then at fault. */
  fault?: string;
}

export interface WorksStructure {
  name: string;
  members: WorksLabel[];
  comment?: string;
  origin: Origin;
}

/** An ST body is as `parseWorksBody` gives it, and may hold `device` expressions too. */
export interface WorksPou extends Omit<Pou, 'labels'> {
  labels: WorksLabel[];
  /** A macro is expanded at each call, with its arguments substituted. */
  macro?: boolean;
  /** For a copy of a macro: the name of the original. */
  shownAs?: string;
  /** Set in place of `macro` for one that stays a block, as it is ladder or only ladder calls it. */
  isExpanded?: boolean;
  /** A macro whose EN acts as MC does, and not as a jump. */
  masterControl?: boolean;
  /** The text of the body, so that an error can show its line. It starts at `origin.line`, or else at line 1. */
  text?: string;
  /** For a body that was drawn. */
  networks?: DrawnNetwork[];
}

export interface WorksDeclarations {
  dialect: Dialect;
  /** Set for a project that GX Works itself stored, whose names it has therefore taken. */
  isStored?: boolean;
  name: string;
  cpu: CpuProfile;
  globals: WorksLabel[];
  structures: WorksStructure[];
  pous: WorksPou[];
  /** In execution order. An event with a `pointer` is that interrupt, and its `label` need not be declared. */
  programFiles: ProgramFile[];
  /** By the name of each standard block that has a form for them: the routine timers that it is given. */
  routineTimers?: Partial<Record<string, number[]>>;
  /** In which the CPU holds strings beyond ASCII. */
  codePage?: string;
  comments?: DeviceComment[];
  diagnostics?: Diagnostic[];
}
