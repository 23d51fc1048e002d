import { readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { unzlibSync } from 'fflate';
import { expect, test } from 'vitest';
import { simulatedFlight } from '../support/flight';
import { writeDirfile } from '../support/writers/dirfile';
import { cardOf, workplace } from './support';

const FAULTS = [
  { fields: /^det_r2/, kind: 'frozen', frame: 800 },
  { fields: /^gyro_1/, kind: 'set', to: 7, samples: 1, frame: 700 },
];
const FLIGHT = simulatedFlight({ fastRate: 10, faults: FAULTS }).files(900);
const SVG = ['--output', '-', '--format', 'svg'];

const textsOf = (svg) =>
  Array.from(svg.matchAll(/<text[^>]*>([^<]*)/g), ([, text]) =>
    text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)),
  );

function plotted(place, ...args) {
  const { status, stdout, stderr } = place.run(['plot', ...args, ...SVG]);
  expect([status, stderr]).toEqual([0, '']);
  return { svg: stdout, texts: textsOf(stdout) };
}

test('the last minutes of some channels say whose they are, their units and the clock, and keep a spike', () => {
  const place = workplace(FLIGHT);
  const flags = ['flight', '--channel', 'gyro_*,t_cpu', '--last', '5m'];
  const { svg, texts } = plotted(place, ...flags);
  expect(texts.slice(0, 4)).toEqual([
    'flight (Dirfile)',
    '2025-12-21 03:10:00 to 2025-12-21 03:15:00 UTC (5 min)',
    'gyro_1',
    'deg/s · 10/frame',
  ]);
  expect(texts).toEqual(expect.arrayContaining(['gyro_3', '°C · 1/frame', '03:12:00', 'Time (UTC)']));
  // Only the one sample of 7 can have given the first lane's axis this label.
  expect(texts.slice(0, texts.indexOf('gyro_2'))).toContain('6');
  expect(svg).toContain('width="1280" height="720"');
  expect(plotted(place, 'flight', '--define', 'err[deg]=az-az_cmd', '--last', '100', '--uncorrected').texts).toEqual(
    expect.arrayContaining(['frame 800 to frame 900 (100 frames)', 'err', 'Frame']),
  );
});

test('a filter has settled where the window starts, as after a whole scan', () => {
  const place = workplace(FLIGHT);
  const flags = [
    'flight',
    '--channel',
    'az',
    '--highpass',
    '0.02',
    '--start-time',
    '2025-12-21T03:10',
    '--end-time',
    '2025-12-21T03:11',
  ];
  expect(plotted(place, ...flags).svg).toBe(plotted(place, ...flags, '--scan-all').svg);
});

test('many matches make an image, which names the dead ones', () => {
  const { texts, svg } = plotted(workplace(FLIGHT), 'flight', '--channel', 'det_*');
  expect(texts.join('\n')).toMatch(/^det_\*\nflat at the end: det_r2c0, det_r2c1 and 6 more · 32 channels/m);
  expect(svg).toContain('data:image/png');
});

test('a layout is drawn with every kind of plot, its equations, filters and limits', () => {
  const lane = (channels, more) => ({ channels: channels.split(' '), height: 1, ...more });
  const tile = (kind, channels) => lane(channels, { tile: { kind } });
  const lanes = [
    lane('err', { filter: { lowpass: 1 } }),
    lane('gyro_2', { spectrogram: { frequency: 'log', taper: 'hann' } }),
    tile('spectrum', 'gyro_3'),
    tile('xy', 'az err'),
    tile('histogram', 'gyro_2'),
    tile('values', 'v_bus t_cpu'),
    tile('image', 'det_r2c0 det_r1c0'),
    lane('gone'),
  ];
  const layout = {
    kind: 'tracedrop-layout',
    version: 4,
    name: 'Night',
    equations: [{ name: 'err', text: 'az - az_cmd', unit: 'deg' }],
    pages: [
      { name: 'Power', lanes: [lane('v_bus')] },
      { name: 'Pointing', columns: 3, lanes },
    ],
    board: [{ channel: 'v_bus', limits: { min: 30 } }],
    units: 'physical',
    clock: 'utc',
    scaling: 'own',
    tail: { axis: 'time', length: 300e6 },
  };
  const place = workplace([...FLIGHT, { path: 'night.json', bytes: JSON.stringify(layout) }]);
  const text = plotted(place, 'flight', '--layout', 'night.json', '--page', 'pointing').texts.join('\n');
  const expected = [
    'flight (Dirfile): Pointing',
    '(5 min)',
    'low-pass 1 Hz',
    'samples a segment',
    'power density',
    'err against az\n3,000 pairs · unfiltered',
    '3,000 samples',
    'too low\nv_bus',
    'flat at the end: det_r2c0',
    'gone: not in this recording.',
  ];
  for (const part of expected) expect(text).toContain(part);
  expect(place.run(['plot', 'flight', '--layout', 'night.json', '--page', 'Sky', ...SVG]).stderr).toContain(
    'no page "Sky". It has "Power" and "Pointing".',
  );
});

