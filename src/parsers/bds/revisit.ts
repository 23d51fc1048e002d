import type { Disk } from '../../io/disk';
import type { Piece } from '../format';
import { ChannelTable } from './channelTable';
import type { Params } from './notes';
import { walkStream } from './stream';
import { Walker } from './walker';

/**
 * Shows `visit` the packets from a piece's start up to position `to`, as the scan saw them, for as long as it gives
 * true. Gives the position at which it stopped, unless the file ended.
 */
export function revisit(
  disk: Disk,
  { files, from, params }: Piece<Params>,
  to: number,
  visit: (walker: Walker) => boolean,
): Promise<number | undefined> {
  const { layout, channels, inStep } = params;
  return walkStream(disk, files[0]!, layout.blocks, { from, to }, async (stream) => {
    const walker = new Walker(stream, layout, new ChannelTable(channels), { inStep, to });
    while ((walker.step() || (await walker.search())) && stream.position < to) {
      if (walker.kind === 'Info') walker.table.define(walker.items);
      if (walker.kind === 'Data') walker.body.guessFormats(stream.view);
      if (!visit(walker)) break;
    }
    return stream.position < stream.size ? stream.position : undefined;
  });
}
