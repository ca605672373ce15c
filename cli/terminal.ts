// Results go to standard output, and diagnostics to standard error.
import type { Diagnostic } from '../model/diagnostics/diagnostic.ts';

export const EXIT = { equivalent: 0, different: 1, badInput: 2, inconclusive: 3 };

/** More of one code than this would drown the rest. The JSON and the report have them all. */
const MOST_OF_A_CODE = 5;

/** Users' text must not steer the terminal. */
function plain(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, ' ');
}

export function print(...lines: string[]): void {
  if (lines.length) process.stdout.write(`${plain(lines.join('\n'))}\n`);
}

export function printNotice(line: string): void {
  process.stderr.write(`${plain(line)}\n`);
}

export function printJson(value: object): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

export function diagnosticLine({ severity, code, message }: Diagnostic): string {
  return `${severity} [${code}] ${message}`;
}

export function printDiagnostics(diagnostics: Diagnostic[]): void {
  const counts = new Map<string, number>();
  const lines = diagnostics.flatMap((one) => {
    counts.set(one.code, (counts.get(one.code) ?? 0) + 1);
    return (counts.get(one.code) ?? 0) <= MOST_OF_A_CODE ? [diagnosticLine(one)] : [];
  });
  for (const [code, count] of counts)
    if (count > MOST_OF_A_CODE) lines.push(`… and ${count - MOST_OF_A_CODE} more [${code}]`);
  if (lines.length) process.stderr.write(`${plain(lines.join('\n'))}\n`);
}

/** Rounded down, so that a shortfall never reads as the full figure. */
export function percent(share: number): string {
  return `${(Math.floor(share * 1000 + 1e-9) / 10).toFixed(1)}%`;
}
