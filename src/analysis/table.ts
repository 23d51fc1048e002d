import type { InferInput } from 'valibot';
import { channelImageAnalysis } from './channelImage/analysis';
import { filteredTraceAnalysis } from './filter/analysis';
import { histogramAnalysis } from './histogram/analysis';
import { limitsAnalysis } from './limits/analysis';
import { measureAnalysis } from './measure/analysis';
import { noiseAnalysis } from './noise/analysis';
import { pairsAnalysis } from './pairs/analysis';
import { sectionAnalysis } from './section/analysis';
import { arrivalsAnalysis } from './section/arrivals';
import { sensorsAnalysis } from './sensors/analysis';
import { soundAnalysis } from './sound/analysis';
import { soundingAnalysis } from './sounding/analysis';
import { crossAnalysis, powerAnalysis, spectrogramAnalysis } from './spectra/analysis';
import { wiringAnalysis } from './wiring/analysis';

/** Every analysis, by its id. */
export const ANALYSES = {
  power: powerAnalysis,
  cross: crossAnalysis,
  spectrogram: spectrogramAnalysis,
  filteredTrace: filteredTraceAnalysis,
  measure: measureAnalysis,
  limits: limitsAnalysis,
  sound: soundAnalysis,
  pairs: pairsAnalysis,
  histogram: histogramAnalysis,
  channelImage: channelImageAnalysis,
  noise: noiseAnalysis,
  sensors: sensorsAnalysis,
  wiring: wiringAnalysis,
  sounding: soundingAnalysis,
  section: sectionAnalysis,
  arrivals: arrivalsAnalysis,
};

export type AnalysisId = keyof typeof ANALYSES;
export type SettingsOf<Id extends AnalysisId> = InferInput<(typeof ANALYSES)[Id]['settings']>;
export type ResultOf<Id extends AnalysisId> = Awaited<ReturnType<(typeof ANALYSES)[Id]['run']>>;
