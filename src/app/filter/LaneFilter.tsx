import { describeFilter } from '../../model/filter';
import type { Axis, Span } from '../../model/time';
import { laneFeeds } from '../traces/feeds';
import type { LaneModel } from '../traces/laneModel';
import { positionIn } from '../traces/TimeAxis';
import { SeverityMark } from '../widgets/SeverityMark';
import { openFilterMenu } from './store';

const feedsOf = ({ plotted }: LaneModel) => plotted.flatMap(({ ref }) => laneFeeds.filteredFeedOf(ref) ?? []);

/** For a lane's header: which filter is on, how far it has come, and what keeps it from a channel. */
export function LaneFilter({ model, axis }: { model: LaneModel; axis: Axis }) {
  const { lane, plotted } = model;
  const filter = plotted.find((one) => one.filter)?.filter;
  const refused = plotted.find((one) => one.problem)?.problem;
  const feeds = feedsOf(model);
  const problem = refused ? `Not filtered. ${refused}` : feeds.find((feed) => feed.problem)?.problem;
  const unfinished = feeds.filter(({ share, stopped }) => stopped || share !== undefined);
  const stopped = unfinished.some((feed) => feed.stopped);
  const percent = Math.floor(100 * Math.min(...unfinished.map(({ share = 0 }) => share)));
  const toggle = () => {
    for (const feed of laneFeeds.filtered) {
      if (!stopped) feed.stop();
      else if (feed.stopped) feed.restart();
    }
  };
  return (
    <>
      {filter && (
        <button
          type="button"
          className="tag filter-tag"
          tabIndex={-1}
          title={lane.filter ? "This lane's own filter" : 'The filter of all lanes'}
          onClick={() => openFilterMenu(lane.filter && lane.key)}
        >
          {describeFilter(filter, axis)}
        </button>
      )}
      {unfinished.length > 0 && (
        <span className="filter-progress late">
          {stopped ? 'stopped at' : 'filtering'} {percent} %{' '}
          <button type="button" className="link" onClick={toggle}>
            {stopped ? 'Start again' : 'Cancel'}
          </button>
        </span>
      )}
      {problem && (
        <span className="lane-problem" title={problem}>
          <SeverityMark severity="error" /> {problem}
        </span>
      )}
    </>
  );
}

/** Hatches the part of a lane that its filter has yet to reach, so that it is not taken for a gap. */
export function PendingBand({ model, window }: { model: LaneModel; window: Span }) {
  const starts = feedsOf(model).map(({ trace }) => (trace ? (trace.pendingFrom ?? Infinity) : window.start));
  const from = Math.max(window.start, Math.min(...starts));
  return (
    from < window.end && (
      <div className="plot-span filter-pending late">
        <div style={{ left: positionIn(window, from) }}>
          <span>not filtered yet</span>
        </div>
      </div>
    )
  );
}
