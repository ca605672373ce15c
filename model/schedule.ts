// Makes the tasks of an IEC 61131-3 configuration into a PLC scan and its interruptions.
import type { Origin } from './origin.ts';
import { SCAN_PRIORITY, type Project, type Task } from './project.ts';

/**
 * Without a scan task, the cyclic tasks with the shortest interval are the scan.
 * The `loose` programs have no task. They run in the scan, after all the others.
 */
export function addSchedule(project: Project, tasks: Task[], loose: string[], origin: Origin): void {
  if (!tasks.some(({ trigger }) => trigger.kind === 'scan')) {
    const period = ({ trigger }: Task): number => (trigger.kind === 'fixedScan' ? trigger.intervalMs : 0);
    const shortest = Math.min(...tasks.map(period).filter(Boolean));
    for (const task of tasks) if (period(task) === shortest) task.trigger = { kind: 'scan' };
  }
  if (loose.length > 0) {
    const priority = tasks.reduce((last, task) => Math.max(last, task.priority), SCAN_PRIORITY);
    tasks.push({ name: 'Scan', trigger: { kind: 'scan' }, priority, programs: loose, origin: { file: origin.file } });
  }
  for (const { trigger } of tasks) {
    if (trigger.kind !== 'event') continue;
    const device = project.globals.find(({ name }) => name.toUpperCase() === trigger.label.toUpperCase())?.device;
    if (device?.type === 'I') trigger.pointer = device.number;
  }
  if (tasks.length > 0) project.programFiles.push({ name: project.name, execution: 'scan', tasks, origin });
}
