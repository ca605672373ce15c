// The statement tree. The ST parser and the lifter both produce it; restructuring and the emitters read it.
import type { InstructionSpec, OperandType } from './catalogue/spec.ts';
import type { Instruction } from './ladder.ts';
import type { Device } from './operand.ts';
import type { Origin } from './origin.ts';
import type { ElementaryType } from './types.ts';

export interface Position {
  line: number;
  column: number;
}

export type Relation = '=' | '<>' | '<' | '<=' | '>' | '>=';
export type BinaryOperator = Relation | 'OR' | 'XOR' | 'AND' | '+' | '-' | '*' | '/' | 'MOD' | '**';

/** `type` is the prefix of a typed literal such as INT#5. */
export type Literal =
  | { kind: 'boolean'; value: boolean }
  | { kind: 'integer'; value: number; radix?: 2 | 8 | 16; type?: ElementaryType }
  | { kind: 'real'; value: number; type?: ElementaryType }
  | { kind: 'time'; milliseconds: number }
  | { kind: 'string'; text: string; bytes?: number[] };

/** A device used as `type`: a timer as BOOL is its contact, as INT its value, as TIMER the whole of it. */
export interface DeviceReference {
  kind: 'device';
  device: Device;
  type: OperandType;
}

export type Expression = (
  | Literal
  | DeviceReference
  | { kind: 'name'; name: string }
  | { kind: 'member'; of: Expression; name: string }
  /**
   * An element of a device is that device indexed by a DINT, as GX Works compiles a subscript. As an instruction's
   * operand, an element of an array starts a block.
   */
  | { kind: 'element'; of: Expression; subscripts: Expression[] }
  /** The labels that take the results of an instruction with several, such as a quotient and its remainder. */
  | { kind: 'row'; elements: Expression[] }
  | { kind: 'unary'; operator: 'NOT' | '-'; operand: Expression }
  | { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
  /** In an initial value, the name is empty for the members of a structure, and `[]` for an array among them. */
  | { kind: 'call'; name: string; arguments: Argument[] }
) & { at?: Position };

/** Without `name` it is positional; `output` is the `=>` form. */
export interface Argument {
  name?: string;
  output?: boolean;
  value: Expression;
}

export interface Branch {
  condition: Expression;
  body: Statement[];
}

export interface CaseArm {
  /** Single values, or ranges when `to` is present. */
  values: { from: Expression; to?: Expression }[];
  body: Statement[];
}

/** A CPU instruction with its rung condition. Each target spells it in its own way. */
export interface InstructionCall {
  kind: 'instruction';
  spec: InstructionSpec;
  enable: Expression;
  /** For a contact that is too involved for an operator: the variable that takes its state. */
  result?: Expression;
  /** In ladder order. */
  operands: Expression[];
  source: Instruction;
}

/** The statements that one rung became. */
export interface Rung {
  kind: 'rung';
  origin: Origin;
  source: Instruction[];
  body: Statement[];
}

export type Statement = (
  | { kind: 'assign'; target: Expression; value: Expression }
  | { kind: 'if'; branches: Branch[]; otherwise?: Statement[] }
  | { kind: 'case'; selector: Expression; arms: CaseArm[]; otherwise?: Statement[] }
  | { kind: 'for'; counter: string; from: Expression; to: Expression; by?: Expression; body: Statement[] }
  | { kind: 'while'; condition: Expression; body: Statement[] }
  | { kind: 'repeat'; body: Statement[]; until: Expression }
  | { kind: 'exit' }
  | { kind: 'return' }
  /** A call of a function block instance. */
  | { kind: 'invoke'; callee: Expression; arguments: Argument[] }
  | { kind: 'comment'; text: string }
  | InstructionCall
  | Rung
  /** An instruction that has no translation. It stays visible and makes the verdict inconclusive. */
  | { kind: 'untranslated'; text: string; enable: Expression }
) & {
  at?: Position;
  /** The rung that it was a part of, where an emitter has dropped the rungs' bounds. */
  rung?: Pick<Rung, 'origin' | 'source'>;
  /** A comment on the statement's own line. */
  remark?: string;
};
