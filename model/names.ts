// Which names are legal, on every target alike.
import { CATALOGUE } from './catalogue/catalogue.ts';
import { SPECIAL_NAMES } from './special.ts';

export const LONGEST_NAME = 32;

const RESERVED_WORDS = `
  ACTION AND ANDN ARRAY AT BY CAL CALC CALCN CASE CONFIGURATION CONSTANT CONTINUE DO ELSE ELSIF EN ENO EXIT FALSE FOR
  FROM FUNCTION FUNCTION_BLOCK F_EDGE IF INITIAL_STEP INTERVAL JMPC JMPCN LDN MOD NON_RETAIN NOT NULL OF ON OR ORN
  PRIORITY PROGRAM READ_ONLY READ_WRITE REF REF_TO DREF REPEAT RESOURCE RETAIN RETC RETCN RETURN R_EDGE SINGLE STEP STN
  STRUCT TASK THEN TO TRANSITION TRUE TYPE UNTIL WHILE WITH XOR XORN PLC METHOD PROPERTY INTERFACE EXTENDS IMPLEMENTS
  THIS SUPER PUBLIC PRIVATE PROTECTED FINAL ABSTRACT OVERRIDE GET NAMESPACE USING CLASS REFERENCE PERSISTENT
  BOOL BYTE WORD DWORD LWORD SINT INT DINT LINT USINT UINT UDINT ULINT REAL LREAL TIME DATE TOD DT TIME_OF_DAY
  DATE_AND_TIME STRING WSTRING CHAR WCHAR TIMER COUNTER RETENTIVETIMER POINTER VOID
  ABS SQRT LN LOG EXP EXPT SIN COS TAN ASIN ACOS ATAN ADD SUB MUL DIV MOVE SHL SHR ROL ROR SEL MAX MIN LIMIT MUX TRUNC
  GT GE EQ LE LT NE LEN LEFT RIGHT MID CONCAT INSERT DELETE REPLACE FIND
  TON TOF TP CTU CTD CTUD SR RS R_TRIG F_TRIG SEMA RTC PID RAMP INTEGRAL DERIVATIVE HYSTERESIS
  CLK Q IN PT PV CU CD S1 R1 ET CV
  AUX CON PRN NUL INSTANCE_NAME X Y D M T B C F L P V Z W I N U J K H E A G R S ST SD SM SW SB FX FY DX DY FD TR BL SG VD ZR ZZ`;

const MNEMONICS = CATALOGUE.flatMap(({ mnemonic, pulse }) => (pulse ? [mnemonic, `${mnemonic}P`] : [mnemonic]));
const RESERVED = new Set(
  [...RESERVED_WORDS.trim().split(/\s+/), ...MNEMONICS, ...SPECIAL_NAMES].map((word) => word.toUpperCase()),
);

const RESERVED_PATTERNS = [
  /^(VAR|END|ANY)(_|$)|^ANY\d\d$|^(COM|LPT)[1-9]$|^K[1-8]/,
  /^([A-Z]*(INT|WORD|REAL)|BOOL|BYTE|TIME|STRING)_TO_/,
  // What reads as a device or a constant: D10, X1F, HFF, WE.
  /^(M|L|F|V|S|T|C|D|R|Z|P|I|N|J|K|E|G|A|SM|SD|ST|ZR|ZZ|FD|TR|BL|TS|TC|TN|CS|CC|CN|STS|STC|STN|LC|LCS|LCC|LCN|LZ)\d+([ZV]\d+)?$/,
  /^(X|Y|B|W|H|U|SB|SW|DX|DY|FX|FY)[0-9A-F]+([ZV]\d+)?$/,
];

export function isLegalName(name: string): boolean {
  const upper = name.toUpperCase();
  return (
    /^[A-Z](_?[A-Z0-9])*$/.test(upper) &&
    name.length <= LONGEST_NAME &&
    !RESERVED.has(upper) &&
    !RESERVED_PATTERNS.some((pattern) => pattern.test(upper))
  );
}

/** A name with letters of another script, to which the other rules apply. No reserved word has such a letter. */
export function isLegalUnicodeName(name: string): boolean {
  return (
    /^\p{L}(_?[\p{L}0-9])*$/u.test(name) &&
    /(?![A-Za-z])\p{L}/u.test(name) &&
    name.length <= LONGEST_NAME &&
    !RESERVED_PATTERNS.some((pattern) => pattern.test(name.toUpperCase()))
  );
}

