import { RunError } from '../../errors.js';
import { defineCommand } from '../command.js';

export default defineCommand({
  usage: 'sweep [scenario]',
  description: 'Run a scenario over a grid of keys and seeds',
  flags: ['threads', 'out', 'seed', 'precision', 'set'],
  options: (parser) => parser.positional('scenario', { type: 'string', describe: 'A TOML file' }),
  async run() {
    throw new RunError('sweep is not written yet.');
  },
});
