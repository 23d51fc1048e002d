import { once } from 'node:events';
import { expect, test } from 'vitest';
import { joined, oldFrames } from '../parsers/kum6d6/fixtures';
import { cardOf, hashOf, MSEED, onRead, withFs, workplace } from './support';

/** Makes the files called rdisk… behave as those of macOS: character devices of no size that take whole sectors only. */
const rawDisks = (sectorBytes) =>
  withFs(`fs.statSync = (path, ...rest) => {
      const stat = real.statSync(path, ...rest);
      const device = { size: 0, isFile: () => false, isCharacterDevice: () => true };
      return stat && /rdisk\\d$/.test(path) ? Object.assign(stat, device) : stat;
    };
    const { open } = fs.promises;
    fs.promises.open = async (path, ...rest) => Object.assign(await open(path, ...rest), { stat: async () => fs.statSync(path), read: () => fail('EINVAL') });
    const { native } = real.realpathSync;
    fs.realpathSync.native = (path) => native(path).replace(/.*(?=rdisk\\d$)/, '/dev/');
    ${onRead('rdisk4', `(length, offset) => (length % ${sectorBytes} || offset % ${sectorBytes}) && fail('EINVAL')`)}`);

function image(seconds) {
  const bytes = joined(new Uint8Array(512), cardOf(seconds), oldFrames());
  return joined(bytes, new Uint8Array(4096 - (bytes.length % 4096)));
}

test.for([
  [512, 40],
  [4096, 900],
])('a character device with sectors of %i bytes reads like its image of %i s', ([sectorBytes, seconds]) => {
  const { run, read } = workplace([{ path: 'rdisk4', bytes: image(seconds) }]);
  const results = [{}, rawDisks(sectorBytes)].map((options, i) => [
    run(['info', 'rdisk4', '--json'], options).stdout,
    run(['export', 'rdisk4', ...MSEED, '--channel=Z', `--output=z${i}`], options).status,
    hashOf(read(`z${i}`)),
  ]);
  expect(results[1]).toEqual(results[0]);
  expect(JSON.parse(results[1][0]).recordings[0].channels[0].samples).toBe(4000 * seconds);
});

test.for([
  ['rdisk4', "recording's own files"],
  ['rdisk5', 'is a disk'],
])('nothing is written to the card in %s', ([name, message]) => {
  const { run, contents } = workplace(['rdisk4', 'rdisk5'].map((path) => ({ path, bytes: image(1) })));
  const before = contents();
  const { status, stderr } = run(['export', 'rdisk4', ...MSEED, '--force', `--output=${name}`], rawDisks(512));
  expect([status, stderr, contents()]).toEqual([2, expect.stringContaining(message), before]);
});

test('view serves any range of a character device', async () => {
  const bytes = image(1);
  const { child } = workplace([{ path: 'rdisk4', bytes }]).start(['view', 'rdisk4', '--no-open'], rawDisks(4096).env);
  const link = String((await once(child.stdout, 'data'))[0]).trim();
  const response = await fetch(`${link}data/rdisk4`, { headers: { range: 'bytes=513-5000' } });
  expect(new Uint8Array(await response.arrayBuffer())).toEqual(bytes.slice(513, 5001));
});
