import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { deliver, open, previewDelivery } from '../../src/api/index';
import { card, sha256 } from '../export/delivery/support';
import { liveFolder } from '../support/liveFolder';

const SHEET =
  'serial,network,station,latitude,longitude,elevation,seismometer\n101,XO,OBS01,54.3,-30.2,-2950,geophone-4.5\n';

test('a program previews a delivery, stops it, and lets it go on', async () => {
  const { root } = liveFolder([card('a', { serial: '101' }), { path: 'sheet.csv', bytes: SHEET }]);
  const cruise = await open(join(root, 'cruise'), { stations: join(root, 'sheet.csv') });
  const { recordings, stationXml, problems } = await previewDelivery(cruise, { stateOfHealth: true });
  expect(recordings).toMatchObject([{ codes: { Z: 'XO.OBS01..SHZ', battery: 'XO.OBS01..LEP' } }]);
  expect(stationXml).toContain('<Station code="OBS01"');
  expect(problems).toEqual([{ level: 'lacking', of: 'a', text: 'No sensor for BDH, so no response.' }]);

  const [folder, stop] = [join(root, 'sds'), new AbortController()];
  const onProgress = (share) => share > 0.6 && stop.abort();
  await expect(deliver(cruise, { folder, signal: stop.signal, onProgress })).rejects.toThrow(/abort/);
  const { files, kept } = await deliver(cruise, { folder });
  expect([files.length, kept]).toEqual([8, 4]);
  for (const file of files) expect(sha256(readFileSync(join(folder, file.path)))).toBe(file.sha256);
});
