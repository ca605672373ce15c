// Random ST that stays clear of zero divisors, subscripts out of range and reals that overflow.
import { Random } from '../../dist/verify/random.js';

const EDGES = {
  INT: [0, 1, -1, 2, 3, 7, 100, -100, 32767, -32768, 20000],
  DINT: [0, 1, -1, 5, 70000, -70000, 32768, 2147483647, -2147483647, 1500000000, 16777219],
  WORD: [0, 1, 255, 0x7fff, 0x8000, 0xffff, 0x1234],
  DWORD: [0, 1, 0xffff, 0x7fffffff, 0x80000000, 0xffffffff, 0x12345678],
  REAL: [0, 0.5, 1.5, 2.5, -0.5, -2.5, 0.1, 3, -7.25, 1000.5],
  TIME: [0, 10, 35, 100, 300, 1000],
  BOOL: [0, 1],
};
const RELATIONS = ['=', '<>', '<', '<=', '>', '>='];
const BLOCKS = {
  TON: ['IN:BOOL PT:TIME', 'Q:BOOL ET:TIME'],
  TOF: ['IN:BOOL PT:TIME', 'Q:BOOL ET:TIME'],
  TP: ['IN:BOOL PT:TIME', 'Q:BOOL ET:TIME'],
  CTU: ['CU:BOOL R:BOOL PV:INT', 'Q:BOOL CV:INT'],
  CTD: ['CD:BOOL LD:BOOL PV:INT', 'Q:BOOL CV:INT'],
  CTUD: ['CU:BOOL CD:BOOL R:BOOL LD:BOOL PV:INT', 'QU:BOOL QD:BOOL CV:INT'],
  R_TRIG: ['CLK:BOOL', 'Q:BOOL'],
  F_TRIG: ['CLK:BOOL', 'Q:BOOL'],
  SR: ['S1:BOOL R:BOOL', 'Q1:BOOL'],
  RS: ['S:BOOL R1:BOOL', 'Q1:BOOL'],
};

const pins = (text) => text.match(/\S+/g)?.map((pin) => pin.split(':')) ?? [];

export function randomValue(random, type) {
  if (random.next() < 0.7 || !/INT|WORD/.test(type)) return random.pick(EDGES[type]);
  const bits = random.below(2 ** 32);
  return { INT: (bits << 16) >> 16, DINT: bits | 0, WORD: bits & 0xffff, DWORD: bits }[type];
}

class Author {
  constructor(random, types, blocks) {
    Object.assign(this, {
      random,
      types,
      blocks,
      functions: [],
      labels: [],
      instances: [],
      loops: 0,
      hasArrays: false,
    });
  }

  chance(share) {
    return this.random.next() < share;
  }

  literal(type) {
    const value = randomValue(this.random, type);
    if (type === 'BOOL') return value ? 'TRUE' : 'FALSE';
    return type === 'TIME' ? `T#${value}ms` : `${type}#${type === 'REAL' ? value.toFixed(2) : value}`;
  }

  subscript(first, last) {
    return this.chance(0.3)
      ? first + this.random.below(last - first + 1)
      : `LIMIT(${first}, ${this.value('INT', 0)}, ${last})`;
  }

  variable(type, writes, isPlain = false) {
    if (this.hasArrays && !isPlain && this.chance(0.15)) {
      this.hasArrays = false;
      const text = this.chance(0.5)
        ? `Grid${type}[${this.subscript(1, 2)}, ${this.subscript(-1, 0)}]`
        : `Tanks[${this.subscript(0, 1)}].Own${type}`;
      this.hasArrays = true;
      return text;
    }
    return this.random.pick(this.labels.filter((label) => label.type === type && (!writes || !label.isInput))).name;
  }

