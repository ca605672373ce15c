//   DMOV K1 D0 / DMOV K2 D1                     The pairs straddle: D1 is in both.
//   DIV D0 K10 D2 / MOV K5 D3 / LD= D3 K5       The remainder lands on D3, which holds something else.
//   DMOV K1 D0 / MOV D0 D5                      D0 is used alone and as half of a pair.
import { groupBy } from '../../model/groups.ts';
import { areaKind, formatSpan, locationKey, mergeSpans, overlaps, type Span } from '../../model/location.ts';
import { observe, observeUses, spanList, type Observation, type Survey } from './finding.ts';
import { clears, isExact, type Use } from './uses.ts';

const keyAt = ({ area, first }: Span, offset = 0): string => locationKey({ area, number: first + offset });
const pointAt = ({ area, first }: Span, offset: number): Span => ({
  area,
  first: first + offset,
  last: first + offset,
});

function isPair({ type, reach, span }: Use): boolean {
  return (type === 'DINT' || type === 'REAL') && reach === 'single' && areaKind(span.area) === 'word';
}

function straddles({ cpu }: Survey, pairs: Use[]): Observation[] {
  const starts = new Set(pairs.map(({ span }) => keyAt(span)));
  const shared = pairs.filter(({ span }) => starts.has(keyAt(span, 1))).map(({ span }) => pointAt(span, 1));
  return mergeSpans(shared).map((words) => {
    const involved = pairs.filter(({ span }) => overlaps(span, words));
    const examples = [...groupBy(involved, ({ span }) => keyAt(span)).values()].map(([use]) => use);
    const message = `32-bit values straddle: ${formatSpan(cpu, words)} is the high word of one and the low word of the next.`;
    const lines = examples.map(({ line }) => line);
    return observe(cpu, 'overlapping-data', message, [words], lines);
  });
}

/** A result of fixed size. A block whose length the programmer wrote out is taken as meant. */
function isFixedResult({ line: { resolved }, role, type, device }: Use): boolean {
  // A control block is filled in word by word, on purpose.
  if (role === 'modify' && type === 'INT') return false;
  const extent = device && resolved?.spec.operands[resolved.operands.indexOf(device)]?.extent.kind;
  return role !== 'read' && (extent === 'fixed' || extent === 'wide') && device?.digits === undefined;
}

/** Writes that run on into a device which another instruction writes by name, and which is read by name. */
function overruns({ cpu }: Survey, named: Use[], reported: Span[]): Observation[] {
  const byStart = groupBy(named, ({ span }) => keyAt(span));
  const hits = named.filter(isFixedResult).flatMap((use) =>
    Array.from({ length: use.span.last - use.span.first }, (_, i) => pointAt(use.span, i + 1)).flatMap((point) => {
      const others = (byStart.get(keyAt(point)) ?? []).filter(({ line }) => line !== use.line);
      const writer = others.find((other) => other.role !== 'read' && !clears(other));
      const reader = others.find(({ role }) => role === 'read');
      if (!writer || !reader || reported.some((span) => overlaps(span, point))) return [];
      return { point, use, writer: writer.line, reader: reader.line };
    }),
  );
  const firstHits = [...groupBy(hits, ({ point }) => keyAt(point)).values()].map(([hit]) => hit);
  return firstHits.map(({ point, use, writer, reader }) => {
    const result = `${use.line.instruction.mnemonic} writes ${spanList(cpu, [use.span])}`;
    const message = `${result}, and ${formatSpan(cpu, point)} is also written and read by its own name.`;
    return observe(cpu, 'overlapping-data', message, [point], [use.line, writer, reader]);
  });
}

function splitPairs({ cpu }: Survey, named: Use[], pairs: Use[], reported: Span[]): Observation[] {
  const halves = new Set(pairs.flatMap(({ span }) => [keyAt(span), keyAt(span, 1)]));
  const alone = named.filter(
    (use) =>
      use.type === 'INT' &&
      use.reach === 'single' &&
      halves.has(keyAt(use.span)) &&
      !clears(use) &&
      !reported.some((span) => overlaps(span, use.span)),
  );
  const firsts = [...groupBy(alone, ({ span }) => keyAt(span)).values()].map(([use]) => use);
  firsts.sort((a, b) => a.span.first - b.span.first);
  return firsts.length ? [observeUses(cpu, 'split-pair', 'Used alone and as half of a 32-bit value', firsts)] : [];
}

export function overlappingData(survey: Survey): Observation[] {
  const named = survey.uses.filter((use) => use.device && isExact(use) && !['SM', 'SD', 'Z'].includes(use.span.area));
  const pairs = named.filter(isPair);
  const found = straddles(survey, pairs);
  const reported = (): Span[] => found.flatMap(({ spans }) => spans);
  found.push(...overruns(survey, named, reported()));
  return [...found, ...splitPairs(survey, named, pairs, reported())];
}
