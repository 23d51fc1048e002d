import { readFileSync } from 'node:fs';
import { beforeEach, expect, test, vi } from 'vitest';
import { undo, useNotices } from '../../../src/app/core/base/notices';
import { useSettings } from '../../../src/app/core/base/settings';
import { allDrafts } from '../../../src/app/core/layout/drafts';
import { chooseDraft, keepDrafts } from '../../../src/app/core/layout/keepDrafts';
import { pickRecording, showRecording, showWithActiveLayout } from '../../../src/app/core/layout/switching';
import { useLibrary } from '../../../src/app/core/library/store';
import { setBoardLimits } from '../../../src/app/core/view/board';
import { channelsInUse } from '../../../src/app/core/view/focus';
import * as lanes from '../../../src/app/core/view/lanes';
import * as pages from '../../../src/app/core/view/pages';
import { pagesOf, useView } from '../../../src/app/core/view/store';
import { addGrid, addTile } from '../../../src/app/core/view/tiles';
import { linkText, parseLink } from '../../../src/app/features/link/link';
import { currentLink, showLink } from '../../../src/app/features/link/view';
import { browser } from '../../support/browserStorage';
import { setBareViews } from '../../support/views';

vi.mock('../../../src/app/core/engine/client', () => ({}));
// The page's settings ask the browser for its theme as they load.
vi.mock('../../../src/app/core/base/settings', async () => ({
  useSettings: (await import('zustand')).create(() => ({})),
}));
setBareViews();
keepDrafts();

const recording = (id, name) => ({
  id,
  name,
  format: 'dirfile',
  site: {},
  axis: 'time',
  correction: [],
  extent: {},
  channels: ['x', 'y', 'z'].map((channel) => ({ id: channel, role: 'signal', main: channel === 'z' })),
});
const [flight, other] = [recording('a', 'flight'), recording('b', 'other')];
const refs = (names, id = 'a') => [...names].map((channel) => ({ recording: id, channel }));
const stored = (name) => readFileSync(`test/fixtures/stored/${name}`, 'utf8').trim();
const DRAFTS = 'tracedrop.draft.dirfile.flight';

/** Such as `Page 1: z | *Gyros: x histogram(xy)`, where the star marks the page that shows. */
function outline() {
  const laneText = ({ channels, tile }) => {
    const names = channels.map(({ channel }) => channel).join('');
    return tile ? `${tile.kind}(${names})` : names;
  };
  return pagesOf()
    .map((page, i) => `${i === pages.pageIndex() ? '*' : ''}${page.name}: ${page.lanes.map(laneText).join(' ')}`.trim())
    .join(' | ');
}

/** Each in a task of its own, as the user's actions are. */
async function act(...actions) {
  for (const action of actions) {
    action();
    await Promise.resolve();
    vi.advanceTimersByTime(1);
  }
}

function reloadWith(...recordings) {
  return act(() => {
    useLibrary.setState({ recordings });
    useView.setState({ board: [] });
    showWithActiveLayout(recordings[0]);
  });
}

const build = () =>
  act(
    () => addGrid('Gyros', refs('xy')),
    () => addTile('histogram', refs('xy')),
  );
const BUILT = 'Page 1: z | *Gyros: x y histogram(xy)';

beforeEach(() => {
  vi.useFakeTimers();
  browser();
  useSettings.setState({ layout: undefined });
  return reloadWith(flight, other);
});

test('pages are added, duplicated, named apart, moved, deleted and brought back', async () => {
  await build();
  await act(
    pages.duplicatePage,
    () => pages.renamePage(' Page 1 '),
    () => pages.movePage(0),
  );
  expect(outline()).toBe('*Page 1 2: x y histogram(xy) | Page 1: z | Gyros: x y histogram(xy)');
  await act(() => pages.stepPage(-1), pages.deletePage);
  expect(outline()).toBe('Page 1 2: x y histogram(xy) | *Page 1: z');
  undo();
  expect(outline()).toBe('Page 1 2: x y histogram(xy) | Page 1: z | *Gyros: x y histogram(xy)');
});

test('only the page that shows has its channels read', async () => {
  await build();
  pages.showPage(0);
  expect(channelsInUse()).toEqual(refs('z'));
});

