// A project on devices as GX Works holds it: for each POU an ST body and a label table. Both GX Works targets wrap this.
import type { Dialect } from '../../../model/catalogue/spelling.ts';
import type { Diagnostic } from '../../../model/diagnostics/diagnostic.ts';
import type { MarkedLabel } from '../../../model/marked.ts';
import type { Project } from '../../../model/project.ts';
import { doesNothing } from '../../../model/traverse.ts';
import { worksSettings, type PouSettings, type WorksSettings } from '../../../model/works-settings.ts';
import type { CodeListing } from '../code-listing.ts';
import { commentLines } from '../st/declarations.ts';
import { listStatements } from '../st/statements.ts';
import { Body, type Spelt } from './body.ts';
import { DeviceLabels } from './devices.ts';
import { withGlobalDevices } from './global-devices.ts';
import { withNativeInterrupts } from './interrupts.ts';
import { labelRow, typeCell, type WorksLabel } from './label-rows.ts';
import { withLegalNames } from './names.ts';
import { vendorType, withEdgeBlock } from './standard-blocks.ts';
import { TimerPins } from './timer-pins.ts';

export type { WorksLabel };

export interface WorksPou extends PouSettings {
  comment?: string;
  labels: WorksLabel[];
  /** Statements only, with \n line ends. */
  text: string;
  /** What `text` and `labels` were printed from. Devices are names in it, and instructions are calls. */
  spelt: Spelt;
  listing: Omit<CodeListing, 'file'>;
}

export interface WorksProject {
  /** What project.json holds, the program files and tasks among it. */
  settings: WorksSettings;
  /** Blocks come before the POUs that use them. */
  pous: WorksPou[];
  globals: WorksLabel[];
  structures: { name: string; comment?: string; members: WorksLabel[] }[];
  /** The labels that stand for devices, for `labelMap`. */
  labels: MarkedLabel[];
  /** What the bodies use that no ST compiled by GX Works2 shows. */
  unseenForms: string[];
  diagnostics: Diagnostic[];
}

export interface WorksOptions {
  /** Repeats a condition on each of its instructions, as every IF costs a pointer. */
  savePointers?: boolean;
}

export function worksProject(structured: Project, dialect: Dialect, options: WorksOptions = {}): WorksProject {
  const diagnostics: Diagnostic[] = [];
  const bound = withGlobalDevices(structured, diagnostics);
  const project = withLegalNames(withEdgeBlock(withNativeInterrupts(bound)), dialect);
  const forms = new Set<string>();
  const devices = new DeviceLabels(project, dialect, forms, diagnostics);
  const unit = { project, dialect, devices, pins: new TimerPins(project, devices), forms, diagnostics, ...options };
  const pous = project.pous.map((pou): WorksPou => {
    const { name, kind, returnType, enable, hook, comment } = pou;
    const spelt = new Body(unit, pou).spell();
    const heading = commentLines(comment);
    const { lines: code, pieces } = listStatements(spelt.statements, '');
    const lines = [...heading, ...(heading.length ? [''] : []), ...code];
    // A body must hold a statement, if only an empty one.
    if (doesNothing(spelt.statements)) lines.push(';');
    return {
      name,
      kind,
      returnType: returnType && typeCell(returnType),
      macro: unit.pins.isMacro(pou) || undefined,
      enable,
      hook,
      comment,
      labels: spelt.labels.map((label) => labelRow(label)),
      text: `${lines.join('\n')}\n`,
      spelt,
      listing: { name, origin: pou.origin, pieces },
    };
  });
  const globals = devices.globals();
  const settings = pous.map(({ name, kind, returnType, macro, enable, hook }) => {
    return { name, kind, returnType, macro, enable, hook };
  });
  return {
    settings: worksSettings(project, dialect, settings),
    pous,
    globals: globals.map(({ label, device }) => labelRow({ ...label, type: vendorType(label.type) }, device)),
    structures: project.types.flatMap((type) =>
      type.kind === 'structure' ? [{ ...type, members: type.members.map((label) => labelRow(label)) }] : [],
    ),
    labels: globals.map(({ label }) => ({ path: label.name, label })),
    unseenForms: [...forms].sort(),
    diagnostics,
  };
}
