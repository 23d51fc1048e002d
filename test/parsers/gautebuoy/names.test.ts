import { expect, test } from 'vitest';
import { scanFiles } from '../../support/engine';
import { batches, card } from './fixtures';

const inFolder = (folder, id) =>
  card(id, batches(id, 1)).map(({ path, bytes }) => ({ path: path.replace('One/', folder), bytes }));
const opened = async (...files) => (await scanFiles(files.flat())).recordings();

test.each(['NO NAME/', 'NO NAME 1/', 'Untitled/', 'USB DISK (2)/', 'E_drive/', ''])(
  'cards that are opened one by one as "%s" differ in name and station, and keep their ids',
  async (folder) => {
    const [[one], [other]] = [await opened(inFolder(folder, 1)), await opened(inFolder(folder, 2))];
    expect(one.name).toBe(`${folder.slice(0, -1) || 'Gautebøye'} ${one.site.station}`);
    expect(one.site.station).toMatch(/^B[0-9A-F]{4}$/);
    expect(other.site.station).not.toBe(one.site.station);
    expect(one.id).toBe((await opened(inFolder('One/', 1)))[0].id);
  },
);

test('folders of one name are told apart, and a name of its own is kept', async () => {
  const recordings = await opened(inFolder('a/BUOY/', 1), inFolder('b/BUOY/', 2), inFolder('c/Three/', 3));
  const stations = recordings.map(({ site }) => site.station);
  expect(new Set(stations).size).toBe(3);
  expect(recordings.map(({ name }) => name)).toEqual([`BUOY ${stations[0]}`, `BUOY ${stations[1]}`, 'Three']);
});
