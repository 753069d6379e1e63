import { RunError } from '../../errors.js';
import { defineCommand } from '../command.js';

export default defineCommand({
  usage: 'params [scenario]',
  description: 'Show derived values',
  flags: ['threads', 'out', 'seed', 'precision', 'set'],
  options: (parser) => parser.positional('scenario', { type: 'string', describe: 'A TOML file' }),
  async run() {
    throw new RunError('params is not written yet.');
  },
});
