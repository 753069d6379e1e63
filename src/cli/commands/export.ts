import { RunError } from '../../errors.js';
import { defineCommand } from '../command.js';

export default defineCommand({
  usage: 'export <folder>',
  description: 'Write frames in the formats of other programs',
  flags: ['out'],
  options: (parser) => parser.positional('folder', { type: 'string', demandOption: true, describe: 'The folder of a run' }),
  async run() {
    throw new RunError('export is not written yet.');
  },
});
