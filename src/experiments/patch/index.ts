// The patch tests: what a block of particles measures, as opposed to what its contacts were given.
import type { Scenario } from '../../../io/scenario/index.js';
import { patchSection } from '../../../io/scenario/sections/patch.js';
import type { Precision } from '../../engine/types.js';
import { planSpecimen, prepareSpecimen, type SpecimenPlan } from '../../specimen/index.js';
import type { Reporter } from '../run/types.js';
import { testElastic } from './elastic.js';
import { createRig, onRig, type Curve } from './rig.js';
import { testStrength } from './strength.js';

export type { Curve };

/** Of the elastic test, over E. */
const LOAD = 0.01;
const NOTABLE_SET = 0.1;

/** The four properties that the tests measure and calibration aims at. */
export const PROPERTIES = ['youngModulus', 'poissonRatio', 'tensileStrength', 'shearStrength'] as const;
export type Property = (typeof PROPERTIES)[number];

export const PROPERTY_NAMES: Record<Property, string> = {
  youngModulus: "Young's modulus",
  poissonRatio: "Poisson's ratio",
  tensileStrength: 'Tensile strength',
  shearStrength: 'Shear strength',
};

/** A property is null if its test was left out, and the elastic ones also if the block failed. */
export interface PatchSummary extends Record<Property, number | null> {
  /** The strains at which the strengths were reached. */
  tensileStrain: number | null;
  shearStrain: number | null;
  /** Of the stresses. */
  units: 'GPa' | 'reduced';
  seed: number;
  precision: Precision;
  particles: number;
  volumeFraction: number;
  /** Of the particles outside the walls, before loading. */
  coordination: number;
  /** Whether the block failed under the load of the elastic test; null without that test. */
  failed: boolean | null;
  failure?: string;
  /** The share of the elastic test's strain that stayed after unloading. */
  permanentSet: number | null;
  /** Of all tests together. */
  steps: number;
  warnings: string[];
}

export interface PatchResult {
  summary: PatchSummary;
  curves: Partial<Record<'elastic' | 'tensile' | 'shear', Curve>>;
}

export interface PatchOptions {
  threads?: number;
  /** A folder in which relaxed blocks are kept and looked up. */
  cache?: string;
  progress?: Reporter;
}

export function noPeakWarning(test: 'tensile' | 'shear'): string {
  return `The ${test} test ended before a clear peak: its strength is a lower bound. Raise patch.max_strain.`;
}

/** The tests take the whole block: [geometry] is left out. */
export function planPatch(scenario: Scenario): SpecimenPlan {
  return { ...planSpecimen({ ...scenario, geometry: undefined }), walls: true };
}

export async function runPatch(scenario: Scenario, { threads, cache, progress }: PatchOptions = {}): Promise<PatchResult> {
  const settings = scenario.patch ?? patchSection.parse({});
  const prepared = await prepareSpecimen(planPatch(scenario), {
    threads,
    cache,
    onProgress: ({ step }) => progress?.update('Relaxing', step),
  });
  const { timeStep, contactConvention, precision } = scenario.run;
  const interfaceAdhesion = scenario.interface.adhesion;
  const stepsOf: Record<string, number> = {};
  let label = '';
  const rig = createRig(prepared, { threads, timeStep, contactConvention, precision, interfaceAdhesion }, (step) => {
    stepsOf[label] = step;
    progress?.update(label, step);
  });
  const summary: PatchSummary = {
    youngModulus: null,
    poissonRatio: null,
    tensileStrength: null,
    shearStrength: null,
    tensileStrain: null,
    shearStrain: null,
    volumeFraction: prepared.info.volumeFraction,
    coordination: await onRig(rig, async (simulation) => (await simulation.observe()).coordination),
    failed: null,
    permanentSet: null,
    units: scenario.units === 'reduced' ? 'reduced' : 'GPa',
    seed: scenario.seed,
    precision,
    particles: prepared.info.particles,
    steps: 0,
    warnings: [...prepared.info.warnings],
  };
  const curves: PatchResult['curves'] = {};

  if (settings.tests.includes('elastic')) {
    label = 'Elastic test';
    const { curve, ...measured } = await testElastic(rig, settings.pressure ?? LOAD * scenario.material.youngModulus);
    curves.elastic = curve;
    Object.assign(summary, measured, { failed: measured.failure !== undefined });
    if (!summary.failed && measured.permanentSet! > NOTABLE_SET) {
      const share = Math.round(100 * measured.permanentSet!);
      summary.warnings.push(
        `${share} % of the elastic test's strain was permanent, which lowers the modulus. Lower patch.pressure.`,
      );
    }
  }
  for (const kind of ['tensile', 'shear'] as const) {
    if (!settings.tests.includes(kind)) continue;
    label = kind === 'tensile' ? 'Tensile test' : 'Shear test';
    const { strength, peakStrain, peaked, curve } = await testStrength(rig, kind, settings);
    curves[kind] = curve;
    summary[`${kind}Strength`] = strength;
    summary[`${kind}Strain`] = peakStrain;
    if (!peaked) summary.warnings.push(noPeakWarning(kind));
  }
  summary.steps = Object.values(stepsOf).reduce((sum, steps) => sum + steps, 0);
  return { summary, curves };
}