const SHORTEST_ABBREVIATION = 3;

/** `stem` and `suffix`, within the length of a name. Long words are clipped first, as the last word often matters most. */
export function withSuffix(stem: string, suffix: string): string {
  const room = LONGEST_NAME - suffix.length;
  const words = stem.length <= room ? [stem] : stem.split(/(?<=\p{Ll})(?!\p{Ll})|(?<!\p{Ll})(?=\p{Lu}\p{Ll})/u);
  for (let excess = stem.length - room; excess > 0; excess--) {
    const lengths = words.map((word) => (/\p{Ll}$/u.test(word) ? word.length : 0));
    const longest = lengths.indexOf(Math.max(...lengths));
    if (lengths[longest] <= SHORTEST_ABBREVIATION) break;
    words[longest] = words[longest].slice(0, -1);
  }
  return words.join('').replace(/__+/g, '_').slice(0, room).replace(/_+$/, '') + suffix;
}

/** Hands out names that differ, ignoring case, from each other and from those of the enclosing scope. */
export class NameScope {
  private readonly taken = new Set<string>();
  private readonly nextNumber = new Map<string, number>();
  private readonly outer: NameScope | undefined;

  constructor(outer?: NameScope, names: Iterable<string> = []) {
    this.outer = outer;
    for (const name of names) this.add(name);
  }

  has(name: string): boolean {
    return this.taken.has(name.toUpperCase()) || (this.outer?.has(name) ?? false);
  }

  add(name: string): string {
    this.taken.add(name.toUpperCase());
    return name;
  }

  /** `stem` and `suffix` joined, with a number after them if that is taken or not legal. */
  claim(stem: string, suffix = ''): string {
    const key = (stem + suffix).toUpperCase();
    // Some stems are reserved with any ending, and an author's name may be in another script.
    const legal = isLegalName(withSuffix(stem, '_2'))
      ? stem
      : ['Lbl', ...(stem.match(/[A-Za-z0-9]+/g) ?? [])].join('_');
    for (let number = this.nextNumber.get(key) ?? 1; ; number++) {
      const tail = number === 1 ? suffix : suffix && !/\d$/.test(suffix) ? `${suffix}${number}` : `${suffix}_${number}`;
      const name = withSuffix(legal, tail);
      if (this.has(name) || !isLegalName(name)) continue;
      this.nextNumber.set(key, number + 1);
      return this.add(name);
    }
  }
}

const SPELT_OUT: Record<string, string> = { đ: 'd', Đ: 'D', ß: 'ss', ø: 'o', Ø: 'O', ł: 'l', Ł: 'L', ı: 'i', æ: 'ae' };

/** The Latin words of a text, or none if they are too small a part of it to carry its meaning. */
export function latinWords(text: string): string[] {
  const plain = text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/[đĐßøØłŁıæ]/g, (letter) => SPELT_OUT[letter])
    .replace(/\+(?![\p{L}\d])/gu, ' plus ')
    .replace(/(?<=(\b[A-Za-z]|\(|jog))-(?![\p{L}\d-])|(?<=[A-Za-z\d])-\s*$/giu, ' minus ');
  if (/(?![A-Za-z])\p{L}/u.test(plain) || !/[A-Za-z]/.test(plain)) return [];
  return plain.match(/[A-Za-z0-9]+/g) ?? [];
}

/** Words joined in PascalCase. Leading numbers go to the end, as no name may start with one. */
export function pascalCase(words: string[]): string {
  const start = words.findIndex((word) => /^\p{L}/u.test(word));
  if (start < 0) return '';
  const shouts = words.every((word) => word === word.toUpperCase());
  return [...words.slice(start), ...words.slice(0, start)]
    .map((word) => word[0].toUpperCase() + (shouts && !/\d/.test(word) ? word.slice(1).toLowerCase() : word.slice(1)))
    .reduce((name, word) => (/\d$/.test(name) && /^\d/.test(word) ? `${name}_${word}` : name + word));
}

/** The name that a comment suggests, which may be reserved or taken; empty if it suggests none. */
export function nameFromText(text: string): string {
  return withSuffix(pascalCase(latinWords(text)), '');
}

const MOST_LISTED = 20;

/** Names for a message. */
export function listed(names: string[]): string {
  return names.slice(0, MOST_LISTED).join(', ') + (names.length > MOST_LISTED ? ' and more' : '');
}
