// What each CPU has room for, and which instructions of its family it lacks.
import { candidates } from '../../../model/catalogue/catalogue.ts';
import type { CpuProfile, Series } from '../../../model/cpu.ts';
import { InputError } from '../../../model/diagnostics/diagnostic.ts';

export interface Limits {
  steps: number;
  pointers: number;
  /** The pointer that stands for END, and so labels nothing. */
  endPointer: number;
  /** Blocks that are open at once, and results that MPS holds. */
  blocks: number;
  branches: number;
  /** How deep calls, and FOR loops, nest. */
  nesting: number;
  /** Zn for n below this. On FX and A, each has its Vn. */
  indexes: number;
  /** Whether a contact or a coil takes an index, and whether a real can be written as E1.5. */
  indexedBits: boolean;
  realConstants: boolean;
}

/** The rows that GX Works2 can show in one rung. */
export const MOST_ROWS = 200;

const FX_ROOM: Partial<Record<Series, [steps: number, pointers: number]>> = {
  FX0: [800, 64],
  FX0N: [2000, 64],
  FX1S: [2000, 64],
  FX1N: [8000, 128],
  FX2N: [16000, 128],
  FX3S: [4000, 256],
  FX3G: [32000, 2048],
  FX3U: [64000, 4096],
};

/** In units of 1,024 steps. Other models have ten for each unit of their number, as the Q26UDV has 260. */
const MODEL_STEPS: [RegExp, number][] = [
  [/^Q\d.*-A$/, 28],
  [/^Q00U/, 10],
  [/^Q00/, 8],
  [/^Q01U/, 15],
  [/^Q01/, 14],
  [/^Q02U/, 20],
  [/^Q02/, 28],
  [/^Q12/, 124],
  [/^Q25/, 252],
  [/^R00/, 10],
  [/^R01/, 15],
  [/^A0/, 7],
  [/^A1S/, 8],
  [/^A1/, 6],
  [/^A2/, 14],
  [/^A/, 30],
];

export function limitsOf({ family, series, name }: CpuProfile): Limits {
  const model = name.toUpperCase();
  if (family === 'FX') {
    const [steps, pointers] = FX_ROOM[series] ?? [64000, 4096];
    const [indexes, indexedBits] = [series.startsWith('FX0') ? 1 : 8, series === 'FX3U'];
    const realConstants = series.startsWith('FX3');
    return {
      steps,
      pointers,
      endPointer: 63,
      blocks: 8,
      branches: 11,
      nesting: 5,
      indexes,
      indexedBits,
      realConstants,
    };
  }
  const units = MODEL_STEPS.find(([pattern]) => pattern.test(model))?.[1] ?? 10 * Number(/\d+/.exec(model)?.[0] ?? 26);
  const isQ = family === 'Q';
  const pointers = /^Q0[01]U/.test(model) ? 512 : /^Q0[01]/.test(model) ? 300 : 4096;
  const room = isQ
    ? { pointers, endPointer: 4095, blocks: 16, branches: 16, nesting: 16, indexes: pointers === 300 ? 10 : 16 }
    : { pointers: 256, endPointer: 255, blocks: 8, branches: 12, nesting: 5, indexes: 1 };
  return { ...room, steps: 1024 * units, indexedBits: isQ, realConstants: isQ };
}

export function tooLong(cpu: CpuProfile, needed: number | 'more'): InputError {
  const cause = `${cpu.name} holds ${limitsOf(cpu).steps} program steps, and ${needed} are needed.`;
  return new InputError(
    'cpu-too-small',
    `${cause} Choose a larger CPU with --target-cpu, or make the program shorter.`,
  );
}

const words = (text: string): string[] => text.trim().split(/\s+/);

const FX0 =
  words(`(pointer) LD LDI AND ANI OR ORI ANB ORB MPS MRD MPP OUT SET RST PLS PLF MC MCR NOP END FEND STL RET CJ
  IRET EI DI WDT FOR NEXT CMP ZCP MOV BCD BIN ADD SUB MUL DIV INC DEC WAND WOR WXOR DAND DOR DXOR SFTR SFTL ZRST DECO
  ENCO REF HSCS HSCR PLSY PWM IST ALT RAMP`);
const FX0N = [...FX0, ...words('BMOV FROM TO RS ASCI HEX CCD')];
const FX1 = [
  ...FX0N,
  ...words(`INV CALL SRET SFWR SFRD MTR SPD PLSR ABSD INCD DSW SEGL PRUN VRRD VRSC PID ABS ZRN PLSV DRVI DRVA TCMP TZCP
    TADD TSUB TRD TWR HOUR RD3A WR3A`),
];
const FX2N_LACKS =
  words(`MEP MEF ZPUSH ZPOP EMOV ESTR EVAL EXP LOGE LOG10 ENEG ASIN ACOS ATAN RAD DEG WSUM WTOB BTOW UNI
  DIS SORT2 DSZR DVIT TBL ZRN PLSV DRVI DRVA HTOS STOH COMRD RND DUTY CRC HCMOV BK+ BK- STR VAL $+ LEN RIGHT LEFT MIDR MIDW
  INSTR $MOV FDEL FINS POP SFR SFL LIMIT BAND ZONE SCL SCL2 DABIN BINDA RS2 IVCK IVDR IVRD IVWR IVBWR ADPRW RBFM WBFM HSCT`);
const FX3G = [
  ...FX1,
  ...words(`MEP MEF SMOV CML FMOV ROR ROL WSFR WSFL SUM BON MEAN ANS ANR FLT HSZ SER RS2 ECMP EMOV EADD ESUB EMUL EDIV
    ESQR INT DSZR TBL GRY GBIN IVCK IVDR IVRD IVWR IVMC ADPRW LOADR SAVER RWER`),
];
const HAS_ONLY: Partial<Record<Series, string[]>> = { FX0, FX0N, FX1S: FX1, FX1N: FX1, FX3S: FX3G, FX3G };

/** Whether the CPU has an instruction. The catalogue knows families, and this narrows them down to series. */
export function hasInstruction(cpu: CpuProfile, mnemonic: string): boolean {
  const [found] = candidates(cpu, mnemonic);
  if (!found || cpu.family === 'Q') return found !== undefined;
  const { kind, operation, mnemonic: plain } = found.spec;
  const isEdge = /^(Result)?(Rise|Fall)$/.test(operation);
  if (cpu.family === 'A') return !isEdge && plain !== 'INV';
  const isEarly = /^FX(0|1\b|2C?\b|U)/i.test(cpu.name);
  if (kind === 'contact') return !isEarly || !(isEdge || operation === 'Compare');
  if (found.pulse && cpu.series.startsWith('FX0')) return false;
  const isIn = (list: string[]): boolean => list.includes(plain) || list.includes(plain.replace(/^D/, ''));
  const only = HAS_ONLY[cpu.series];
  return only ? isIn(only) : cpu.series !== 'FX2N' || !isIn(FX2N_LACKS);
}
