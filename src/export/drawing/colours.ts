/** Nine stops of viridis (public domain), whose lightness rises evenly, also for colour-blind eyes and in grey. */
export const COLOUR_STOPS = '#440154 #472d7b #3b528b #2c728e #21918c #28ae80 #5ec962 #addc30 #fde725'.split(' ');

export const COLOUR_LEVELS = 256;

/** Red, green and blue at a share of the way through some stops, each of which is `#rrggbb`. */
function partsAt(share: number, stops: readonly string[]): number[] {
  const at = share * (stops.length - 1);
  return [1, 3, 5].map((from) => {
    const [below, above] = [Math.floor(at), Math.ceil(at)].map((i) => parseInt(stops[i]!.slice(from, from + 2), 16));
    return Math.round(below! + (above! - below!) * (at % 1));
  });
}

export function colourAt(share: number, stops: readonly string[] = COLOUR_STOPS): string {
  return `rgb(${partsAt(share, stops).join()})`;
}

/** Red, green, blue and alpha of each level, as one word of an image's data. */
export function colourWords(stops: readonly string[], levels = COLOUR_LEVELS): Uint32Array {
  const parts = Array.from({ length: levels }, (_, level) => [...partsAt(level / (levels - 1) || 0, stops), 255]);
  return new Uint32Array(Uint8Array.from(parts.flat()).buffer);
}

export const COLOUR_WORDS = colourWords(COLOUR_STOPS);
