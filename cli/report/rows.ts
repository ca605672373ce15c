// Puts each piece of emitted code beside the passages that it came from.
import type { CodeListing, CodePiece } from '../../converters/emit/code-listing.ts';
import type { ExtractedBlock } from '../conversion.ts';
import { passageAtLine, type OriginalPou, type Originals, type Passage } from './originals.ts';

/** Passages that became one piece of code, such as the rungs of a block's use, share a row. */
export interface Row {
  id: string;
  passages: Passage[];
  code: { listing: CodeListing; text: string }[];
}

export interface Alignment {
  pous: { pou: OriginalPou; rows: Row[] }[];
  rowOf: Map<Passage | undefined, Row>;
  blocks: Map<ExtractedBlock, CodeListing | undefined>;
  /** Code that no passage accounts for. */
  added: CodeListing[];
}

function passagesOf(originals: Originals, pou: OriginalPou | undefined, { rung, line }: CodePiece): Passage[] {
  const origins = rung ? [rung.origin, ...rung.source.map(({ origin }) => origin)] : [];
  const rungs = origins.flatMap((origin) => originals.rungs.get(origin) ?? []);
  if (rungs.length || !pou || line === undefined || pou.passages[0]?.kind === 'rung') return rungs;
  return [passageAtLine(pou, line) ?? []].flat();
}

export function align(originals: Originals, listings: CodeListing[], extracted: ExtractedBlock[]): Alignment {
  const named = new Map(listings.map((listing) => [listing.name.toUpperCase(), listing]));
  const blocks = new Map(extracted.map((block) => [block, named.get(block.name.toUpperCase())]));
  const ofBlocks = new Set(blocks.values());
  const pous = new Map(originals.pous.map((pou) => [pou.origin, pou]));
  const placed: { passage: Passage; listing: CodeListing; text: string }[] = [];
  const continued = new Set<Passage>();
  const added: CodeListing[] = [];
  for (const listing of listings.filter((one) => !ofBlocks.has(one))) {
    const pou = listing.origin && pous.get(listing.origin);
    const pieces = listing.pieces.filter(({ text }) => text.trim());
    const sources = pieces.map((piece) => passagesOf(originals, pou, piece));
    // What has no source of its own goes with its neighbour.
    let passage = sources.find(({ length }) => length)?.[0] ?? pou?.passages[0];
    if (!passage && pieces.length) added.push(listing);
    for (const [i, own] of sources.entries()) {
      passage = own[0] ?? passage;
      if (!passage) break;
      const { passages } = passage.pou;
      const indexes = own.filter((one) => one.pou.passages === passages).map(({ index }) => index);
      for (const one of passages.slice(Math.min(...indexes) + 1, Math.max(...indexes, -1) + 1)) continued.add(one);
      placed.push({ passage, listing, text: pieces[i].text });
    }
  }
  const rowOf: Alignment['rowOf'] = new Map();
  let count = 0;
  const rowsOf = ({ passages }: OriginalPou): Row[] => {
    const rows: Row[] = [];
    for (const passage of passages) {
      if (!continued.has(passage)) rows.push({ id: `r${++count}`, passages: [], code: [] });
      rows[rows.length - 1].passages.push(passage);
      rowOf.set(passage, rows[rows.length - 1]);
    }
    return rows;
  };
  const aligned = originals.pous.map((pou) => ({ pou, rows: rowsOf(pou) }));
  for (const { passage, listing, text } of placed) {
    const code = rowOf.get(passage)?.code ?? [];
    if (code.at(-1)?.listing === listing) code[code.length - 1].text += `\n${text}`;
    else code.push({ listing, text });
  }
  return { pous: aligned, rowOf, blocks, added };
}
