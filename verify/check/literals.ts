// The numbers and texts that a structured project spells out. Stimuli favour them.
import { textNumber } from '../../grammar/texts.ts';
import type { Project } from '../../model/project.ts';
import type { Expression } from '../../model/syntax.ts';
import { visitExpression, visitExpressions, visitStatements } from '../../model/traverse.ts';
import { isSupport } from '../search/st-effects.ts';

export interface Literals {
  constants: number[];
  /** Each as the number that the engine holds it by. */
  texts: number[];
}

/** Of a table of initial values, the first few tell as much as all. */
const MOST_OF_TABLE = 16;

export function literalsOf({ pous, globals }: Project): Literals {
  const found: Literals = { constants: [], texts: [] };
  const noteNumber = (node: Expression): void => {
    if (node.kind === 'integer' || node.kind === 'real') found.constants.push(node.value);
  };
  const note = (node: Expression): void => {
    noteNumber(node);
    if (node.kind === 'time') found.constants.push(node.milliseconds);
    // FIND and its like must also meet a text inside another.
    if (node.kind === 'string') found.texts.push(...[node.text, `a${node.text}z`].map(textNumber));
  };
  for (const pou of pous) {
    const statements = pou.body.language === 'st' ? pou.body.statements : [];
    visitExpressions(statements, isSupport(pou) ? noteNumber : note);
    visitStatements(isSupport(pou) ? [] : statements, (statement) => {
      for (const { values } of statement.kind === 'case' ? statement.arms : [])
        for (const { from, to } of values) [from, to ?? from].forEach(note);
    });
  }
  const labels = [globals, ...pous.filter((pou) => !isSupport(pou)).map((pou) => pou.labels)].flat();
  for (const { initial = [] } of labels)
    for (const value of initial.slice(0, MOST_OF_TABLE)) visitExpression(value, note);
  return found;
}

/** Between two revisions, a number that only one has marks an edit. Such numbers make up half of the result. */
export function favouringEdits([before, after]: number[][]): number[] {
  const [a, b] = [new Set(before), new Set(after)];
  const all = [...new Set([...a, ...b])];
  const edited = all.filter((one) => a.has(one) !== b.has(one));
  return edited.length === 0 ? all : [...all, ...all.map((_, i) => edited[i % edited.length])];
}
