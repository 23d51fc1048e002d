import type { OpenSource } from '../../io/inputFile';

/** Lets a worker's long reads wait, so that the page has the processor for a moment. */
export class Rest {
  #until = 0;

  take(ms: number): void {
    this.#until = performance.now() + ms;
  }

  /** The same files, whose streams give nothing during a rest. */
  heeding(open: OpenSource): OpenSource {
    return async (ref) => {
      const source = await open(ref);
      if (!source.stream) return source;
      return {
        get size() {
          return source.size;
        },
        modified: source.modified,
        read: (offset, length) => source.read(offset, length),
        stream: (from, to) => {
          const stream = source.stream!(from, to);
          return {
            fill: async (buffer, at, wanted) => {
              while (performance.now() < this.#until)
                await new Promise((resolve) => setTimeout(resolve, this.#until - performance.now()));
              return stream.fill(buffer, at, wanted);
            },
            close: () => stream.close(),
          };
        },
      };
    };
  }
}
