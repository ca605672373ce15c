// Node.js 20 optimises a function soon after its first calls. A conversion has thousands that run for only a moment,
// and compiling those took as much CPU time as the work itself. The library leaves this setting to its host.
import { setFlagsFromString } from 'node:v8';

/** About ten times the default. Later versions of V8 do not have the flag. */
const BUDGET = 600_000;

/** Holds for all threads of the process. */
export function optimiseLater(): void {
  if (process.versions.node.startsWith('20.')) setFlagsFromString(`--interrupt-budget=${BUDGET}`);
}
