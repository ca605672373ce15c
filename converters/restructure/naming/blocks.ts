// Names a block, its variables and its instances.
//
//     "Pump 1 start", "Pump 2 start"     the block Pump, its input Start, the instances Pump1 and Pump2
//     no comments                        the block SealIn, its input Start, the instances SealIn_Y0 and SealIn_Y1
import { effectsOf } from '../../../model/effects.ts';
import { groupBy } from '../../../model/groups.ts';
import { formatLocation } from '../../../model/location.ts';
import { isLegalName, NameScope, withSuffix } from '../../../model/names.ts';
import type { Project } from '../../../model/project.ts';
import type { Expression } from '../../../model/syntax.ts';
import { StandIns } from '../../../model/stand-ins.ts';
import type { DeviceNames } from '../device-names.ts';
import type { Block, BlockNames, Variable } from '../extract/block.ts';
import { outlineOf } from './actions.ts';
import { idiomsOf } from './idioms.ts';
import { coilsOf, holdsWith, neighboursOf, type Coils } from './links.ts';
import { nameOf, textOf, type Phrase } from './phrases.ts';
import { plainName } from './roles.ts';
import { SUPPORT_POUS, SUPPORT_WORDS } from './support-words.ts';
import { nameVariables, type Evidence } from './variables.ts';
import { variantNote } from './variants.ts';
import { locationOf, wordingOf } from './wording.ts';

/** A block with more actions than this for each idiom is more than its idioms. */
const ACTIONS_PER_IDIOM = 4;
/** Leaves room for the device in the name of an instance. */
const LONGEST_BLOCK_NAME = 25;

interface Survey {
  pous: NameScope;
  labels: NameScope;
  coils: Coils;
  standIns: StandIns;
  /** By name without its number, the signals of the first block that has it. */
  firsts: Map<string, string[]>;
}

const surveys = new WeakMap<Project, Survey>();

function surveyOf(project: Project): Survey {
  const scopeOf = (named: { name: string }[]): NameScope =>
    new NameScope(
      undefined,
      named.map(({ name }) => name),
    );
  const survey = surveys.get(project) ?? {
    pous: scopeOf(project.pous),
    labels: scopeOf([...project.globals, ...project.pous.flatMap(({ labels }) => labels)]),
    coils: coilsOf(project),
    standIns: new StandIns(project.cpu, project.standIns),
    firsts: new Map(),
  };
  surveys.set(project, survey);
  return survey;
}

function globalsUsed(block: Block, project: Project, names: DeviceNames): string[] {
  const { devices, labelsRead, labelsWritten } = effectsOf(project.cpu, block.body);
  const used = new Set([...labelsRead, ...labelsWritten]);
  for (const { area, first, last } of devices.map(({ span }) => span)) {
    for (let number = first; number <= last; number++) used.add(names.name({ area, number }));
  }
  return [...used].filter((name) => !block.variables.some(({ key }) => key === name));
}

/** What the block is there to write: a wired output, else the result of its first idiom, else its last bit. */
function mainOutput({ variables }: Block, { idioms, actions }: Evidence): Variable | undefined {
  const written = actions.flatMap(({ target }) => variables.filter((one) => one.key === target && one.class !== 'VAR'));
  return (
    written.find(({ values }) => values.every((value) => value.kind === 'device' && value.device.type === 'Y')) ??
    written.find(({ key }) => key === idioms[0]?.target) ??
    written.findLast(({ type }) => type === 'BOOL') ??
    written.at(-1) ??
    variables.find(({ values }) => values[0].kind === 'device')
  );
}

function isIdiomatic({ idioms, actions }: Evidence): boolean {
  return idioms.length > 0 && actions.length <= idioms.length * ACTIONS_PER_IDIOM;
}