  value(type, depth) {
    const { random } = this;
    if (depth <= 0) return this.chance(0.2) ? this.literal(type) : this.variable(type, false);
    const part = (own = type) => this.value(own, depth - 1 - random.below(2));
    const operator = (signs) => `(${part()} ${random.pick(signs)} ${part()})`;
    const other = random.pick(this.types);
    const called = this.functions.filter(({ result }) => result === type);
    const forms = [
      () => `${random.pick(['MIN', 'MAX'])}(${part()}, ${part()})`,
      () =>
        random.pick([`SEL(${part('BOOL')}, `, `LIMIT(${part()}, `, `MUX(LIMIT(0, ${part('INT')}, 1), `]) +
        `${part()}, ${part()})`,
      () =>
        other === type || [type, other].includes('TIME')
          ? part()
          : `${other}_TO_${type}(${other === 'REAL' ? `LIMIT(-30000.0, ${part(other)}, 30000.0)` : part(other)})`,
      ...called.map(
        ({ name, inputs }) =>
          () =>
            `${name}(${inputs.map((input) => part(input)).join(', ')})`,
      ),
    ];
    const logic = [() => operator(['AND', 'OR', 'XOR']), () => operator(['AND', 'OR']), () => `(NOT ${part()})`];
    const compares = () => `(${part(other)} ${random.pick(RELATIONS)} ${part(other)})`;
    const shifts = () =>
      `${random.pick(['SHL', 'SHR', 'ROL', 'ROR'])}(${part()}, ${this.chance(0.8) ? random.below(34) : part('INT')})`;
    const divisor = () => (this.chance(0.5) ? random.pick([2, 10, -3]) : `MAX(${part()}, 1)`);
    const sums = [
      () => operator(['+', '-']),
      () => operator(['+', '-', '*']),
      () => `(${part()} ${random.pick(['+', '-'])} 1)`,
      () => `(-(${part()}))`,
      () => `ABS(${part()})`,
    ];
    const whole = [...sums, () => `(${part()} ${random.pick(['/', 'MOD'])} (${divisor()}))`];
    const own = {
      BOOL: [...logic, ...logic, compares, compares, compares],
      INT: whole,
      DINT: whole,
      WORD: [...logic, shifts],
      DWORD: [...logic, shifts],
      REAL: [
        () => `LIMIT(-1.0E6, ${operator(['+', '-', '*'])}, 1.0E6)`,
        () => `(${part()} / 4.0)`,
        () => `ABS(${part()})`,
        () => `(-(${part()}))`,
      ],
      TIME: [() => `MIN(${operator(['+'])}, T#5s)`],
    }[type];
    return random.pick(this.chance(0.7) ? own : forms)();
  }

  invoke() {
    const { random } = this;
    const isNew = this.instances.length === 0 || this.chance(0.7);
    if (isNew)
      this.instances.push({ name: `Inst${this.instances.length}`, type: random.pick(Object.keys(this.blocks)) });
    const { name, type } = isNew ? this.instances.at(-1) : random.pick(this.instances);
    const [inputs, outputs, inOuts] = [0, 1, 2].map((i) => pins(this.blocks[type][i] ?? ''));
    const input = (own) => (own === 'TIME' && this.chance(0.6) ? this.literal(own) : this.value(own, 1));
    const given = [
      ...(this.chance(0.1) ? [`EN := ${this.value('BOOL', 0)}`, `ENO => ${this.variable('BOOL', true)}`] : []),
      ...inputs.filter(() => this.chance(0.92)).map(([pin, own]) => `${pin} := ${input(own)}`),
      ...inOuts.map(([pin, own]) => `${pin} := ${this.variable(own, true)}`),
      ...outputs
        .filter((_, i) => this.chance(i ? 0.3 : 0.7))
        .map(([pin, own]) => `${pin} => ${this.variable(own, true, true)}`),
    ];
    const [pin, own] = random.pick(outputs);
    return `${name}(${given.join(', ')});${this.chance(0.4) ? `\n${this.variable(own, true)} := ${name}.${pin};` : ''}`;
  }

  loop(depth) {
    const counter = `Pass${'ABC'[this.loops++]}`;
    const body = `${this.body(depth)}${this.chance(0.3) ? `\nIF ${this.value('BOOL', 1)} THEN EXIT; END_IF;` : ''}`;
    this.loops--;
    return this.random.pick([
      `FOR ${counter} := 1 TO 3 DO\n${body}\nEND_FOR;`,
      `FOR ${counter} := LIMIT(0, ${this.value('INT', 0)}, 4) TO 0 BY -2 DO\n${body}\nEND_FOR;`,
      `${counter} := 0;\nWHILE ${counter} < 2 AND ${this.value('BOOL', 1)} DO\n${counter} := ${counter} + 1;\n${body}\nEND_WHILE;`,
      `${counter} := 0;\nREPEAT\n${counter} := ${counter} + 1;\n${body}\nUNTIL ${counter} > 2 OR ${this.value('BOOL', 1)} END_REPEAT;`,
    ]);
  }

  statement(depth) {
    const draw = depth > 0 ? this.random.next() : 0.3 + 0.7 * this.random.next();
    const otherwise = () => (this.chance(0.5) ? `ELSE\n${this.body(depth - 1)}\n` : '');
    const more = () => (this.chance(0.3) ? `ELSIF ${this.value('BOOL', 1)} THEN\n${this.body(depth - 1)}\n` : '');
    if (draw < 0.17)
      return `IF ${this.value('BOOL', this.random.below(3))} THEN\n${this.body(depth - 1)}\n${more()}${otherwise()}END_IF;`;
    if (draw < 0.22)
      return `CASE ${this.chance(0.7) ? this.variable('INT') : `${this.variable('INT')} + 1`} OF\n0, 2:\n${this.body(depth - 1)}\n3..100, 32767:\n${this.body(depth - 1)}\n${otherwise()}END_CASE;`;
    if (draw < 0.3) return this.loop(depth - 1);
    if (draw < 0.32) return `IF ${this.value('BOOL', 1)} AND ${this.value('BOOL', 0)} THEN RETURN; END_IF;`;
    if (draw < 0.5 && this.blocks) return this.invoke();
    if (draw < 0.52 && this.hasArrays) return `Tanks[${this.subscript(0, 1)}] := Tanks[${this.subscript(0, 1)}];`;
    const type = this.chance(0.3) ? 'BOOL' : this.random.pick(this.types);
    return `${this.variable(type, true)} := ${this.value(type, this.random.below(3))};`;
  }

