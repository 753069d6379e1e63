import { materialList, type Scenario } from '../../../io/scenario/index.js';
import type { WearSettings } from '../../analysis/wear-types.js';

/** Tabor's H = 3 σY, with von Mises' σY = √3 σT. */
const HARDNESS_PER_SHEAR_STRENGTH = 3 * Math.sqrt(3);

export function wearSettingsOf(scenario: Scenario): WearSettings {
  const materials = materialList(scenario);
  const shapes = [scenario.geometry ?? []].flat();
  const output = scenario.output as { wearWindow?: number; hardness?: number };
  return {
    densities: materials.map((material) => material.density),
    window: output.wearWindow,
    hardness: output.hardness ?? HARDNESS_PER_SHEAR_STRENGTH * Math.min(...materials.map((material) => material.shearStrength)),
    junctionBodies: shapes.filter((shape) => shape.kind === 'junction').map((_, index) => 3 + index),
  };
}
