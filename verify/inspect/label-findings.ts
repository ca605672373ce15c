//   Run := Start;  Run := Jog;      Run follows Jog alone.
//   Lamp := Ready;                  Nothing writes Ready, which has no device for an HMI to reach.
// The findings on devices cover the labels that have one. These are for the rest.
import type { StatementAction } from '../../model/actions.ts';
import type { Code } from '../../model/diagnostics/diagnostic.ts';
import { groupBy } from '../../model/groups.ts';
import { listed } from '../../model/names.ts';
import { placeOf, type Observation, type Survey } from './finding.ts';
import type { LabelUse } from './labels.ts';
import { isCoil } from './lines.ts';

const pathOf = ({ pou, label }: LabelUse): string => (pou ? `${pou.name}.${label.name}` : label.name);

function doubleCoils({ project, cpu, actions }: Survey): Observation[] {
  const keyOf = ({ statement, pou, branch }: StatementAction): string => {
    const name = statement.kind === 'assign' && statement.target.kind === 'name' ? statement.target.name : '';
    const local = pou.labels.find((label) => label.name === name && label.class !== 'VAR_EXTERNAL');
    const { type } = local ?? project.globals.find((label) => label.name === name) ?? {};
    if (type?.kind !== 'elementary' || type.name !== 'BOOL' || !isCoil(statement)) return '';
    return [local ? `${pou.name}.${name}` : name, branch || (pou.kind === 'program' ? '' : pou.name)].join(' ');
  };
  return [...groupBy(actions, keyOf)].flatMap(([key, coils]): Observation[] => {
    const [name] = key.split(' ');
    const places = coils.map(({ pou, instruction }) => placeOf(cpu, { program: pou.name, instruction }));
    const message = `${name} has ${coils.length} coils.`;
    return key && coils.length > 1 ? [{ code: 'double-coil', message, spans: [], labels: [name], places }] : [];
  });
}

export function labelFindings(survey: Survey, uses: LabelUse[]): Observation[] {
  const { project } = survey;
  if (!project.onDevices) return [];
  // A pin is used from outside too, and a body that was not read may use any global.
  const isWhole = project.pous.every(({ body }) => body.language !== 'unread');
  const loose = uses.filter(
    ({ label: { device, constant, origin, ...label }, pou }) =>
      !device &&
      !constant &&
      origin !== pou?.origin &&
      (pou ? label.class === 'VAR' && pou.body.language === 'st' : isWhole),
  );
  const only = (access: string) => (use: LabelUse) =>
    use.references.length > 0 && use.references.every((one) => one.access === access);
  const isEvent = ({ label }: LabelUse): boolean =>
    project.programFiles.some(({ tasks }) =>
      tasks.some(({ trigger }) => 'label' in trigger && trigger.label === label.name),
    );
  const finding = (code: Code, heading: string, found: LabelUse[]): Observation[] => {
    const labels = found.map(pathOf);
    const places = found.flatMap(({ references }) =>
      references.slice(0, 1).map(({ program, step, line, instruction }) => ({ program, step, line, instruction })),
    );
    return found.length ? [{ code, message: `${heading}: ${listed(labels)}.`, spans: [], labels, places }] : [];
  };
  const plain = loose.filter((use) => !isEvent(use));
  const known = new Set(uses.map(pathOf));
  return [
    ...doubleCoils(survey).filter(({ labels = [] }) => known.has(labels[0])),
    ...finding(
      'never-written',
      'Labels that are read and never written',
      plain.filter(only('read')).filter(({ label }) => !label.initial),
    ),
    ...finding('never-read', 'Labels that are written and never read', plain.filter(only('write'))),
    ...finding(
      'unused-label',
      'Declared and never used',
      plain.filter(({ references }) => references.length === 0),
    ),
  ];
}
