import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const parent = dirname(dirname(fileURLToPath(import.meta.url)));

/** The folder of package.json, whether this module runs from source (tests) or from dist/. */
export const packageRoot: string = existsSync(join(parent, 'package.json')) ? parent : dirname(parent);

export const version: string = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')).version;

/** Workers and WebAssembly always load from the build. */
export function builtFile(path: string): string {
  return join(packageRoot, 'dist', path);
}
