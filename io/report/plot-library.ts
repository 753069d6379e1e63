// The parts of Observable Plot and linkedom that the plots use. The build packs this file into one:
// as installed they are some 900 modules, which take half a second to load.
import { areaY, dot, frame, line, plot, rect, ruleX, ruleY, text } from '@observablehq/plot';
import { parseHTML } from 'linkedom';

export const Plot = { areaY, dot, frame, line, plot, rect, ruleX, ruleY, text };

export function createDocument(): Document {
  return parseHTML('<!doctype html><html><body></body></html>').document;
}
