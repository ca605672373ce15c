// What the summary says of one project.
import { diagnostic, type Code, type Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import type { ConversionSummary } from '../conversion-files.ts';
import { differenceText } from '../verdict-text.ts';
import type { FoundProject } from './discover.ts';

/** Thousands of rows must fit in memory. The project's own gxlift.json has every diagnostic. */
const MOST_OF_A_CODE = 20;

export interface Row extends Pick<
  ConversionSummary,
  'status' | 'verdict' | 'coverage' | 'instructions' | 'extraction' | 'diagnostics'
> {
  path: string;
  format: string;
  cpu?: string;
  /** Its folder, relative to the summary. Absent if this run has no output for it. */
  output?: string;
  reference?: ConversionSummary['reference'];
  manualWork: number;
  /** Of all its diagnostics, though `diagnostics` holds only the first of each code. */
  diagnosticCounts: Partial<Record<Code, number>>;
}

export function withDiagnostics(row: Row, added: Diagnostic[]): Row {
  const [diagnostics, counts] = [[...row.diagnostics], { ...row.diagnosticCounts }];
  for (const one of added) {
    const count = (counts[one.code] = (counts[one.code] ?? 0) + 1);
    if (count <= MOST_OF_A_CODE) diagnostics.push(one);
  }
  const manualWork = row.manualWork + added.filter(({ severity }) => severity === 'manual').length;
  return { ...row, manualWork, diagnosticCounts: counts, diagnostics };
}

type Named = Pick<FoundProject, 'path' | 'format'> & Pick<Row, 'cpu' | 'output'>;

export function rowOf({ path, format, cpu, output }: Named, summary: ConversionSummary): Row {
  const { status, verdict, coverage, reference, instructions, extraction } = summary;
  const figures = { status, verdict, coverage, reference, instructions, extraction, manualWork: 0 };
  const row = { path, format, cpu, output, ...figures, diagnosticCounts: {}, diagnostics: [] };
  const differences = verdict === 'different' ? summary.differences.slice(0, 1) : [];
  const causes = differences.map((one) => diagnostic('output-differs', differenceText(one, 'original', 'output')));
  return withDiagnostics(row, [...causes, ...summary.diagnostics]);
}

export function failedRow({ path, format }: Named, cause: Diagnostic): Row {
  const extraction = { blocks: 0, instances: 0, instructions: 0 };
  const figures = { coverage: 0, instructions: 0, extraction, manualWork: 0, diagnosticCounts: {}, diagnostics: [] };
  return withDiagnostics({ path, format, status: 'failed', verdict: 'inconclusive', ...figures }, [cause]);
}

const UNSETTLED: Code[] = ['not-simulated', 'low-coverage', 'no-independent-check', 'output-edited'];

/** Whether it keeps a project from being done. */
export function isObstacle({ code, severity }: Diagnostic): boolean {
  return severity === 'error' || severity === 'manual' || UNSETTLED.includes(code);
}

/** The diagnostic that an engineer should read first. */
export function mainObstacle({ diagnostics }: Row): Diagnostic | undefined {
  const ranks = [
    ({ severity }: Diagnostic) => severity === 'error',
    ({ code }: Diagnostic) => code === 'output-edited',
    ({ code }: Diagnostic) => UNSETTLED.includes(code),
    isObstacle,
  ];
  return ranks.map((fits) => diagnostics.find(fits)).find(Boolean);
}

export function shareExtracted({ extraction, instructions }: Row): number {
  return instructions > 0 ? extraction.instructions / instructions : 0;
}
