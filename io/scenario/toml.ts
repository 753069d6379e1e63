import { readFileSync } from 'node:fs';
import { parse, TomlError } from 'smol-toml';
import { InputError } from '../../src/errors.js';
import type { ScenarioDocument } from './schema.js';

export function readDocument(path: string): ScenarioDocument {
  try {
    return parse(readFileSync(path, 'utf8'));
  } catch (error) {
    throw new InputError(`${path}: ${error instanceof TomlError ? error.message : String(error)}`);
  }
}
