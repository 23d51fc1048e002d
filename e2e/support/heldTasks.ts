/** Runs in a worker. Only the answer to a task has an `output`. */
function hold() {
  const { prototype } = MessagePort;
  const post = Reflect.get(prototype, 'postMessage');
  const held = [];
  prototype.postMessage = function (...sent) {
    if (sent[0]?.value?.output !== undefined) held.push(() => post.apply(this, sent));
    else post.apply(this, sent);
  };
  globalThis.releaseTasks = () => {
    prototype.postMessage = post;
    for (const send of held) send();
  };
}

/** Runs in the page. A port keeps the order of its messages, so the answer to one more call shows that all arrived. */
function trackCalls() {
  const { prototype } = MessagePort;
  const post = Reflect.get(prototype, 'postMessage');
  const ports = new Set();
  prototype.postMessage = function (...sent) {
    if (sent[0]?.type === 'APPLY') ports.add(this);
    if (sent[0]?.type === 'RELEASE') ports.delete(this);
    post.apply(this, sent);
  };
  const roundTrip = (port) =>
    new Promise((resolve) => {
      const id = `round trip ${performance.now()}`;
      port.addEventListener('message', ({ data }) => data?.id === id && resolve());
      port.postMessage({ id, type: 'GET', path: ['nothing'] });
    });
  globalThis.callsDelivered = () => {
    prototype.postMessage = post;
    return Promise.all(Array.from(ports, roundTrip));
  };
}

/** Holds back the workers' results, so that work lasts as long as a test needs it to. */
export async function holdTasks(page) {
  const workers = page.workers();
  await Promise.all(workers.map((worker) => worker.evaluate(hold)));
  await page.evaluate(trackCalls);
  return async () => {
    // What the page has sent, such as a cancellation, must arrive before the results do.
    await page.evaluate(() => globalThis.callsDelivered());
    await Promise.all(workers.map((worker) => worker.evaluate(() => globalThis.releaseTasks())));
  };
}
