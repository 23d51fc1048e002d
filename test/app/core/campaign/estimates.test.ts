import { expect, test } from 'vitest';
import { batches, card, file, radio } from '../../../parsers/gautebuoy/fixtures';
import { listingOf, makeEngine } from '../../../support/engine';

test('a scan never lowers the count of files by which a part is told from the whole', async () => {
  const list = batches(1, 4);
  const engine = makeEngine();
  await engine.open(listingOf([...card(1, list), ...radio(1, list), file('2.DAT', new Uint8Array())]));
  const look = () => engine.recordings().map(({ state, contents }) => [state === 'exact', contents.sampleFiles]);
  expect(look()).toEqual([[false, 3]]);
  await engine.settled();
  expect(look()).toEqual([[true, 3]]);
});
