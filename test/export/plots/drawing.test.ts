import { readFileSync } from 'node:fs';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { PALETTES } from '../../../src/export/drawing/palette';
import { SvgPen } from '../../../src/export/drawing/svgPen';
import { imagePlot } from '../../../src/export/plots/image/plot';
import { parseDuration } from '../../../src/io/typed/period';
import { scale } from '../../../src/model/channel';
import { NO_DATA, NO_NUMBER } from '../../../src/model/channelImage';

test('the palettes are those of the style sheet', () => {
  const [light, dark] = readFileSync('src/app/shell/theme.css', 'utf8').split(':root[data-theme="dark"]');
  for (const [css, { series, font: _, info, ...named }] of [
    [light, PALETTES.light],
    [dark, PALETTES.dark],
  ]) {
    const colours = [...Object.entries(named), ['muted', info], ...series.map((colour, i) => [`series-${i}`, colour])];
    for (const [name, colour] of colours) expect(css).toContain(`--${name}: ${colour};`);
    expect(css).not.toContain(`--series-${series.length}:`);
  }
});

test('in SVG any text stays text, and points that are not finite are passed over', () => {
  const pen = new SvgPen(PALETTES.light);
  const text = '</text><script>alert("&")</script>';
  pen.within({ left: 0, top: 0, width: 9, height: 9 }, () =>
    pen.write(`${text}\u0001\ud800`, 1, 1, { room: 20, turned: true }),
  );
  const path = pen.path();
  for (const y of [1, NaN, Infinity, 3]) path.lineTo(2, y);
  pen.strokePath('#000', path);
  const [parser, tags, texts] = [new SaxesParser(), [], []];
  parser.on('opentag', (tag) => tags.push(tag));
  parser.on('text', (one) => one.trim() && texts.push(one));
  parser.write(pen.svg({ width: 9, height: 9 }, text).source).close();
  expect(tags.map(({ name }) => name)).toEqual(['svg', 'title', 'clipPath', 'rect', 'g', 'text', 'path']);
  expect(texts).toEqual([text, `${text}\ufffd\ufffd`]);
  expect(tags.at(-1).attributes.d).toBe('M2 1L2 3');
});

/** Channels that swing by 10 around their own number, in 50 columns. */
function array(count, change) {
  const channels = Array.from({ length: count }, (_, i) => ({ id: `det_${i}` }));
  const recording = { channels, site: {}, name: 'flight' };
  const curves = channels.map((channel) => ({
    ref: { recording: 'r', channel: channel.id },
    recording,
    channel,
    scale: scale('mV'),
  }));
  const middle = Float64Array.from({ length: 50 * count }, (_, cell) => Math.floor(cell / 50));
  const image = {
    first: 0,
    step: 1,
    columns: 50,
    middle,
    swing: new Float32Array(50 * count).fill(10),
    unscanned: false,
  };
  change(image);
  return (mode) => imagePlot(curves, image, mode, { start: 0, end: 50 });
}

const LANE = { left: 0, top: 0, width: 400, height: 120 };

function rasterOf(plot) {
  const pen = new SvgPen(PALETTES.light);
  let raster;
  pen.image = (given) => (raster = given);
  plot.draw(pen, LANE);
  const pixel = (row, column) =>
    raster.data.slice(4 * (row * raster.width + column), 4 * (row * raster.width + column + 1)).join();
  return { column: (column) => Array.from({ length: raster.height }, (_, row) => pixel(row, column)) };
}

test.each([0, 1234, 3999])('among 4,000 channels on 100 pixels, number %i does not vanish', (odd) => {
  const colours = [0, NO_NUMBER, NO_DATA, 1, 100].map((swing) => {
    const plot = array(4000, (image) => image.swing.fill(swing, 50 * odd + 25, 50 * odd + 50))('activity');
    const { column } = rasterOf(plot);
    const [usual] = column(0);
    expect(new Set(column(24))).toEqual(new Set([usual]));
    const row = column(40).findIndex((pixel) => pixel !== usual);
    expect(column(40).filter((pixel) => pixel !== usual)).toHaveLength(1);
    expect(plot.at(LANE, 40.5, 2 + 2 * row + 1).curve.channel.id).toBe(`det_${odd}`);
    return column(40)[row];
  });
  expect(new Set(colours).size).toBe(5);
});

test('an image says in words what has lasted to the end, and what a cell holds', () => {
  const plotIn = array(10, ({ swing, middle }) => {
    swing
      .fill(0, 50 * 2 + 30, 50 * 3)
      .fill(NO_NUMBER, 50 * 4 + 40, 50 * 5)
      .fill(NO_DATA, 50 * 6 + 10, 50 * 7);
    // These are no lasting troubles: flat for a while, and a file that is written a moment later.
    swing.fill(0, 10, 20).fill(NO_DATA, 50 * 8 + 49, 50 * 9);
    [swing[50 * 9 + 5], middle[50 * 9 + 5]] = [30, 12];
  });
  const plot = plotIn('activity');
  expect([plot.title, ...plot.about]).toEqual([
    'det_*',
    'NaN at the end: det_4',
    'flat at the end: det_2',
    'no data at the end: det_6',
    '10 channels',
    'swing against the usual 10 mV',
  ]);
  const texts = ['activity', 'offset', 'value'].map((mode) => plotIn(mode).at(LANE, 5.5, 97).text);
  expect(texts).toEqual(['det_9: swing 30 mV, 3 × the usual', 'det_9: +3 mV', 'det_9: 12 mV']);
});

test('a length of time needs its unit', () => {
  const seconds = (text) => parseDuration(text).value;
  expect(['90s', '10m', ' 10 MIN ', '1h30m', '1 h 30 min', '1.5d', '250ms'].map(seconds)).toEqual([
    90, 600, 600, 5400, 5400, 129_600, 0.25,
  ]);
  for (const text of ['', '10', 'm', '-5m', '0s', '10x', '1h30', '1,5h'])
    expect([text, seconds(text)]).toEqual([text, undefined]);
});
