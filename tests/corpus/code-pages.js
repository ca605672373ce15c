// How often the code page is guessed right. GX Works2 records its own, so its projects give texts with a known answer.
import { isAscii } from 'node:buffer';
import { basename } from 'node:path';
import iconv from 'iconv-lite';
import { readInputs } from '../../dist/cli/input.js';
import { openCompoundFile } from '../../dist/converters/import/native/gxw-container.js';
import { openWorksProject } from '../../dist/converters/import/native/gxw.js';
import { isCompoundFile } from '../../dist/converters/import/native/recognition.js';
import { textsOf } from '../../dist/converters/import/native/tokens.js';
import { chooseEncoding } from '../../dist/converters/import/text.js';
import { countsOf, tally } from './figures.js';
import { corpusProjects, load } from './projects.js';

/** The comments and statements beyond ASCII, as GX Developer would have stored them. */
async function storedTexts({ name, path }) {
  const inputs = await readInputs([path]);
  const streams = isCompoundFile(inputs[0].bytes)
    ? openCompoundFile(inputs[0].bytes, { file: path })
    : new Map(inputs.map((file) => [basename(file.path).toLowerCase(), file.bytes]));
  const { codePage, comments, files } = openWorksProject(path, streams, {});
  const held = codePage === 'gb18030' ? 'gbk' : codePage;
  const fitting = comments.filter(({ text }) => iconv.decode(iconv.encode(text, held), held) === text);
  const all = [
    ...files.flatMap(({ tokens }) => textsOf(tokens)),
    ...fitting.map(({ text }) => iconv.encode(text, held)),
  ];
  return { name, codePage, texts: all.filter((text) => !isAscii(text)) };
}

function misreading({ name, codePage }, texts) {
  const chosen = chooseEncoding(texts, name, {}, []);
  const wrong = texts.find((text) => iconv.decode(text, chosen) !== iconv.decode(text, codePage));
  return wrong && `${chosen} for ${codePage}, from ${texts.length} texts such as ${iconv.decode(wrong, codePage)}`;
}

export default async function (dir) {
  const projects = corpusProjects(dir);
  const works = await Promise.all(projects.filter(({ kind }) => kind.startsWith('GX Works2')).map(storedTexts));
  const known = works.filter(({ texts }) => texts.length > 0);
  const chosen = [];
  for (const { name, path } of projects.filter(({ kind }) => kind.startsWith('GX Developer'))) {
    const { diagnostics, comments } = await load(path);
    const codePage = /text was read as ([\w-]+)/.exec(diagnostics.map(({ message }) => message).join())?.[1];
    const examples = comments.filter(({ text }) => !isAscii(Buffer.from(text))).slice(0, 3);
    if (codePage) chosen.push(`${codePage} ${name}: ${examples.map(({ text }) => text).join(', ')}`);
  }
  return [
    tally(
      'Projects whose text is read right with the code page hidden',
      known,
      (one) => misreading(one, one.texts),
      0.9,
    ),
    tally('… from their first three texts alone', known, (one) => misreading(one, one.texts.slice(0, 3)), 0.8),
    { figure: '… by code page', value: countsOf(known, 'codePage'), ok: true },
    { figure: 'GX Developer projects that need a guess', value: chosen.length, ok: true, details: chosen },
  ];
}
