// The files of a GX Works3 project: the XML, its label tables again as CSV, and what the user must set by hand.
import { isStandardName } from '../../../model/catalogue/spelling.ts';
import { diagnostic, type Diagnostic } from '../../../model/diagnostics/diagnostic.ts';
import { GLOBAL_TABLE } from '../../../model/iec-xml.ts';
import { markedLabels } from '../../../model/marked.ts';
import type { Label, Project } from '../../../model/project.ts';
import { visitStatements } from '../../../model/traverse.ts';
import { formatWorksSettings, SETTINGS_FILE } from '../../../model/works-settings.ts';
import { worksProject, type WorksLabel, type WorksProject } from '../gxworks/works.ts';
import { labelMap } from '../label-map.ts';
import type { Emitted, OutputFile } from '../output-file.ts';
import { commentTable, type Language } from '../vendor-csv.ts';
import { importSteps } from './import-steps.ts';
import { labelTable } from './label-tables.ts';
import { parametersOf, resourcesOf } from './program-files.ts';
import { withSumBlocks } from './sums.ts';
import { projectXml } from './xml.ts';

const FOLDER = 'gxworks3/';
const MOST_FILES_ON_FX5 = 32;

/** Unlike GX Works2, GX Works3 has classes for labels that keep their values. */
function withRetainClasses(works: WorksProject): WorksProject {
  const classed = (rows: WorksLabel[], labels: Label[]): WorksLabel[] => {
    const retained = new Set(labels.filter(({ retain }) => retain).map(({ name }) => name));
    return rows.map((row) =>
      retained.has(row.name) && /^VAR(_GLOBAL|_OUTPUT)?$/.test(row.class)
        ? { ...row, class: `${row.class}_RETAIN` }
        : row,
    );
  };
  return {
    ...works,
    globals: classed(
      works.globals,
      works.labels.map(({ label }) => label),
    ),
    pous: works.pous.map((pou) => ({ ...pou, labels: classed(pou.labels, pou.spelt.labels) })),
  };
}

function refusals({ cpu }: Project, { pous, globals }: WorksProject, files: number): Diagnostic[] {
  const found = pous.flatMap(({ name, spelt }) => {
    const calls = new Set<string>();
    visitStatements(spelt.statements, (one) => {
      if (one.kind === 'invoke' && one.callee.kind === 'name' && isStandardName(one.callee.name))
        calls.add(one.callee.name);
    });
    return [...calls].map((call) =>
      diagnostic('not-in-st', `${name} calls the instruction ${call}, whose name is a standard function in ST.`),
    );
  });
  if (cpu.series !== 'FX5') return found;
  const initialised = [...globals, ...pous.flatMap(({ labels }) => labels)].filter(({ initial }) => initial);
  return [
    ...found,
    ...initialised.map(({ name }) =>
      diagnostic('no-counterpart', `${cpu.name} has no initial values; assign ${name} in the first scan.`),
    ),
    ...(files > MOST_FILES_ON_FX5
      ? [
          diagnostic(
            'no-counterpart',
            `${cpu.name} runs ${MOST_FILES_ON_FX5} program files, and there are ${files}; join some.`,
          ),
        ]
      : []),
  ];
}

/** Takes a project on the devices of an FX5 or an iQ-R. */
export function emitGxWorks3(project: Project, language: Language): Emitted {
  const { cpu, name: title, comments } = project;
  const works = withRetainClasses(worksProject(withSumBlocks(project), 'gxworks3'));
  const resources = resourcesOf(works.settings);
  const tables = [{ name: GLOBAL_TABLE, labels: works.globals }, ...works.pous].filter(({ labels }) => labels.length);
  // An HMI must be pointed at a device that moved, whether or not it has a name.
  const listed = new Set(works.labels.map(({ label }) => JSON.stringify(label.device)));
  const unnamed = markedLabels(project)
    .filter(({ label }) => !listed.has(JSON.stringify(label.device)))
    .map(({ label }) => ({ path: '', label }));
  const files: OutputFile[] = [
    { path: `${FOLDER}project.xml`, text: projectXml(works, resources) },
    { path: FOLDER + SETTINGS_FILE, text: formatWorksSettings(parametersOf(works.settings, resources)) },
    ...tables.map(({ name, labels }) => labelTable(`${FOLDER}labels/${name}.csv`, title, labels, language)),
    ...(comments.length ? [commentTable(`${FOLDER}COMMENT.csv`, project, language)] : []),
    { path: 'IMPORT.txt', text: importSteps(project, works, resources) },
    { path: 'labels.csv', text: labelMap(cpu, [...works.labels, ...unnamed]) },
  ];
  const listings = works.pous.map(({ listing }) => ({ ...listing, file: files[0].path }));
  return { files, listings, diagnostics: [...works.diagnostics, ...refusals(project, works, resources.length)] };
}
