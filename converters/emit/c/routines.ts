// The arithmetic of ST for which C has no operator that is defined everywhere. Only what a program uses is written.

export const C_TYPES: Record<string, string> = {
  BOOL: 'bool',
  SINT: 'int8_t',
  INT: 'int16_t',
  DINT: 'int32_t',
  USINT: 'uint8_t',
  UINT: 'uint16_t',
  UDINT: 'uint32_t',
  BYTE: 'uint8_t',
  WORD: 'uint16_t',
  DWORD: 'uint32_t',
  REAL: 'float',
  LREAL: 'double',
  TIME: 'int64_t',
};

const definitions: string[][] = [
  [
    '/* The low 8 bits, as a signed number. */',
    'int8_t wrap8(uint32_t bits)',
    'return (int8_t)((int)((bits & 0xFFu) ^ 0x80u) - 0x80);',
  ],
  [
    '/* The low 16 bits, as a signed number. */',
    'int16_t wrap16(uint32_t bits)',
    'return (int16_t)((int32_t)((bits & 0xFFFFu) ^ 0x8000u) - 0x8000L);',
  ],
  [
    '/* 32 bits as a signed number. */',
    'int32_t wrap32(uint32_t bits)',
    'return bits <= 0x7FFFFFFFu ? (int32_t)bits : -(int32_t)(0xFFFFFFFFu - bits) - 1;',
  ],
  [
    '/* A time from 64 bits. */',
    'int64_t wrap64(uint64_t bits)',
    'return bits <= INT64_MAX ? (int64_t)bits : -(int64_t)(UINT64_MAX - bits) - 1;',
  ],
  ...Object.entries({ add: '+', sub: '-', mul: '*' }).flatMap(([name, sign]) => [
    [`int16_t ${name}16(int16_t a, int16_t b)`, `return wrap16((uint32_t)((int32_t)a ${sign} b));`],
    [
      `int32_t ${name}32(int32_t a, int32_t b)`,
      `return wrap32((uint32_t)((unsigned long)a ${sign} (unsigned long)b));`,
    ],
    [`uint32_t ${name}u32(uint32_t a, uint32_t b)`, `return (uint32_t)((unsigned long)a ${sign} b);`],
    [`int64_t ${name}64(int64_t a, int64_t b)`, `return wrap64((uint64_t)a ${sign} (uint64_t)b);`],
  ]),
  [
    'bool can_divide(int32_t a, int32_t b)',
    'if (b != 0 && (b != -1 || a != INT32_MIN)) return true;',
    'plc_fault(PLC_FAULT_DIVISION);',
    'return false;',
  ],
  ['int32_t div32(int32_t a, int32_t b)', 'return can_divide(a, b) ? a / b : 0;'],
  ['int32_t mod32(int32_t a, int32_t b)', 'return can_divide(a, b) ? a % b : 0;'],
  ['uint32_t divu32(uint32_t a, uint32_t b)', 'return can_divide(0, b != 0) ? a / b : 0;'],
  ['uint32_t modu32(uint32_t a, uint32_t b)', 'return can_divide(0, b != 0) ? a % b : 0;'],
  [
    '/* What is no number, or too large to be exact, gives 0. */',
    'int64_t whole_time(double ms)',
    'return fabs(ms) < 9007199254740992.0 ? (int64_t)ms : 0;',
  ],
  ['int64_t mul_time(int64_t a, double b)', 'return whole_time((double)a * b);'],
  ['int64_t div_time(int64_t a, double b)', 'return can_divide(0, b != 0) ? whole_time((double)a / b) : 0;'],
  ['int32_t abs32(int32_t a)', 'return a < 0 ? sub32(0, a) : a;'],
  [
    '/* Where an element lies in an array whose subscripts run from first to last. */',
    'int32_t within(int32_t subscript, int32_t first, int32_t last)',
    'if (subscript >= first && subscript <= last) return subscript - first;',
    'plc_fault(PLC_FAULT_SUBSCRIPT);',
    'return 0;',
  ],
  [
    '/* The whole part, wrapped to 32 bits. What is not finite gives 0. */',
    'int32_t trunc32(double a)',
    'return isfinite(a) ? wrap32((uint32_t)(int64_t)fmod(a, 4294967296.0)) : 0;',
  ],
  ['/* A half goes to the even neighbour. */', 'int32_t round32(double a)', 'return trunc32(nearbyint(a));'],
  ...[8, 16, 32].flatMap((width) => {
    const type = `uint${width}_t`;
    const shift = (name: string): string => `${type} ${name}${width}(${type} bits, int32_t count)`;
    return [
      [`${type} not${width}(${type} bits)`, `return (${type})(bits ^ UINT${width}_MAX);`],
      [shift('shl'), `return count >= 0 && count < ${width} ? (${type})((unsigned long)bits << count) : 0;`],
      [shift('shr'), `return count >= 0 && count < ${width} ? (${type})(bits >> count) : 0;`],
      ...[
        ['rol', 'shl', 'shr'],
        ['ror', 'shr', 'shl'],
      ].map(([name, out, back]) => [
        shift(name),
        `const int32_t by = (int32_t)((uint32_t)count % ${width});`,
        `return (${type})(${out}${width}(bits, by) | ${back}${width}(bits, ${width} - by));`,
      ]),
    ];
  }),
  ...Object.entries(C_TYPES).flatMap(([name, type]) => {
    const suffix = name.toLowerCase();
    return [
      [`${type} min_${suffix}(${type} a, ${type} b)`, 'return a > b ? b : a;'],
      [`${type} max_${suffix}(${type} a, ${type} b)`, 'return a < b ? b : a;'],
      [
        `${type} limit_${suffix}(${type} low, ${type} a, ${type} high)`,
        'return a > low ? (a < high ? a : high) : low;',
      ],
    ];
  }),
];

/** The lines of each by its name. One that another calls comes before it. */
export const ROUTINES = new Map(
  definitions.map((lines) => {
    const about = lines.filter((line) => line.startsWith('/*'));
    const [head, ...body] = lines.slice(about.length);
    const name = head.slice(head.indexOf(' ') + 1, head.indexOf('('));
    return [name, [...about, `static inline ${head}`, '{', ...body.map((line) => `    ${line}`), '}']];
  }),
);

/** The routines that some code calls, and those that they call. */
export function routinesFor(code: string): string[][] {
  const callsIn = (text: string): string[] => text.replace(/\/\*.*?\*\//g, '').match(/\b[a-z]\w+(?=\()/g) ?? [];
  const needed = new Set(callsIn(code));
  for (const name of needed) for (const inner of callsIn(ROUTINES.get(name)?.join() ?? '')) needed.add(inner);
  return [...ROUTINES].filter(([name]) => needed.has(name)).map(([, lines]) => lines);
}
