import type { CodeEntry } from './diagnostic.ts';

export const CONVERSION_CODES = {
  untranslated: {
    severity: 'manual',
    cause: 'An instruction is unknown, its operands do not fit it, or its place in the program cannot be expressed.',
    cure: 'Write its effect by hand where the output marks it.',
  },
  'hardware-hook': {
    severity: 'manual',
    cause: 'An instruction talks to hardware, or a device is module buffer memory.',
    cure: 'Fill in the body of its hook for the new hardware.',
  },
  'special-device': {
    severity: 'manual',
    cause: 'The program uses a special relay or register whose behaviour the output does not reproduce.',
    cure: 'Supply its value, or act on it, on the new hardware.',
  },
  'unwired-points': {
    severity: 'manual',
    cause: 'An index or a variable count reaches inputs or outputs that lie in an array, which has no I/O address.',
    cure: 'Copy the elements that the machine uses from their inputs before the scan, or to their outputs after it.',
  },
  'interrupt-source': {
    severity: 'manual',
    cause: 'An interrupt routine became an event task.',
    cure: 'Connect the event that raised the interrupt to the label that triggers the task.',
  },
  'unconfirmed-rule': {
    severity: 'info',
    cause: 'The project depends on CPU behaviour that no manual at hand confirms. The check cannot test such a rule.',
    cure: 'Test that behaviour on the old CPU, where it matters to the machine.',
  },
  'bad-plan': {
    severity: 'error',
    cause: 'The plan file is malformed, has a name or a choice that cannot be used, or was made for another program.',
    cure: 'Mend the entry that the message names, or delete it to get the default.',
  },
  'needs-ladder': {
    severity: 'error',
    cause: 'The command takes ladder, and the input is ST.',
    cure: 'Give the ladder project. simulate and diff take ST.',
  },
  'output-refused': {
    severity: 'error',
    cause: 'An output file cannot be written, is an input, or holds changes that gxlift did not make.',
    cure: 'Choose another folder, or give --force to replace edited files.',
  },
  'internal-fault': {
    severity: 'error',
    cause: 'A fault in gxlift itself.',
    cure: 'Report it with the input. GXLIFT_DEBUG=1 prints the details.',
  },
  'bad-option': {
    severity: 'error',
    cause: 'An option or argument is unknown or missing, or its value cannot be used.',
    cure: 'See the message, and the command’s --help.',
  },
} satisfies Record<string, CodeEntry>;
