// Portable ST: one self-contained file.
import { DEVICE_COMMENTS_HEADING } from '../../../grammar/st-unit.ts';
import { changedSettings } from '../../../model/cpu-settings.ts';
import type { MarkedLabel } from '../../../model/marked.ts';
import { SUPPORT_MARK, type Pou, type Project } from '../../../model/project.ts';
import { Typing } from '../../../model/typing.ts';
import type { CodeListing } from '../code-listing.ts';
import { commentLines, printConfiguration, printPou, printType } from '../st/declarations.ts';
import { commentOf } from '../st/statements.ts';
import { lowerForOutput } from './portable.ts';
import { asLowered } from './reprint.ts';
import { withTextsCut } from './text-lengths.ts';

const FORMAT = 1;

export interface PortableSt {
  text: string;
  /** The labels that stand for devices. */
  labels: MarkedLabel[];
  /** The comments that no label carries. */
  otherComments: string[];
  listings: Omit<CodeListing, 'file'>[];
}

function banner(title: string): string[] {
  return [`(* ${`---- ${title} `.padEnd(104, '-')} *)`];
}

function supportComment({ comment = '' }: Pou): string {
  return comment.startsWith(SUPPORT_MARK) ? comment : `${SUPPORT_MARK}. ${comment.trim()}`;
}

export function emitPortableSt(restructured: Project): PortableSt {
  const { project, support, labels, otherComments, names } = (restructured.onDevices ? lowerForOutput : asLowered)(
    restructured,
  );
  const { cpu, types, pous, globals, programFiles } = project;
  const typing = new Typing(project);
  const heading = [
    `${project.name}, converted from ${restructured.authored || !restructured.onDevices ? 'its source' : 'ladder'} by gxlift.`,
    'Support blocks come first, then the programs, then the global labels and tasks.',
    'Comments that start with @ tie labels to the old devices. Keep them, and gxlift diff can check your edits.',
  ];
  const listings: PortableSt['listings'] = [];
  const parts = [
    [
      ...commentLines(heading.map((line) => line.replaceAll('\n', ' ')).join('\n')),
      commentOf(String(FORMAT), 'format'),
      commentOf(cpu.name, 'cpu'),
      ...Object.entries(changedSettings(cpu)).map(([key, value]) => commentOf(`${key} ${value}`, 'setting')),
    ],
    ...(types.length || support.size ? [banner(restructured.types.length ? 'Types and support' : 'Support')] : []),
    ...types.map((type) => printType(cpu, type)),
    ...[...support].map((pou) => printPou(cpu, { ...pou, comment: supportComment(pou) })),
    banner('Programs'),
    ...pous.filter((pou) => !support.has(pou)).map((pou) => printPou(cpu, withTextsCut(typing, pou), listings)),
    banner('Global labels and tasks'),
    printConfiguration(cpu, globals, programFiles[0].tasks, (stem, suffix) => names.claim(stem, suffix)),
    ...(otherComments.length ? [banner(DEVICE_COMMENTS_HEADING), otherComments.map((text) => commentOf(text))] : []),
  ];
  return { text: `${parts.map((lines) => lines.join('\n')).join('\n\n')}\n`, labels, otherComments, listings };
}
