import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { loadProject } from '../../dist/cli/load.js';
import { convert } from '../../dist/cli/pipeline.js';
import { formatPlan, parsePlan } from '../../dist/converters/restructure/plan.js';
import { restructure } from '../../dist/converters/restructure/restructure.js';
import { gxlift, sample, scratch } from '../cli/run.js';
import { emittedText } from '../convert/emitted.js';

const project = await loadProject(sample('pump-station'));
const written = formatPlan(restructure(project).plan);
const [pumpId] = Object.entries(JSON.parse(written).blocks).find(([, { name }]) => name === 'Pump');

function edited(edit) {
  const plan = JSON.parse(written);
  edit(plan, plan.blocks[pumpId]);
  return { plan: parsePlan(JSON.stringify(plan), 'plan.json') };
}

test('the plan as written changes nothing', (t) => {
  t.is(emittedText(project, { plan: parsePlan(written, 'plan.json') }), emittedText(project));
  const local = formatPlan(restructure(project, { localize: true }).plan);
  t.regex(local, /"scope": "local"/);
  t.is(emittedText(project, { plan: parsePlan(local, 'plan.json') }), emittedText(project, { localize: true }));
});

test('a plan of format 1 that names one label is enough', (t) => {
  const plan = parsePlan('{ "format": 1, "labels": { "Y10": { "name": "K_Duty" } } }', 'plan.json');
  t.regex(emittedText(project, { plan }), /K_Duty AT %QX8 : BOOL;/);
});

test('a plan stored in format 1 still applies whole', (t) => {
  const stored = readFileSync(new URL('plan-format-1.json', import.meta.url), 'utf8');
  const { plan } = restructure(project, { plan: parsePlan(stored, 'plan.json') });
  t.deepEqual(JSON.parse(formatPlan(plan)), JSON.parse(stored));
});

test('names from the plan arrive, and the result is still equivalent', (t) => {
  const options = edited((plan, pump) => {
    pump.name = 'Lifter';
    pump.instances[pumpId] = 'North';
    pump.parameters[Object.keys(pump.parameters).find((key) => pump.parameters[key] === 'StartButton')] = 'Go';
    plan.programs[Object.keys(plan.programs)[0]] = 'Boot';
  });
  const { files, verdict } = convert(project, { ...options, check: { effort: 0.3 } });
  t.is(verdict, 'equivalent');
  for (const part of [/FUNCTION_BLOCK Lifter\n/, /North : Lifter;/, /Go := Pump1StartButton/, /PROGRAM Boot\n/])
    t.regex(files[0].text, part);
});

test('a rejected block stays as rungs, and stays in the plan', (t) => {
  const { blocks, plan } = restructure(
    project,
    edited((_, pump) => (pump.accepted = false)),
  );
  t.false(blocks.some(({ id }) => id === pumpId));
  t.is(blocks.length, Object.keys(plan.blocks).length - 1);
  t.false(plan.blocks[pumpId].accepted);
});

const BAD_EDITS = [
  [(plan) => (plan.format = 2), /format: must be 1/],
  [(plan) => (plan.labels.X0.name = '1st'), /labels\.X0\.name: "1st" is no legal name/],
  [(plan) => (plan.labels.X0.name = 'Y5'), /labels\.X0\.name|labels\.Y5\.name/],
  [(plan) => (plan.labels.X0.name = plan.labels.X1.name.toLowerCase()), /is the name of X0 too/],
  [(plan) => (plan.labels.X0.scope = 'local'), /labels\.X0\.scope: .* must stay global/],
  [(plan) => (plan.labels.X0.scope = 'private'), /must be "global" or "local"/],
  [(plan) => (plan.labels.M7000 = {}), /labels\.M7000: the project has no such label/],
  [(plan) => (plan.blocks['MAIN:1'] = {}), /no such block/],
  [(_, pump) => (pump.rungs[pumpId] = '1 2'), /not the rungs of this block/],
  [(_, pump) => (pump.accept = false), /has no field "accept"/],
  [(_, pump) => (pump.accepted = 'no'), /must be true or false/],
  [(_, pump) => (pump.name = 'IF'), /is no legal name/],
  [(plan, pump) => (pump.name = plan.labels.X0.name), /two things have this name/],
  [(_, pump) => (pump.parameters.P1 = pump.parameters.P2), /two things have this name in Pump/],
  [(_, pump) => (pump.parameters.P1 = 'AlarmResetPulse'), /two things have this name in Pump/],
];

test('a bad edit is refused with its place and cause', (t) => {
  for (const [edit, message] of BAD_EDITS)
    t.throws(() => restructure(project, edited(edit)), { name: 'InputError', message });
  t.throws(() => parsePlan('{\n"format": 1\n"labels": {}}', 'plan.json'), {
    message: /^plan\.json, line 3: this is not valid JSON/,
  });
});

test('a plan is edited where it lies, and convert leaves it alone', (t) => {
  const output = scratch(t);
  const run = (...more) => gxlift('convert', sample('pump-station'), '-o', output, '--effort', '0.3', ...more);
  run();
  const file = join(output, 'plan.json');
  const mine = readFileSync(file, 'utf8').replace('"name": "Pump"', '"name": "Lifter"');
  writeFileSync(file, mine);
  t.is(run('--plan', file).status, 0);
  t.regex(readFileSync(join(output, 'project.st'), 'utf8'), /Pump1 : Lifter;/);
  t.is(run().status, 2);
  t.is(readFileSync(file, 'utf8'), mine);
});
