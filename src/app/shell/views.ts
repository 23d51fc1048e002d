import type { View } from '../core/routing/views';
import { noiseView } from '../features/noise/view';
import { overviewView } from '../features/overview/view';
import { sectionView } from '../features/section/view';
import { soundingView } from '../features/sounding/view';
import { spectraView } from '../features/spectra/view';
import { tracesView } from '../features/traces/view';

/** The table of views, in the order of their buttons. Links, layouts, keys and picture export all follow it. */
export const VIEWS: readonly View[] = [tracesView, spectraView, noiseView, soundingView, sectionView, overviewView];
