export { analyseRun, type AnalyseOptions } from './analyse.js';
export { wearFigures } from './figures.js';
export { wearFiles } from './files.js';
export { wearSettingsOf } from './settings.js';
