import { RunError } from '../../errors.js';
import { defineCommand } from '../command.js';

export default defineCommand({
  usage: 'bench',
  description: 'Measure the speed of the engine',
  flags: ['out'],
  options: (parser) => parser,
  async run() {
    throw new RunError('bench is not written yet.');
  },
});
