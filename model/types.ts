/** The elementary types that GX Works and the CPUs have. */
export const MELSEC_TYPES = ['BOOL', 'INT', 'DINT', 'WORD', 'DWORD', 'REAL', 'LREAL', 'TIME', 'STRING'] as const;
/** Those that only portable ST has. */
export const PORTABLE_TYPES = ['SINT', 'USINT', 'UINT', 'UDINT', 'BYTE'] as const;
export const ELEMENTARY_TYPES = [...MELSEC_TYPES, ...PORTABLE_TYPES] as const;
export type ElementaryType = (typeof ELEMENTARY_TYPES)[number];

/** The types of the standard that gxlift lacks. */
export const LACKING_TYPES = new Set(
  `LINT ULINT LWORD LTIME DATE LDATE TIME_OF_DAY TOD LTOD DATE_AND_TIME DT LDT WSTRING CHAR WCHAR`.split(' '),
);

export interface WholeType {
  bits: 8 | 16 | 32;
  isSigned: boolean;
  least: number;
  most: number;
}

function whole(bits: WholeType['bits'], isSigned: boolean): WholeType {
  const least = isSigned ? -(2 ** (bits - 1)) : 0;
  return { bits, isSigned, least, most: least + 2 ** bits - 1 };
}

/** The integers and the bit strings, by name. */
export const WHOLE_TYPES: ReadonlyMap<unknown, WholeType> = new Map([
  ['SINT', whole(8, true)],
  ['INT', whole(16, true)],
  ['DINT', whole(32, true)],
  ['USINT', whole(8, false)],
  ['UINT', whole(16, false)],
  ['UDINT', whole(32, false)],
  ['BYTE', whole(8, false)],
  ['WORD', whole(16, false)],
  ['DWORD', whole(32, false)],
]);

/** Whether operators work on the type as on DINT, as in C. The result is cut where it is stored or passed. */
export function isPromoted(type: unknown): boolean {
  return type === 'INT' || type === 'UINT' || type === 'SINT' || type === 'USINT';
}

export function isUnsignedInteger(type: unknown): boolean {
  return type === 'USINT' || type === 'UINT' || type === 'UDINT';
}

/** The elementary types that each generic type stands for. ANY also takes arrays and structures. */
export const GENERIC_TYPES = {
  ANY: ELEMENTARY_TYPES,
  ANY_SIMPLE: ELEMENTARY_TYPES,
  ANY_NUM: ['INT', 'DINT', 'SINT', 'USINT', 'UINT', 'UDINT', 'REAL', 'LREAL'],
  ANY_INT: ['INT', 'DINT', 'SINT', 'USINT', 'UINT', 'UDINT'],
  ANY_REAL: ['REAL', 'LREAL'],
  ANY_BIT: ['BOOL', 'BYTE', 'WORD', 'DWORD'],
  ANY16: ['INT', 'WORD'],
  ANY32: ['DINT', 'DWORD'],
} as const satisfies Record<string, readonly ElementaryType[]>;
export type GenericType = keyof typeof GENERIC_TYPES;

/** The type that the devices behind a label are read as. */
export const HELD_AS: Partial<Record<string, 'BOOL' | 'INT' | 'DINT' | 'REAL'>> = {
  BOOL: 'BOOL',
  INT: 'INT',
  WORD: 'INT',
  DINT: 'DINT',
  DWORD: 'DINT',
  REAL: 'REAL',
};

export interface Bounds {
  first: number;
  last: number;
}

export type DataType =
  /** `length` is the capacity of a STRING. */
  | { kind: 'elementary'; name: ElementaryType; length?: number }
  | { kind: 'generic'; name: GenericType }
  | { kind: 'array'; bounds: Bounds[]; element: DataType }
  /** A declared type, or a function block. */
  | { kind: 'named'; name: string };

export function elementary(name: ElementaryType): DataType {
  return { kind: 'elementary', name };
}

/** The elementary type of that name, or else the declared one. */
export function typeNamed(name: string): DataType {
  const found = ELEMENTARY_TYPES.find((one) => one === name);
  return found ? elementary(found) : named(name);
}

export function named(name: string): DataType {
  return { kind: 'named', name };
}

/** How many values of an array that lies on no device are compared and forced. */
export const MOST_ELEMENTS = 256;

/** The subscripts of an array's first elements, in the order in which they are stored. */
export function leadingSubscripts(bounds: Bounds[], most: number): number[][] {
  return bounds.reduce<number[][]>(
    (heads, { first, last }) =>
      heads
        .flatMap((head) => Array.from({ length: Math.min(last - first + 1, most) }, (_, i) => [...head, first + i]))
        .slice(0, most),
    [[]],
  );
}
