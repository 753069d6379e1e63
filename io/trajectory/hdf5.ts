// h5wasm, with its reads and writes led through a GuardedFile.
import { realpathSync, type Stats } from 'node:fs';
import type { File } from 'h5wasm/node';
import { quietly } from '../run-folder/disk.js';
import type { GuardedFile } from './guarded-file.js';

type Library = typeof import('h5wasm/node');
export type Numbers = Float64Array | Float32Array | Int32Array | Int16Array | Int8Array | BigInt64Array;

interface Stream {
  position: number;
  guarded?: { file: GuardedFile; identity: number };
}
type Transfer = (stream: Stream, heap: Int8Array, offset: number, length: number, position?: number) => number;

/** The part of Emscripten's file system that HDF5's driver uses. */
interface FileSystem {
  open(path: string, ...rest: unknown[]): Stream;
  getStream(descriptor: number): Stream | undefined;
  read: Transfer;
  write: Transfer;
  fstat(descriptor: number): Stats;
  ftruncate(descriptor: number, length: number): void;
}

let loading: Promise<Library> | undefined;
let opening: { path: string; file: GuardedFile; identity: number } | undefined;
let opened = 0;

/** Files that other code opens with h5wasm are left as they were. */
function leadThroughGuards(system: FileSystem): void {
  const plain = { ...system };
  system.open = (path, ...rest) => Object.assign(plain.open(path, ...rest), { guarded: path === opening?.path ? opening : undefined });
  for (const direction of ['read', 'write'] as const) {
    system[direction] = (stream, heap, offset, length, position) => {
      if (!stream.guarded) return plain[direction](stream, heap, offset, length, position);
      stream.guarded.file[direction](new Uint8Array(heap.buffer, offset, length), position ?? stream.position);
      if (position === undefined) stream.position += length;
      return length;
    };
  }
  system.fstat = (descriptor) => {
    const guarded = system.getStream(descriptor)?.guarded;
    // An identity of its own keeps HDF5 from sharing one cache between a reader and a writer of the same file.
    return Object.assign(plain.fstat(descriptor), guarded && { size: guarded.file.length, dev: 0, ino: guarded.identity });
  };
  system.ftruncate = (descriptor, length) => {
    const guarded = system.getStream(descriptor)?.guarded;
    if (guarded) guarded.file.length = length;
    else plain.ftruncate(descriptor, length);
  };
}

/** Loaded on first use, since most commands and all ranks but one never need it. */
async function loadLibrary(): Promise<Library> {
  const library = await import('h5wasm/node');
  const module = await library.ready;
  // Without this HDF5 prints its errors and carries on.
  module.activate_throwing_error_handler();
  leadThroughGuards(module.FS as unknown as FileSystem);
  return library;
}

export class Hdf5File {
  private isOpen = true;

  private constructor(
    readonly root: File,
    private readonly module: Library['Module'],
    private readonly bytes: GuardedFile,
    private readonly writable: boolean,
  ) {}

  /** Takes `bytes` over, and closes it on failure too. */
  static async open(bytes: GuardedFile, mode: 'r' | 'a' | 'w'): Promise<Hdf5File> {
    try {
      const library = await (loading ??= loadLibrary());
      opening = { path: realpathSync(bytes.path), file: bytes, identity: ++opened };
      // Later formats mark a file as open, and other programs refuse it while it is written or after a kill.
      const root = new library.File(opening.path, mode, { libver: 'v108' });
      return new Hdf5File(root, library.Module, bytes, mode !== 'r');
    } catch (error) {
      bytes.abandon(false);
      bytes.close();
      throw error;
    } finally {
      opening = undefined;
    }
  }

  // resize and write skip h5wasm's Dataset, which would look up the shape and the type again for every call.
  resize(name: string, shape: readonly number[]): void {
    this.module.resize_dataset(this.root.file_id, name, shape.map(BigInt));
    this.bytes.check();
  }

  /** `values` must have the dataset's own type. */
  write(name: string, start: readonly number[], count: readonly number[], values: Numbers): void {
    const { module } = this;
    const pointer = module._malloc(values.byteLength);
    if (pointer === 0) throw new Error('HDF5 is out of memory.');
    try {
      module.HEAPU8.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), pointer);
      const strides = count.map(() => 1n);
      module.set_dataset_data(this.root.file_id, name, count.map(BigInt), start.map(BigInt), strides, BigInt(pointer));
    } finally {
      module._free(pointer);
    }
    this.bytes.check();
  }

  commit(): void {
    this.root.flush();
    this.bytes.commit();
  }

  /** Call it between transactions only. */
  sync(): void {
    this.bytes.sync();
  }

  close(): void {
    if (!this.isOpen) return;
    if (!this.writable) return this.abandon();
    this.isOpen = false;
    try {
      this.root.close();
      this.bytes.sync();
    } catch (error) {
      this.bytes.abandon(true);
      throw error;
    } finally {
      this.bytes.close();
    }
  }

  /** Closes the file and drops all since the last commit. Without `tidy` the disk is not touched. Never throws. */
  abandon(tidy = this.writable): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.bytes.abandon(tidy);
    quietly(() => this.root.close());
    this.bytes.close();
  }
}
