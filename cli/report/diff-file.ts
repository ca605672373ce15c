// A report of diff that stands alone. No manifest tells whether it was edited, so it ends with its own digest.
import { readFile } from 'node:fs/promises';
import { InputError } from '../../model/diagnostics/diagnostic.ts';
import { digest } from '../manifest.ts';
import { refuseInputs, writeWhole } from '../output.ts';

const SEAL = /<!-- gxlift diff, format 1, \w+ -->\n$/;

function sealed(page: string): string {
  return `${page}<!-- gxlift diff, format 1, ${digest(Buffer.from(page))} -->\n`;
}

/** Throws unless `file` may be written. */
export async function checkReportFile(file: string, inputs: string[], force: boolean): Promise<void> {
  await refuseInputs([file, `${file}.partial`], inputs);
  const present = force ? '' : await readFile(file, 'utf8').catch(() => '');
  if (present && present !== sealed(present.replace(SEAL, '')))
    throw new InputError('output-refused', 'it is not a report as diff wrote it; give --force to replace it.', {
      file,
    });
}

export function writeReportFile(file: string, page: string): Promise<void> {
  return writeWhole(file, sealed(page));
}
