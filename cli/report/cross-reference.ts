// The cross-reference of a report, as data that search.browser.js shows.
import { parse } from 'csv-parse/sync';
import type { OutputFile } from '../../converters/emit/output-file.ts';
import type { Inspection } from '../../verify/inspect/inspect.ts';
import type { Reference } from '../../verify/inspect/references.ts';
import { html, jsonData, type Markup } from '../html/markup.ts';
import type { Place } from './originals.ts';

/** The label of each original device. */
function newLabels(files: OutputFile[]): Map<string, string> {
  const text = files.find(({ path }) => path === 'labels.csv')?.text ?? '';
  const rows: string[][] = parse(text, { bom: true, from: 2, relax_column_count: true });
  return new Map(rows.map(([device, label, ...rest]) => [rest[4] || device, label]));
}

export function crossReference(
  { crossReference: devices, labels }: Inspection,
  files: OutputFile[],
  rowAt: (place: Place) => string | undefined,
): { count: number; body: Markup } {
  const programs = new Map<string, number>();
  const use = (reference: Reference): (string | number)[] => {
    const { program, step, line, how } = reference;
    if (!programs.has(program)) programs.set(program, programs.size);
    return [
      programs.get(program) ?? 0,
      `${step ?? line ?? ''}${how === 'possible' ? '?' : ''}`,
      rowAt(reference) ?? '',
    ];
  };
  const uses = (references: Reference[]): unknown[] =>
    [false, true].map((reads) => references.filter(({ access }) => (access === 'read') === reads).flatMap(use));
  const renamed = newLabels(files);
  const entries = [
    ...devices.map(({ device, label, comment = '', references }) => [
      device,
      renamed.get(device) || (label ?? ''),
      comment,
      ...uses(references),
    ]),
    ...labels
      .filter(({ span, references }) => !span && references.length)
      .map(({ pou, label, references }) => [
        '',
        pou ? `${pou.name}.${label.name}` : label.name,
        label.comment ?? '',
        ...uses(references),
      ]),
  ];
  const body = html`<div class="controls">
      <input
        type="search"
        id="find-device"
        placeholder="Device, label or comment"
        aria-label="Search the cross-reference"
      />
      <output id="devices-shown" class="quiet"></output>
      <button id="all-devices" type="button">Show all</button>
    </div>
    <p class="quiet">The numbers are steps, or lines or networks. ? marks a use that an index or a count decides.</p>
    <table class="devices">
      <thead>
        <tr>
          <th>Device</th>
          <th>Label</th>
          <th>Comment</th>
          <th>Written at</th>
          <th>Read at</th>
        </tr>
      </thead>
      <tbody id="devices"></tbody>
    </table>
    ${jsonData('references', { programs: [...programs.keys()], entries })}`;
  return { count: entries.length, body };
}
