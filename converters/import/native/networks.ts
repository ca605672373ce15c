// Reads a structured ladder or FBD body of GX Works2 as the vendor's ST.
import type { Statement } from '../../../model/syntax.ts';
import type { DrawnNetwork } from '../../../model/written.ts';
import type { Node } from '../networks/graph.ts';
import { orderNetwork } from '../networks/order.ts';
import { statementsOf } from '../networks/statements.ts';
import type { WorksDeclarations, WorksLabel, WorksPou } from '../works/declarations.ts';
import type { Cursor } from './bytes.ts';
import { drawnNetwork } from './diagram/drawn.ts';
import { NetworkReader } from './diagram/nodes.ts';
import { KINDS, readDrawings, type Drawing } from './diagram/records.ts';
import { DiagramSurroundings } from './diagram/surroundings.ts';

/** The label, the title and the comments of a network stand above its statements. */
function captionsOf({ label, title, shapes }: Drawing, line: number): Node[] {
  const comments = shapes.filter(({ kind }) => kind === KINDS.comment).sort((a, b) => a.top - b.top || a.left - b.left);
  return [label, title, ...comments.map(({ text }) => text)]
    .map((text) => text.replace(/\r\n?/g, '\n').trim())
    .filter(Boolean)
    .map((text) => ({ kind: 'comment', text, top: 0, left: 0, at: { line, column: 1 } }));
}

/**
 * `payload` stands just after the language byte. Of `declarations.pous` only the labels count, so their bodies may be
 * unread as yet. `labels` are temporaries, to be added to those of `pou`. Throws an InputError for what it cannot read.
 * The line of a statement is the number of its network.
 */
export function readNetworks(
  payload: Cursor,
  pou: WorksPou,
  declarations: WorksDeclarations,
): { statements: Statement[]; labels: WorksLabel[]; networks: DrawnNetwork[] } {
  const around = new DiagramSurroundings(pou, declarations);
  const drawings = readDrawings(payload);
  const nodes = drawings.flatMap((drawing, index) => [
    ...captionsOf(drawing, index + 1),
    ...orderNetwork(new NetworkReader(drawing, index + 1, around).read(), around.fail),
  ]);
  const networks = drawings.map((drawing) => drawnNetwork(drawing, around));
  return { statements: statementsOf(nodes, around), labels: around.added, networks };
}
