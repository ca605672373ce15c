// The report that convert leaves beside its output.
import type { Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import type { Origin } from '../../model/origin.ts';
import type { Project } from '../../model/project.ts';
import type { Unexercised } from '../../verify/check/compare.ts';
import type { Conversion, ExtractedBlock } from '../conversion.ts';
import { diagnosticLine } from '../terminal.ts';
import { verdictLines } from '../verdict-text.ts';

function section(title: string, lines: string[]): string[] {
  return ['', title, '-'.repeat(title.length), ...(lines.length ? lines : ['None.'])];
}

function placeOf({ program, step, line }: Origin): string {
  return `${program} ${step === undefined ? `line ${line}` : `step ${step}`}`;
}

function blockLines({ name, instructions, parameters, uses }: ExtractedBlock): string[] {
  const heading = `${name}: ${instructions} instructions, ${parameters} parameters`;
  return [heading, ...uses.map(({ instance, origin }) => `  ${placeOf(origin)}${instance ? `: ${instance}` : ''}`)];
}

function unexercisedLine({ origin, text, never, impossible }: Unexercised): string {
  return `${placeOf(origin)}: ${text} ${impossible ? 'can never be' : 'was never'} ${never}`;
}

export function conversionReport(project: Project, conversion: Conversion): string {
  const { diagnostics, status, instructions } = conversion;
  const isManual = ({ severity }: Diagnostic): boolean => severity === 'manual';
  const isRule = ({ code }: Diagnostic): boolean => code === 'unconfirmed-rule';
  const isNearCopy = ({ code }: Diagnostic): boolean => code === 'near-copy';
  const isReference = ({ code }: Diagnostic): boolean => code === 'checked-against' || code === 'no-independent-check';
  const lines = [
    `${project.name} (${project.cpu.name}, ${instructions} instructions)`,
    `Status: ${status}`,
    ...verdictLines(conversion),
    ...diagnostics.filter(isReference).map(({ message }) => `Reference: ${message}`),
    'The verdict comes from simulation. The output has not been run on a PLC.',
    ...section('Manual work', diagnostics.filter(isManual).map(diagnosticLine)),
    ...section(
      'Near copies',
      diagnostics.filter(isNearCopy).map(({ message }) => message),
    ),
    ...section(
      'Passes',
      conversion.passes.map(({ pass, summary }) => `${pass}: ${summary}`),
    ),
    ...section('Blocks', conversion.blocks.flatMap(blockLines)),
    ...section('Never exercised', conversion.unexercised.map(unexercisedLine)),
    ...section(
      'Unconfirmed CPU rules',
      diagnostics.filter(isRule).map(({ message }) => message),
    ),
    ...section(
      'Other notices',
      diagnostics
        .filter((one) => !isManual(one) && !isRule(one) && !isNearCopy(one) && !isReference(one))
        .map(diagnosticLine),
    ),
  ];
  return `${lines.join('\n')}\n`;
}
