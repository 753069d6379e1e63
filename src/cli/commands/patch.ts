import { RunError } from '../../errors.js';
import { defineCommand } from '../command.js';

export default defineCommand({
  usage: 'patch [scenario]',
  description: 'Measure the elastic constants and strengths of a specimen',
  flags: ['threads', 'out', 'seed', 'precision', 'set'],
  options: (parser) => parser.positional('scenario', { type: 'string', describe: 'A TOML file' }),
  async run() {
    throw new RunError('patch is not written yet.');
  },
});
