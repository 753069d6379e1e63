#!/usr/bin/env node
import { existsSync } from 'node:fs';

// A checkout builds whatever is stale; an installed package comes built and has no scripts.
if (existsSync(new URL('scripts/build.js', import.meta.url))) await import('./scripts/build.js');
const { main } = await import('./dist/src/cli/main.js');
await main(process.argv.slice(2));
