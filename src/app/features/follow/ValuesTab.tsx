import { ValueTile } from '../../core/alarms/ValueTile';
import { refKey } from '../../core/library/store';
import { takeOffBoard } from '../../core/view/board';
import { shownBoard, useView } from '../../core/view/store';

/** The latest value of every plotted channel, and of those that the user added, against the user's limits. */
export function ValuesTab() {
  const lanes = useView((view) => view.lanes);
  const board = shownBoard({ lanes, board: useView((view) => view.board) });
  const plotted = new Map(
    lanes
      .filter(({ tile }) => tile?.kind !== 'image')
      .flatMap(({ channels }) => channels.map((ref) => [refKey(ref), ref] as const)),
  );
  const refs = new Map([...plotted, ...board.map((entry) => [refKey(entry), entry] as const)]);
  return (
    <div className="scroller prose">
      <h3>Latest values</h3>
      <ul className="board" aria-label="Latest values">
        {Array.from(refs, ([key, ref]) => (
          <ValueTile key={key} channelRef={ref} onRemove={plotted.has(key) ? undefined : () => takeOffBoard(ref)} />
        ))}
      </ul>
      <p className="muted">
        Plotted channels are here. Add others from their details under Contents. Limits are saved with the layout.
      </p>
    </div>
  );
}
