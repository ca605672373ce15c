import test from 'ava';
import { resolve } from '../../dist/model/catalogue/catalogue.js';
import { HARDWARE } from '../../dist/model/catalogue/hardware.js';
import { MODULES } from '../../dist/model/catalogue/modules.js';
import { isLegalName } from '../../dist/model/names.js';
import { listsOf } from '../../dist/model/project.js';
import { projectOf } from './case-project.js';

const HOOKS = [...HARDWARE, ...MODULES];

function operationOf(cpu, listing) {
  const project = projectOf({ cpu, listing });
  return resolve(project.cpu, listsOf(project)[0].instructions[0])?.spec.operation;
}

test('every hook and pin has a legal name', (t) => {
  const names = HOOKS.flatMap(({ operation, operands }) => [
    `HW_${operation}`,
    `${operation}Hook`,
    ...operands.filter(({ type }) => type !== 'COUNTER').map(({ name }) => name),
  ]);
  t.deepEqual([...new Set(names.filter((name) => !isLegalName(name)))], []);
});

test('no two hooks of a family share a name', (t) => {
  const names = HOOKS.flatMap(({ families, operation }) => families.map((family) => `${family} ${operation}`));
  t.deepEqual(
    names.filter((name, i) => names.indexOf(name) !== i),
    [],
  );
});

test('a module number that is held in a register is passed as a value', (t) => {
  t.is(operationOf('Q', 'ZP.PSTRT1 D10 D0 M0'), 'ModuleZ_PSTRT1');
});

test('a switch to another block of file registers is not taken for a translation', (t) => {
  t.is(operationOf('Q', 'RSET K1'), undefined);
  t.is(operationOf('Q', 'RSET D0'), undefined);
});
