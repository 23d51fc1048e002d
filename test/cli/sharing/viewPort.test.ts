import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { liveFolder } from '../../support/liveFolder';
import { COMMAND } from '../../support/hosts';

/** Gives the port of a new `tracedrop view`, and the lines of its messages. */
async function start(root) {
  const child = spawn(process.execPath, [COMMAND, 'view', root, '--no-open']);
  onTestFinished(() => void child.kill());
  const messages = createInterface(child.stderr)[Symbol.asyncIterator]();
  const [link] = await once(createInterface(child.stdout), 'line');
  return { port: Number(new URL(link).port), messages };
}

test('while its usual port is taken, view takes a next one and says where the notes are', async () => {
  const { root } = liveFolder([{ path: 'a', bytes: 'a' }]);
  await start(root);
  const { port, messages } = await start(root);
  expect(port).toBeGreaterThan(8723);
  expect(port).toBeLessThan(8743);
  await messages.next();
  expect((await messages.next()).value).toMatch(new RegExp(`Port 8723 is taken.* come back with --port ${port}\\.`));
});
