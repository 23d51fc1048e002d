import { type ChannelImage, type ImageMode, NO_DATA } from '../../../model/channelImage';
import type { Span } from '../../../model/time';
import { compareNames, counted, listed, plainCount } from '../../../model/wording';
import { COLOUR_LEVELS, COLOUR_STOPS, colourWords } from '../../drawing/colours';
import type { Box, Pen } from '../../drawing/pen';
import { shortened } from '../../drawing/shortened';
import type { LaneModel, Plotted } from '../lanes/laneModel';
import { betweenGutters, GUTTER_PX, type Plot, type Scene, timeToX } from '../plot';
import { shadingOf } from './shading';
import { lastingTroubles, type Trouble, troubleOf, TROUBLES } from './troubles';

/** Below the image is the line that names its troubles. */
const INSET_PX = { top: 2, bottom: 18 };
/** Smaller cells are joined, so that one dead channel among thousands is a line that can be seen. */
const MIN_CELL_PX = 2;
const LABEL_PX = 12;
const MAX_LABEL_LETTERS = 10;
/** Fewer samples in a column would swing by chance. */
const ACTIVITY_SAMPLES = 8;

/** Quiet is blue and loud is orange, around a grey that differs from the ground of both themes. */
const DIVERGING_STOPS = ['#1450c8', '#5b94dc', '#a4abb2', '#e8a040', '#d83c00'];
const NAN_COLOUR = '#f010d0';

export interface ImagePlot extends Plot {
  /** The channel that is drawn at a height in the plot's box, and what it is at a time. */
  at(box: Box, time: number, y: number): { curve: Plotted; text: string } | undefined;
}

/** An image's rows: the lane's channels in natural order, each station's together. */
export function imageRows({ plotted }: LaneModel): Plotted[] {
  return plotted.toSorted(
    (a, b) => compareNames(a.recording.name, b.recording.name) || compareNames(a.channel.id, b.channel.id),
  );
}

/** For the analysis `channelImage`, in a lane of this width. */
export function imageSettings(
  rows: readonly Plotted[],
  mode: ImageMode,
  { window, clock }: Pick<Scene, 'window' | 'clock'>,
  width: number,
) {
  const columns = Math.max(1, Math.floor((width - GUTTER_PX.left - GUTTER_PX.right) / MIN_CELL_PX));
  return {
    channels: rows.map(({ ref }) => ref),
    clock,
    window,
    columns,
    samples: mode === 'activity' ? ACTIVITY_SAMPLES : 1,
  };
}

/** What all names start with, up to the end of a word. */
function sharedStart(names: readonly string[]): string {
  const start = /^.*[^\p{L}\p{N}]|/u.exec(names[0]!)![0];
  const shared = Array.from(start.matchAll(/[^\p{L}\p{N}]/gu), ({ index }) => start.slice(0, index + 1));
  return shared.findLast((one) => names.every((name) => name.startsWith(one) && name !== one)) ?? '';
}

