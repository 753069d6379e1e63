import { RunError } from '../../errors.js';
import { defineCommand } from '../command.js';

export default defineCommand({
  usage: 'calibrate [scenario]',
  description: 'Find the material that makes a specimen measure its targets',
  flags: ['threads', 'out', 'seed', 'precision', 'set'],
  options: (parser) => parser.positional('scenario', { type: 'string', describe: 'A TOML file' }),
  async run() {
    throw new RunError('calibrate is not written yet.');
  },
});
