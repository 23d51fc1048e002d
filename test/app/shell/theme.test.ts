import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const [light, dark] = readFileSync('src/app/shell/theme.css', 'utf8')
  .match(/:root[^}]*}/g)
  .map((block) => Object.fromEntries([...block.matchAll(/--([\w-]+): #(\w{6})/g)].map(([, name, hex]) => [name, hex])));

function luminance(hex) {
  const [red, green, blue] = [...Buffer.from(hex, 'hex')].map((byte) =>
    byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
}

test.each(Object.entries({ light, dark }))('%s text has a contrast of 4.5 on every surface', (_, colours) => {
  for (const text of ['text', 'muted', 'accent', 'good', 'warning', 'error'])
    for (const surface of ['surface', 'chrome', 'hover', 'selected']) {
      const ratio = luminance(colours[text]) / luminance(colours[surface]);
      expect(Math.max(ratio, 1 / ratio), `${text} on ${surface}`).toBeGreaterThanOrEqual(4.5);
    }
});

test.each(Object.entries({ light, dark }))(
  '%s has a readable colour of its own for each of 32 curves',
  (_, colours) => {
    const series = Array.from({ length: 32 }, (_, i) => colours[`series-${i}`]);
    expect(new Set(series).size).toBe(32);
    for (const colour of series) {
      const ratio = luminance(colour) / luminance(colours.surface);
      expect(Math.max(ratio, 1 / ratio), colour).toBeGreaterThanOrEqual(4.5);
    }
  },
);
