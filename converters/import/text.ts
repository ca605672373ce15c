// Turns bytes into text: by byte order mark, --encoding, an XML declaration, strict UTF-8, then the likeliest code page.
import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { diagnostic, InputError, type Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import { likeliestCodePage } from './code-page-guess.ts';
import { bufferOf, type ImportOptions, type SourceFile } from './source.ts';

export interface DecodedText {
  text: string;
  /** Set when the file is in a code page and not in Unicode. */
  codePage?: string;
  diagnostics: Diagnostic[];
}

export function checkEncoding(name: string): string {
  if (iconv.encodingExists(name) && !/^(base64|hex)$/i.test(name)) return name;
  throw new InputError(
    'unknown-encoding',
    `"${String(name)}" is no known encoding. Try shift_jis, gbk, big5 or cp949.`,
  );
}

/** One stray byte should not turn a UTF-8 file into a code page. In a real code page, few characters pass as UTF-8. */
function isMostlyUtf8(texts: Buffer[]): boolean {
  const characters = texts.flatMap((text) => text.toString('utf8').match(/[^\0-\x7f]/gu) ?? []);
  return characters.filter((character) => character === '\ufffd').length <= characters.length / 5;
}

/** The encoding of texts that do not name one. A guess is recorded in `diagnostics`. */
export function chooseEncoding(
  texts: Buffer[],
  file: string,
  options: ImportOptions,
  diagnostics: Diagnostic[],
): string {
  if (options.encoding !== undefined) return checkEncoding(options.encoding);
  const telling = texts.filter((text) => !isAscii(text));
  if (telling.every((text) => isUtf8(text)) || isMostlyUtf8(telling)) return 'utf-8';
  const encoding = likeliestCodePage(telling);
  const text = `text was read as ${encoding}. If it looks wrong, name its code page with --encoding.`;
  diagnostics.push(diagnostic('encoding-assumed', text, { file }));
  return encoding;
}

function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (start === 'fffe0000') return 'utf-32le';
  if (start === '0000feff') return 'utf-32be';
  if (start.startsWith('fffe')) return 'utf-16le';
  if (start.startsWith('feff')) return 'utf-16be';
  if (start.startsWith('efbbbf')) return 'utf-8';
  return unmarkedUtf16(bytes.subarray(0, 1024));
}

/** It shows in the zero bytes of ASCII, or in those of the line ends where little else is ASCII. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const zeros = [0, 1].map((side) => head.filter((byte, i) => byte === 0 && i % 2 === side).length);
  const [low, high] = zeros[1] > zeros[0] ? [0, 1] : [1, 0];
  const ends = [...head.keys()].filter((i) => i % 2 === low && (head[i] === 10 || head[i] === 13));
  const wideEnds = ends.filter((i) => head[i ^ 1] === 0).length;
  const isMostlyAscii = zeros[high] >= head.length / 5 && zeros[low] <= head.length / 20;
  const hasWideEnds = wideEnds >= 2 && wideEnds >= ends.length / 2 && zeros[low] <= zeros[high] / 2;
  if (!isMostlyAscii && !hasWideEnds) return undefined;
  return high === 1 ? 'utf-16le' : 'utf-16be';
}

/** A declaration that can be read as ASCII is not in UTF-16, whatever it says. UTF-8 is found without it. */
function declaredEncoding(bytes: Buffer): string | undefined {
  const name = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  return name && !/^(utf|ucs|unicode|base64|hex)/i.test(name) && iconv.encodingExists(name) ? name : undefined;
}

/** Undefined for binary data. Line ends become LF. */
export function decodeText({ path, bytes }: SourceFile, options: ImportOptions): DecodedText | undefined {
  const buffer = bufferOf(bytes);
  const diagnostics: Diagnostic[] = [];
  const marked = markedEncoding(buffer);
  if (!marked && buffer.subarray(0, 512).filter((byte) => byte === 0).length > 32) return undefined;
  const lines = (): Buffer[] =>
    buffer
      .toString('latin1')
      .split(/[\r\n]+/)
      .map((line) => Buffer.from(line, 'latin1'));
  const declared = options.encoding === undefined ? declaredEncoding(buffer) : undefined;
  const encoding = marked ?? declared ?? chooseEncoding(lines(), path, options, diagnostics);
  // DOS tools end a file with Ctrl-Z, and joined files have a byte order mark inside.
  const text = iconv
    .decode(buffer, encoding)
    .replace(/\r{0,3}\n|\r/g, '\n')
    .replaceAll('\ufeff', '')
    .replace(/\cZ\s*$/, '');
  const controls = text.match(/[^\P{Cc}\s]/gu)?.length ?? 0;
  if (controls > text.length / 50) return undefined;
  if (text.includes('\ufffd')) {
    const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
    diagnostics.push(diagnostic('skipped-input', `some characters are not valid ${encoding}.`, { file: path, line }));
  }
  return { text, diagnostics, ...(!/^utf/i.test(encoding) && { codePage: encoding }) };
}
