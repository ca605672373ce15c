// From the instructions of a rung to its circuit: contacts in series and in parallel, which fork to the outputs.
import { candidates } from '../../../model/catalogue/catalogue.ts';
import type { InstructionSpec } from '../../../model/catalogue/spec.ts';
import type { CpuProfile } from '../../../model/cpu.ts';
import { POINTER_LABEL, type Instruction } from '../../../model/ladder.ts';

export type LadderSymbol =
  | 'open'
  | 'closed'
  | 'rise'
  | 'fall'
  | 'notRise'
  | 'notFall'
  /** A contact that is written as an instruction, such as a comparison. */
  | 'test'
  /** These three act on the result so far. */
  | 'invert'
  | 'resultRise'
  | 'resultFall'
  /** Brackets around a block that has one of those, which then acts on the result within the block alone. */
  | 'begin'
  | 'end'
  | 'coil'
  | 'box'
  | 'pointer'
  /** Where a rung is wrapped. */
  | 'to'
  | 'from';

export interface Element {
  kind: 'element';
  symbol: LadderSymbol;
  instruction?: Instruction;
}

/** The branches of a `parallel` join again, and those of a `fork` end in outputs. */
export type Part = Element | { kind: 'parallel' | 'fork'; branches: Part[][] };

export interface Circuit {
  parts: Part[];
  /** Set where no ladder has each instruction exactly once. The list must then be shown too. */
  isIrregular: boolean;
}

/** A result on the logic stack: `parts` in series after an earlier result, or after the rail. */
interface Result {
  after?: Result;
  parts: Part[];
}

const CONTACTS: Partial<Record<string, LadderSymbol>> = {
  Open: 'open',
  Closed: 'closed',
  Rise: 'rise',
  Fall: 'fall',
  NotRise: 'notRise',
  NotFall: 'notFall',
};
const ON_RESULT: Partial<Record<string, LadderSymbol>> = {
  Invert: 'invert',
  ResultRise: 'resultRise',
  ResultFall: 'resultFall',
  RelayRise: 'resultRise',
  RelayFall: 'resultFall',
};

/** By the mnemonic alone, as the operands may be labels. */
export function specOf(cpu: CpuProfile, { mnemonic }: Instruction): InstructionSpec | undefined {
  return candidates(cpu, mnemonic)[0]?.spec;
}

function joinOf(spec: InstructionSpec | undefined, { mnemonic }: Instruction): string | undefined {
  return spec ? spec.joins : /^(LD|AND|ANI|OR)/.exec(mnemonic)?.[1].replace('ANI', 'AND');
}

function pathTo(result: Result): Result[] {
  const path: Result[] = [];
  for (let one: Result | undefined = result; one; one = one.after) if (one.parts.length) path.push(one);
  return path.reverse();
}

function seriesOf(result: Result): Part[] {
  return pathTo(result).flatMap(({ parts }) => parts);
}

function elementsIn(parts: Part[], found: Element[] = []): Element[] {
  for (const part of parts) {
    if (part.kind === 'element') found.push(part);
    else for (const branch of part.branches) elementsIn(branch, found);
  }
  return found;
}

function inParallel(...series: Part[][]): Result {
  const branches = series.flatMap((parts) =>
    parts.length === 1 && parts[0].kind === 'parallel' ? parts[0].branches : [parts],
  );
  return { parts: [{ kind: 'parallel', branches }] };
}

function asBlock(parts: Part[]): Part[] {
  if (!elementsIn(parts).some(({ symbol }) => Object.values(ON_RESULT).includes(symbol))) return parts;
  return [{ kind: 'element', symbol: 'begin' }, ...parts, { kind: 'element', symbol: 'end' }];
}

interface Junction {
  result?: Result;
  next: Junction[];
}

/** An output shares a wire only with the one before it, so that the outputs stand in the order in which they run. */
function forked(outputs: Result[]): Part[] {
  const rail: Junction = { next: [] };
  for (const output of outputs) {
    let junction = rail;
    for (const result of pathTo(output)) {
      if (junction.next.at(-1)?.result !== result) junction.next.push({ result, next: [] });
      junction = junction.next[junction.next.length - 1];
    }
  }
  const onwards = (start: Junction): Part[] => {
    const parts = [...(start.result?.parts ?? [])];
    let { next } = start;
    for (; next.length === 1; next = next[0].next) parts.push(...(next[0].result?.parts ?? []));
    return next.length ? [...parts, { kind: 'fork', branches: next.map(onwards) }] : parts;
  };
  return onwards(rail);
}

export function circuitOf(cpu: CpuProfile, rung: Instruction[]): Circuit {
  const rail: Result = { parts: [] };
  const [blocks, branches, outputs]: Result[][] = [[], [], []];
  const elements: Element[] = [];
  let result = rail;
  let isIrregular = false;
  const taken = (one: Result | undefined): Result => {
    isIrregular ||= !one;
    return one ?? rail;
  };
  for (const instruction of rung) {
    const spec = specOf(cpu, instruction);
    const operation = spec?.operation ?? '';
    const joins = joinOf(spec, instruction);
    const element = (symbol: LadderSymbol): Part[] => {
      elements.push({ kind: 'element', symbol, instruction });
      return elements.slice(-1);
    };
    if (joins) {
      const parts = element(CONTACTS[operation] ?? 'test');
      if (joins === 'LD') blocks.push(result);
      result = joins === 'OR' ? inParallel(seriesOf(result), parts) : { after: joins === 'AND' ? result : rail, parts };
    } else if (operation === 'AndBlock') result = { after: taken(blocks.pop()), parts: asBlock(seriesOf(result)) };
    else if (operation === 'OrBlock') result = inParallel(seriesOf(taken(blocks.pop())), seriesOf(result));
    else if (operation === 'Push') branches.push(result);
    else if (operation === 'Peek') result = taken(branches.at(-1));
    else if (operation === 'Pop') result = taken(branches.pop());
    else if (ON_RESULT[operation]) result = { after: result, parts: element(ON_RESULT[operation]) };
    else {
      const { mnemonic } = instruction;
      const symbol = mnemonic === POINTER_LABEL ? 'pointer' : /^OUT(HS?)?$/.test(mnemonic) ? 'coil' : 'box';
      outputs.push({ after: result, parts: element(symbol) });
    }
  }
  const parts = forked(outputs.length ? outputs : [result]);
  const drawn = elementsIn(parts).filter(({ instruction }) => instruction);
  isIrregular ||= outputs.length === 0 || drawn.length !== elements.length || new Set(drawn).size !== drawn.length;
  return { parts, isIrregular };
}
