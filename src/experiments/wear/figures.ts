import type { WearSummary } from '../../analysis/wear-types.js';

export interface WearFigure {
  label: string;
  value: number;
  unit?: string;
}

/** The summary's chief figures, for people. */
export function wearFigures(summary: WearSummary, reduced: boolean): WearFigure[] {
  const figures: [string, number | undefined, string?][] = [
    ['Wear volume', summary.wearVolume, 'nm³'],
    ['Wear rate', summary.wearRate, 'nm³/nm'],
    ['Wear rate, second half', summary.lateWearRate, 'nm³/nm'],
    // 1 nm³ / (nN nm) is exactly 1 mm³ / (N m).
    ['Specific wear rate', summary.specificWearRate, 'mm³/(N·m)'],
    ['Archard coefficient', summary.archardCoefficient],
    ['Wear particles', summary.wearParticles],
    ['Largest wear particle', summary.largestDiameter, 'nm'],
    ['Third-body thickness', summary.thirdBodyThickness, 'nm'],
    ['Lower RMS roughness', summary.lowerRoughness, 'nm'],
    ['Upper RMS roughness', summary.upperRoughness, 'nm'],
  ];
  return figures.flatMap(([label, value, unit]) =>
    value === undefined ? [] : { label, value, unit: reduced ? undefined : unit },
  );
}

export const TOO_SHORT =
  'Wear was not measured: the walls never slid one window in one direction. Slide further, or shorten output.wear_window.';
