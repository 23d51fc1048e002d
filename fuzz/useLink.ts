import { readFileSync } from 'node:fs';
import { type Link, linkText, parseLink } from '../src/app/features/link/link';
import { timeTicks } from '../src/export/drawing/timeTicks';
import { plainMoment } from '../src/model/time';
import { setBareViews } from '../test/support/views';

const MAX_TICKS = 50;
setBareViews();

const LINKS = [
  '#v=1&recording=a&name=Flight%207&time=t%2Fs&sample=dirfile&recording=b&lane=x,2/y;filter.lowpass:0.1;filter.order:4' +
    '&window=axis:frames;length:600&show=clock:instrument;filter.notch:50;filter.detrend:mean&view=overview&tab=none',
  '#v=1&recording=a&recording=b&lane=x;spectrogram.frequency:linear;spectrogram.taper:hann;spectrogram.segment:256' +
    '&window=axis:frames;start:-1.5;end:2&view=spectra&spectra=shows:coherence;segment:256;mains:50;band.low:1' +
    ';band.high:20;calibrate:true&pair=x,2/z&tab=files',
];

/** With a part on each line, and spaces around the marks, the mutations of text find the parts and the words. */
export function linkSeeds(): string[] {
  const stored = readFileSync('test/fixtures/stored/link-1.txt', 'utf8').trim();
  return [stored, ...LINKS].map((link) => link.replaceAll('&', '\n').replace(/[=;]/g, ' $& '));
}

/** Reads it as an address bar hands it over. */
export function readLink(text: string): Link | undefined {
  const hash = text.replaceAll('\n', '&').replace(/ ([=;]) /g, '$1');
  return parseLink(Object.assign(new URL('http://host.invalid/'), { hash }).hash);
}

/** A link that is accepted must survive being passed on, and have a window that can be drawn. */
export function useLink(link: Link | undefined): void {
  if (!link) return;
  const text = linkText(link);
  if (linkText(parseLink(text)!) !== text) throw new Error(`It changes when it is passed on: ${text}`);
  const { window } = link;
  if (window.kind !== 'fixed') return;
  const ticks = timeTicks(window, 1000, window.axis);
  const shown = [JSON.stringify(ticks), plainMoment(window.start, window.axis), plainMoment(window.end, window.axis)];
  if (ticks.length > MAX_TICKS || /NaN|null/.test(shown.join())) throw new Error(`It cannot be drawn: ${text}`);
}
