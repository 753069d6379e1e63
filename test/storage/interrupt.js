// Preloaded with `node --import`, this numbers every call that changes the disk and strikes at one of them.
//   INTERRUPT='{"at": 12, "how": "kill"}'   SIGKILL just before call 12
//              "how": "tear"                 SIGKILL after half of its bytes
//              "how": "fill"                 from call 12 on, whatever needs new space fails with ENOSPC
//              "log": PATH                   at a clean exit, write the list of calls there
//              "hurry": true                 make the clock race, so that every frame is written on its own
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { basename } from 'node:path';
import { isMainThread } from 'node:worker_threads';

const { at, how, log, hurry } = JSON.parse(process.env.INTERRUPT ?? '{}');
const real = { ...fs };
const names = new Map();
const calls = [];
let depth = 0;

function needsSpace(call, [target, , , length, position]) {
  return call === 'mkdirSync' || (call === 'writeSync' && position + length > real.fstatSync(target).size);
}

function strike(call, parameters) {
  const [target, bytes, offset, length, position] = parameters;
  const number = calls.push(`${call} ${typeof target === 'number' ? names.get(target) : basename(target)}`) - 1;
  const isWrite = call === 'writeSync';
  if (how === 'fill' && number >= at && needsSpace(call, parameters)) {
    throw Object.assign(new Error('ENOSPC: no space left on device'), { code: 'ENOSPC', syscall: call });
  }
  if (how === 'fill' || number !== at) return;
  if (how === 'tear' && isWrite) real.writeSync(target, bytes, offset, length >> 1, position);
  process.kill(process.pid, 'SIGKILL');
}

function changesDisk(call, [target, flags]) {
  if (call === 'openSync') return String(flags).startsWith('w');
  // A lock's heartbeat follows the clock, and would shift the numbering.
  return typeof target !== 'number' || (names.has(target) && !names.get(target).startsWith('.lock'));
}

if (isMainThread) {
  for (const call of ['open', 'write', 'writeFile', 'fsync', 'ftruncate', 'rename', 'rm', 'rmdir', 'mkdir'].map((name) => `${name}Sync`)) {
    fs[call] = (...parameters) => {
      if (depth === 0 && changesDisk(call, parameters)) strike(call, parameters);
      depth++;
      try {
        const result = real[call](...parameters);
        if (call === 'openSync') names.set(result, basename(String(parameters[0])));
        return result;
      } finally {
        depth--;
      }
    };
  }
  syncBuiltinESMExports();
  if (log) process.on('exit', () => real.writeFileSync(log, JSON.stringify(calls)));
  let now = 0;
  if (hurry) performance.now = () => (now += 60_000);
}
