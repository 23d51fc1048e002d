import type { Plot } from '../../../export/plots/plot';

const plots = new Map<number, Plot | undefined>();

/** A lane that is no trace hands in what it shows, for pictures of its page. Gives a function that withdraws it. */
export function offerPlot(laneKey: number, plot: Plot | undefined): () => void {
  plots.set(laneKey, plot);
  return () => void plots.delete(laneKey);
}

export function offeredPlot(laneKey: number): Plot | undefined {
  return plots.get(laneKey);
}
