import { describeFilter } from '../../../model/filter';
import type { Axis, Span } from '../../../model/time';
import { laneFeeds } from './feeds';
import type { LaneModel } from './laneModel';
import { useLaneSlots } from './slots';
import { positionIn } from './TimeAxis';
import { Progress, type Work } from '../../widgets/Progress';
import { SeverityMark } from '../../widgets/SeverityMark';
import { Button } from '../../widgets/Button';

const feedsOf = ({ plotted }: LaneModel) => plotted.flatMap(({ ref }) => laneFeeds.filteredFeedOf(ref) ?? []);

/** For a lane's header: which filter is on, and what keeps it from a channel. */
export function LaneFilter({ model, axis }: { model: LaneModel; axis: Axis }) {
  const { lane, plotted } = model;
  const { openFilterMenu } = useLaneSlots();
  const filter = plotted.find((one) => one.filter)?.filter;
  const refused = plotted.find((one) => one.problem)?.problem;
  const problem = refused ? `Not filtered. ${refused}` : feedsOf(model).find((feed) => feed.problem)?.problem;
  return (
    <>
      {filter && (
        <Button
          className="tag filter-tag"
          tabIndex={-1}
          title={lane.filter ? "This lane's own filter" : 'The filter of all lanes'}
          onClick={() => openFilterMenu(lane.filter && lane.key)}
        >
          {describeFilter(filter, axis)}
        </Button>
      )}
      {problem && (
        <span className="lane-problem" title={problem}>
          <SeverityMark severity="error" /> {problem}
        </span>
      )}
    </>
  );
}

/** How far a lane's filter has come. All lanes are cancelled and started again together. */
export function FilterProgress({ model }: { model: LaneModel }) {
  const runs = feedsOf(model).map(({ runner }) => runner.current());
  const unfinished = runs.filter(({ state, slow }) => state === 'cancelled' || slow);
  if (unfinished.length === 0) return null;
  const work: Work = {
    state: unfinished.some(({ state }) => state === 'cancelled') ? 'cancelled' : 'working',
    share: Math.min(...unfinished.map(({ share }) => share)),
    cancel() {
      for (const { runner } of laneFeeds.filtered) runner.cancel();
    },
    restart() {
      for (const { runner } of laneFeeds.filtered) if (runner.current().state === 'cancelled') runner.restart();
    },
  };
  return <Progress label="Share filtered" of={work} />;
}

/** Hatches the part of a lane that its filter has yet to reach, so that it is not taken for a gap. */
export function PendingBand({ model, window }: { model: LaneModel; window: Span }) {
  const starts = feedsOf(model).map(({ trace }) => (trace ? (trace.pendingFrom ?? Infinity) : window.start));
  const from = Math.max(window.start, Math.min(...starts));
  return (
    from < window.end && (
      <div className="plot-span filter-pending late">
        <div style={{ left: positionIn(window, from) }}>
          <span>{feedsOf(model).some(({ problem }) => problem) ? 'cannot be filtered' : 'not filtered yet'}</span>
        </div>
      </div>
    )
  );
}
