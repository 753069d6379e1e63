import { RunError } from '../../errors.js';
import { defineCommand } from '../command.js';

export default defineCommand({
  usage: 'run [scenario]',
  description: 'Run a scenario',
  flags: ['threads', 'out', 'seed', 'precision', 'set', 'mpi'],
  options: (parser) => parser.positional('scenario', { type: 'string', describe: 'A TOML file' }),
  async run() {
    throw new RunError('run is not written yet.');
  },
});
