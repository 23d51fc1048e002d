import { appendFileSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decoderBuild } from '../../../build/decoderBuild';
import { buildFor, servesBuild } from '../../../src/engine/scanCache/decoderBuild';
import { FORMATS } from '../../../src/parsers/formats';
import { liveFolder } from '../../support/liveFolder';

const ALL = FORMATS.map(({ id }) => id);

test('a change voids the scans of the formats that it can affect, and no others', () => {
  const { root } = liveFolder([]);
  for (const path of ['src', 'package-lock.json']) cpSync(path, join(root, path), { recursive: true });
  let build = decoderBuild(root);
  const voidedBy = (path) => {
    const before = build;
    appendFileSync(join(root, 'src', path), '\n');
    build = decoderBuild(root);
    return ALL.filter((id) => !servesBuild(buildFor(before, [id]), build));
  };
  for (const path of ['health/rules/signal.ts', 'analysis/measure/measure.ts', 'export/csv.ts', 'app/shell/App.tsx'])
    expect(voidedBy(path), path).toEqual([]);
  expect(voidedBy('parsers/kum6d6/sample.ts')).toEqual([]);
  expect(voidedBy('parsers/kum6d6/decode.ts')).toEqual(['kum-6d6']);
  expect(voidedBy('parsers/miniseed/steim.as.ts')).toEqual(['miniseed']);
  expect(voidedBy('io/codecs/lzma.ts')).toEqual(['dirfile']);
  for (const path of ['engine/runs/runBuilder.ts', 'engine/scanCache/page.ts', 'signal/binExtremes.as.ts'])
    expect(voidedBy(path), path).toEqual(ALL);
});

test('a listing is exact while the decoders of all its formats are the same', () => {
  const made = buildFor('a=1 b=2 c=3', ['a', 'b']);
  expect(['a=1 b=2 c=4 d=5', 'a=1 b=9 c=3', 'a=1'].map((build) => servesBuild(made, build))).toEqual([
    true,
    false,
    false,
  ]);
  expect(['29fd01bcb1a96c92', ''].map((old) => servesBuild(old, 'a=1 b=2'))).toEqual([false, false]);
});
