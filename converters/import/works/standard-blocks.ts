// The function blocks that come with GX Works.
import { parseWorksBody } from '../../../grammar/st.ts';
import { isClassic } from '../../../model/cpu.ts';
import { device, type Device } from '../../../model/operand.ts';
import { SUPPORT_MARK } from '../../../model/project.ts';
import { typeNamed } from '../../../model/types.ts';
import type { WorksDeclarations, WorksLabel, WorksPou } from './declarations.ts';

export interface Block extends WorksPou {
  isStandard?: boolean;
  /** Whether GX Works expands it at each call. */
  isInline?: boolean;
  /** Its name in the support library or in IEC 61131-3, which then has its body. */
  builtIn?: string;
  /** Other upper-case names of its pins. */
  synonyms?: Partial<Record<string, string>>;
  /** A device with the base of its timer. */
  timer?: Device;
}

const ORIGIN = { file: 'standard blocks' };
const EDGES: Partial<Record<string, string>> = { R_TRIG: 'R_TRIG', F_TRIG: 'FB_FallingEdge' };

/** Reads `IN:BOOL >Q:BOOL -Memory:BOOL`: an input, an output and an internal label. */
function labelsOf(signature: string): WorksLabel[] {
  return [...signature.matchAll(/([>-]?)(\w+):(\w+)/g)].map(([, mark, name, type]) => ({
    name,
    class: mark === '>' ? 'VAR_OUTPUT' : mark ? 'VAR' : 'VAR_INPUT',
    type: type === 'ANY16' ? { kind: 'generic', name: type } : typeNamed(type),
    origin: ORIGIN,
  }));
}

interface Definition {
  signature: string;
  body: string;
  /** The base of the timer `Clock`. */
  baseMs?: number;
}

const TIMED = 'IN:BOOL PT:TIME >Q:BOOL >ET:TIME -Clock:TIMER';

/** A timer block is a timer device, so its time is cut to whole units of the base. */
function timers(suffix: string, baseMs: number, coil: string): [string, Definition][] {
  const run = (rung: string): string => `${coil}(${rung}, Clock, DINT_TO_INT(TIME_TO_DINT(PT) / ${baseMs}));`;
  const elapsed = `ET := DINT_TO_TIME(INT_TO_DINT(Clock.N) * ${baseMs});`;
  const bodies = {
    TON: `${run('IN')} Q := Clock.S; ${elapsed}`,
    TP: `SET(IN, Q); ${run('IN OR Q')} RST(Clock.S, Q); ${elapsed}`,
    TOF: `${run('Q AND NOT IN')} IF IN OR Q THEN ${elapsed} END_IF; Q := IN OR (Q AND NOT Clock.S);`,
  };
  return Object.entries(bodies).map(([name, body]) => [name + suffix, { signature: TIMED, body, baseMs }]);
}

function deviceTimer(baseMs: number, coil: string): Definition {
  return {
    signature: 'Coil:BOOL Preset:ANY16 ValueIn:ANY16 >ValueOut:ANY16 >Status:BOOL -Clock:TIMER',
    body: `MOV(ValueIn > Clock.N, ValueIn, Clock.N); ${coil}(Coil, Clock, Preset); ValueOut := Clock.N; Status := Clock.S;`,
    baseMs,
  };
}

const COUNT_UP = 'INC(MEP(CU) AND CV < 32767, CV);';
const COUNT_DOWN = 'DEC(MEP(CD) AND CV > -32768, CV);';
/** The CTUD that GX Works3 compiles stays between 0 and PV. Of two edges in one scan, the one upward counts. */
const COUNT_WITHIN = 'Counts := MEP(CU) AND CV < PV; INC(Counts, CV); DEC(MEP(CD) AND NOT Counts AND CV > 0, CV);';

