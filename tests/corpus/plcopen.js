// PLCopen files from other editors: each is read and runs, and what is not read is named.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createEngine } from '../../dist/verify/engine/engine.js';
import { tally } from './figures.js';
import { load } from './projects.js';

const SCANS = 20;

export default async function (dir) {
  const folder = join(dir, 'corpus', 'plcopen');
  const files = [];
  for (const name of readdirSync(folder, { recursive: true }).sort()) {
    if (!/\.xml$/i.test(name)) continue;
    try {
      const project = await load(join(folder, name));
      const engine = createEngine(project);
      for (let scan = 0; scan < SCANS; scan++) engine.scan(10);
      files.push({ name, project });
    } catch (error) {
      files.push({ name, error: error.message });
    }
  }
  const pous = files.flatMap(({ name, project }) =>
    (project?.pous ?? []).map((pou) => ({ name: `${name}, ${pou.name}`, pou, project })),
  );
  const unread = pous.filter(({ pou }) => pou.body.language === 'unread');
  const isNamed = ({ pou, project }) =>
    project.diagnostics.some(({ message }) => message.includes(`: ${pou.name} is not read.`));
  return [
    tally('files that are imported and run', files, () => undefined),
    tally('POUs that are read', pous, ({ pou }) => pou.body.reason, 0.5),
    tally('unread POUs that a diagnostic names', unread, (one) => !isNamed(one) && 'no diagnostic'),
  ];
}
