import { RunError } from '../../errors.js';
import { defineCommand } from '../command.js';

export default defineCommand({
  usage: 'resume <folder>',
  description: 'Go on from the last checkpoint',
  flags: ['threads', 'set', 'mpi'],
  options: (parser) => parser.positional('folder', { type: 'string', demandOption: true, describe: 'The folder of a run' }),
  async run() {
    throw new RunError('resume is not written yet.');
  },
});
