/** The build decides whether the worker's script is a file beside the page or a blob inside it. */
declare module 'tracedrop:worker' {
  const TracedropWorker: new (options?: { name?: string }) => Worker;
  export default TracedropWorker;
}