test.each(['1', '2', '3'])('a stored layout of version %s is read, and says so where it fits nothing', (version) => {
  const path = resolve(`test/fixtures/stored/layout-${version}.json`);
  const ids = [...new Set(JSON.parse(readFileSync(path, 'utf8')).lanes.flatMap(({ channels }) => channels))];
  const fields = ids.map((name) => ({ name, type: 'INT16', rate: 100, value: (n) => n % 7 }));
  const place = workplace([...writeDirfile({ folder: 'own', fields, frames: 50 }), ...FLIGHT]);
  expect(plotted(place, 'own', '--layout', path).texts.join(' ')).toContain(ids[0]);
  if (version === '1')
    expect(place.run(['plot', 'flight', '--layout', path, ...SVG]).stderr).toContain('shows no channel that is there');
});

test('a PNG has its letters with no font on the machine, and takes the place of the last one in one step', () => {
  const place = workplace([
    { path: 'card.6d6', bytes: cardOf(3) },
    { path: 'now.png', bytes: 'old' },
  ]);
  const inode = () => statSync(join(place.root, 'now.png')).ino;
  const pixelsWith = (title) => {
    const before = inode();
    const { status, stderr } = place.run([
      'plot',
      'card.6d6',
      '--output',
      'now.png',
      '--size',
      '400x300',
      '--scale',
      '2',
      '--title',
      title,
    ]);
    expect([status, stderr, inode() === before]).toEqual([0, '', false]);
    const png = place.read('now.png');
    expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([800, 600]);
    const at = png.indexOf('IDAT');
    return Buffer.from(unzlibSync(png.subarray(at + 4, at + 4 + png.readUInt32BE(at - 4))));
  };
  // The renderer sees no fonts but those that come with it. Letters that it lacked would all be the same box.
  expect(pixelsWith('Ω').equals(pixelsWith('Ł'))).toBe(false);
  expect(Object.keys(place.contents()).sort()).toEqual(['card.6d6', 'now.png']);
});

test.each([
  [['--output', 'now.jpg'], 'should end in .png or .svg'],
  [['--output', 'flight/odd.png'], 'never overwritten'],
  [['--output', 'now.png', '--last', 'soon'], '--last "soon" is no length'],
  [['--output', 'now.png', '--channel', 'gyros*'], 'No channel fits "gyros*"'],
  [
    ['--output', 'now.png', '--start-time', '2026-01-01'],
    'Nothing was recorded in that window. flight ends at 2025-12-21 03:15:00.',
  ],
  [
    ['--output', 'now.png', '--channel', 'det_*', '--as', 'lanes', '--size', '800x600'],
    'too small for 32 plots. Take at least 800x1242',
  ],
  [['--output', 'now.png', '--channel', 't_cpu', '--lowpass', '5'], 't_cpu'],
  [['--output', 'now.png', '--layout', 'flight/format'], 'it is not valid JSON'],
])('%j is refused, and nothing is written', (flags, message) => {
  const [format, ...fields] = FLIGHT;
  const more = [
    { ...format, bytes: Buffer.concat([format.bytes, Buffer.from('odd.png RAW UINT8 1\n')]) },
    { path: 'flight/odd.png', bytes: 'abc' },
  ];
  const place = workplace([...fields, ...more]);
  const before = place.contents();
  const { status, stderr } = place.run(['plot', 'flight', ...flags]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(place.contents()).toEqual(before);
});

test.for([300, 300_000])('%i samples of which many lie far off a typed scale make a PNG', (frames) => {
  const value = (n) => (n % 100 < 20 ? (n % 2 ? 1e30 : -1e30) : Math.sin(n / 9));
  const lanes = [{ channels: ['a'], height: 1, limits: { min: -1, max: 1, units: 'physical' } }];
  const layout = { ...JSON.parse(readFileSync('test/fixtures/stored/layout-1.json', 'utf8')), lanes, board: [] };
  const place = workplace([
    ...writeDirfile({ folder: 'd', fields: [{ name: 'a', type: 'FLOAT64', rate: 1, value }], frames }),
    {
      path: 'layout.json',
      bytes: JSON.stringify({ ...layout, units: 'physical', tail: undefined, timeChannel: undefined }),
    },
  ]);
  const { status, stderr } = place.run(['plot', 'd', '--layout', 'layout.json', '--output', 'a.png']);
  expect([status, stderr]).toEqual([0, '']);
  expect(readFileSync(join(place.root, 'a.png')).subarray(1, 4).toString()).toBe('PNG');
});
