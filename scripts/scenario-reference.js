// Rewrites scenario.schema.json and the key tables of docs/scenario.md from the scenario's sections.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

await import('./build.js');
const { jsonSchemaText } = await import('../dist/io/scenario/json-schema.js');
const { withKeyTables } = await import('../dist/io/scenario/key-tables.js');

const root = join(import.meta.dirname, '..');
const manual = join(root, 'docs/scenario.md');
writeFileSync(join(root, 'scenario.schema.json'), jsonSchemaText());
writeFileSync(manual, withKeyTables(readFileSync(manual, 'utf8')));
