// Structured ladder: PLCopen XML, and a drawing of each POU from the same layout.
import { DEVICE_COMMENTS_HEADING } from '../../../grammar/st-unit.ts';
import { TRUE } from '../../../model/build.ts';
import { diagnostic, type Diagnostic } from '../../../model/diagnostics/diagnostic.ts';
import { markedLabels } from '../../../model/marked.ts';
import { NameScope } from '../../../model/names.ts';
import { formatDevice } from '../../../model/operand.ts';
import type { Pou, Project } from '../../../model/project.ts';
import type { Statement } from '../../../model/syntax.ts';
import type { CodeListing } from '../code-listing.ts';
import { withSingleInstances } from '../iec/instance-arrays.ts';
import { lowerForOutput, type Lowered } from '../iec/portable.ts';
import { labelMap } from '../label-map.ts';
import type { Emitted, OutputFile } from '../output-file.ts';
import { listStatements, printStatements } from '../st/statements.ts';
import { printXml, type XmlNode } from '../xml.ts';
import { withInstructionBoxes } from './instruction-boxes.ts';
import { layOut } from './layout.ts';
import { formattedText, ldBody } from './ld-body.ts';
import { Drafter } from './networks.ts';
import { pouElement, projectElement } from './plcopen.ts';
import { svgOf } from './svg.ts';

export const PROJECT_FILE = 'project.xml';
const SUPPORT_NOTE = 'gxlift support.';

function lowered(structured: Project): Lowered {
  const { project, boxes } = withInstructionBoxes(structured);
  const result = lowerForOutput(project);
  for (const pou of result.project.pous) if (boxes.has(pou.name)) result.support.add(pou);
  return result;
}

function asItIs(source: Project): Lowered {
  const project = withSingleInstances(source);
  const { pous, globals, types, programFiles } = project;
  const named = [...pous, ...globals, ...types, ...programFiles.flatMap(({ tasks }) => tasks)];
  return {
    project,
    support: new Set(pous.filter(({ hook, comment }) => hook !== undefined || comment?.startsWith(SUPPORT_NOTE))),
    labels: markedLabels(project),
    otherComments: project.comments.map(({ device, text }) => `${formatDevice(project.cpu, device)} ${text}`),
    names: new NameScope(
      undefined,
      named.map(({ name }) => name),
    ),
  };
}

function importSteps(jumping: string[]): string {
  const steps = [
    `Import ${PROJECT_FILE} as PLCopen XML. For Beremiz or OpenPLC Editor, copy it to an empty project as plc.xml.`,
    ...(jumping.length
      ? [
          `These POUs have jumps, which Beremiz and OpenPLC pass over without a word: ${jumping.join(', ')}.\n   For those two, use gxlift convert --to iec.`,
        ]
      : []),
    'Check the %I and %Q addresses of the global labels against the new I/O. labels.csv gives the old device of each.',
    'Keep the order of the programs in the scan task, and set its interval.',
    'Fill in the hardware hooks, and do the manual work that report.txt lists.',
    `After an edit, export over ${PROJECT_FILE} and run: gxlift diff ORIGINAL THIS_FOLDER`,
  ];
  return `${steps.map((step, i) => `${i + 1}. ${step}\n`).join('')}\nThe folder drawings shows each POU as SVG, for any browser.\n`;
}

/** A name from an ST source may be one that Windows keeps for a device. */
function drawingPath({ name }: Pou): string {
  return `drawings/${name.replace(/[^\p{L}\p{N}_]/gu, '_').replace(/^(CON|PRN|AUX|NUL|COM\d|LPT\d)$/i, '$1_')}.svg`;
}

export function emitLadder(structured: Project): Emitted {
  const { onDevices } = structured;
  const { project, support, labels, otherComments, names } = onDevices ? lowered(structured) : asItIs(structured);
  const { cpu } = project;
  const drafter = new Drafter(project, names, onDevices ? support : undefined);
  const drawings: OutputFile[] = [];
  const diagnostics: Diagnostic[] = [];
  const jumping: Pou[] = [];
  const listings: CodeListing[] = [];
  const pous = project.pous.map((pou): XmlNode => {
    const { body } = pou;
    const statements: Statement[] =
      body.language === 'st'
        ? body.statements
        : [{ kind: 'untranslated', text: `${pou.name}: ${'reason' in body ? body.reason : ''}`, enable: TRUE }];
    const diagram = support.has(pou) ? undefined : drafter.draft(pou, statements);
    const file = typeof diagram === 'object' ? drawingPath(pou) : PROJECT_FILE;
    if (diagram)
      listings.push({ name: pou.name, file, origin: pou.origin, pieces: listStatements(statements, '').pieces });
    if (typeof diagram === 'object') {
      const drawing = layOut(diagram.networks);
      drawings.push({ path: drawingPath(pou), text: printXml(svgOf(drawing, pou.name)) });
      if (diagram.jumps) jumping.push(pou);
      return pouElement(cpu, diagram.pou, ldBody(drawing));
    }
    if (diagram) diagnostics.push(diagnostic('kept-as-st', `${pou.name} stays in ST, because ${diagram}.`, pou.origin));
    const comment = onDevices && !diagram ? `${SUPPORT_NOTE} ${pou.comment?.trim() ?? ''}` : pou.comment;
    return pouElement(cpu, { ...pou, comment }, formattedText('ST', `${printStatements(statements, '').join('\n')}\n`));
  });
  for (const { name, origin } of jumping)
    diagnostics.push(diagnostic('ladder-jumps', `${name} has jumps, which Beremiz and OpenPLC pass over.`, origin));
  const about = [
    `${project.name}, converted by gxlift.`,
    ...(otherComments.length ? ['', `${DEVICE_COMMENTS_HEADING}:`, ...otherComments] : []),
  ];
  const files = [
    { path: PROJECT_FILE, text: printXml(projectElement(project, pous, names, about.join('\n'))) },
    { path: 'labels.csv', text: labelMap(cpu, labels) },
    { path: 'IMPORT.txt', text: importSteps(jumping.map(({ name }) => name)) },
    ...drawings,
  ];
  return { files, diagnostics, listings };
}
