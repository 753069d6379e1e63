// Which particles lie next to each other, from positions alone. Each periodic image is a pair of its own.
import { imageOf, type Specimen } from '../model/particles.js';

export interface NeighbourPairs {
  count: number;
  /** Rows, not ids. */
  first: Int32Array;
  second: Int32Array;
  /** From the first particle to the second, or to its image: x, y, z triples. */
  separation: Float64Array;
}

/** Particles sorted by cell, with positions wrapped into the box. */
interface Grid {
  cells: number[];
  low: number[];
  width: number[];
  /** Where each cell begins in `rows`; x runs fastest. */
  start: Int32Array;
  rows: Int32Array;
  /** x, y, z and radius, in the order of `rows`. */
  spheres: Float64Array;
}

function buildGrid({ box, particles }: Specimen, cellSize: number): Grid {
  const { count, position, radius } = particles;
  const wrapped = new Float64Array(3 * count);
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (let axis = 0; axis < 3; axis++) {
    for (let index = axis; index < 3 * count; index += 3) {
      wrapped[index] = position[index] - imageOf(box, axis, position[index]) * box.size[axis];
      low[axis] = Math.min(low[axis], wrapped[index]);
      high[axis] = Math.max(high[axis], wrapped[index]);
    }
    if (box.periodic[axis]) low[axis] = box.origin[axis];
  }
  const extent = low.map((from, axis) => (box.periodic[axis] ? box.size[axis] : Math.max(cellSize, high[axis] - from)));
  const cells = extent.map((length) => Math.max(1, Math.floor(length / cellSize)));
  // A particle that has flown far along an open axis must not make the grid huge.
  while (cells[0] * cells[1] * cells[2] > 8 * count + 64) {
    const longest = cells.indexOf(Math.max(...cells));
    cells[longest] = Math.ceil(cells[longest] / 2);
  }
  const width = extent.map((length, axis) => length / cells[axis]);

  const cellOf = new Int32Array(count);
  const start = new Int32Array(cells[0] * cells[1] * cells[2] + 1);
  for (let row = 0; row < count; row++) {
    for (let axis = 2; axis >= 0; axis--) {
      const along = Math.floor((wrapped[3 * row + axis] - low[axis]) / width[axis]);
      cellOf[row] = cellOf[row] * cells[axis] + Math.max(0, Math.min(cells[axis] - 1, along));
    }
    start[cellOf[row]]++;
  }
  for (let cell = 1; cell < start.length; cell++) start[cell] += start[cell - 1];
  const rows = new Int32Array(count);
  const spheres = new Float64Array(4 * count);
  for (let row = count - 1; row >= 0; row--) {
    const slot = --start[cellOf[row]];
    rows[slot] = row;
    for (let axis = 0; axis < 3; axis++) spheres[4 * slot + axis] = wrapped[3 * row + axis];
    spheres[4 * slot + 3] = radius[row];
  }
  return { cells, low, width, start, rows, spheres };
}

/** Pairs whose gap is below `margin`. The larger of two looks for the smaller, so a few large particles cost little. */
export function findNeighbours(specimen: Specimen, typicalDiameter: number, margin: number): NeighbourPairs {
  const { periodic, size } = specimen.box;
  const { cells, low, width, start, rows, spheres } = buildGrid(specimen, typicalDiameter + margin);
  const ends: number[] = [];
  const separation: number[] = [];
  const from = new Int32Array(3);
  const to = new Int32Array(3);
  for (let slot = 0; slot < rows.length; slot++) {
    const radius = spheres[4 * slot + 3];
    const reach = 2 * radius + margin;
    for (let axis = 0; axis < 3; axis++) {
      const along = spheres[4 * slot + axis] - low[axis];
      from[axis] = Math.floor((along - reach) / width[axis]);
      to[axis] = Math.floor((along + reach) / width[axis]);
      if (periodic[axis]) continue;
      from[axis] = Math.max(0, from[axis]);
      to[axis] = Math.min(cells[axis] - 1, to[axis]);
    }
    for (let z = from[2]; z <= to[2]; z++) {
      const imageZ = Math.floor(z / cells[2]);
      const offsetZ = imageZ * size[2] - spheres[4 * slot + 2];
      for (let y = from[1]; y <= to[1]; y++) {
        const imageY = Math.floor(y / cells[1]);
        const offsetY = imageY * size[1] - spheres[4 * slot + 1];
        const line = ((z - imageZ * cells[2]) * cells[1] + y - imageY * cells[1]) * cells[0];
        // The cells of one image along x are one stretch of slots.
        for (let imageX = Math.floor(from[0] / cells[0]); imageX * cells[0] <= to[0]; imageX++) {
          const offsetX = imageX * size[0] - spheres[4 * slot];
          const end = start[line + Math.min(cells[0], to[0] - imageX * cells[0] + 1)];
          for (let other = start[line + Math.max(0, from[0] - imageX * cells[0])]; other < end; other++) {
            const dx = spheres[4 * other] + offsetX;
            const dy = spheres[4 * other + 1] + offsetY;
            const dz = spheres[4 * other + 2] + offsetZ;
            const otherRadius = spheres[4 * other + 3];
            const limit = radius + otherRadius + margin;
            if (dx * dx + dy * dy + dz * dz >= limit * limit) continue;
            if (otherRadius > radius || (otherRadius === radius && other <= slot)) continue;
            ends.push(rows[slot], rows[other]);
            separation.push(dx, dy, dz);
          }
        }
      }
    }
  }
  const count = ends.length / 2;
  const pairs = { count, first: new Int32Array(count), second: new Int32Array(count), separation: new Float64Array(separation) };
  for (let pair = 0; pair < count; pair++) {
    pairs.first[pair] = ends[2 * pair];
    pairs.second[pair] = ends[2 * pair + 1];
  }
  return pairs;
}
