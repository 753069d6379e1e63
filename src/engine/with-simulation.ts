import type { Simulation } from './simulation.js';

/** Closes the simulation however `use` ends. */
export async function withSimulation<T>(opening: Promise<Simulation>, use: (simulation: Simulation) => Promise<T>): Promise<T> {
  const simulation = await opening;
  try {
    return await use(simulation);
  } finally {
    await simulation.close();
  }
}
