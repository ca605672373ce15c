import test from 'ava';
import { parseDevice } from '../../dist/grammar/operand.js';
import { parseSt } from '../../dist/grammar/st.js';
import { compare } from '../../dist/verify/check/compare.js';
import { projectOf } from '../ladder/case-project.js';
import { matiec, matiecErrors } from '../outside/matiec.js';
import { emittedText } from './emitted.js';
import shapes from './shapes.js';

function commented(one) {
  const project = projectOf({ ...one, name: 'MAIN' });
  const origin = { file: 'comments' };
  const comments = Object.entries(one.comments ?? {}).map(([name, text]) => ({
    device: parseDevice(name, project.cpu),
    text,
    origin,
  }));
  return { ...project, comments };
}

const squeezed = (text) => text.replace(/\s+/g, ' ').trim();

for (const one of shapes) {
  test(one.name, (t) => {
    const [, body] = /PROGRAM MAIN\n.*END_VAR\n(.*?)END_PROGRAM/s.exec(
      emittedText(commented(one)).split('CONFIGURATION')[0],
    );
    t.is(squeezed(body), squeezed(one.st));
  });
}

test('comments stay text, whatever they hold', (t) => {
  const texts = [
    '*) Y0 := TRUE; (*',
    '@untranslated',
    '@Y1',
    'a\nY0 := TRUE;',
    '(*(*',
    '**)',
    'END_PROGRAM',
    '{#include "x"}',
  ];
  for (const text of texts) {
    const project = commented({
      cpu: 'FX3U',
      listing: 'LD X0 / OUT Y0',
      comments: { X0: text, Y0: `中${text}`, Y7: text },
    });
    for (const instruction of project.pous[0].body.instructions)
      Object.assign(instruction, { statements: [text], notes: [text] });
    const st = emittedText({ ...project, name: text });
    t.is(compare(project, parseSt(st, 'project.st')).verdict, 'equivalent', text);
    if (matiec) t.is(matiecErrors(st), undefined, text);
  }
});

test('labels and programs keep clear of the names in the support library', (t) => {
  const comments = {
    X0: 'High word',
    X1: 'Scan time',
    X2: 'Timer 100ms',
    X3: 'Value',
    X4: 'Data error',
    Y0: 'Plc timer',
  };
  const project = commented({
    cpu: 'FX3U',
    comments,
    listing:
      '; program Preset / LD X0 / OR X1 / OR X2 / OR X3 / OR X4 / OUT Y0 / OUT T0 K1 / DMOV D0 K8M0 / DIV D4 D5 D6',
  });
  const st = emittedText(project);
  t.is(compare(project, parseSt(st, 'project.st')).verdict, 'equivalent');
  if (matiec) t.is(matiecErrors(st), undefined);
});
