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
  'output-edited': {
    severity: 'warning',
    cause: 'An output file was edited after the check, so the verdict does not speak for it.',
    cure: 'Check the edited output with diff, or give --force to replace it.',
  },
  'output-outdated': {
    severity: 'warning',
    cause: 'A project of a batch failed, and its folder still holds what an earlier run wrote.',
    cure: 'Cure the failure and run again. Do not take the earlier output for that of the present input.',
  },
  'bad-shards': {
    severity: 'error',
    cause: 'The shards to merge are missing, damaged, or of different runs.',
    cure: 'Run every shard with the same release, options and number of shards, and name all their folders.',
  },
} satisfies Record<string, CodeEntry>;
