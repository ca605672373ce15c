// Which instructions a piece of ST can have come from. Each instruction is lowered on sample operands, and is known
// by the support blocks that it then calls, or else by its operators and functions.
import { integer, TRUE, variable } from '../../../../model/build.ts';
import { candidates, CATALOGUE } from '../../../../model/catalogue/catalogue.ts';
import { HIGH_SPEED_COUNTER } from '../../../../model/catalogue/hardware.ts';
import type { InstructionSpec, OperandSpec } from '../../../../model/catalogue/spec.ts';
import type { CpuProfile } from '../../../../model/cpu.ts';
import { addTo } from '../../../../model/groups.ts';
import { device } from '../../../../model/operand.ts';
import type { Expression } from '../../../../model/syntax.ts';
import { SUPPORT_ORIGIN } from '../../iec/unit.ts';
import { featuresOf, type Clues } from './clues.ts';
import { familyOf, isPlumbing } from './plumbing.ts';
import { TrialUnit } from './trial.ts';

/** These come and go with the type of an operand's label. */
const CONVERSIONS = ['INT_TO_DINT', 'DINT_TO_INT'];

type Sample = (operand: OperandSpec, position: number) => Expression;

const label: Sample = ({ name, extent }) => {
  const count = extent.kind === 'wide' ? 2 : extent.kind === 'fixed' ? extent.count : 1;
  return count > 1 ? { kind: 'row', elements: Array<Expression>(count).fill(variable(name)) } : variable(name);
};

/** Module memory is the one kind of device that needs no label. */
const buffer: Sample = (operand, position) => {
  const { type } = operand;
  if (/TIMER|COUNTER|MARKER/.test(type)) return label(operand, position);
  return {
    kind: 'device',
    type,
    device: { ...device('G', 100 * position), module: 0, bit: type === 'BOOL' ? 0 : undefined },
  };
};

const constantBut =
  (variablePosition: number): Sample =>
  (operand, position) => {
    const { role, type, extent } = operand;
    const isNumber = role === 'read' && /INT|REAL/.test(type) && extent.kind === 'fixed' && extent.count === 1;
    if (!isNumber || position === variablePosition) return label(operand, position);
    return /REAL/.test(type) ? { kind: 'real', value: 2 } : integer(2);
  };

function becomesStatement({ kind, operation, relation }: InstructionSpec): boolean {
  if (kind === 'contact') return relation !== undefined && operation !== 'Compare';
  return kind === 'data' || (kind === 'coil' && /Timer|Counter/.test(operation));
}

/** A move of the right width fits any assignment, so moves are tried last, and that of four words before the rest. */
function generality({ operation, operands }: InstructionSpec): number {
  return operation !== 'Move' ? 0 : operands[0].type === 'LREAL' ? 1 : 2;
}

function hasBlocks({ operands }: InstructionSpec): boolean {
  return operands.some(({ extent }) => extent.kind !== 'fixed' && extent.kind !== 'wide');
}

export class Signatures {
  private static readonly known = new Map<string, Signatures>();
  private readonly byBlock = new Map<string, InstructionSpec[]>();
  /** Those that call no block, the most particular first. */
  private readonly plain: { spec: InstructionSpec; features: string[]; length: number }[] = [];
  private readonly hardware: InstructionSpec[];

  static of(cpu: CpuProfile): Signatures {
    const key = JSON.stringify([cpu.name, cpu.settings]);
    const signatures = this.known.get(key) ?? new Signatures(cpu);
    this.known.set(key, signatures);
    return signatures;
  }

  private constructor(cpu: CpuProfile) {
    const specs = CATALOGUE.filter((spec) => candidates(cpu, spec.mnemonic).some((one) => one.spec === spec));
    this.hardware = [...specs, HIGH_SPEED_COUNTER].filter(({ kind }) => kind === 'hardware');
    const lists = { programFiles: [], pous: [], globals: [], types: [], comments: [], diagnostics: [] };
    const unit = new TrialUnit({ name: '', cpu, ...lists });
    for (const spec of specs) if (becomesStatement(spec) && (spec.joins ?? 'LD') === 'LD') this.sample(unit, spec);
    this.plain.sort(
      (a, b) =>
        generality(a.spec) - generality(b.spec) ||
        b.length - a.length ||
        b.features.length - a.features.length ||
        a.spec.operands.length - b.spec.operands.length,
    );
  }

  private sample(unit: TrialUnit, spec: InstructionSpec): void {
    const source = { mnemonic: spec.mnemonic, operands: [device('T', 0)], origin: SUPPORT_ORIGIN };
    const result = spec.kind === 'contact' ? variable('Result') : undefined;
    const lowerings = [label, constantBut(0), constantBut(spec.operands.length - 2), buffer].flatMap(
      (make) =>
        unit.lower({ kind: 'instruction', spec, enable: TRUE, operands: spec.operands.map(make), source, result }) ??
        [],
    );
    const blocks = lowerings.map(({ labels }) =>
      labels
        .flatMap(({ type }) => (type.kind === 'named' && /^FB_/.test(type.name) ? [familyOf(type.name)] : []))
        .filter((name) => !isPlumbing(name)),
    );
    for (const name of new Set(blocks.flat())) addTo(this.byBlock, name, spec);
    const direct = lowerings.filter((_, i) => blocks[i].length === 0);
    if (direct.length === 0 || hasBlocks(spec)) return;
    const [first, ...others] = direct.map(({ statements }) => featuresOf(statements));
    const features = [...first].filter((one) => !CONVERSIONS.includes(one) && others.every((set) => set.has(one)));
    this.plain.push({ spec, features, length: direct[0].statements.length });
  }

  specsFor(clues: Clues): InstructionSpec[] {
    const hook = clues.blocks[0]?.hook;
    if (hook) return this.hardware.filter(({ operation }) => operation === hook);
    if (clues.blocks.length) return [...new Set(clues.families.flatMap((name) => this.byBlock.get(name) ?? []))];
    const present = featuresOf(clues.statements);
    return this.plain.filter(({ features }) => features.every((one) => present.has(one))).map(({ spec }) => spec);
  }
}