  body(depth, count = 1 + this.random.below(2)) {
    return Array.from({ length: count }, () => this.statement(depth)).join('\n');
  }

  /** One label of each type, as a section of declarations. */
  declare(section, stem, isInput = false) {
    const lines = this.types.map((type) => {
      this.labels.push({ name: stem + type, type, isInput });
      return `${stem}${type} : ${type}${!isInput && this.chance(0.3) ? ` := ${this.literal(type)}` : ''};`;
    });
    return `${section} ${lines.join(' ')} END_VAR`;
  }

  locals() {
    return `VAR PassA, PassB, PassC : INT; ${this.instances.map(({ name, type }) => `${name} : ${type};`).join(' ')} END_VAR`;
  }
}

/** Gives the text, the inputs to set, and the other values to compare. */
export function randomProgram(seed, { reals, timers }) {
  const random = new Random(seed);
  const types = [
    'BOOL',
    'INT',
    'TIME',
    ...['DINT', 'WORD', 'DWORD', ...(reals ? ['REAL'] : [])].filter(() => random.next() < 0.5),
  ];
  const blocks = Object.fromEntries(Object.entries(BLOCKS).filter(([name]) => timers || !name.startsWith('T')));

  const formula = new Author(random, types);
  const result = random.pick(types);
  const formulaLabels = [formula.declare('VAR_INPUT', 'Arg', true), formula.declare('VAR', 'Own')];
  formula.labels.push({ name: 'Formula', type: result });
  const formulaBody = `${formula.body(1, random.below(4))}\nFormula := ${formula.value(result, 2)};`;
  const functions = [{ name: 'Formula', result, inputs: types }];

  const station = Object.assign(new Author(random, types, blocks), { functions });
  const stationLabels = [
    station.declare('VAR_INPUT', 'In', true),
    station.declare('VAR_OUTPUT', 'Out'),
    'VAR_IN_OUT Both : INT; END_VAR VAR_EXTERNAL Shared : INT; END_VAR',
  ];
  station.labels.push({ name: 'Both', type: 'INT' }, { name: 'Shared', type: 'INT' });
  const stationBody = station.body(1, 1 + random.below(3));
  const pinsOf = (stem) => types.map((type) => `${stem}${type}:${type}`).join(' ');

  const main = Object.assign(
    new Author(random, types, { ...blocks, Station: [pinsOf('In'), pinsOf('Out'), 'Both:INT'] }),
    { functions, hasArrays: true },
  );
  const mainLabels = [main.declare('VAR', 'In', true), main.declare('VAR', 'Now'), main.declare('VAR RETAIN', 'Kept')];
  main.labels.push({ name: 'Shared', type: 'INT' });
  if (random.next() < 0.5) main.instances.push({ name: 'Inst0', type: 'Station' });
  const mainBody = main.body(2, 5);

  const text = `TYPE Tank : STRUCT ${types.map((type) => `Own${type} : ${type};`).join(' ')} END_STRUCT; END_TYPE
FUNCTION Formula : ${result}\n${formulaLabels.join('\n')}\n${formula.locals()}\n${formulaBody}\nEND_FUNCTION
FUNCTION_BLOCK Station\n${stationLabels.join('\n')}\n${station.locals()}\n${stationBody}\nEND_FUNCTION_BLOCK
PROGRAM Main\n${mainLabels.join('\n')}\n${main.locals()}
VAR Tanks : ARRAY[0..1] OF Tank; ${types.map((type) => `Grid${type} : ARRAY[1..2, -1..0] OF ${type};`).join(' ')} END_VAR
VAR_EXTERNAL Shared : INT; END_VAR\n${mainBody}\nEND_PROGRAM
CONFIGURATION Plant VAR_GLOBAL Shared : INT; END_VAR
RESOURCE Cpu ON PLC TASK Scan(INTERVAL := T#10ms, PRIORITY := 1); PROGRAM Run WITH Scan : Main; END_RESOURCE END_CONFIGURATION`;
  const elements = types.flatMap((type) => [
    ...['1,-1', '1,0', '2,-1', '2,0'].map((at) => `Grid${type}[${at}]`),
    `Tanks[0].Own${type}`,
    `Tanks[1].Own${type}`,
  ]);
  const paths = [...main.labels.map(({ name }) => name), ...elements, 'PassA'].map((name) =>
    name === 'Shared' ? name : `Main.${name}`,
  );
  return { text, inputs: types.map((type) => ({ path: `Main.In${type}`, type })), paths };
}
