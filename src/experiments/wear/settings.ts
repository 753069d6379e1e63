import { materialList, type Scenario } from '../../../io/scenario/index.js';
import type { WearSettings } from '../../analysis/wear-types.js';
import { criticalJunctionSize } from '../../model/material.js';
import { Body } from '../../specimen/geometry/shapes.js';

/** Tabor's H = 3 σY, with von Mises' σY = √3 σT. */
const HARDNESS_PER_SHEAR_STRENGTH = 3 * Math.sqrt(3);

export function wearSettingsOf(scenario: Scenario): WearSettings {
  const materials = materialList(scenario);
  const shapes = [scenario.geometry ?? []].flat();
  const rough = shapes.filter((shape) => shape.kind === 'rough');
  const weakest = Math.min(...materials.map((material) => material.shearStrength));
  return {
    densities: materials.map((material) => material.density),
    window: scenario.output.wearWindow,
    criticalSize: criticalJunctionSize(scenario.material),
    hardness: scenario.output.hardness ?? HARDNESS_PER_SHEAR_STRENGTH * weakest,
    junctionBodies: shapes.filter((shape) => shape.kind === 'junction').map((_, index) => Body.firstThird + index),
    // Outside the band that every generated surface has, there is no power law to fit.
    hurstBand: [
      Math.max(0, ...rough.map((shape) => shape.minWavelength ?? 0)),
      Math.min(Infinity, ...rough.map((shape) => shape.maxWavelength ?? Infinity)),
    ],
  };
}
