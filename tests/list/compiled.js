// Compiles ladder or ST to lists, and reads them back from their files.
import { list, readLists } from '../../dist/cli/targets/list.js';
import { formatListing } from '../../dist/converters/emit/listing.js';
import { restructure } from '../../dist/converters/restructure/restructure.js';
import { parseSt } from '../../dist/grammar/st.js';
import { cpuProfile } from '../../dist/model/cpu.js';

export function compiled(project, options = {}) {
  const { files } = list.emit(
    project.pous[0].body.language === 'list' ? restructure(project, options).project : project,
    options,
  );
  return { files, lists: readLists(files) };
}

/** A project of one program, after any other declarations. */
export function program(cpu, labels, body, before = '') {
  return parseSt(`${before}\nPROGRAM Main\n${labels}\n${body}\nEND_PROGRAM`, 'main.st', cpuProfile(cpu));
}

/** The instructions of a project, parted by slashes. */
export function codeOf(project) {
  return formatListing(project)
    .split('\n')
    .filter((line) => line && !line.startsWith(';'))
    .join(' / ');
}
