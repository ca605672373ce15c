//   LD X0 / OUT Y0 / LD X1 / OUT Y0      Y0 follows X1 alone.
// Coils in different STL blocks, routines or jumped zones take turns, and are left alone.
import { groupBy } from '../../model/groups.ts';
import { formatLocation } from '../../model/location.ts';
import { observe, type Observation, type Survey } from './finding.ts';
import { runningTogether } from './lines.ts';
import type { Use } from './uses.ts';

const COILS = ['Out', 'PulseRise', 'PulseFall', 'MasterControl'];

function isCoil({ line, role, reach, span }: Use): boolean {
  const isTransfer = span.area === 'S' && line.guards.some((guard) => guard.startsWith('state'));
  // A mode relay is set anew before each instruction that reads it.
  if (isTransfer || span.area === 'SM') return false;
  return line.reachable && COILS.includes(line.operation ?? '') && role === 'write' && reach === 'single';
}

export function doubleCoils({ cpu, uses }: Survey): Observation[] {
  const nameOf = ({ span: { area, first }, device }: Use): string =>
    formatLocation(cpu, { area, number: first }) +
    (device?.bit === undefined ? '' : `.${device.bit.toString(16).toUpperCase()}`);
  return [...groupBy(uses.filter(isCoil), nameOf)].flatMap(([name, coils]) => {
    const lines = runningTogether(coils.map(({ line }) => line));
    const message = `${name} has ${lines.length} coils.`;
    return lines.length ? observe(cpu, 'double-coil', message, [coils[0].span], lines) : [];
  });
}
