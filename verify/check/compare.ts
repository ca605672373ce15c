// Runs two projects on the same stimuli, and compares their values and hardware calls after every scan.
import { diagnostic, type Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import type { Project } from '../../model/project.ts';
import { isCompiled, RunFailure } from '../compiled.ts';
import type { Difference } from '../explain/difference.ts';
import { Random } from '../random.ts';
import { modelLadder } from '../search/ladder-model.ts';
import { ScanModel } from '../search/scan-model.ts';
import { modelStructured } from '../search/st-model.ts';
import { isStructured, startSimulation } from '../start.ts';
import { sourceSide, storedCode } from './automatic.ts';
import { Bench } from './bench.ts';
import { coverageOf, type Unexercised } from './coverage.ts';
import { Findings, type RungChange } from './findings.ts';
import { withSameNames } from './former-names.ts';
import { Guide } from './guide.ts';
import { Pairing, type PairingOptions, type Side } from './pairing.ts';
import { withSameInterrupts } from './retargeted.ts';
import { MOST_STOPS, Search } from './search.ts';
import { uncalledDoubts } from './uncalled.ts';

export type { Difference, RungChange, Unexercised };

export type Verdict = 'equivalent' | 'different' | 'inconclusive';

export interface Comparison {
  verdict: Verdict;
  coverage: number;
  /** The number of scans compared. */
  scans: number;
  /** How many of the values that the programs write, and kinds of hardware call, were compared. */
  compared: number;
  differences: Difference[];
  /** Whether the search ended at `maxDifferences`, so that there may be more. */
  stoppedEarly: boolean;
  /** For two ladder revisions. */
  changes?: RungChange[];
  unexercised: Unexercised[];
  diagnostics: Diagnostic[];
}

export interface CompareOptions extends Omit<PairingOptions, 'strict'> {
  seed?: number;
  /** The coverage, from 0 to 1, below which the verdict is inconclusive. */
  minCoverage?: number;
  /** Scales the number of scans; 1 by default. */
  effort?: number;
  /** The search stops when it has found this many. */
  maxDifferences?: number;
}

function guideFor(pairing: Pairing, side: number, random: Random): Guide[] {
  const { project, simulation } = pairing.sides[side];
  if (isCompiled(project)) return [];
  const model = new ScanModel((cell) => pairing.signalOf(side, cell)?.forcible ?? false);
  if (isStructured(project)) modelStructured(model, project, simulation);
  else modelLadder(model, project, simulation.probes);
  // Beside ladder, ST records no coverage, so its outcomes would be chased for ever.
  const other = pairing.sides[1 - side].project;
  if (isStructured(project) && !isStructured(other) && (!other.automatic || isCompiled(project)))
    model.outcomes.clear();
  return [new Guide(pairing, side, model, random)];
}

type RunOptions = CompareOptions & { brief?: boolean };

function judge(projects: Project[], options: RunOptions, strict: boolean): Comparison {
  const { seed = 1, minCoverage = 0.9, effort = 1, maxDifferences = 10 } = options;
  // Coverage is that of the ladder, where there is any, unless it was compiled from the other side.
  const source = sourceSide(projects);
  // Stored code is full of the compiler's calls and jumps, which the solver follows far more slowly than the source.
  const guided = source !== undefined && storedCode(projects) ? [source] : strict ? [0] : [0, 1];
  const measured = guided.filter((side) =>
    source === undefined || isCompiled(projects[source])
      ? !isStructured(projects[side]) || projects.every(isStructured)
      : side === source,
  );
  const sides = withSameInterrupts(withSameNames(projects)).map((project, side) => ({
    project,
    simulation: startSimulation(project, measured.includes(side)),
  })) as [Side, Side];
  const pairing = new Pairing(sides, { ...options, strict });
  const bench = new Bench(pairing);
  const findings = new Findings(bench, maxDifferences, options.brief);
  // A value that is not compared may play another part on each side. It is forced only if no edited rung writes it
  // and it never differed.
  const unproven = pairing.signals.filter(({ forcible, compared, isInput }) => forcible && !compared && !isInput);
  if (options.outputsOnly) for (const signal of unproven) signal.forcible = !findings.causes.isRewritten(signal);
  const random = new Random(seed);
  const guides = guided.flatMap((side) => guideFor(pairing, side, random));
  const search = new Search(bench, guides, findings, random, effort);

  search.fromPowerOn(() => {
    for (const signal of unproven) signal.forcible &&= signal.watches[0]?.get() === signal.watches[1]?.get();
  });
  const edits = (projects.some(isStructured) ? [] : (findings.causes.edits ?? [])).filter(
    ({ kind }) => kind !== 'comment',
  );
  const edited = new Set(edits.flatMap(({ rungs }) => rungs.flatMap((rung) => rung?.origins ?? [])));
  if (edited.size) search.aroundEdits(edited);
  search.fromForcedStates();
  search.acrossPowerCuts();

  const covers = measured.map((side) =>
    coverageOf(side ? 'after' : 'before', sides[side].simulation, guides.find((guide) => guide.side === side)?.planner),
  );
  const coverage = projects.every(isCompiled) ? 0 : Math.min(...covers.map((one) => one.coverage));
  const gaps = sides.flatMap(({ simulation }) => simulation.gaps);
  const doubts = [
    ...gaps,
    ...pairing.doubts,
    ...uncalledDoubts(projects, strict),
    ...(projects.every(isCompiled)
      ? [
          diagnostic(
            'not-simulated',
            'Both sides are compiled code, so the stimuli were random and their coverage is not known.',
          ),
        ]
      : []),
    ...(search.stops >= MOST_STOPS
      ? [diagnostic('not-simulated', 'The check was cut short, as many scans ended on neither side.')]
      : []),
    ...(bench.hazards?.doubts ?? []),
    ...(pairing.isMeaningful
      ? []
      : [diagnostic('not-compared', 'The two sides have nothing in common that a program writes.')]),
  ];
  const { differences, hasDiffered } = findings;
  const isDifferent = options.brief ? hasDiffered : differences.some(({ certain }) => certain);
  const changes = options.brief || projects.some(isStructured) ? undefined : findings.changes;
  const isThin = coverage < minCoverage && !hasDiffered && !projects.every(isCompiled);
  const thin = diagnostic(
    'low-coverage',
    `The stimuli exercised ${Math.floor(100 * coverage)}% of the outputs, and ${100 * minCoverage}% are needed.`,
  );
  return {
    verdict: isDifferent ? 'different' : hasDiffered || doubts.length || isThin ? 'inconclusive' : 'equivalent',
    coverage,
    scans: bench.scans,
    compared: pairing.signals.filter(
      ({ compared, isInput, cells }) => (compared && !isInput) || cells[0]?.kind === 'answer',
    ).length,
    differences,
    stoppedEarly: findings.isFull,
    ...(changes && { changes }),
    unexercised: covers.flatMap(({ unexercised }) => unexercised),
    diagnostics: [
      ...doubts,
      ...pairing.diagnostics,
      ...bench.undefinedCases.values(),
      ...(bench.hazards?.notices ?? []),
      ...(isThin ? [thin] : []),
    ],
  };
}

function run(projects: Project[], options: RunOptions, strict: boolean): Comparison {
  try {
    return judge(projects, options, strict);
  } catch (error) {
    if (!(error instanceof RunFailure)) throw error;
    const nothing = { coverage: 0, scans: 0, compared: 0, differences: [], stoppedEarly: false, unexercised: [] };
    return { verdict: 'inconclusive', ...nothing, diagnostics: [error.diagnostic] };
  }
}

export function compare(before: Project, after: Project, options: CompareOptions = {}): Comparison {
  return run([before, after], options, false);
}

/** Compares ladder with its own translation, which must keep every device. */
export function checkTranslation(ladder: Project, translation: Project, options: CompareOptions = {}): Comparison {
  return run([ladder, translation], options, true);
}

/** The verdict alone. It stops at the first difference, and neither shrinks nor traces it. */
export function quickVerdict(before: Project, after: Project, options: CompareOptions = {}): Verdict {
  return run([before, after], { ...options, maxDifferences: 1, brief: true }, false).verdict;
}
