/** Runs in a worker. Only the answer to a task has an `output`. */
function hold(passes) {
  const { prototype } = MessagePort;
  const post = Reflect.get(prototype, 'postMessage');
  const held = [];
  prototype.postMessage = function (...sent) {
    if (sent[0]?.value?.output !== undefined && passes-- <= 0) held.push(() => post.apply(this, sent));
    else post.apply(this, sent);
  };
  globalThis.releaseTasks = () => {
    prototype.postMessage = post;
    for (const send of held) send();
  };
}

/** Holds back each worker's results after its first `passes`, so that work lasts as long as a test needs it to. */
export async function holdTasks(page, passes = 0) {
  const workers = page.workers();
  await Promise.all(workers.map((worker) => worker.evaluate(hold, passes)));
  return () => Promise.all(workers.map((worker) => worker.evaluate(() => globalThis.releaseTasks())));
}
