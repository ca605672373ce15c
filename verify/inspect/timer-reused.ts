//   LD X0 / OUT T0 K10 / LD X1 / OUT T0 K50      With X1 off, T0 is cleared in every scan and never times out.
import { groupBy } from '../../model/groups.ts';
import { formatSpan } from '../../model/location.ts';
import { observe, type Observation, type Survey } from './finding.ts';
import { runningTogether } from './lines.ts';

const COILS = ['Timer', 'FastTimer', 'Counter', 'LongCounter', 'HighSpeedCounter'];

export function reusedTimers({ cpu, uses }: Survey): Observation[] {
  const coils = uses.filter(
    ({ line, role, reach }) =>
      line.reachable && COILS.includes(line.operation ?? '') && role !== 'read' && reach === 'single',
  );
  return [...groupBy(coils, ({ span }) => formatSpan(cpu, span))].flatMap(([name, group]) => {
    const lines = runningTogether(group.map(({ line }) => line));
    const message = `${name} has ${lines.length} coils.`;
    return lines.length ? observe(cpu, 'timer-reused', message, [group[0].span], lines) : [];
  });
}
