import type { Observable } from '../trajectory/types.js';

export interface ObservableSeries extends Observable {
  values: number[];
}

/** `path` is observables.csv or its run's folder. */
export declare function readObservables(path: string): ObservableSeries[];
