// summary.json as key figures and a table.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../src/errors.js';
import type { RunSummary } from '../../src/experiments/run/types.js';
import { formatSeconds } from '../../src/format.js';
import { type Dimension, type UnitSystem, displayQuantity } from '../../src/model/units.js';
import type { Block, KeyFigure } from './page.js';
import { numberText } from './text.js';

const DIMENSIONS: Record<string, Dimension> = {
  timeStep: 'time',
  time: 'time',
  slidingDistance: 'length',
  wallSinking: 'length',
  frictionForce: 'force',
  normalForce: 'force',
};

const KEY_FIGURES: [keyof RunSummary, string][] = [
  ['outcome', 'Outcome'],
  ['slidingDistance', 'Sliding distance'],
  ['frictionCoefficient', 'Friction coefficient'],
  ['time', 'Simulated time'],
  ['particles', 'Particles'],
  ['wallSeconds', 'Clock time'],
];

/** Undefined while the run goes on, and after a failure or a kill. */
export function readSummary(directory: string): RunSummary | undefined {
  const path = join(directory, 'summary.json');
  if (!existsSync(path)) return undefined;
  try {
    const summary = JSON.parse(readFileSync(path, 'utf8'));
    if (typeof summary?.status === 'string') return summary;
  } catch {
    // Told below, as for any file that is no summary.
  }
  throw new InputError(`${path} is not the summary of a run. If it is damaged, remove it, or let "asperity resume" write it again.`);
}

function valueText(key: string, value: unknown, units: UnitSystem): string {
  if (typeof value !== 'number' || key === 'seed') return String(value);
  if (Object.hasOwn(DIMENSIONS, key)) return displayQuantity(value, DIMENSIONS[key], units);
  if (key.endsWith('Seconds')) return formatSeconds(value);
  return key === 'junctionRotation' ? `${numberText(value)}°` : numberText(value);
}

export function headlineBlocks(summary: RunSummary | undefined, units: UnitSystem): Block[] {
  if (!summary) return [{ kind: 'note', text: 'This run has no summary: it is still going, has failed or was killed. This is what it has written.' }];
  const figures = KEY_FIGURES.flatMap(([key, label]): KeyFigure[] =>
    (summary[key] ?? undefined) === undefined ? [] : [{ label, value: valueText(key, summary[key], units) }],
  );
  const progress = `${numberText(summary.steps)} of ${numberText(summary.plannedSteps)} steps`;
  const stopped = summary.status === 'stopped' ? [`This run was stopped after ${progress}. "asperity resume" takes it further.`] : [];
  return [{ kind: 'figures', figures }, ...[...stopped, ...(summary.warnings ?? [])].map((text): Block => ({ kind: 'note', text }))];
}

/** Every plain entry, under the name that it has in the file. */
export function summaryBlocks(summary: RunSummary | undefined, units: UnitSystem): Block[] {
  if (!summary) return [];
  const entries = Object.entries(summary).filter(([key, value]) => typeof value !== 'object' && key !== 'folder' && key !== 'units');
  const rows = entries.map(([key, value]) => [key, valueText(key, value, units)]);
  return [
    { kind: 'heading', text: 'Summary' },
    { kind: 'table', columns: ['In summary.json', 'Value'], rows },
  ];
}
