// The names that GX Works refuses. model/names.ts is stricter, as it keeps clear of what any target refuses.
import { isPortableConversion, STANDARD_FUNCTIONS } from '../../../grammar/standard-functions.ts';
import { candidates } from '../../../model/catalogue/catalogue.ts';
import type { CpuProfile } from '../../../model/cpu.ts';
import { LONGEST_NAME } from '../../../model/names.ts';
import type { Dialect } from '../../../model/works-settings.ts';
import { parseWorksOperand } from './devices.ts';

const RESERVED = new Set(
  `ACTION ARRAY AT BY CASE CONFIGURATION CONSTANT DO ELSE ELSIF EN ENO EXIT FALSE FOR FROM FUNCTION FUNCTION_BLOCK IF
  OF PROGRAM REPEAT RESOURCE RETAIN RETURN STEP STRUCT TASK THEN TO TRANSITION TRUE TYPE UNTIL WHILE WITH
  BOOL BYTE INT SINT DINT LINT UINT USINT UDINT ULINT WORD DWORD LWORD REAL LREAL TIME STRING TIMER COUNTER
  RETENTIVETIMER LDN STN ANDN ORN XORN JMPC JMPCN CAL CALC CALCN RETC RETCN
  TON TOF TP CTU CTD CTUD SR R_TRIG F_TRIG OUT_T OUT_C OUT_C_32 AUX CON PRN NUL INSTANCE_NAME
  X Y D M T B C F L P V Z W I N U J K H E A S R ST SD SM SW SB FX FY DX DY FD TR BL SG VD ZR ZZ`.split(/\s+/),
);
const RESERVED_PATTERN =
  /^VAR(_(INPUT|OUTPUT|IN_OUT|IN_EXT|EXTERNAL|GLOBAL|ACCESS))?(_CONSTANT)?(_RETAIN)?$|^END_(IF|CASE|FOR|WHILE|REPEAT|VAR)$|^ANY(_[A-Z]+|16|32)?$|^(COM|LPT)[1-9]$/;

/** Undefined for a name that may be declared. */
export function whyRefused(name: string, cpu: CpuProfile, dialect: Dialect): string | undefined {
  const upper = name.toUpperCase();
  const longest = dialect === 'gxworks2' ? LONGEST_NAME : 256;
  if (name.length > longest) return `it is longer than ${longest} characters`;
  if (!/^(?!\d)\p{ID_Continue}+$/u.test(name))
    return 'a name is letters, digits and underscores, and starts with no digit';
  if (/^_|__|_$/.test(name)) return 'it has an underscore at one end, or two in a row';
  if (RESERVED.has(upper) || RESERVED_PATTERN.test(upper)) return 'it is a reserved word';
  const isFunction = STANDARD_FUNCTIONS.has(upper) && !isPortableConversion(upper);
  if (isFunction || candidates(cpu, upper).length > 0) return 'it is an instruction or a function';
  if (/^K[1-8]/.test(upper) || parseWorksOperand(upper, cpu, dialect)) return 'it reads as a device or a constant';
  return undefined;
}
