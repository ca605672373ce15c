// Two pumps that share a block built by hand, so that these tests do not depend on what extraction finds.
import { DeviceNames } from '../../dist/converters/restructure/device-names.js';
import { applyBlocks } from '../../dist/converters/restructure/extract/apply.js';
import { assignLabels } from '../../dist/converters/restructure/labels.js';
import { lift } from '../../dist/converters/restructure/lift/lift.js';
import { parseDevice } from '../../dist/grammar/operand.js';
import { member, variable } from '../../dist/model/build.js';
import { formatDevice } from '../../dist/model/operand.js';
import { rewriteExpressions } from '../../dist/model/traverse.js';
import { projectOf } from '../ladder/case-project.js';

export function labelled(ladder) {
  const names = new DeviceNames(ladder);
  return assignLabels(lift(ladder, names), names);
}

const PINS = [
  ['Start', 'VAR_INPUT', 'BOOL'],
  ['Stop', 'VAR_INPUT', 'BOOL'],
  ['Run', 'VAR_IN_OUT', 'BOOL'],
  ['Delay', 'VAR_IN_OUT', 'PlcTimer'],
  ['Motor', 'VAR_OUTPUT', 'BOOL'],
];

const station = ([start, stop, run, delay, motor]) =>
  `LD ${start} / OR ${run} / ANI ${stop} / OUT ${run} / LD ${run} / OUT ${delay} K5 / LD ${delay} / OUT ${motor}`;

/** `relays` are the seal-in relays of the two pumps, and `more` is ladder that follows them. */
export function pumps(relays = ['M10', 'M11'], more = []) {
  const uses = [
    ['X0', 'X1', relays[0], 'T0', 'Y0'],
    ['X2', 'X3', relays[1], 'T1', 'Y1'],
  ];
  const plain = projectOf({ name: 'MAIN', cpu: 'FX3U', listing: [...uses.map(station), ...more].join(' / ') });
  const { cpu } = plain;
  const origin = { file: 'comments' };
  const comments = relays.map((name, i) => ({ device: parseDevice(name, cpu), text: `Pump ${i + 1} *) on`, origin }));
  const ladder = { ...plain, comments };
  const project = labelled(ladder);
  const rungs = project.pous[0].body.statements.filter(({ kind }) => kind === 'rung');
  const body = rewriteExpressions(rungs.slice(0, 3), (node) => {
    if (node.kind !== 'device') return node;
    const [name] = PINS[uses[0].indexOf(formatDevice(cpu, node.device))];
    return name === 'Delay' && node.type === 'BOOL' ? member(variable(name), 'Q') : variable(name);
  });
  const block = {
    kind: 'functionBlock',
    body,
    variables: PINS.map(([key, direction, type], i) => ({
      key,
      class: direction,
      type,
      values: uses.map((use) => ({
        kind: 'device',
        device: parseDevice(use[i], cpu),
        type: type === 'BOOL' ? type : 'TIMER',
      })),
    })),
    uses: [0, 3].map((first) => ({ pou: 'MAIN', rungs: rungs.slice(first, first + 3) })),
    names: {
      name: 'Pump',
      variables: Object.fromEntries(PINS.map(([name]) => [name, { name }])),
      instances: [{ name: 'Pump1' }, { name: 'Pump2' }],
    },
  };
  return { ladder, project: applyBlocks(project, [block]) };
}
