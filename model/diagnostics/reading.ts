import type { CodeEntry } from './diagnostic.ts';

export const READING_CODES = {
  'unreadable-input': {
    severity: 'error',
    cause: 'The input is missing, empty, or not in a format that gxlift reads.',
    cure: 'Give a project file or folder, or export the program as a list.',
  },
  'several-projects': {
    severity: 'error',
    cause: 'The input holds more than one project, or two programs of one name.',
    cure: 'Give one project at a time.',
  },
  'protected-project': {
    severity: 'error',
    cause: 'The project appears to have a password or user accounts.',
    cure: 'Ask its owner for a copy unlocked in the vendor’s software.',
  },
  'damaged-project': {
    severity: 'error',
    cause: 'A part of the input is missing, cut short, or differs from its checksum.',
    cure: 'Use another copy, or save or export it again from the vendor’s software.',
  },
  'too-complex': {
    severity: 'error',
    cause: 'A rung is too long, or rungs, jumps or loops are nested too deeply. See the page on limits.',
    cure: 'Split that part of the program.',
  },
  'no-program': {
    severity: 'error',
    cause: 'The input holds no instructions, or a project with labels was never compiled.',
    cure: 'Add the program’s list, or run Rebuild All in GX Works2 and save.',
  },
  'list-syntax': {
    severity: 'error',
    cause: 'A line of a list is no instruction, or has an operand that the CPU lacks.',
    cure: 'Mend the line, or name the right CPU.',
  },
  'unknown-cpu': {
    severity: 'error',
    cause: 'The CPU is not named, or is not one that gxlift knows.',
    cure: 'Name it with --cpu, such as FX3U, Q03UDV, L02 or A3N.',
  },
  'unknown-encoding': {
    severity: 'error',
    cause: 'The name given to --encoding is no known encoding.',
    cure: 'Use a name such as shift_jis, gbk, big5, cp949, windows-1251 or utf-8.',
  },
  'sfc-not-supported': {
    severity: 'manual',
    cause: 'The program is a sequential function chart, which gxlift does not read.',
    cure: 'Rebuild the chart in the target tool.',
  },
  'unknown-execution-type': {
    severity: 'manual',
    cause: 'The program is neither a scan nor an initial program. It may be standby, fixed scan or low speed.',
    cure: 'Look its type up in the PLC parameters, and give it a task unless it is standby.',
  },
  'unscheduled-program': {
    severity: 'warning',
    cause: 'The PLC parameters do not list the program, so the CPU never starts it.',
    cure: 'If it should run, add it to the program settings and save the project.',
  },
  'repeated-interrupt': {
    severity: 'manual',
    cause: 'Two routines have one interrupt pointer, which no CPU takes. Only the first is run.',
    cure: 'Delete the program that is not in the CPU.',
  },
  'code-after-end': {
    severity: 'warning',
    cause: 'Instructions follow the first END. The CPU never reaches them, and they are left out.',
    cure: 'If they should run, remove the early END.',
  },
  'missing-end': {
    severity: 'warning',
    cause: 'A text listing stops without END, so it may be cut short.',
    cure: 'Check that the listing is whole, and end it with END.',
  },
  'compile-pending': {
    severity: 'warning',
    cause: 'The source was edited after the last compile, so the code that was read may be out of date.',
    cure: 'Run Rebuild All in GX Works2 and save.',
  },
  'standard-block': {
    severity: 'manual',
    cause: 'A GX Works3 list calls a standard counter, edge or bistable block, and does not hold its code.',
    cure: 'Compare the rungs that stand for it with the vendor’s manual, at the limits and when two inputs rise together.',
  },
  'labels-not-read': {
    severity: 'warning',
    cause: 'Label tables are not read yet, so a label stands for no device.',
    cure: 'Give the compiled project itself in place of its exports.',
  },
  'skipped-input': {
    severity: 'warning',
    cause: 'A file, or a part of one, could not be used and was left out.',
    cure: 'If it belongs to the project, mend it or export it again.',
  },
  'cpu-conflict': {
    severity: 'warning',
    cause: 'The input and --cpu name different CPUs.',
    cure: 'Leave --cpu out, or correct the input.',
  },
  'default-parameters': {
    severity: 'warning',
    cause: 'The project has no PLC parameters, so factory timer bases and latch ranges are used.',
    cure: 'Use a complete copy of the project.',
  },
  'compiled-code': {
    severity: 'info',
    cause: 'The project uses labels, ST or structured ladder, and was read through its compiled code.',
    cure: 'None is needed. Devices stand in place of the labels.',
  },
  'cpu-assumed': {
    severity: 'info',
    cause: 'The list names no CPU, and its content settles the family or reads alike on all.',
    cure: 'Name the model with --cpu to get its own timer and latch ranges.',
  },
  'encoding-assumed': {
    severity: 'info',
    cause: 'The input does not name its code page, so the likeliest was chosen.',
    cure: 'If comments or strings look wrong, name it with --encoding.',
  },
  'program-order': {
    severity: 'info',
    cause: 'Exported lists do not say in which order, or as which type, their programs run.',
    cure: 'Name the files in execution order, or give the project itself.',
  },
} satisfies Record<string, CodeEntry>;
