import type { ChannelRef } from '../../../model/channel';
import { MAX_UNASKED_LANES } from '../../../model/channelImage';
import { TILE_KINDS, TILES } from '../../../model/lane';
import { showView } from '../../core/routing/currentView';
import { TRACES } from '../../core/routing/views';
import { addLanes, addOverlay } from '../../core/view/lanes';
import { addGrid, addTile } from '../../core/view/tiles';
import { Button } from '../../widgets/Button';
import { Menu, MenuItem } from '../../widgets/Menu';

/** The ways to plot all that the search for `text` has found. */
export function PlotMatches({ text, found }: { text: string; found: ChannelRef[] }) {
  const onPage = (add: () => void) => () => {
    showView(TRACES);
    add();
  };
  return (
    <div className="row">
      <Button title="Plot every match in a lane of its own" onClick={() => addLanes(found)}>
        Lanes
      </Button>
      {found.length > MAX_UNASKED_LANES ? (
        <Button
          title="Show all matches at once, as an image of channel against time"
          onClick={onPage(() => addTile('image', found))}
        >
          Image
        </Button>
      ) : (
        <Button title="Plot every match in one lane" onClick={() => addOverlay(found)}>
          Overlay
        </Button>
      )}
      <Button title="Plot the matches as a grid, on a page of their own" onClick={onPage(() => addGrid(text, found))}>
        Grid
      </Button>
      <Menu label="Other plots of the matches" title="Image, values, histogram, X-Y or spectrum" icon="more">
        {TILE_KINDS.toReversed().map((kind) => {
          const { title, most } = TILES[kind];
          return (
            <MenuItem
              key={kind}
              disabled={found.length > most}
              hint={found.length > most ? `up to ${most} channels` : undefined}
              onClick={onPage(() => addTile(kind, found))}
            >
              {title}
            </MenuItem>
          );
        })}
      </Menu>
    </div>
  );
}
