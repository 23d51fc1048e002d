import { viewOf } from '../../src/io/bytes';
import { FRAME_BYTES, type Header, HEADER_BYTES, SAMPLES_PER_FRAME } from '../../src/parsers/phoenix/header';
import { recordingName } from '../../src/parsers/phoenix/names';
import {
  dataPath,
  ELECTRIC_SETTINGS,
  MAGNETIC_SETTINGS,
  makeHeader,
  makeRecmeta,
  writeContinuous,
  writeHeader,
} from '../../src/parsers/phoenix/writer';
import { writeNative } from '../../test/support/writers/phoenix';
import { type Card, madeFile, type Order, wholeFile } from './card';
import { Signal } from './signal';

const TAGS = ['H2', 'E1', 'H1', 'H3', 'E2'];
const VOLTS_PER_COUNT = 2 ** -24;
const FOOTER_AT = 60;

function numberFrames(bytes: Uint8Array, { sequence, periodS, rateHz }: Header): void {
  const view = viewOf(bytes);
  let number = (sequence * periodS * rateHz) / SAMPLES_PER_FRAME;
  for (let at = HEADER_BYTES + FOOTER_AT; at < bytes.length; at += FRAME_BYTES)
    view.setUint32(at, number++ % 2 ** 28, true);
}

/** Five channels, with a file for each period. */
export function phoenixCard(order: Order, kind: Pick<Header, 'layout' | 'rateHz'>): Card {
  const first = makeHeader(kind);
  const native = kind.layout === 'native';
  const fileSamples = first.periodS * first.rateHz;
  const payloadBytes = fileSamples * (native ? FRAME_BYTES / SAMPLES_PER_FRAME : 4);
  // The receiver's filters take the first second of a decimated series.
  const settling = native ? 0 : first.rateHz;
  const spikes = order.spikes?.map((sample) => sample + settling);
  const signal = new Signal({ ...order, spikes }, fileSamples).fit(() => TAGS.length * payloadBytes);

  const files = TAGS.flatMap((tag, channel) => {
    const settings = tag.startsWith('E') ? ELECTRIC_SETTINGS : MAGNETIC_SETTINGS;
    const encoded = signal.reuse((block) => {
      const counts = signal.counts(block, channel);
      if (native) return writeNative(first, counts);
      return writeContinuous(
        first,
        new Float32Array(counts).map((count) => count * VOLTS_PER_COUNT),
      );
    });
    return signal.eachBlock((block) => {
      const header = { ...first, channel, settings, sequence: first.sequence + block };
      const size = HEADER_BYTES + payloadBytes - (block === 0 ? 4 * settling : 0);
      return madeFile(dataPath(header), [size], () => {
        const bytes = block === 0 ? encoded(block).slice(-size) : encoded(block);
        bytes.set(writeHeader(header));
        if (native) numberFrames(bytes, header);
        return bytes;
      });
    });
  });
  const recmeta = JSON.stringify(makeRecmeta(first, TAGS, signal.blocks * first.periodS));
  files.push(wholeFile({ path: `recdata/${recordingName(first)}/recmeta.json`, bytes: Buffer.from(recmeta) }));
  return { files, channels: TAGS.length, samples: signal.samples - settling };
}
