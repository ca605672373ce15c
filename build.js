// Generates the parsers, and embeds the ST support library and the reports' styles and scripts, so that no stage needs
// the disk.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import peggy from 'peggy';

function write(path, source) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `// @ts-nocheck\n${source}`);
}

for (const file of readdirSync('grammar').filter((name) => name.endsWith('.peggy'))) {
  const grammar = readFileSync(join('grammar', file), 'utf8');
  const allowedStartRules = /^\/\/ Start rules: (.*)$/m.exec(grammar)?.[1].split(', ');
  const options = { output: 'source', format: 'es', grammarSource: file, allowedStartRules };
  write(join('grammar/generated', file.replace('.peggy', '.ts')), peggy.generate(grammar, options));
}

// A page is allowed by the digest of its script, and a browser reads every line end as a line feed.
const assets = readdirSync('cli', { recursive: true })
  .filter((name) => /\.(css|browser\.js)$/.test(name))
  .sort()
  .map((name) => {
    const text = readFileSync(join('cli', name), 'utf8').replace(/\s*\n\s*/g, '\n');
    if (/<\/(script|style)|<!--/i.test(text)) throw new Error(`cli/${name} would end the element that holds it`);
    return [name.replaceAll('\\', '/'), text];
  });
write('cli/html/generated/assets.ts', `export const ASSETS = ${JSON.stringify(Object.fromEntries(assets))};\n`);

const support = 'converters/emit/iec/support';
const sources = readdirSync(support, { recursive: true })
  .filter((name) => name.endsWith('.st'))
  .sort()
  .map((name) => [name.replaceAll('\\', '/'), readFileSync(join(support, name), 'utf8')]);
write(
  'converters/emit/iec/generated/support.ts',
  `export const SUPPORT_SOURCES: Record<string, string> = ${JSON.stringify(Object.fromEntries(sources))};\n`,
);
