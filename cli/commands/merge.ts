import { InputError } from '../../model/diagnostics/diagnostic.ts';
import { joinShards, readShard, shardFiles, type StoredShard } from '../batch/shards.ts';
import { printSummary, writeSummary } from '../batch/summary-files.ts';
import { exitStatus, summarise } from '../batch/summary.ts';
import { EXIT } from '../terminal.ts';

interface Flags {
  output: string;
  force?: boolean;
  json?: boolean;
}

export async function run(folders: string[], { output, force = false, json }: Flags): Promise<void> {
  const shards: StoredShard[] = [];
  for (const folder of folders) {
    const files = await shardFiles(folder);
    if (files.length === 0)
      throw new InputError('bad-shards', 'it holds no shard. Name the output of batch --shard.', { file: folder });
    for (const file of files) shards.push(await readShard(file, output));
  }
  const summary = summarise(joinShards(shards));
  await writeSummary(output, summary, force);
  printSummary(output, summary, json);
  process.exitCode = exitStatus(summary) || (summary.shards ? EXIT.inconclusive : 0);
}
