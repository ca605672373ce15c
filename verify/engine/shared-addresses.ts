// Labels that are declared at one address are one value on a PLC. The engine keeps them apart, and must say so.
import { diagnostic, type Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import { groupBy } from '../../model/groups.ts';
import { listed } from '../../model/names.ts';
import type { Project } from '../../model/project.ts';

export function sharedAddresses({ globals, pous }: Project): Diagnostic[] {
  const labels = [globals, ...pous.map((pou) => pou.labels)].flat();
  // Those on a device share its memory.
  const located = labels.filter((label) => label.address && !label.device && label.class !== 'VAR_EXTERNAL');
  return [...groupBy(located, ({ address }) => address?.toUpperCase())]
    .filter(([, group]) => group.length > 1)
    .map(([address, group]) => {
      const text = `${listed(group.map(({ name }) => name))} lie at ${address}, and were simulated as separate values. Declare one global there.`;
      return diagnostic('not-simulated', text, group[1].origin);
    });
}
