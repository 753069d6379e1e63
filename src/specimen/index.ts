export { estimateSpecimen } from './estimate.js';
export type * from './plan.js';
export { Preparation, prepareSpecimen, type PreparationOptions, type PreparationProgress } from './preparation.js';
