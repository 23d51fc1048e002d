import { runAnalysis } from '../../../src/analysis/run';
import { scanOne } from '../../support/engine';

/** Scans once, and gives a way to take the noise of any channel, by default the first. */
export async function noiseOf(files, options) {
  const { engine, recording } = await scanOne(files, options);
  return (settings = {}, watch = {}) => {
    const channel = { recording: recording.id, channel: settings.id ?? recording.channels[0].id };
    return runAnalysis(engine, 'noise', { channel, clock: 'utc', ...settings }, watch);
  };
}
