// Renames whatever in a project would clash with the support library.
import { NameScope } from '../../../model/names.ts';
import type { Project } from '../../../model/project.ts';
import type { Renames } from '../../../model/renamed.ts';
import { CATALOGUE } from '../../../model/catalogue/catalogue.ts';
import { SUPPORT_NAMES, supportWords } from './library.ts';
import { SCAN_TIME } from './system.ts';

const GENERATED = /^(FB|HW)_|^(BOOL|INT|DINT|REAL|LREAL)BLOCK\d*$/;
const GENERATED_WORDS = ['Enable', 'Answered', 'Contact', 'Number', 'Reader', 'Writer', 'Bits', 'Position', 'Pattern'];

/** The variables of the blocks that are made for a project, which may reach any global that has a device. */
const BLOCK_VARIABLES = /^(VALUE|NUMBER|ENABLE|STARTED|STOPWATCH|(DATA|RANGE|OVERFLOW)ERROR)$/;

let knownWords: Set<string> | undefined;

function reservedWords(): Set<string> {
  const pins = [...GENERATED_WORDS, ...CATALOGUE.flatMap(({ operands }) => operands.map(({ name }) => name))];
  return new Set([...supportWords(), ...pins.map((name) => name.toUpperCase())]);
}

/** Whatever the lowering could come to need. */
export function supportClashes(project: Project): Renames {
  const { authored, globals, pous } = project;
  const labels = [...globals, ...pous.flatMap((pou) => pou.labels)];
  const units = [...pous, ...(authored ? project.types : [])];
  const scope = new NameScope(
    undefined,
    [...labels, ...units].map(({ name }) => name),
  );
  const taken = new Set([...SUPPORT_NAMES, SCAN_TIME].map((name) => name.toUpperCase()));
  const words = (knownWords ??= reservedWords());
  const renames: Renames = { variables: new Map(), units: new Map() };
  const check = (name: string, kind: keyof Renames, clashes: boolean): void => {
    const upper = name.toUpperCase();
    if (renames[kind].has(name) || !(clashes || taken.has(upper) || GENERATED.test(upper))) return;
    const suffix = kind === 'units' ? '_Pou' : '_Var';
    renames[kind].set(name, GENERATED.test(upper) ? scope.claim(`My${name}`) : scope.claim(name, suffix));
  };
  for (const { name } of units) check(name, 'units', words.has(name.toUpperCase()));
  for (const { name, device } of labels)
    check(name, 'variables', !!authored && !!device && BLOCK_VARIABLES.test(name.toUpperCase()));
  return renames;
}

/** The way back for each name that the lowered project has left free after all. */
export function needlessRenames({ globals, pous, types }: Project, { variables, units }: Renames): Renames {
  const upper = (all: { name: string }[]): Set<string> => new Set(all.map(({ name }) => name.toUpperCase()));
  const members = types.flatMap((type) => (type.kind === 'structure' ? type.members : []));
  const tables = [globals, members, ...pous.map(({ labels }) => labels)].map(upper);
  const unitNames = upper([...pous, ...types]);
  const back = (
    renames: Map<string, string>,
    meets: (table: Set<string>, name: string) => boolean,
  ): Map<string, string> =>
    new Map(
      [...renames].flatMap(([old, name]) => {
        const key = old.toUpperCase();
        const clashes =
          unitNames.has(key) || tables.some((table) => table.has(key) && meets(table, name.toUpperCase()));
        return clashes ? [] : [[name, old]];
      }),
    );
  return { variables: back(variables, (table, name) => table.has(name)), units: back(units, () => true) };
}
