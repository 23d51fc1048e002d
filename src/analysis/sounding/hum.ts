import { blockTask } from '../../engine/read/mapBlocks';
import { seriesOf } from './reduce';
import { HY } from './rows';
import { transformOf } from './segments';
import { segmentsIn } from './stages';

const MAINS_HZ = [50, 60];
const SEGMENTS_OF_A_BLOCK = 16;
/** The steep taper spreads any line over this many bins to each side. */
const LINE_REACH = 3;
/** Harmonics that lie closer than this many bins leave nothing between them. */
const MIN_SPACING = 10;
/** Over the power between the harmonics: what is a line, and what still belongs to its skirts. */
const [LINE_POWER, SKIRT_POWER] = [3, 2];
/** Hum is coherent between the channels, so even this share of the power shows in an impedance. */
const MAX_LEAK = 0.005;
const TELLING_HARMONICS = 9;

/** The power in each bin of the dipoles and the horizontal coils, from a few segments. */
export const humTask = blockTask('soundingHum', (block, segment: number): Float64Array[] =>
  (seriesOf(block, 0)?.values.slice(0, HY + 1) ?? []).map((values) => {
    const power = new Float64Array(segment / 2);
    const hop = Math.max(segment / 2, Math.floor(values.length / SEGMENTS_OF_A_BLOCK));
    for (let n = 0; n < segmentsIn(values.length, segment, hop); n++) {
      const out = transformOf(segment, 'steep')(values, n * hop);
      if (Number.isFinite(out[0]))
        for (let k = 0; k < power.length; k++) power[k]! += out[2 * k]! ** 2 + out[2 * k + 1]! ** 2;
    }
    return power;
  }),
);

/** For each harmonic: its place, and how far any bin near it stands above the floor there, in the worst channel. */
function harmonicsOf(powers: readonly Float64Array[], spacing: number) {
  const count = Math.floor((powers[0]!.length - 1) / spacing);
  return Array.from({ length: count }, (_, i) => {
    const centre = (i + 1) * spacing;
    const floors = powers.map((power) => {
      const around = power.slice(Math.round(centre - spacing / 2), Math.round(centre + spacing / 2)).sort();
      return around[around.length >> 1]!;
    });
    return { centre, height: (bin: number) => Math.max(...powers.map((power, c) => power[bin]! / floors[c]! || 0)) };
  });
}

/** The share of a line's power that the steep taper leaves this many bins from it. */
function skirtAt(bins: number): number {
  return (4 / (Math.PI * bins * (bins ** 2 - 1) * (bins ** 2 - 4))) ** 2;
}

/** Which mains hums in the summed results of `humTask`, if any, and the bins that its harmonics spoil. */
export function findHum(powers: readonly Float64Array[], binHz: number): { hz: number; bins: Set<number> } | undefined {
  if (powers.length === 0 || MAINS_HZ[0]! / binHz < MIN_SPACING) return undefined;
  const [mains] = MAINS_HZ.map((hz) => {
    const harmonics = harmonicsOf(powers, hz / binHz);
    const heights = harmonics.slice(0, TELLING_HARMONICS).map(({ centre, height }) => height(Math.round(centre)));
    // The two share every multiple of 300 Hz.
    return { hz, harmonics, height: Math.max(0, ...heights.filter((_, i) => ((i + 1) * hz) % 300 !== 0)) };
  }).sort((a, b) => b.height - a.height);
  if (mains!.height < LINE_POWER) return undefined;
  const bins = new Set<number>();
  for (const { centre, height } of mains!.harmonics)
    for (const step of [-1, 1])
      for (let bin = Math.round(centre); Math.abs(bin - centre) < mains!.hz / binHz / 2; bin += step) {
        bins.add(bin);
        const next = Math.abs(bin + step - centre);
        const leak = height(Math.round(centre)) * skirtAt(next);
        // A line that wanders is wider than the taper makes it.
        if (next > LINE_REACH && leak < MAX_LEAK && height(bin) < SKIRT_POWER) break;
      }
  return { hz: mains!.hz, bins };
}
