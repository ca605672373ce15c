import type { CodeEntry } from './diagnostic.ts';

export const STORED_CODE_CODES = {
  'stored-code-differs': {
    severity: 'manual',
    cause:
      'The source, as gxlift reads it, and the code that GX Works2 stored beside it behave differently. The code is out of date, or the source is misread.',
    cure: 'Run Rebuild All in GX Works2, save the project and try again. If they still differ, check that place by hand, or use --compiled.',
  },
  'translations-differ': {
    severity: 'manual',
    cause: 'gxlift translated a source both to ST and to a list, and the two behave differently. One of them is wrong.',
    cure: 'Check that place in the output by hand.',
  },
  'differs-at-limits': {
    severity: 'warning',
    cause:
      'After an overflow, an operation error or a stray index, the stored code goes on with what its temporaries hold. The source says nothing of that.',
    cure: 'Guard the calculation, unless the plant can never give it such values.',
  },
  'target-limit': {
    severity: 'error',
    cause: 'The source has a name, a type, a block or a subscript that the chosen target cannot write.',
    cure: 'Choose another target, such as iec, or convert the stored code with --compiled.',
  },
  'checked-against': {
    severity: 'info',
    cause: 'A conversion from source says what its output was compared with, and how much was compared.',
    cure: 'None is needed.',
  },
  'no-independent-check': {
    severity: 'warning',
    cause: 'The output was compared only with the source as gxlift reads it, so a misreading would not show.',
    cure: 'Test the output with a scenario. For a GX Works2 project, run Rebuild All and save it first.',
  },
  'routine-timers': {
    severity: 'manual',
    cause:
      'On FX the compiler gives T192 to T199 to the first timer labels. These count at END, once in a scan, even while their block is not called. Where ladder holds or calls the block, the output counts at each call.',
    cure: 'Check a timer block that is called twice in a scan, or that is skipped while it runs.',
  },
  'latched-labels': {
    severity: 'manual',
    cause:
      'GX Works2 put these labels on latched devices, so they kept their values through a power cut. The output does not retain them.',
    cure: 'Declare as RETAIN those that must keep their values, such as settings and counts.',
  },
} satisfies Record<string, CodeEntry>;
