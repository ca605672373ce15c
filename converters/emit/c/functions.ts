// Writes a POU as a C function.
import { piecesOf, type CodePiece } from '../code-listing.ts';
import { isUnit, type Unit, type Variable } from '../../../grammar/checked.ts';
import { nameFromText } from '../../../model/names.ts';
import { localVariable } from './initial.ts';
import { declaration, isArray, isConstant, resultOf, type Layout } from './layout.ts';
import { innerName, outerName } from './names.ts';
import { flattened, StatementWriter } from './statements.ts';
import { heading, indented, paragraphs, remarked, untranslated, wrapped } from './text.ts';
import { actionsWithin, valuesOf, valuesWithin } from './walk.ts';

export const SUPPORT_MARK = /^gxlift support\. ?/;

export function signature(layout: Layout, unit: Unit): string {
  const result = resultOf(unit);
  const parameters = layout.parameters(unit).map((pin) => {
    const isPointer = layout.home(unit, pin) === 'address' && !isArray(pin.type);
    return declaration(pin.type, (isPointer ? '*' : '') + (pin === result ? 'result' : innerName(pin.label.name)));
  });
  if (layout.takesRoom(unit)) parameters.unshift(declaration(unit, '*self'));
  const returned = result && !isArray(result.type) ? declaration(result.type) : 'void';
  return `${returned} ${outerName(unit.name)}(${parameters.join(', ') || 'void'})`;
}

export class FunctionWriter extends StatementWriter {
  /** Its statements, once it is written. */
  pieces: CodePiece[] = [];

  private get result(): Variable | undefined {
    const result = resultOf(this.unit);
    return result && !isArray(result.type) ? result : undefined;
  }

  protected override leave(): string {
    return this.result ? `return ${this.own(this.result)};` : 'return;';
  }

  /** `prefix` gives the linkage. */
  write(prefix: string): string[] {
    const { layout, unit } = this;
    const { body } = unit.pou;
    const isDirect = this.endsWithResult();
    const lines = body.language === 'st' ? this.statements(isDirect) : [untranslated(`The body of ${unit.name}`)];
    this.pieces = piecesOf(lines, this.written[0]?.marks ?? []);
    const gate = this.gate();
    const members = [...unit.members.values()].filter((one) => !isDirect || one !== this.result);
    const locals = members.filter((one) => layout.home(unit, one) === 'local');
    const declared = locals.flatMap((one) => {
      const [first, ...rest] = localVariable(layout, this.nameOf(one), one);
      return [...remarked([(isConstant(one) ? 'const ' : '') + first], one.label.comment), ...rest];
    });
    const idle = [
      ...(layout.takesRoom(unit) && !this.used.has('self') ? ['self'] : []),
      ...[...layout.parameters(unit), ...locals].filter((one) => !this.used.has(one)).map((one) => this.nameOf(one)),
    ];
    return [
      ...heading(
        unit.standard ? `${unit.name} of IEC 61131-3.` : unit.pou.comment?.replace(SUPPORT_MARK, ''),
        this.legend(),
      ),
      ...wrapped(prefix + signature(layout, unit), 0),
      '{',
      ...indented(paragraphs([...declared, ...idle.map((name) => `(void)${name};`), ...gate], lines)),
      '}',
    ];
  }

  /** Whether the last statement alone names the result, so that it can be a return. */
  private endsWithResult(): boolean {
    const { unit, result } = this;
    const last = unit.body.at(-1);
    const actions = actionsWithin(unit.body);
    const isResult = (value: { kind: string; variable?: Variable }): boolean =>
      value.kind === 'variable' && value.variable === result;
    return (
      last?.kind === 'assign' &&
      isResult(last.target) &&
      !unit.members.has('EN') &&
      !actions.some(({ kind }) => kind === 'return') &&
      valuesWithin(actions.flatMap(valuesOf)).filter(isResult).length === 1
    );
  }

  private statements(isDirect: boolean): string[] {
    const { pou, body } = this.unit;
    const lines = this.body(body, flattened(pou.body.language === 'st' ? pou.body.statements : []));
    if (isDirect) return lines.map((line) => line.replace(/^result = /, 'return '));
    return this.result ? [...lines, this.leave()] : lines;
  }

  /** A block's EN is tested where it is called, so that a hook needs no test of its own. */
  private gate(): string[] {
    const { members, pou } = this.unit;
    const [enable, enableOut] = ['EN', 'ENO'].map((key) => (pou.kind === 'function' ? members.get(key) : undefined));
    return [
      ...(enableOut ? [`${this.own(enableOut)} = ${enable ? this.own(enable) : 'true'};`] : []),
      ...(enable ? [`if (!${this.own(enable)}) ${this.leave()}`] : []),
    ];
  }

  /** The comments of the parameters, and of the globals in use whose names do not say as much. */
  private legend(): string {
    const { layout, unit } = this;
    const unlisted = [...unit.members.values()].filter(({ type }) => isUnit(type) && !layout.takesRoom(type));
    const externals = unit.pou.labels.filter(({ class: kind, name, comment = '' }) => {
      const isOwn = comment !== unit.externals.get(name.toUpperCase())?.variable.label.comment;
      const named = nameFromText(comment).toUpperCase();
      const saysMore = !SUPPORT_MARK.test(unit.pou.comment ?? '') && !(named && name.toUpperCase().startsWith(named));
      return kind === 'VAR_EXTERNAL' && (isOwn || saysMore);
    });
    const labels = [...[...layout.parameters(unit), ...unlisted].map(({ label }) => label), ...externals];
    const commented = labels.filter(({ comment }) => comment);
    const column = commented.reduce((most, { name }) => Math.max(most, name.length), 0);
    return commented
      .map(({ name, comment = '' }) => `${name.padEnd(column)}  ${comment.replaceAll('\n', '; ')}`)
      .join('\n');
  }
}
