// The options of batch. This file loads before --help prints, so it imports no stage.
import { InvalidArgumentError, type Command } from 'commander';
import { wholeNumber } from '../options.ts';

export interface Shard {
  /** From 1. */
  index: number;
  count: number;
}

const LONGEST_TIMEOUT = 2_000_000;

function shard(text: string): Shard {
  const [index, count] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Give i/n with i from 1 to n, such as 2/4.');
}

function seconds(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) > 0 && Number(text) <= LONGEST_TIMEOUT) return Number(text);
  throw new InvalidArgumentError(`Give a number above 0 and up to ${LONGEST_TIMEOUT}.`);
}

export function withBatchOptions(command: Command): Command {
  return command
    .option('--jobs <n>', 'projects to convert at once (default: as cores and memory allow)', wholeNumber(1, 256))
    .option('--timeout <seconds>', 'the time limit of one project', seconds, 600)
    .option('--memory <MB>', 'the memory limit of one project', wholeNumber(64, 2 ** 20), 2048)
    .option('--shard <i/n>', 'convert only the i-th of n shares of the archive, for merge to join', shard);
}
