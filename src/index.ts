// The library. Whatever is exported here keeps working in later versions; docs/library.md describes it.
export { loadScenario, overrideScenario, parseScenario } from '../io/scenario/index.js';
export type { Overrides, Scenario, ScenarioDocument } from '../io/scenario/index.js';
export { TrajectoryReader } from '../io/trajectory/reader.js';
export type { Outcome } from './analysis/junction.js';
export { WearAnalysis } from './analysis/wear-analysis.js';
export type { WearSettings, WearSummary } from './analysis/wear-types.js';
export { Simulation } from './engine/simulation.js';
export type { Contacts, Controls, Frame, Observation, SimulationOptions } from './engine/types.js';
export { BlowUpError, InputError, RunError } from './errors.js';
export { prepareScenario, resumeRun, runScenario, scenarioParameters } from './experiments/run/index.js';
export type { Reporter, ResumeOptions, RunOptions, RunSummary, Sample, ScenarioParameters } from './experiments/run/index.js';
export { analyseRun } from './experiments/wear/index.js';
export { SILICA, type Material } from './model/material.js';
export { createParticles, Role, type Box, type Particles, type Specimen } from './model/particles.js';
export { version } from './package-root.js';
export * from './specimen/index.js';
