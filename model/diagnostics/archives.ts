import type { CodeEntry } from './diagnostic.ts';

export const ARCHIVE_CODES = {
  'time-limit': {
    severity: 'error',
    cause: 'A project of a batch took longer than its limit.',
    cure: 'Run the same command with a larger --timeout. Finished projects are skipped.',
  },
  'memory-limit': {
    severity: 'error',
    cause: 'A project of a batch took more memory than its limit.',
    cure: 'Run the same command with a larger --memory, and with fewer --jobs if the machine is short of it.',
  },
  'output-differs': {
    severity: 'error',
    cause: 'The output of a project in a batch does not behave as the original does.',
    cure: 'Do not use that output. Its report shows each difference.',
  },
  'output-edited': {
    severity: 'warning',
    cause: 'An output file was edited after the check, so the verdict does not speak for it.',
    cure: 'Check the edited output with diff, or give --force to replace it.',
  },
  'output-outdated': {
    severity: 'warning',
    cause: 'A folder holds what an earlier run wrote, for a project that has failed since, moved or gone.',
    cure: 'Do not take it for the output of the present input. Save any edits in it, and delete it.',
  },
  'bad-shards': {
    severity: 'error',
    cause: 'The shards to merge are missing, damaged, or of different runs.',
    cure: 'Run every shard with the same release, options and number of shards, and name all their folders.',
  },
} satisfies Record<string, CodeEntry>;