/** Names for the kind of circuit, the plainest first. */
function kindsOf(evidence: Evidence): string[] {
  const { idioms, actions } = evidence;
  const [first, second] = new Set(idioms.map(({ name }) => name));
  if (!isIdiomatic(evidence)) return [first === 'SequenceStep' ? 'StepWithActions' : plainName(actions)];
  const isSupervised = first === 'SequenceStep' && second === 'TimeoutAlarm';
  const isTimed = plainName(actions) === 'TimedLogic' && /^(SequenceStep|SealIn|SetReset|Toggle)$/.test(first);
  const count = idioms.filter(({ name }) => name === first).length;
  const several = first === 'SequenceStep' ? 'Sequence' : first + (count === 2 ? 'Pair' : 'Group');
  if (isSupervised) return [count > 1 ? 'SupervisedSequence' : 'SupervisedStep'];
  return [(isTimed ? 'Timed' : '') + (count > 1 ? several : first), ...(second ? [`${first}With${second}`] : [])];
}

/** Joins two names, unless one already holds the other. */
function joined(name: string, part: string): string {
  if (name.toUpperCase().includes(part.toUpperCase())) return name;
  return part.toUpperCase().includes(name.toUpperCase()) ? part : name + part;
}

/** The names that the block could have, the best first. Never empty. */
function blockWishes(evidence: Evidence, output: Phrase): string[] {
  const { wording } = evidence;
  const [subject, title, result] = [wording.subject, wording.title, output].map((phrase) => nameOf(phrase));
  const kinds = kindsOf(evidence);
  const titled = title ? [joined(subject, title)] : [];
  const topic = subject || result;
  const controls = topic ? [joined(topic, 'Control'), `${joined(subject, result)}Control`] : [];
  const ofKind = topic ? [joined(topic, kinds[0])] : [];
  const isKnown = isIdiomatic(evidence) || kinds[0] === 'StepWithActions';
  // Words from the glossary are a rough reading, and say less than the name of a known circuit.
  const isGlossed = /\P{ASCII}/u.test(textOf(subject ? wording.subject : output));
  const wishes = [
    ...(wording.hasOneTitle ? [...titled, subject] : [subject, ...titled]),
    ...(isKnown ? [] : [...(subject && result ? [controls[1]] : []), ...controls]),
    ...(isKnown && isGlossed ? [...kinds, ...ofKind] : [...ofKind, ...kinds]),
  ];
  const fitting = wishes.filter(({ length }) => length > 0 && length <= LONGEST_BLOCK_NAME);
  return fitting.length ? fitting : ['Circuit'];
}

function summaryOf(block: Block, evidence: Evidence, output: Phrase, variant: string): string {
  const { wording, idioms } = evidence;
  const about = textOf([wording.title, wording.subject, output].find(({ length }) => length > 0) ?? []);
  const summaries = [...new Set(idioms.map(({ summary }) => summary))];
  const does = isIdiomatic(evidence) && summaries.length === 1 && wording.title.length === 0 ? summaries[0] : '';
  const sentence = [about, does]
    .filter(Boolean)
    .join(': ')
    .replace(/^./, (letter) => letter.toUpperCase());
  return [sentence && `${sentence}.`, variant, `Used ${block.uses.length} times.`].filter(Boolean).join(' ');
}

/** The first of the wishes that is accepted, or else `resort` with a number. */
function choose(wishes: string[], resort: string, accepts: (name: string) => boolean): string {
  let name = wishes.find(accepts);
  const stem = isLegalName(withSuffix(resort, '_2')) ? resort : `Block${resort}`;
  for (let number = 2; !name; number++) name = [withSuffix(stem, `_${number}`)].find(accepts);
  return name;
}

/** The declaration gives an instance's type in full, so its name needs only the kind of circuit. */
function shortKind(stem: string, evidence: Evidence): string {
  const kind = kindsOf(evidence).find((one) => stem.endsWith(one));
  if (!kind || evidence.idioms.length === 0) return stem;
  return kind
    .replace(/^(Timed|Supervised)(?=S|Toggle)|With.*|(?<=SealIn|SetReset|Toggle)(Pair|Group)$/g, '')
    .replace(/^(Sequence|Button)(?=.)/, '');
}

