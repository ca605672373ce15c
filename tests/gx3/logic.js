// What a rung does, whatever the order of its instructions: each output with the states in which it has power.
import { createHash } from 'node:crypto';
import { formatInstruction, POINTER_LABEL } from '../../dist/model/ladder.js';

const STATES = 2 ** 14;
const ALL = (1n << BigInt(STATES)) - 1n;
const patterns = new Map();

/**
 * Whether a contact conducts, in each state. In a quarter of the states most contacts do, and in another quarter
 * few do, so that long series and wide branches are seen both ways.
 */
function pattern(name) {
  if (!patterns.has(name)) {
    const bytes = createHash('shake256', { outputLength: STATES / 2 })
      .update(name)
      .digest('hex');
    const part = STATES / 16;
    const [a, b, c, d, e, f, g] = Array.from({ length: 7 }, (_, i) =>
      BigInt(`0x${bytes.slice(i * part, (i + 1) * part)}`),
    );
    patterns.set(
      name,
      [a | b | c, a & b & d, e, f | g].reduce((all, one) => (all << BigInt(STATES / 4)) | one),
    );
  }
  return patterns.get(name);
}

const digest = (states) => createHash('sha1').update(states.toString(16)).digest('hex');

/** One line for each output and pointer, in order. Two rungs with the same logic give the same lines. */
export function logicOf(cpu, lines) {
  const [blocks, stored, outputs] = [[], [], []];
  let power = ALL;
  for (const line of lines) {
    const { mnemonic } = line;
    const text = formatInstruction(cpu, line);
    const [, join, kind] = (!line.isOutput && line.operands.length > 0 && /^(LD|AND?|OR)(.*)$/.exec(mnemonic)) || [];
    if (mnemonic === POINTER_LABEL) outputs.push(text);
    else if (line.isOutput) outputs.push(`${text} when ${digest(power)}`);
    else if (join) {
      // Each open and each closed contact is biased on its own, or a series of both would never conduct.
      const contact = text === `${join} SM400` ? ALL : pattern(kind + text.slice(mnemonic.length));
      if (join === 'LD') blocks.push(power);
      power = join === 'LD' ? contact : join === 'OR' ? power | contact : power & contact;
    } else if (mnemonic === 'ANB') power &= blocks.pop();
    else if (mnemonic === 'ORB') power |= blocks.pop();
    else if (mnemonic === 'MPS') stored.push(power);
    else if (mnemonic === 'MRD') power = stored.at(-1);
    else if (mnemonic === 'MPP') power = stored.pop();
    else if (mnemonic === 'INV') power ^= ALL;
    else power = pattern(`${text} of ${digest(power)}`);
  }
  return outputs;
}
