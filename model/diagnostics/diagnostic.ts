import { formatOrigin, type Origin } from '../origin.ts';
import { ARCHIVE_CODES } from './archives.ts';
import { CHECK_CODES } from './checking.ts';
import { COMPILED_CODES } from './compiled-code.ts';
import { CONVERSION_CODES } from './conversion.ts';
import { FINDING_CODES } from './findings.ts';
import { GX3_CODES } from './gx3.ts';
import { LABELLED_LADDER_CODES } from './labelled-ladder.ts';
import { LADDER_OUTPUT_CODES } from './ladder-output.ts';
import { RAISING_CODES } from './raising.ts';
import { NETWORK_CODES } from './networks.ts';
import { PLCOPEN_CODES } from './plcopen.ts';
import { IEC_XML_CODES } from './iec-xml.ts';
import { LIST_OUTPUT_CODES } from './list-output.ts';
import { READING_CODES } from './reading.ts';
import { RESTRUCTURING_CODES } from './restructuring.ts';
import { RETARGETING_CODES } from './retargeting.ts';
import { SCENARIO_CODES } from './scenarios.ts';
import { STORED_CODE_CODES } from './stored-code.ts';
import { ST_CODES } from './structured-text.ts';
import { WORKS_OUTPUT_CODES } from './works-output.ts';
import { WORKS_SOURCE_CODES } from './works-source.ts';
import { WORKS_TEXT_CODES } from './works-text.ts';
import { XML_CODES } from './xml.ts';

/** `manual` is work that an engineer must do before the output may run a machine. */
export type Severity = 'error' | 'manual' | 'warning' | 'info';

export interface CodeEntry {
  severity: Severity;
  cause: string;
  cure: string;
}

export const CODES = {
  ...READING_CODES,
  ...GX3_CODES,
  ...XML_CODES,
  ...PLCOPEN_CODES,
  ...NETWORK_CODES,
  ...IEC_XML_CODES,
  ...ST_CODES,
  ...WORKS_TEXT_CODES,
  ...WORKS_SOURCE_CODES,
  ...LABELLED_LADDER_CODES,
  ...WORKS_OUTPUT_CODES,
  ...CONVERSION_CODES,
  ...LADDER_OUTPUT_CODES,
  ...LIST_OUTPUT_CODES,
  ...RESTRUCTURING_CODES,
  ...RETARGETING_CODES,
  ...RAISING_CODES,
  ...CHECK_CODES,
  ...STORED_CODE_CODES,
  ...COMPILED_CODES,
  ...FINDING_CODES,
  ...SCENARIO_CODES,
  ...ARCHIVE_CODES,
};
export type Code = keyof typeof CODES;

export interface Diagnostic {
  code: Code;
  severity: Severity;
  /** Starts with the place, where there is one. */
  message: string;
  origin?: Origin;
}

export function diagnostic(code: Code, text: string, origin?: Origin): Diagnostic {
  const message = origin ? `${formatOrigin(origin)}: ${text}` : text;
  return { code, severity: CODES[code].severity, message, ...(origin && { origin }) };
}

/** Input that cannot be used. Any other exception is a fault in gxlift. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly diagnostic: Diagnostic;

  constructor(code: Code, text: string, origin?: Origin) {
    const found = diagnostic(code, text, origin);
    super(found.message);
    this.diagnostic = found;
  }
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}
