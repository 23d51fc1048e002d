let nowhere: MessagePort | undefined;

/**
 * Frees arrays at once, by sending them through a closed port. Left to the garbage collector, a gigabyte of them costs
 * dozens of full collections, and hundreds of megabytes wait between two.
 */
export function release(...arrays: ArrayBufferView[]): void {
  if (!nowhere) (nowhere = new MessageChannel().port1).close();
  nowhere.postMessage(undefined, [...new Set(arrays.map(({ buffer }) => buffer as ArrayBuffer))]);
}