/** What tells each use from the others, as Pump1; nothing unless every use has such a name. */
function useNames(phrases: Phrase[]): string[] | undefined {
  const names = phrases.map((phrase) => nameOf(phrase, 'tag'));
  return names.every(Boolean) && new Set(names).size === names.length ? names : undefined;
}

export function nameBlock(block: Block, project: Project, names: DeviceNames): BlockNames {
  const { cpu } = project;
  const { pous, labels, coils, standIns, firsts } = surveyOf(project);
  const outline = outlineOf(block);
  const wording = wordingOf(block, cpu, names);
  const idioms = idiomsOf({ ...outline, holdsWith: (coil, contact) => holdsWith(block, coils, coil, contact) });
  const evidence = { ...outline, idioms, wording, neighbours: neighboursOf(block, wording.own) };
  const main = mainOutput(block, evidence);

  const isPou = (name: string): boolean => pous.has(name) || names.blocks.has(name) || SUPPORT_POUS.has(name);
  const isFree = (name: string): boolean =>
    isLegalName(name) && !isPou(name) && !labels.has(name) && !names.scope.has(name);
  const labelOf = (value: Expression | undefined): string | undefined => {
    const location = locationOf(cpu, value);
    return location && names.name(location);
  };
  const globals = globalsUsed(block, project, names);
  const used = new NameScope(undefined, globals);
  const variables = nameVariables(block, evidence, { isTaken: (name) => used.has(name) || isPou(name), labelOf });
  for (const { name } of Object.values(variables)) names.blockVariables.add(name);

  const output = wording.variables.get(main?.key ?? '') ?? [];
  const wishes = blockWishes(evidence, output);
  const resort = wishes.find((wish) => kindsOf(evidence).includes(wish)) ?? wishes[0];
  const name = choose(
    wishes,
    resort,
    (wish) => isFree(wish) && !names.blockVariables.has(wish) && !SUPPORT_WORDS.has(wish),
  );
  names.blocks.add(names.scope.add(name));

  const stem = name.replace(/_\d+$/, '');
  const short = shortKind(stem, evidence);
  const subject = nameOf(wording.subject);
  const about = [wording.subjects, wording.titles].find(useNames);
  const tags = about && useNames(about);
  const topics = wording.subjects.map(textOf);
  const alike = groupBy(topics, (topic) => topic);
  const instances = block.uses.map((_, i) => {
    const location = locationOf(cpu, main?.values[i]);
    const tag = tags?.[i];
    // Pump1 for the block Pump, and Pump1Alarm for PumpAlarm.
    const spoken =
      tag && subject && stem.startsWith(subject) && tag !== subject ? joined(tag, stem.slice(subject.length)) : '';
    const device = location && !standIns.at(location) ? formatLocation(cpu, location).replace('+', '_') : `Use${i + 1}`;
    const byDevice = `${short}_${device}`;
    // A label that ends in its device shares its words with others, so the device alone tells as much.
    const label = location && names.name(location);
    const isTelling = label && !label.endsWith(`_${device}`) && !stem.includes(label);
    const choices = [
      ...(spoken ? [spoken, joined(spoken, 'Control')] : tag ? [tag.includes(stem) ? tag : `${short}_${tag}`] : []),
      ...(isTelling ? [`${short}_${label}`] : []),
      byDevice,
    ];
    const instance = names.scope.add(choose(choices, byDevice, isFree));
    const told = wording.subject.length ? topics[i] : '';
    const isTold = told && alike.get(told)?.length === 1;
    const comment = isTold ? told : location && names.description(location);
    const repeatsName = instance.toUpperCase().includes(comment?.replaceAll(' ', '').toUpperCase() ?? '');
    return { name: instance, comment: repeatsName ? undefined : comment };
  });
  const pins = block.variables.filter((one) => one.class !== 'VAR').map(({ key }) => variables[key].name);
  const signals = [...pins, ...globals];
  const variant = variantNote(signals, firsts.get(stem) ?? signals);
  if (!firsts.has(stem)) firsts.set(stem, signals);
  return { name, comment: summaryOf(block, evidence, output, variant), variables, instances };
}
