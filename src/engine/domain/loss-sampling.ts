// Measuring what a step dissipates slows it, so most steps go unmeasured and the others stand for them.
import type { Setup } from '../state.js';

/** A freshly carved specimen rings, and loses energy too unevenly for samples. */
const RINGING_STEPS = 1000;
/** In a larger one that loss is soon dwarfed, and a trial of a few steps should show the true pace. */
const SMALL_SPECIMEN = 20_000;

/** How many steps' losses this step stands for; 0 if it is not measured. */
export function lossWeight(step: number, setup: Pick<Setup, 'dissipationStride' | 'particleCount'>): number {
  const stride = setup.dissipationStride;
  if (stride === 0) return 0;
  const sampledFrom = setup.particleCount < SMALL_SPECIMEN ? RINGING_STEPS : 0;
  if (step < sampledFrom) return 1;
  return (step - sampledFrom) % stride === stride >> 1 ? stride : 0;
}
