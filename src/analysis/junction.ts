export type Outcome = 'rolling' | 'flattened' | 'unclear';

export interface JunctionMeasures {
  /** Degrees, positive in the sense of rolling. */
  junctionRotation: number;
  /** How far the upper wall has come down; negative when it rose. */
  wallSinking: number;
}
