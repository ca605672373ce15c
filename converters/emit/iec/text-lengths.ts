// matiec has no STRING of a given length, so an assignment cuts the text itself: `Name := LEFT(Given, 8);`.
import { call, integer } from '../../../model/build.ts';
import type { Pou } from '../../../model/project.ts';
import type { Expression, Statement } from '../../../model/syntax.ts';
import { mapStatement } from '../../../model/traverse.ts';
import type { Typing } from '../../../model/typing.ts';

export function withTextsCut(typing: Typing, pou: Pou): Pou {
  const roomOf = (node: Expression): number => {
    if (node.kind === 'string') return node.text.length;
    const kept = node.kind === 'call' && node.name === 'LEFT' ? node.arguments[1]?.value : undefined;
    if (kept?.kind === 'integer') return kept.value;
    const type = /^(name|member|element)$/.test(node.kind) ? typing.of(pou, node) : undefined;
    return (type?.kind === 'elementary' && type.length) || Infinity;
  };
  const cut = (statements: Statement[]): Statement[] =>
    statements.map((statement) => {
      if (statement.kind !== 'assign') return mapStatement(statement, (node) => node, cut);
      const room = roomOf(statement.target);
      const fits = room === Infinity || roomOf(statement.value) <= room;
      return fits ? statement : { ...statement, value: call('LEFT', statement.value, integer(room)) };
    });
  return pou.body.language === 'st' ? { ...pou, body: { ...pou.body, statements: cut(pou.body.statements) } } : pou;
}
