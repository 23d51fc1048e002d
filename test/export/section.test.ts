import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PALETTES } from '../../src/export/drawing/palette';
import { SvgPen } from '../../src/export/drawing/svgPen';
import { eventsOnMap } from '../../src/export/map/events';
import { reportSection } from '../../src/export/reportSection';
import { drawSection, pickX } from '../../src/export/section/draw';
import { drawExpected, expectedIn } from '../../src/export/section/drawExpected';
import { DEFAULT_LOOK, layOutSection } from '../../src/export/section/figure';
import { captionOf } from '../../src/export/section/wording';
import { checkedEvent } from '../../src/model/event';
import { rankEvents } from '../../src/model/eventRanking';
import { defaultWindow, placeStations, shiftOf } from '../../src/model/section';
import { holds } from '../support/property';

const EVENT = checkedEvent({ time: 1e15, latitude: 0, longitude: 0, depthKm: 10, magnitude: 4 });
const SIZE = { width: 900, height: 540 };
const ruler = new SvgPen(PALETTES.light);

/** Stations so many degrees east of the event, each picked at its expected P. */
function figureOf(longitudes, { reduction, look = {}, changes = {} } = {}) {
  const given = longitudes.map((longitude, i) => ({
    recording: `r${i}`,
    name: `S${i}`,
    position: longitude === undefined ? undefined : { latitude: 0, longitude },
    ...changes[i],
  }));
  const { stations, model } = placeStations(EVENT, given);
  const traces = stations.map((one) => ({ unit: 'm/s', peak: 1, ...one, shift: shiftOf(one, stations, reduction) }));
  const [band, window] = [{ low: 2, high: 15 }, defaultWindow(stations, reduction)];
  const picked = stations.map((one) => ({
    ...one,
    pick: one.path && { time: EVENT.time + one.path.p.seconds * 1e6, by: 'onset', quality: 'good' },
  }));
  return {
    section: { event: EVENT, component: 'vertical', band, reduction, window, model, traces },
    look: { ...DEFAULT_LOOK, ...look },
    arrivals: { event: EVENT, stations: picked },
  };
}

/** The points of each path that is stroked. */
function strokesOf(draw) {
  const pen = new SvgPen(PALETTES.light);
  const strokes = [];
  pen.strokePath = (colour, { data }) =>
    strokes.push({
      colour,
      points: Array.from(data.matchAll(/([ML])([-\d.]+) ([-\d.]+)/g), ([, how, x, y]) => ({ how, x: +x, y: +y })),
    });
  draw(pen);
  return strokes;
}

test('labels never collide, keep their order and stay beside the plot, and a flagged station always has one', () => {
  const longitudes = fc.array(
    fc.option(
      fc.integer({ min: 1, max: 30 }).map((n) => n / 10),
      { nil: undefined },
    ),
    { minLength: 1, maxLength: 120, size: 'max' },
  );
  return holds(fc.tuple(longitudes, fc.integer({ min: 240, max: 900 })), ([all, height]) => {
    const findings = [{ recording: `r${all.length - 1}`, kind: 'late' }];
    const { rows, plot, labelPx } = layOutSection(ruler, { ...figureOf(all), findings }, { width: 900, height });
    const ys = rows.flatMap(({ labelY }) => labelY ?? []);
    expect(ys.every((y, i) => y - (ys[i - 1] ?? -Infinity) >= labelPx + 0.99)).toBe(true);
    expect(ys[0] > plot.top && ys.at(-1) < plot.top + plot.height).toBe(true);
    expect(rows.find(({ flag }) => flag === 'late').labelY).toBeDefined();
    if (all.length <= plot.height / 10) expect(ys).toHaveLength(all.length);
  });
});

