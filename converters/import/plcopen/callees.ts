// What the boxes of a diagram may call.
import { standardBlock } from '../../../grammar/standard-blocks.ts';
import type { Pou } from '../../../model/project.ts';
import { textOf, type XmlElement } from '../xml.ts';

function mentionsEno(element: XmlElement): boolean {
  const holdsCode = ['ST', 'expression', 'STCode'].includes(element.name) || element.children.length === 0;
  return holdsCode ? /(?<![\w.])ENO\b(?!\s*=>)/i.test(textOf(element)) : element.children.some(mentionsEno);
}

export class Callees {
  private readonly pous = new Map<string, Pou>();
  private readonly elements: Map<Pou, XmlElement>;
  private readonly setters = new Map<Pou, boolean>();
  private readonly isolated = new Map<Pou, boolean>();
  private readonly seesAllGlobals: boolean;

  /** With `seesAllGlobals`, a POU may use a global that it does not declare. */
  constructor(elements: Map<Pou, XmlElement>, seesAllGlobals: boolean) {
    this.elements = elements;
    this.seesAllGlobals = seesAllGlobals;
    for (const pou of elements.keys()) this.pous.set(pou.name.toUpperCase(), pou);
  }

  find(name: string): Pou | undefined {
    return this.pous.get(name.toUpperCase()) ?? standardBlock(name.toUpperCase());
  }

  /** Whether its body may write ENO. */
  setsEno(pou: Pou): boolean {
    const bodies = this.elements.get(pou)?.children.filter(({ name }) => name === 'body') ?? [];
    if (!this.setters.has(pou)) this.setters.set(pou, bodies.some(mentionsEno));
    return this.setters.get(pou) === true;
  }

  /** Whether a call is sure to change nothing but the instance and its in-outs. */
  isIsolated(pou: Pou): boolean {
    if (!this.elements.has(pou)) return true;
    if (!this.isolated.has(pou)) {
      this.isolated.set(pou, false);
      const staysInside = pou.labels.every((label) => {
        const type = label.type.kind === 'array' ? label.type.element : label.type;
        const inner = type.kind === 'named' ? this.find(type.name) : undefined;
        return label.class !== 'VAR_EXTERNAL' && !label.address && !label.device && (!inner || this.isIsolated(inner));
      });
      this.isolated.set(pou, staysInside && !pou.hook && !this.seesAllGlobals);
    }
    return this.isolated.get(pou) === true;
  }
}