/** `image` has a row for each of `curves`. */
export function imagePlot(curves: readonly Plotted[], image: ChannelImage, mode: ImageMode, window: Span): ImagePlot {
  const { first, step, columns, swing } = image;
  const isOneRecording = curves.every(({ ref }) => ref.recording === curves[0]!.ref.recording);
  const names = curves.map(({ recording, channel }) =>
    isOneRecording ? channel.id : `${recording.site.station || recording.name} ${channel.id}`,
  );
  const start = sharedStart(names);
  const isAllThatFit =
    start !== '' &&
    curves[0]!.recording.channels.filter(({ id, hidden }) => !hidden && id.startsWith(start)).length === curves.length;
  const shading = shadingOf(
    image,
    curves.map(({ scale }) => scale),
    mode,
  );
  const stops = mode === 'value' ? COLOUR_STOPS : DIVERGING_STOPS;
  // A value that rests is still a value, and the other modes show it.
  const shownTrouble = (trouble: Trouble | undefined) =>
    trouble === 'flat' && mode !== 'activity' ? undefined : trouble;
  const lasting = lastingTroubles(image).map(shownTrouble);

  const rowCount = ({ height }: Box) => Math.max(1, Math.min(curves.length, Math.floor(height / MIN_CELL_PX)));
  /** Of the channels that share a row of pixels, the most unusual in a column. */
  const oddest = (row: number, rows: number, column: number) => {
    let [best, most] = [0, -1];
    for (let at = Math.ceil((row * curves.length) / rows); at < ((row + 1) * curves.length) / rows; at++) {
      const trouble = shownTrouble(troubleOf(swing[at * columns + column]!));
      const oddness = trouble
        ? 2 + TROUBLES.indexOf(trouble)
        : Math.min(1, Math.abs(shading.shade(at, at * columns + column)));
      if (oddness > most) [best, most] = [at, oddness];
    }
    return best;
  };
  const coloursOf = ({ colours }: Pen) => ({ 'no data': colours.surface, flat: colours.text, NaN: NAN_COLOUR });

  const drawCells = (pen: Pen, box: Box) => {
    const [rows, shades] = [rowCount(box), colourWords(stops)];
    const marks = Object.fromEntries(
      Object.entries(coloursOf(pen)).map(([name, colour]) => [name, colourWords([colour], 1)[0]!]),
    );
    const words = new Uint32Array(rows * columns);
    for (let row = 0; row < rows; row++)
      for (let column = 0; column < columns; column++) {
        const channel = oddest(row, rows, column);
        const cell = channel * columns + column;
        const trouble = shownTrouble(troubleOf(swing[cell]!));
        const share = (1 + Math.max(-1, Math.min(1, shading.shade(channel, cell)))) / 2;
        words[row * columns + column] = trouble ? marks[trouble]! : shades[Math.round(share * (COLOUR_LEVELS - 1))]!;
      }
    const x = timeToX(window, box);
    const [left, right] = [x(first * step), x((first + columns) * step)];
    const raster = { data: new Uint8ClampedArray(words.buffer), width: columns, height: rows };
    pen.within(box, () => pen.image(raster, { ...box, left, width: right - left }));
  };

  /** Channels in trouble are named first and marked at the right, and the others named where there is room. */
  const drawNames = (pen: Pen, box: Box) => {
    const height = box.height / curves.length;
    const every = Math.ceil((height < LABEL_PX ? 1.5 * LABEL_PX : LABEL_PX) / height);
    const troubled = [...curves.keys()].filter((row) => lasting[row]);
    const taken: number[] = [];
    for (const row of [...troubled, ...[...curves.keys()].filter((one) => one % every === 0)]) {
      const middle = box.top + (row + 0.5) * height;
      const [thickness, y] = [Math.max(3, height), Math.max(box.top + 4, middle)];
      if (lasting[row]) pen.fill(pen.colours.error, box.left + box.width + 2, middle - thickness / 2, 4, thickness);
      if (taken.some((other) => Math.abs(other - y) < LABEL_PX - 2)) continue;
      taken.push(y);
      const lettering = {
        size: 10,
        align: 'right',
        room: GUTTER_PX.left - 8,
        ...(lasting[row] && { bold: true, colour: pen.colours.text }),
      } as const;
      pen.write(shortened(names[row]!.slice(start.length), MAX_LABEL_LETTERS), box.left - 5, y, lettering);
      pen.fill(pen.colours.muted, box.left - 3, Math.floor(middle), 3, 1);
    }
  };

  const drawLegend = (pen: Pen, box: Box) => {
    const y = box.top + box.height + INSET_PX.bottom / 2;
    let x = box.left;
    for (const trouble of TROUBLES.toReversed().filter(shownTrouble)) {
      const count = lasting.filter((one) => one === trouble).length;
      const text = count > 0 ? `${trouble}: ${plainCount(count)}` : trouble;
      const lettering = { size: 10, ...(count > 0 && { bold: true, colour: pen.colours.text }) };
      pen.fill(pen.colours.muted, x, y - 4, 12, 8);
      pen.fill(coloursOf(pen)[trouble], x + 1, y - 3, 10, 6);
      pen.write(text, x + 16, y, lettering);
      x += 28 + pen.textWidth(text, lettering);
    }
    const note = `a row shows the oddest of ${Math.ceil(curves.length / rowCount(box))}`;
    if (rowCount(box) < curves.length && x + pen.textWidth(note, { size: 10 }) <= box.left + box.width)
      pen.write(note, box.left + box.width, y, { size: 10, align: 'right' });
  };

  const troubleText = (trouble: Trouble) => {
    const those = names.filter((_, row) => lasting[row] === trouble);
    return those.length > 0 && `${trouble} at the end: ${listed(those, 3)}`;
  };
  return {
    title: isAllThatFit ? `${start}*` : names.length > 1 ? `${names[0]} to ${names.at(-1)}` : names[0],
    // A narrow header cuts off the end, so what is wrong comes first.
    about: [
      ...(image.unscanned
        ? ['preview: not all was read']
        : swing.every((one) => one === NO_DATA)
          ? ['no data in this window']
          : TROUBLES.toReversed().map(troubleText)),
      counted(curves.length, 'channel'),
      shading.about,
    ],
    key: { low: shading.low, high: shading.high, stops },
    draw(pen, lane) {
      const box = betweenGutters(lane, INSET_PX);
      if (box.width < 1 || box.height < 1) return;
      drawCells(pen, box);
      drawNames(pen, box);
      drawLegend(pen, box);
    },
    at(lane, time, y) {
      const box = betweenGutters(lane, INSET_PX);
      const rows = rowCount(box);
      const [row, column] = [Math.floor(((y - box.top) / box.height) * rows), Math.floor(time / step) - first];
      if (!(row >= 0 && row < rows && column >= 0 && column < columns)) return undefined;
      const channel = oddest(row, rows, column);
      const cell = channel * columns + column;
      return {
        curve: curves[channel]!,
        text: `${names[channel]}: ${shownTrouble(troubleOf(swing[cell]!)) ?? shading.text(channel, cell)}`,
      };
    },
  };
}
