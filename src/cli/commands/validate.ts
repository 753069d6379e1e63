import { RunError } from '../../errors.js';
import { defineCommand } from '../command.js';

export default defineCommand({
  usage: 'validate',
  description: 'Reproduce the studies of the paper',
  flags: ['threads', 'out', 'precision'],
  options: (parser) => parser,
  async run() {
    throw new RunError('validate is not written yet.');
  },
});
