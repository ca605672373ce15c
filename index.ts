// The library. What is exported here keeps working in later releases; the rest of the package is internal.
export { compare, simulate } from './cli/library.ts';
export { loadProject, type LoadOptions } from './cli/load.ts';
export { convert, type Conversion, type ConvertOptions } from './cli/pipeline.ts';
export { formatListing } from './converters/emit/listing.ts';
export type { OutputFile } from './converters/emit/output-file.ts';
export { importProject, type ImportOptions, type SourceFile } from './converters/import/import.ts';
export { parsePlan, type Plan } from './converters/restructure/plan.ts';
export { InputError, type Diagnostic } from './model/diagnostics/diagnostic.ts';
export type { Project } from './model/project.ts';
export type { CompareOptions, Comparison, Difference, Verdict } from './verify/check/compare.ts';
export { parseScenario } from './verify/scenario/parse.ts';
export type { Scenario } from './verify/scenario/scenario.ts';
export type { SimulateOptions, SimulationResult } from './verify/simulate.ts';
