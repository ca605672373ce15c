// Shows on standard error how far a run is: a bar on a terminal, and a line for each project elsewhere.
import { percent, printNotice } from '../terminal.ts';
import type { Result } from './job.ts';
import { mainObstacle } from './row.ts';

const BAR_WIDTH = 24;
const REDRAW_MS = 100;

function lineOf({ row, wasUpToDate }: Result): string {
  const cause = row.status === 'failed' || row.diagnosticCounts['output-edited'] ? mainObstacle(row) : undefined;
  const outcome = row.output ? `${row.status}, ${row.verdict} (coverage ${percent(row.coverage)})` : row.status;
  return `${row.path}: ${outcome}${wasUpToDate ? ', up to date' : ''}${cause ? ` [${cause.code}] ${cause.message}` : ''}`;
}

export class Progress {
  private readonly isTerminal = !!process.stderr.isTTY && process.env.TERM !== 'dumb';
  private total = 0;
  private done = 0;
  private failed = 0;
  private drawnAt = 0;

  private draw(text: string): void {
    if (!this.isTerminal || Date.now() - this.drawnAt < REDRAW_MS) return;
    this.drawnAt = Date.now();
    process.stderr.write(`\r${text.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }

  private drawBar(): void {
    const bar = '#'.repeat(Math.floor((this.done / this.total) * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
    this.drawnAt = 0;
    this.draw(`[${bar}] ${this.done}/${this.total} projects${this.failed ? `, ${this.failed} failed` : ''}`);
  }

  searching(found: number): void {
    this.draw(`Searching… ${found} projects`);
  }

  start(total: number): void {
    this.total = total;
    this.clear();
    printNotice(`Projects found: ${total}`);
    if (total > 0) this.drawBar();
  }

  add(result: Result): void {
    const hasFailed = result.row.status === 'failed';
    this.done++;
    if (hasFailed) this.failed++;
    this.clear();
    if (hasFailed || !this.isTerminal) printNotice(`[${this.done}/${this.total}] ${lineOf(result)}`);
    this.drawBar();
  }

  clear(): void {
    if (this.isTerminal) process.stderr.write('\r\x1b[K');
  }
}
