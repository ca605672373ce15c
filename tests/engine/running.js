import { parseSt } from '../../dist/grammar/st.js';
import { createEngine } from '../../dist/verify/engine/engine.js';

export function engineOf(text, options) {
  return createEngine(parseSt(text, 'test.st'), options);
}

/** A program P with the given labels in line 2 and its body from line 3, then any other declarations. */
export function program(labels, body, rest = '') {
  return `PROGRAM P\nVAR ${labels}\nEND_VAR ${body}\nEND_PROGRAM\n${rest}`;
}

export function valuesOf(engine, names) {
  return names.split(' ').map((name) => engine.variable(`P.${name}`).get());
}

/** The named labels of P after one scan. */
export function afterScan(text, names) {
  const engine = engineOf(text);
  engine.scan(0);
  return valuesOf(engine, names);
}