test.each([undefined, 6, 'P'])('reduced by %s, a pick at the expected time lies on the line of P', (reduction) => {
  const figure = figureOf([0.3, 0.5, 1.4, 2.5], { reduction });
  const layout = layOutSection(ruler, figure, SIZE);
  const [{ points }] = strokesOf((pen) =>
    drawExpected(pen, figure.section, layout, expectedIn(layout, pen.colours)[0]),
  );
  expect(points.filter(({ how }) => how === 'M')).toHaveLength(1);
  for (const row of layout.rows) {
    const at = points.findIndex(({ y }) => y >= row.y);
    const [a, b] = [points[at - 1], points[at]];
    expect(
      Math.abs(a.x + ((b.x - a.x) * (row.y - a.y)) / (b.y - a.y) - pickX(figure.section, layout, row)),
    ).toBeLessThan(1);
  }
});

test('traces stand at their distance, then those without a position by name', () => {
  const figure = figureOf([undefined, 1, 4, 2, undefined]);
  const { rows } = layOutSection(ruler, figure, SIZE);
  expect(rows.map(({ trace }) => trace.name)).toEqual(['S1', 'S3', 'S2', 'S0', 'S4']);
  expect((rows[2].y - rows[1].y) / (rows[1].y - rows[0].y)).toBeCloseTo(2, 6);
  expect(rows[3].y).toBeGreaterThan(rows[2].y);
  expect(captionOf({ ...figure, skewed: ['r2'] }).slice(2)).toEqual([
    'Without a position, and last: S0 and S4.',
    'A typed skew corrects the times of S2.',
  ]);
});

test('one scale is shared only within a unit', () => {
  const changes = { 1: { peak: 4 }, 2: { peak: 500, unit: 'counts' } };
  const heights = (scale) => {
    const { rows, reachPx } = layOutSection(ruler, figureOf([1, 2, 3], { changes, look: { scale } }), SIZE);
    return rows.map(({ pxPerUnit, trace }) => Number(((pxPerUnit * trace.peak) / reachPx).toFixed(6)));
  };
  expect([heights('each'), heights('alike')]).toEqual([
    [1, 1, 1],
    [0.25, 1, 1],
  ]);
});

test('up is up, a spike keeps its height, and no line bridges a gap', () => {
  const times = Float64Array.of(16, 17, 18, 25, 26).map((seconds) => EVENT.time + seconds * 1e6);
  const trace = { first: times, last: times, min: [0, 0, 0, 0, 0], max: [0, 1, 0, 0, 0], breaks: [1, 0, 0, 1, 0] };
  const figure = figureOf([1], { changes: { 0: { trace } } });
  const layout = layOutSection(ruler, figure, SIZE);
  const { points } = strokesOf((pen) => drawSection(pen, figure.section, layout)).find(
    ({ colour }) => colour === PALETTES.light.text,
  );
  expect(points.filter(({ how }) => how === 'M').map(({ x }) => Math.round(layout.secondsAt(x)))).toEqual([16, 25]);
  expect(Math.min(...points.map(({ y }) => y))).toBeCloseTo(layout.rows[0].y - layout.reachPx, 1);
});

test('names stay text in the report', () => {
  const figure = figureOf([1, 2], { changes: { 0: { name: '<script>' } } });
  figure.section.event = { ...EVENT, place: '<script>' };
  const { source } = reportSection({ figure });
  expect(source).not.toContain('<script>');
  expect(source).toContain('111 km');
});

test('the map shows few of many events, the likeliest on top, and points to a likely one beyond it', () => {
  const centre = { latitude: 0, longitude: 0 };
  const swarm = Array.from({ length: 2000 }, (_, i) =>
    checkedEvent({ time: i * 1e6, latitude: Math.sin(i) / 2, longitude: Math.cos(7 * i) / 2, magnitude: 1 }),
  );
  const [east, weak] = [7, 4].map((magnitude) =>
    checkedEvent({ time: 0, latitude: 0, longitude: 10 * magnitude, magnitude }),
  );
  const marks = eventsOnMap(
    rankEvents([...swarm, east, weak, EVENT], [centre]),
    { centre, metresPerPx: 400, width: 400, height: 300 },
    [],
  );
  expect(marks).toHaveLength(61);
  expect(marks.at(-1).event).toBe(EVENT);
  expect(marks.filter(({ isBeyond }) => isBeyond)).toMatchObject([
    { event: east, point: [expect.closeTo(189), expect.closeTo(0)], text: 'M 7.0, 70.1°' },
  ]);
});
