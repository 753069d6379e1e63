// A piscina task that holds one domain for the life of a simulation.
import { once } from 'node:events';
import { Domain } from '../domain/domain.js';
import { buffersOf, describeFailure, type Reply, type Request, type WorkerTask } from './protocol.js';

export default async function serve(task: WorkerTask): Promise<void> {
  const domain = await Domain.open(task);
  task.port.on('message', ({ command, args }: Request) => {
    let reply: Reply;
    try {
      reply = { result: Reflect.apply(domain[command], domain, args) };
    } catch (error) {
      reply = { failure: describeFailure(error) };
    }
    task.port.postMessage(reply, buffersOf(reply));
  });
  await once(task.port, 'close');
}
