// Small faults of the kinds that people and translators make. Every place that a kind fits is equally likely.
import { resolve } from '../../dist/model/catalogue/catalogue.js';
import { formatInstruction } from '../../dist/model/ladder.js';
import { dependent, edited, instructionsOf, neighbours, rungsOf, swap } from './rungs.js';

const both = (pairs) =>
  Object.fromEntries(pairs.split(' ').flatMap((pair) => [pair.split('/'), pair.split('/').reverse()]));
const NEGATED = both('LD/LDI AND/ANI OR/ORI');
const JOINED = both('AND/OR ANI/ORI ANDP/ORP ANDF/ORF ANB/ORB');

/** For one instruction: what it could become. */
const OF_INSTRUCTION = {
  'negate a contact': ({ instruction }) =>
    NEGATED[instruction.mnemonic] ? [{ mnemonic: NEGATED[instruction.mnemonic] }] : [],
  'swap AND and OR': ({ instruction }) =>
    JOINED[instruction.mnemonic] ? [{ mnemonic: JOINED[instruction.mnemonic] }] : [],
  'wrong device': ({ instruction: { operands }, resolved }, random) =>
    operands.flatMap((operand, i) => {
      if (operand.kind !== 'device' || resolved.spec.operands[i]?.type === 'MARKER') return [];
      const number = operand.number + (operand.number > 0 && random.next() < 0.5 ? -1 : 1);
      return [{ operands: operands.with(i, { ...operand, number }) }];
    }),
  'constant off by one': ({ instruction: { operands } }, random) =>
    operands.flatMap((operand, i) =>
      operand.kind === 'integer'
        ? [{ operands: operands.with(i, { ...operand, value: operand.value + random.pick([-1, 1]) }) }]
        : [],
    ),
  'drop the P': ({ instruction: { mnemonic }, resolved }) => {
    if (mnemonic === 'PLS') return [{ mnemonic: 'OUT' }];
    const hasP = resolved.spec.operation === 'Rise' || (resolved.pulse && resolved.spec.pulse === true);
    return hasP ? [{ mnemonic: mnemonic.includes('.') ? mnemonic.replace('P.', '.') : mnemonic.slice(0, -1) }] : [];
  },
  'SET for OUT': ({ resolved }) => (resolved.spec.operation === 'Out' ? [{ mnemonic: 'SET' }] : []),
};

export const KINDS = [...Object.keys(OF_INSTRUCTION), 'drop a rung', 'swap dependent rungs'];

function editsOf(kind, project, rungs, random) {
  if (kind === 'drop a rung') {
    return rungs
      .filter(({ plain }) => plain)
      .map(({ pou, start, lines }) => ({ pou, start, count: lines.length, instructions: [] }));
  }
  if (kind === 'swap dependent rungs') {
    const named = ({ reach }) => reach === 'single' || reach === 'block';
    return neighbours(rungs)
      .filter(([a, b]) => dependent(a, b, named))
      .map(([a, b]) => swap(a, b));
  }
  return rungs.flatMap(({ pou, start, lines }) =>
    lines.flatMap((line, i) =>
      (line.resolved ? OF_INSTRUCTION[kind](line, random) : [])
        .map((change) => ({ ...line.instruction, ...change }))
        .filter((instruction) => resolve(project.cpu, instruction))
        .map((instruction) => ({ pou, start: start + i, count: 1, instructions: [instruction] })),
    ),
  );
}

/** Up to `each` mutants of every kind: `{ kind, edit, project, text }`. */
export function mutantsOf(project, each, random) {
  const rungs = rungsOf(project);
  const spell = (instructions) => instructions.map((one) => formatInstruction(project.cpu, one)).join(' / ');
  return KINDS.flatMap((kind) =>
    random
      .shuffled(editsOf(kind, project, rungs, random))
      .slice(0, each)
      .map((edit) => {
        const old = edit.pou.body.instructions.slice(edit.start, edit.start + edit.count);
        const rung = rungs.findLast(({ pou, start }) => pou === edit.pou && start <= edit.start);
        const change =
          edit.count > 1
            ? spell(old)
            : `${spell(old)} to ${spell(edit.instructions)} in ${spell(instructionsOf(rung))}`;
        return {
          kind,
          edit,
          project: edited(project, [edit]),
          text: `${kind} at ${edit.pou.name} step ${old[0].origin.step}: ${change}`,
        };
      }),
  );
}
