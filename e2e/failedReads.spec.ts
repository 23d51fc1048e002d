import { faultyHost, SPOIL } from '../test/support/hosts';
import { FrameWriter, makeHeader } from '../src/parsers/kum6d6/writer';
import { notes, overview, rows } from './support/campaign';
import { expect, test } from './support/test';

const verdict = (page) => page.getByRole('region', { name: 'Verdict' });
const tryAgain = (page) => page.getByRole('button', { name: 'Try again', exact: true });

/** Opens 10 MB from a host, as far as its preview. */
async function openHosted({ app, page, address, folder, running }) {
  const writer = new FrameWriter(makeHeader());
  for (let second = 0; second < 2400; second++)
    writer.timestamp(second * 1e6).samples(250, (frame, channel) => 2000 * Math.sin(frame / (3 + channel)));
  const host = await running(faultyHost(folder([{ path: 'obs.6d6', bytes: writer.file() }])));
  await app.expectRequestsTo(host.url);
  await page.goto(`${address}?data=${host.url}obs.6d6`);
  await page.getByRole('button', { name: /^Contact/ }).click();
  await app.mark('first-plot');
  return host;
}

test('time that could not be read is no gap in a lane, and Try again settles the row', async ({
  app,
  page,
  address,
  folder,
  running,
}) => {
  const host = await openHosted({ app, page, address, folder, running });
  const refuse = SPOIL.status(403);
  host.spoil = (reply, { length }, { from, to }) => (from < 0.6 * length && to > 0.4 * length ? refuse() : reply);
  await page.getByRole('button', { name: /^Fetch and scan/ }).click();
  await expect(page.getByRole('group', { name: 'Scan' })).toContainText('could not be read');
  await page.getByLabel(/^Note on/).fill('From the archive');
  const [id] = await app.laneNames();
  await expect(app.lane(id)).toContainText('partly unread');
  await app.hover(id, 0.5);
  await expect(app.cursor).toContainText('nothing read');

  host.spoil = undefined;
  await tryAgain(page).click();
  await expect(verdict(page)).not.toContainText('provisional');
  await expect(app.lane(id)).not.toContainText('partly unread');
  await overview(page);
  await expect(rows(page)).toHaveText([/100 %/]);
  expect(await notes(page)).toEqual(['From the archive']);
});

test('the wait for a busy host is counted down', async ({ app, page, address, folder, running }) => {
  const host = await openHosted({ app, page, address, folder, running });
  const headers = { 'retry-after': '30', 'access-control-expose-headers': 'retry-after' };
  host.spoil = () => ({ status: 429, headers, body: Buffer.alloc(0) });
  await page.getByRole('button', { name: /^Fetch and scan/ }).click();
  await expect(page.getByRole('contentinfo')).toContainText(/is busy: waiting 2[0-7] s/);
});
