import type { SpecimenEstimate, SpecimenPlan } from './plan.js';

/** Checks the plan as preparation would, and sizes it up without building it. A file is read. */
export declare function estimateSpecimen(plan: SpecimenPlan): Promise<SpecimenEstimate>;
