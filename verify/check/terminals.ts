// The labels that are wired to inputs and outputs.
import { diagnostic, type Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import { markedLabels } from '../../model/marked.ts';
import { listed } from '../../model/names.ts';
import type { Project } from '../../model/project.ts';

export const TERMINALS: Partial<Record<string, string>> = { X: '%I', Y: '%Q' };

/** The address and the path of each label that has an address and no device. */
export function locatedLabels({ globals, pous }: Project): [string, string][] {
  const tables = [{ prefix: '', labels: globals }, ...pous.map(({ name, labels }) => ({ prefix: `${name}.`, labels }))];
  return tables.flatMap(({ prefix, labels }) =>
    labels.flatMap(({ name, address, device }): [string, string][] =>
      address && !device ? [[address.toUpperCase(), prefix + name]] : [],
    ),
  );
}

/** A marker alone ties a label to its point, so the check cannot see that the label has left its terminal. */
export function unwired(projects: Project[]): Diagnostic[] {
  const names = projects
    .flatMap((project) => markedLabels(project))
    .filter(({ label: { device, type, address = '' } }) => {
      const prefix = TERMINALS[device?.type ?? ''];
      return prefix && type.kind !== 'array' && !address.toUpperCase().startsWith(prefix);
    })
    .map(({ path }) => path);
  const text = `These inputs and outputs have no %I or %Q address to match, so check their wiring: ${listed(names)}.`;
  return names.length > 0 ? [diagnostic('not-wired', text)] : [];
}
