import { RunError } from '../../errors.js';
import { defineCommand } from '../command.js';

export default defineCommand({
  usage: 'critical-size [scenario]',
  description: 'Measure the junction size at which rolling has even odds',
  flags: ['threads', 'out', 'seed', 'precision', 'set'],
  options: (parser) => parser.positional('scenario', { type: 'string', describe: 'A TOML file' }),
  async run() {
    throw new RunError('critical-size is not written yet.');
  },
});
