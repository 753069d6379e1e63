// Copies the moving state of border particles to and from a message. `list` holds addresses of motion records.
import { VECTOR } from './lanes';
import { SHARED_BYTES } from './motion';

function copyShared(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, VECTOR), VECTOR);
  v128.store(to, v128.load(from, 2 * VECTOR), 2 * VECTOR);
  if (MIXED) return;
  v128.store(to, v128.load(from, 3 * VECTOR), 3 * VECTOR);
  v128.store(to, v128.load(from, 4 * VECTOR), 4 * VECTOR);
}

export function packHalo(list: usize, count: usize, message: usize): void {
  for (let index: usize = 0; index < count; index++) copyShared(message + index * SHARED_BYTES, load<u32>(list + 4 * index));
}

export function unpackHalo(list: usize, count: usize, message: usize): void {
  for (let index: usize = 0; index < count; index++) copyShared(load<u32>(list + 4 * index), message + index * SHARED_BYTES);
}

export function haloBytes(): usize { return SHARED_BYTES; }