test('a tick leaves tiles alone, and a channel has one trace on a page', async () => {
  await build();
  lanes.toggleChannels(refs('x'));
  expect(outline()).toBe('Page 1: z | *Gyros: y histogram(xy)');
  lanes.addLanes(refs('z'));
  lanes.moveLaneToPage(useView.getState().lanes.at(-1).key, 0);
  expect(useNotices.getState().notice.messages).toContain('Page "Page 1" already has a trace of z.');
  lanes.addToLane(useView.getState().lanes[0].key, refs('z'));
  expect(outline()).toBe('Page 1: z | *Gyros: yz histogram(xy)');
});

test('the main channels, or a look at another recording, cost no page', async () => {
  await build();
  await act(() => lanes.showMainChannels('a'));
  expect(outline()).toBe('*Page 1: z | Gyros: x y histogram(xy)');
  await act(() => pickRecording('b'));
  expect(outline()).toBe('*Page 1: z');
  await act(
    () => pickRecording('a'),
    pages.addPage,
    () => pickRecording('b'),
    () => lanes.addLanes(refs('x', 'b')),
  );
  await act(() => showRecording('a'));
  expect(outline()).toBe('*Page 1: z | Gyros: x y histogram(xy) | Page 3: x');
});

test('a link holds every page, and the stored one is written again unchanged', () => {
  showLink(parseLink(stored('link-1-pages.txt')));
  expect(outline()).toBe('Gyros & more: x xy(xy) | Empty: | *Spread: histogram(y)');
  expect(linkText(currentLink())).toBe(stored('link-1-pages.txt'));
  expect(() => parseLink(stored('link-1-pages.txt').replace('columns:3', 'columns:0'))).toThrow('columns should be');
});

test("pages and limits come back for their station, also after its writer's restart, and for no other", async () => {
  await build();
  await act(() => setBoardLimits(refs('x'), { max: 3 }));
  await reloadWith(other);
  expect(outline()).toBe('*Page 1: z');
  await reloadWith(recording('c', 'flight'));
  expect([outline(), useView.getState().board]).toMatchObject([BUILT, [{ recording: 'c', limits: { max: 3 } }]]);
  expect(allDrafts()).toHaveLength(1);
});

test('pages across stations come back whichever is opened first', async () => {
  await build();
  await act(() => lanes.addLanes(refs('z', 'b')));
  await reloadWith(other, flight);
  expect(useView.getState().lanes.map(({ channels }) => channels[0].recording)).toEqual(['a', 'a', 'a', 'b']);
});

test('closing the recording does not empty its draft', async () => {
  await build();
  await act(() => lanes.removeRecordingLanes('a'));
  expect(outline()).toBe('*Page 1:');
  await reloadWith(flight);
  expect(outline()).toBe(BUILT);
});

test("work on someone else's link leaves one's own pages to choose", async () => {
  await build();
  await act(() => showLink(parseLink(stored('link-1-pages.txt'))));
  expect(allDrafts()).toHaveLength(1);
  await act(pages.deletePage);
  await reloadWith(flight);
  expect(outline()).toBe('Gyros & more: x xy(xy) | *Empty:');
  await act(() => chooseDraft(allDrafts()[1], flight));
  await reloadWith(flight);
  expect([outline(), allDrafts().length]).toEqual([BUILT, 2]);
});

test('plain lanes are not kept, and a layout that was chosen since goes first', async () => {
  await act(() => lanes.addLanes(refs('x')));
  expect(allDrafts()).toEqual([]);
  await build();
  useSettings.setState({ layout: 'Night watch' });
  await reloadWith(flight);
  expect(outline()).toBe('*Page 1: z');
});

test('drafts of version 1 open whole', async () => {
  browser({ [DRAFTS]: stored('draft-1.json') });
  await reloadWith(flight);
  expect(outline()).toBe('Gyros: x | *Spread: histogram(y)');
  expect(allDrafts().map(({ layout }) => layout.board[0].limits)).toEqual([{ min: -1, max: 1 }, { max: 5 }]);
});

test.each(['{"version":2}', '{"version":1,"drafts":7}', '{"ver'])(
  'drafts like %s are left alone, with a word',
  async (text) => {
    await build();
    const storage = browser({ [DRAFTS]: text });
    await reloadWith(flight);
    await build();
    expect(storage[DRAFTS]).toBe(text);
    expect(useNotices.getState().notice.messages.join()).toContain('Your pages cannot be kept');
  },
);
