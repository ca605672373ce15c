import { emitPortableSt } from '../../dist/converters/emit/iec/emit.js';
import { restructure } from '../../dist/converters/restructure/restructure.js';
import { parseSt } from '../../dist/grammar/st.js';
import { createEngine } from '../../dist/verify/engine/engine.js';

export function emittedText(project, options) {
  return emitPortableSt(restructure(project, options).project).text;
}

/** The engine on the project's ST, read back from its text. */
export function emittedEngine(project) {
  return createEngine(parseSt(emittedText(project), 'project.st'));
}
