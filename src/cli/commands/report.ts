import { RunError } from '../../errors.js';
import { defineCommand } from '../command.js';

export default defineCommand({
  usage: 'report <folder>',
  description: 'Write the report of a run again',
  flags: [],
  options: (parser) => parser.positional('folder', { type: 'string', demandOption: true, describe: 'The folder of a run' }),
  async run() {
    throw new RunError('report is not written yet.');
  },
});