/** TON, TP, CTU and TIMER_100_FB_M follow the code that GX Works2 compiles; the others follow IEC 61131-3. */
function definitions({ cpu, dialect }: WorksDeclarations): Map<string, Definition> {
  const fast = isClassic(cpu) ? 'OUT_T' : dialect === 'gxworks2' ? 'OUTH_T' : 'OUTH';
  const isWithin = dialect === 'gxworks3';
  const [low, high] = cpu.family === 'FX' ? ['100', '10'] : ['LOW', 'HIGH'];
  return new Map<string, Definition>([
    ...timers('', 100, 'OUT_T'),
    ...timers(`_${high}`, 10, fast),
    [`TIMER_${low}_FB_M`, deviceTimer(100, 'OUT_T')],
    ['TIMER_100_FB_M', deviceTimer(100, 'OUT_T')],
    [`TIMER_${high}_FB_M`, deviceTimer(10, fast)],
    ['TIMER_10_FB_M', deviceTimer(10, fast)],
    ['R_TRIG', { signature: 'CLK:BOOL >Q:BOOL', body: 'Q := MEP(CLK);' }],
    ['F_TRIG', { signature: 'CLK:BOOL >Q:BOOL', body: 'Q := MEF(CLK);' }],
    ['CTU', { signature: 'CU:BOOL R:BOOL PV:INT >Q:BOOL >CV:INT', body: `${COUNT_UP} MOV(R, 0, CV); Q := CV >= PV;` }],
    [
      'CTD',
      { signature: 'CD:BOOL LD:BOOL PV:INT >Q:BOOL >CV:INT', body: `${COUNT_DOWN} MOV(LD, PV, CV); Q := CV <= 0;` },
    ],
    [
      'CTUD',
      {
        signature: `CU:BOOL CD:BOOL R:BOOL LD:BOOL PV:INT >QU:BOOL >QD:BOOL >CV:INT${isWithin ? ' -Counts:BOOL' : ''}`,
        body: `${isWithin ? COUNT_WITHIN : COUNT_UP + COUNT_DOWN} MOV(LD, PV, CV); MOV(R, 0, CV); QU := CV >= PV; QD := CV <= 0;`,
      },
    ],
    ['SR', { signature: 'S1:BOOL R:BOOL >Q1:BOOL', body: 'Q1 := S1 OR (Q1 AND NOT R);' }],
    ['RS', { signature: 'S:BOOL R1:BOOL >Q1:BOOL', body: 'Q1 := (S OR Q1) AND NOT R1;' }],
  ]);
}

/** GX Works2 has other names for the pins that would read as a device or an instruction. */
const WORKS2_PINS = { _CLK: 'CLK', RESET: 'R', LOAD: 'LD', _S1: 'S1', _S: 'S', _R1: 'R1' };

export const ROUTINE_SUFFIX = '_ROUTINE';
export const ROUTINE_PIN = 'RoutineTimer';

/** Whether a standard block counts in 100 ms, as the routine timers do. */
export function hasRoutineForm(name: string): boolean {
  return /^(TON|TOF|TP|TIMER_100_FB_M)(_E)?$/.test(name);
}

/** The block on the timer whose number it is given, and on its own for any other number. */
function onRoutineTimers({ signature, body, baseMs }: Definition, numbers: number[]): Definition {
  // Such a timer keeps its preset between calls, and the code works that out only while the coil is on.
  const kept = body.replace(
    /OUT_T\(([^,]+), Clock, (DINT_TO_INT.+?\))\);/,
    'MOV($1, $2, Units); OUT_T($1, Clock, Units);',
  );
  const arms = numbers.map(
    (number) => `${number}: ${kept.replace(/Clock(?:\.([SN]))?/g, (_, part = 'C') => `T${part}${number}`)}`,
  );
  return {
    signature: `${signature} ${ROUTINE_PIN}:INT${kept === body ? '' : ' -Units:INT'}`,
    body: `CASE ${ROUTINE_PIN} OF ${arms.join(' ')} ELSE ${body} END_CASE;`,
    baseMs,
  };
}

const ROUTINE_NOTE = `. ${ROUTINE_PIN} names the timer that GX Works2 gave the instance, which counts on while the call is skipped. With 0 it has an ordinary timer`;

/** `name` is in upper case. Undefined for one that is no standard block. */
export function standardBlock(name: string, declarations: WorksDeclarations): Block | undefined {
  const { cpu, dialect } = declarations;
  const numbers = declarations.routineTimers?.[name];
  const usual = numbers ? name.replace(ROUTINE_SUFFIX, '') : name;
  const stem = usual.replace(/_E$/, '');
  const found = definitions(declarations).get(stem);
  if (!found) return undefined;
  const definition = numbers ? onRoutineTimers(found, numbers) : found;
  const range = cpu.timers.find((one) => one.baseMs === definition.baseMs && !one.retentive && !one.freeRunning);
  if (definition.baseMs && !range && isClassic(cpu)) return undefined;
  const refused = dialect === 'gxworks2' ? Object.values(WORKS2_PINS).map((pin) => [pin, '']) : [];
  return {
    kind: 'functionBlock',
    name,
    labels: labelsOf(definition.signature),
    enable: stem !== usual,
    body: { language: 'st', statements: parseWorksBody(definition.body, ORIGIN.file, dialect) },
    comment: `${SUPPORT_MARK}. ${usual} as GX Works compiles it${definition.baseMs ? `, on a timer of ${definition.baseMs} ms` : ''}${found.signature === TIMED ? '. PT and ET are in milliseconds' : ''}${numbers ? ROUTINE_NOTE : ''}.`,
    origin: ORIGIN,
    isStandard: true,
    isInline: /_M$|_TRIG$/.test(usual),
    builtIn: EDGES[name],
    synonyms: { ...WORKS2_PINS, ...Object.fromEntries(refused) },
    timer: device('T', range?.first ?? 0),
  };
}
