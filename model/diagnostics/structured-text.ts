import type { CodeEntry } from './diagnostic.ts';

export const ST_CODES = {
  'st-syntax': {
    severity: 'error',
    cause: 'The ST text breaks the grammar.',
    cure: 'Mend the line that the message shows.',
  },
  'st-marker': {
    severity: 'error',
    cause: 'A comment that starts with @ is misplaced, or names a CPU, device or format that does not fit.',
    cure: 'Mend the marker, or update gxlift if the file comes from a newer version.',
  },
  'st-name': {
    severity: 'error',
    cause: 'A name is not declared, is declared twice, or is used as something that it is not.',
    cure: 'Mend the name or its declaration. A global needs VAR_EXTERNAL in each POU that uses it.',
  },
  'st-type': {
    severity: 'error',
    cause: 'A value does not have the type that its place needs.',
    cure: 'Convert it explicitly, for example with INT_TO_DINT.',
  },
  'compiler-dependent': {
    severity: 'warning',
    cause: 'The ST text uses a conversion or a comparison whose result is left to the compiler.',
    cure: 'Check that the compiler it is meant for agrees with the reading in the message.',
  },
  'st-limit': {
    severity: 'error',
    cause: 'The ST text is nested too deeply, is too large, or uses a part of the standard that gxlift lacks.',
    cure: 'Write that part in a simpler way.',
  },
} satisfies Record<string, CodeEntry>;
