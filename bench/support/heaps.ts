import { sumOf } from '../../src/model/collections';
import type { Tab } from './tab';

/** What the page and its workers hold once garbage is collected: objects and buffers, without the heaps' spare room. */
export async function heldBytes(tab: Tab): Promise<number> {
  await tab.collectGarbage();
  const session = await tab.context.browser()!.newBrowserCDPSession();
  const { targetInfos } = await session.send('Target.getTargets');
  let bytes = 0;
  for (const { targetId } of targetInfos.filter(({ type, url }) => type === 'worker' || url.startsWith(tab.url))) {
    const { sessionId } = await session.send('Target.attachToTarget', { targetId, flatten: false });
    const answer = new Promise<Record<string, number>>((resolve) =>
      session.on('Target.receivedMessageFromTarget', (heard) => {
        const { id, result } = JSON.parse(heard.message);
        if (heard.sessionId === sessionId && id === 1) resolve(result);
      }),
    );
    await session.send('Target.sendMessageToTarget', {
      sessionId,
      message: '{"id":1,"method":"Runtime.getHeapUsage"}',
    });
    const { usedSize, embedderHeapUsedSize, backingStorageSize } = await answer;
    bytes += sumOf([usedSize, embedderHeapUsedSize, backingStorageSize], Number);
  }
  await session.detach();
  return bytes;
}
