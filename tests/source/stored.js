// A source with stored code, each written by hand.
import { parseDevice } from '../../dist/grammar/operand.js';
import { locate, spanAt } from '../../dist/model/location.js';
import { projectOf } from '../ladder/case-project.js';
import { read } from '../works/works.js';

export const check = { effort: 0.1 };

/** `assigned` gives the device of each label by its path. The compiler's ranges are those of a new FX3U project. */
export function withCode(description, listing, assigned = {}) {
  const source = read(description);
  const { cpu } = source;
  return {
    ...source,
    compiled: projectOf({ cpu: 'FX3U', listing: `${listing} / END` }),
    assignable: [
      { area: 'M', first: 512, last: 1535 },
      { area: 'D', first: 512, last: 999 },
    ],
    assigned: Object.entries(assigned).map(([path, device]) => ({
      path: path.split('.'),
      spans: [spanAt(locate(cpu, parseDevice(device, cpu)))],
    })),
  };
}

export const MOTOR_BODY = 'Run := (Start OR Run) AND NOT Halt; Motor := Run AND Level > 100;';

/** Halt and Level are inputs with no device, and Run is state with none. M1532 is a temporary. */
export function motor(body = MOTOR_BODY) {
  return withCode(
    { globals: 'Start : BOOL @ X0; Motor : BOOL @ Y0; Halt : BOOL; Level : INT', labels: 'Run : BOOL', body },
    'LD X0 / OR M1534 / ANI M1535 / OUT M1534 / LD> D999 K100 / OUT M1532 / LD M1534 / AND M1532 / OUT Y0',
    { Halt: 'M1535', Level: 'D999', 'MAIN.Run': 'M1534' },
  );
}

export const notice = ({ diagnostics }, code) => diagnostics.find((one) => one.code === code)?.message;
