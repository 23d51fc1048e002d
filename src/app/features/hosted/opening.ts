import type { Probed } from '../../../workers/protocol';
import { DATA_META, DATA_PARAMETER, dataAddress, dataIn, isLoopback, nameIn } from '../../../io/http/address';
import { fetchListing, filesOf } from '../../../io/http/hostedListing';
import { causeOf } from '../../../model/wording';
import { ask } from '../../core/engine/client';
import { openDrop, openListing } from '../../core/opening/opening';
import { showOpening, showRefusal } from '../../core/library/store';
import { followOnGrowth } from './growth';
import { showPrompt, useHosted } from './store';

/** A hash of all that a scan's results depend on, which the build puts here. */
declare const DECODER_BUILD: string;

/** How much is fetched without asking. More is allowed with published summaries, since no scan then follows. */
const UNASKED = { bytes: 256 * 1024, exactBytes: 16_000_000, exactShare: 0.01 };

/** Other origins that the user has let this page contact, until it is closed. */
const allowedOrigins = new Set<string>();

/** Opens what the link's `?data=` names, or else the listing that the page was published with. */
export function openLinkedData(): void {
  const own = document.querySelector<HTMLMetaElement>(`meta[name="${DATA_META}"]`)?.content;
  const address = dataIn(location.search) ?? own;
  if (address) void openAddress(address);
}

/** An address that the user `typed` is one that they have chosen to contact. It goes into the link, to be passed on. */
export async function openAddress(address: string, typed = false): Promise<void> {
  let url: URL | undefined;
  try {
    url = dataAddress(address, location.href);
    const { origin, href } = url;
    if (!typed && origin !== location.origin && !allowedOrigins.has(origin)) {
      if (!(await new Promise<boolean>((answer) => showPrompt({ kind: 'origin', url: href, answer })))) return;
    }
    allowedOrigins.add(origin);
    if (typed) putInLink(href);
    const probed = await lookAt(url);
    if (await mayFetch(probed, url)) await open(probed);
  } catch (error) {
    showPrompt({ kind: 'fault', address: url?.href ?? address, cause: causeOf(error), canRetry: url !== undefined });
  }
}

function putInLink(address: string): void {
  const link = new URL(location.href);
  link.searchParams.set(DATA_PARAMETER, address);
  history.replaceState(history.state, '', link);
}

async function lookAt(url: URL): Promise<Probed> {
  const isNear = url.origin === location.origin && isLoopback(url.hostname);
  showRefusal(undefined);
  showOpening(`Fetching ${nameIn(url)} from ${url.host}…`);
  try {
    return await ask(({ hosted }) => hosted.probeUrl(url.href, { decoders: DECODER_BUILD, isNear }));
  } finally {
    showOpening(undefined);
  }
}

async function mayFetch({ openingBytes, visit }: Probed, url: URL): Promise<boolean> {
  const { totalBytes, isExact = false } = visit;
  const unasked = isExact ? Math.max(UNASKED.exactBytes, UNASKED.exactShare * totalBytes) : UNASKED.bytes;
  if (openingBytes <= unasked) return true;
  const bytes = isExact ? openingBytes : totalBytes;
  const agreed = await new Promise<boolean>((answer) =>
    showPrompt({ kind: 'size', name: nameIn(url), bytes, isExact, answer }),
  );
  if (agreed && !isExact) visit.waits = false;
  return agreed;
}

function open({ url, listing, visit, caveat, findings }: Probed): Promise<void> {
  const list = async () => filesOf(url, await fetchListing(url), visit);
  return openDrop('Opening…', async (drop) => {
    const opened = await openListing(listing, drop, { list, live: visit.live });
    if (caveat) useHosted.setState({ caveat: { text: caveat, findings, drop } });
    if (visit.live) void followOnGrowth({ drop, listing, list, reopen: () => openAddress(url) });
    return visit.live && opened.ids.length === 0
      ? { ...opened, refusal: 'There is no recording in that folder yet. One that is written there opens by itself.' }
      : opened;
  });
}
