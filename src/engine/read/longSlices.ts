import { sameChunk, type Slice } from './stretches';

/** A browser reads a few megabytes at once much faster than chunk by chunk. */
const MAX_JOINED = { slices: 8, samples: 2 ** 18 };

/** With `joined`, it is those slices in one range, on the guess that no other samples of the track lie between. */
export interface LongSlice extends Slice {
  joined?: Slice[];
}

/** Joins slices that seem to follow each other in their file. The last may end within its chunk, and stays alone. */
export function joinSlices(slices: readonly Slice[]): LongSlice[] {
  const long: LongSlice[] = [];
  for (const slice of slices) {
    const before = long.at(-1);
    if (before && sameChunk(before.job, slice.job) && before.skip + before.count === slice.skip)
      before.count += slice.count;
    else long.push({ ...slice });
  }
  return long.reduce<LongSlice[]>((all, slice, i) => {
    const before = all.at(-1);
    if (!before || i === long.length - 1 || !canJoin(before, slice)) all.push(slice);
    else {
      const job = { ...before.job, range: { ...before.job.range, to: slice.job.range.to } };
      const joined = [...(before.joined ?? [before]), slice];
      all[all.length - 1] = { ...before, job, count: before.count + slice.count, joined };
    }
    return all;
  }, []);
}

function canJoin({ job: { range: a }, count, joined = [] }: LongSlice, next: Slice): boolean {
  const b = next.job.range;
  const follows = a.files === b.files && a.params === b.params && a.to === b.from && next.skip === 0;
  return follows && joined.length < MAX_JOINED.slices && count + next.count <= MAX_JOINED.samples;
}
