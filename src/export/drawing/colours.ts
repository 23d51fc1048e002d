/** Nine stops of viridis (public domain), whose lightness rises evenly, also for colour-blind eyes and in grey. */
const STOPS = [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725];

export const COLOUR_LEVELS = 256;

export const COLOUR_STOPS = STOPS.map((stop) => `#${stop.toString(16).padStart(6, '0')}`);

/** Red, green, blue and alpha of each level, as one word of an image's data. */
export const COLOUR_WORDS = new Uint32Array(
  Uint8ClampedArray.from({ length: 4 * COLOUR_LEVELS }, (_, i) => {
    if (i % 4 === 3) return 255;
    const at = ((i >> 2) / (COLOUR_LEVELS - 1)) * (STOPS.length - 1);
    const [below, above] = [Math.floor(at), Math.ceil(at)].map((stop) => (STOPS[stop]! >> (16 - 8 * (i % 4))) & 255);
    return below! + (above! - below!) * (at % 1);
  }).buffer,
);

/** The colour at a share of the way through some stops, each of which is `#rrggbb`. */
export function colourAt(share: number, stops: readonly string[] = COLOUR_STOPS): string {
  const at = share * (stops.length - 1);
  const parts = [1, 3, 5].map((from) => {
    const [below, above] = [Math.floor(at), Math.ceil(at)].map((i) => parseInt(stops[i]!.slice(from, from + 2), 16));
    return Math.round(below! + (above! - below!) * (at % 1));
  });
  return `rgb(${parts.join(' ')})`;
}
