import { cpuProfile, type CpuProfile } from '../model/cpu.ts';
import type { Project } from '../model/project.ts';
import type { Expression, Statement } from '../model/syntax.ts';
import type { DataType } from '../model/types.ts';
import type { Dialect } from '../model/works-settings.ts';
import { parse, SyntaxError as GrammarError } from './generated/st.ts';
import { Source } from './st-source.ts';
import { TreeBuilder } from './st-tree.ts';
import { UnitBuilder } from './st-unit.ts';

interface Failure {
  location: { start: { offset: number } };
  expected: { type: string; text?: string; description?: string }[];
}

/** Reads a whole IEC 61131-3 file. `cpu` counts only where the file has no `@cpu` marker. Names are not resolved. */
export function parseSt(text: string, file: string, cpu?: CpuProfile): Project {
  const source = new Source(text, file);
  const unit = new UnitBuilder(source, cpu ?? (cpuProfile('Q') as CpuProfile));
  const tree = new TreeBuilder(source);
  run(source, 'File', { unit, tree });
  return unit.finish(tree.sizes);
}

interface Pieces {
  Statements: Statement[];
  Value: Expression;
  InitialValues: Expression[];
}

/** Reads a body or a value that stands in another file, from line `line` on. */
export function parseStPiece<K extends keyof Pieces>(kind: K, text: string, file: string, line: number): Pieces[K] {
  return run(new Source(text, file, line), kind) as Pieces[K];
}

/** Reads the statements of one GX Works POU. Devices, and constants such as K10, come out as names. */
export function parseWorksBody(text: string, file: string, dialect: Dialect, line = 1): Statement[] {
  return run(new Source(text, file, line, dialect), 'Statements', { works: true }) as Statement[];
}

/** Reads a data type in a label table, such as `ARRAY [0..3] OF INT`. */
export function parseWorksType(text: string, file: string): DataType {
  return run(new Source(text, file, 1, 'gxworks2'), 'DataType', { works: true }) as DataType;
}

/** Reads a constant or an initial value in a label table: one value, or one for each element of an array. */
export function parseWorksValue(text: string, file: string): Expression[] {
  return run(new Source(text, file, 1, 'gxworks2'), 'InitialValues', { works: true }) as Expression[];
}

function run(
  source: Source,
  startRule: string,
  options: { unit?: UnitBuilder; tree?: TreeBuilder; works?: boolean } = {},
): unknown {
  try {
    return parse(source.code, { startRule, tree: new TreeBuilder(source), ...options });
  } catch (error) {
    if (error instanceof GrammarError) explain(source, error as unknown as Failure);
    throw error;
  }
}

function explain(source: Source, { location, expected }: Failure): never {
  const all = new Set(expected.map(({ text, description }) => description ?? (text && quote(text))));
  // Whatever could merely go on with the text before is no help in finding what is missing.
  const hidden: (string | undefined)[] = [
    undefined,
    'a space',
    'a declaration',
    'a statement',
    'PERSISTENT',
    'EXTENDS',
    'IMPLEMENTS',
    'POINTER',
    'REFERENCE',
    'REF_TO',
  ];
  if (all.has('a value')) hidden.push('a name', '"("');
  if (all.has('"."')) hidden.push('"."', '"["', '"("');
  if (all.has('CASE'))
    hidden.push('a name', 'a value', '";"', 'IF', 'CASE', 'FOR', 'WHILE', 'REPEAT', 'EXIT', 'RETURN');
  const shown = [...(all.has('CASE') ? ['a statement'] : []), ...[...all].filter((item) => !hidden.includes(item))];
  const { offset } = location.start;
  const token = /^(?:[\p{L}\p{N}_#]+|:=|=>|.)/su.exec(source.text.slice(offset, offset + 40))?.[0];
  const found = token === undefined ? 'the end of the file' : JSON.stringify(token);
  const wanted = shown.join(', ').replace(/, (?!.*, )/, ' or ');
  return source.fail('st-syntax', wanted ? `Expected ${wanted}, but found ${found}.` : `Unexpected ${found}.`, offset);
}

function quote(token: string): string {
  return /^\w/.test(token) ? token : `"${token}"`;
}
