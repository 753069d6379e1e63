// Frames that can be made again from their step alone, with every column different from every other.

export const OBSERVABLES = [{ name: 'contacts' }, { name: 'tangentialForce', unit: 'nN' }];

export function boxAt(step, periodic = [true, false, true]) {
  return { origin: [-2, 1, 0.5], size: [10 + step / 1024, 6, 8], periodic };
}

/** Rows `first` to `first + count` of the frame at `step`. Particles lie up to three boxes away, on both sides. */
export function frameAt(step, count, { first = 0, periodic } = {}) {
  const column = (Type, width, value) => {
    const values = new Type(width * count);
    for (let at = 0; at < values.length; at++) values[at] = value(width * first + at);
    return values;
  };
  const real = (width, salt) =>
    column(Float64Array, width, (at) => (((at * 7919 + step * 131 + salt * 977) % 6007) - 3003.3) / 101);
  const particles = {
    count,
    id: column(Int32Array, 1, (row) => 2 * row + 3),
    position: real(3, 1),
    velocity: real(3, 2),
    angularVelocity: real(3, 3),
    radius: column(Float64Array, 1, (row) => 0.5 + (row % 7) / 10),
    mass: column(Float64Array, 1, (row) => 1.5 + (row % 11) / 10),
    material: column(Uint8Array, 1, (row) => (row * 85) % 256),
    body: column(Uint8Array, 1, (row) => 1 + (row % 2)),
    role: column(Uint8Array, 1, (row) => row % 5),
  };
  return { step, time: step / 8, box: boxAt(step, periodic), particles, force: real(3, 4), stress: real(6, 5) };
}

export function clusterAt(step, count) {
  return new Int32Array(count).map((_, row) => (row + step) % 4);
}

export function observablesAt(step) {
  return { step, time: step / 8, contacts: 100 + step, tangentialForce: (step + 1) / 3 };
}
