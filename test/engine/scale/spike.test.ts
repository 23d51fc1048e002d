import { expect, test } from 'vitest';
import { KINDS } from '../../../bench/cards/kinds';
import { infoJson } from '../../../src/export/infoJson';
import { seededRandom } from '../../../src/signal/synthetic';
import { COLUMNS, MB, scanCard, viewOf } from './cards';

/** Parts end in the middle of records, and there are several to each channel. */
const tuning = { partBytes: () => 150_001 };
/** A Phoenix file is one part, so its card needs several. */
const bytesFor = (name) => (name === 'native' ? 46 : 4) * MB;

/** The number of a sample that begins a part, in the track that has the most samples. */
function partBorder(jobs) {
  const parts = jobs.flatMap(({ tables }) => Array.from(tables, ([track, { totals }]) => ({ track, ...totals })));
  const { track } = parts.reduce((most, part) => (part.samples > most.samples ? part : most));
  const own = parts.filter((part) => part.track === track).sort((a, b) => a.span.start - b.span.start);
  expect(own.length).toBeGreaterThan(1);
  return own[0].samples;
}

async function expectSpikes(make, bytes, spikes) {
  const card = make({ bytes, spikes });
  const { engine } = await scanCard(card, { tuning });
  const { recording, clock, trace, shareOf } = viewOf(engine);
  const info = JSON.parse(infoJson([recording], [], { units: 'stored', clock, showPath: String }));
  const spiked = info.recordings[0].channels.filter(
    ({ samples, min, max }) => samples === card.samples && max > -100 * min,
  );
  const found = [];
  for (const { id, max } of spiked) {
    const cells = await trace(id);
    expect(
      cells.max.filter((value) => value > max / 100),
      id,
    ).toEqual(Float64Array.of(max));
    found.push(shareOf(cells.first[cells.max.indexOf(max)]));
  }
  expect(found).toHaveLength(spikes.length);
  found.sort((a, b) => a - b);
  for (const [i, sample] of spikes.toSorted((a, b) => a - b).entries())
    expect(Math.abs(found[i] - sample / card.samples) * COLUMNS, `sample ${sample}`).toBeLessThan(2);
}

test.each(Object.entries(KINDS))('%s: one sample anywhere shows in info and zoomed out', async (name, { make }) => {
  const bytes = bytesFor(name);
  const plain = make({ bytes });
  const border = partBorder((await scanCard(plain, { tuning })).jobs);
  const random = seededRandom(plain.samples);
  const places = [0, plain.samples - 1, border - 1, border];
  while (places.length < Math.max(5, plain.channels)) places.push(Math.floor(random() * plain.samples));
  while (places.length > 0) await expectSpikes(make, bytes, places.splice(0, plain.channels));
});
