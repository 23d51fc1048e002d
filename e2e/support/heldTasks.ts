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

/** Holds back the workers' results, so that work lasts as long as a test needs it to. */
export async function holdTasks(page) {
  const workers = page.workers();
  await Promise.all(workers.map((worker) => worker.evaluate(hold)));
  return async () => {
    // What the page has sent, such as a cancellation, must arrive before the results do.
    await Promise.all(workers.map((worker) => worker.evaluate(() => new Promise((done) => setTimeout(done, 100)))));
    await Promise.all(workers.map((worker) => worker.evaluate(() => globalThis.releaseTasks())));
  };
}
