// Random operands for a catalogue entry. They come from few devices, so that they overlap and feed one another.
import { rangeOf } from '../../dist/model/location.js';

const EDGES = [0, 1, 2, 3, 4, 5, 7, 8, 9, 10, 15, 16, 17, 23, 59, 99, 100, 255, 9999, 32767, -1, -2, -100, -32768];
const TEXTS = ['', 'A', '12', '-123', ' 12.5', '0A1F', '1.5E+2', 'AB12', ' 00042', 'HELLO WORLD'];
const REALS = ['0', '1', '-1', '0.5', '2.5', '-3.5', '0.1', '90', '1234.567', '32767.6', '1.0+20', '-3.0+38', '1.0-30'];

export class Operands {
  /** `exotic` is the chance of an index, a digit group, a word bit or the end of a range. */
  constructor(random, cpu, exotic) {
    Object.assign(this, { random, cpu, exotic, isFx: cpu.family === 'FX', isQ: cpu.family === 'Q' });
  }

  chance(share) {
    return this.random.next() < share;
  }

  near(area, type = area) {
    const { last } = rangeOf(this.cpu, { area, number: 0 });
    return (
      type +
      (this.chance(this.exotic / 6) ? last - 3 - this.random.below(6) : this.random.below(area === 'D' ? 30 : 12))
    );
  }

  index() {
    return this.chance(this.exotic) ? this.random.pick(this.isQ ? ['Z0', 'Z1'] : ['Z0', 'Z1', 'V0']) : '';
  }

  bit(role) {
    const { random } = this;
    if (this.chance(this.exotic))
      return `${this.chance(0.2) && this.cpu.family !== 'A' ? 'U1\\G2' : this.near('D')}.${random.pick(['0', '3', 'F'])}`;
    if (role === 'read' && this.chance(0.15)) return this.timing(random.pick(['TIMER', 'COUNTER']));
    if (role === 'read' && this.chance(0.15)) {
      const specials = {
        FX: ['M8000', 'M8001', 'M8002', 'M8012', 'M8020', 'M8022', 'M8067', 'M8304', 'M2800', 'S1'],
        Q: ['SM400', 'SM401', 'SM402', 'SM403', 'SM410', 'SM700', 'SM0'],
        A: ['M9036', 'M9037', 'M9038', 'M9030', 'M9012'],
      };
      return random.pick(specials[this.cpu.family]);
    }
    return (
      random.pick([role === 'read' ? `X${random.below(6)}` : `Y${random.below(6)}`, this.near('M'), this.near('M')]) +
      this.index()
    );
  }

  timing(type) {
    const { random, isFx } = this;
    if (type === 'LONG_COUNTER') return random.pick(['C200', 'C201', 'C220']);
    const timers = isFx ? ['T0', 'T1', 'T2', 'T40', 'T192', 'T200', 'T246', 'T250'] : ['T0', 'T1', 'T2', 'T200'];
    const pool = type === 'COUNTER' ? ['C0', 'C1', 'C2', 'C100'] : this.isQ ? [...timers, 'ST0'] : timers;
    const fitting = pool.filter((name) => this.cpu.series !== 'FX1S' || Number(name.slice(1)) < 64);
    return random.pick(fitting) + (this.chance(0.5) ? this.index() : '');
  }

  /** A word as programs hold them: a small number, a limit, BCD or two characters. */
  value() {
    const { random } = this;
    const digit = () => random.below(10);
    const character = () => random.pick([0x30 + digit(), 0x30 + digit(), 0x41 + random.below(6), 0x20, 0x2d, 0x2e, 0]);
    const values = [
      random.pick(EDGES),
      random.below(9),
      random.below(9),
      parseInt(`${digit()}${digit()}${digit()}`, 16),
    ];
    return random.pick([...values, character() + 256 * character()]);
  }

  number(type, role, isCount) {
    const { random } = this;
    if (role === 'read' && this.chance(isCount ? 0.8 : 0.35)) {
      if (isCount) return `K${this.chance(0.1) ? random.pick([0, -1, 20, 40]) : 1 + random.below(6)}`;
      const wide =
        type === 'DINT' && this.chance(0.3) ? random.pick([2147483647, -2147483648, 65536, 100000]) : undefined;
      return `K${wide ?? this.value()}${this.chance(0.3) ? this.index() : ''}`;
    }
    if (!this.chance(this.exotic * 1.5)) return this.near('D') + this.index();
    const digits = `K${1 + random.below(type === 'DINT' ? 8 : 4)}M${random.below(12)}${this.index()}`;
    const counter = type === 'DINT' && this.isFx ? 'C200' : 'C0';
    return random.pick([
      digits,
      digits,
      'Z0',
      'Z1',
      'T0',
      counter,
      this.cpu.family === 'A' ? 'D3' : `U1\\G${random.below(4)}`,
    ]);
  }

  one(spec, position) {
    const { type, role, extent } = spec.operands[position];
    const isCount = spec.operands.some((other) => (other.extent.operands ?? [other.extent.operand]).includes(position));
    const isBlock = extent.kind !== 'fixed' || extent.count !== 1;
    if (spec.only?.operand === position) return `K${this.random.pick(spec.only.values)}`;
    if (spec.implied?.some(({ operand }) => operand === position)) return this.near('D') + this.index();
    if (type === 'MARKER' && spec.operands[position].name === 'Unit') return this.random.pick(['U2', '"U1AZ0"', 'J1']);
    switch (type) {
      case 'BOOL':
        return spec.operands[position].name === 'Memory'
          ? `V${this.random.below(3)}${this.index()}`
          : this.bit(isBlock ? 'modify' : role);
      case 'INT':
      case 'DINT':
        return this.number(type, isBlock && this.chance(0.9) ? 'modify' : role, isCount);
      case 'REAL':
      case 'LREAL':
        if (role === 'read' && this.chance(0.4))
          return this.chance(0.2) ? `K${this.value()}` : `E${this.random.pick(REALS)}`;
        return this.chance(0.7) ? `D${40 + 4 * this.random.below(4)}` : this.near('D') + this.index();
      case 'TEXT':
        return role === 'read' && this.chance(0.5) ? `"${this.random.pick(TEXTS)}"` : this.near('D') + this.index();
      case 'MARKER':
        return this.random.pick(['Y0', 'X1', 'K2', `Y1${this.index()}`]);
      default:
        return this.timing(type);
    }
  }

  /** ZRST wants two devices of one kind. */
  all(spec) {
    if (spec.mnemonic === 'SFT') return [`M${1 + this.random.below(9)}`];
    const listed = spec.operands.slice(0, spec.operands.length - (spec.implied?.length ?? 0));
    const operands = listed.map((_, position) => this.one(spec, position));
    if (spec.operands[0]?.extent.kind !== 'through') return operands;
    const first =
      { BOOL: this.near('M'), INT: this.near('D') }[spec.operands[0].type] ?? operands[0].replace(/[ZV]\d$/, '');
    const index = this.index();
    return [
      first + index,
      first.replace(/\d+/, (n) => Math.max(Number(n) + this.random.pick([-1, 0, 1, 2, 3]), n < 200 ? 0 : 200)) + index,
    ];
  }
}
