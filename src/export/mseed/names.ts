import type { Codes } from '../../model/seed';
import { DAY_US, isoTime, SECOND_US } from '../../model/time';

export const DAY_S = 86_400;
export const CUT_RANGE_S = { least: 300, most: 60 * DAY_S };
const CUT_EPOCH_US = Date.UTC(2000, 0, 1) * 1000;
/** Readers take no other years for valid. */
export const YEARS = { start: Date.UTC(1900, 0) * 1000, end: Date.UTC(2101, 0) * 1000 };

/** The SeisComP data structure, from the archive's folder. */
export const SDS_TEMPLATE = '%y/%N/%S/%C.D/%N.%S.%L.%C.D.%y.%j';

/** As `6d6mseed` names its files, less the folder. A cut of 0 is none. */
export function defaultName(cutS: number): string {
  return cutS >= DAY_S ? '%y-%m-%d-%C.mseed' : '%y-%m-%dT%h%i%sZ-%C.mseed';
}

/** Where the file that holds this time ends. */
export function cutAfter(timeUs: number, cutS: number): number {
  const cutUs = cutS * SECOND_US;
  return cutS === 0 ? Infinity : CUT_EPOCH_US + (Math.floor((timeUs - CUT_EPOCH_US) / cutUs) + 1) * cutUs;
}

function fieldsOf(codes: Codes, timeUs: number): Record<string, string> {
  const [y = '', m = '', d = '', h = '', i = '', s = ''] = isoTime(timeUs).split(/\D/);
  const day = 1 + Math.floor((timeUs - Date.UTC(Number(y), 0) * 1000) / DAY_US);
  const { station: S, location: L, channel: C, network: N } = codes;
  return { y, m, d, h, i, s, j: String(day).padStart(3, '0'), S, L, C, N, '%': '%' };
}

export function checkTemplate(template: string): void {
  const wrong = [...template.matchAll(/%(.?)/gs)].find(([, letter]) => !/^[ymdhisjSLCN%]$/.test(letter!));
  if (wrong)
    throw new Error(
      `"${wrong[0]}" means nothing in the name ${template}. Valid are %y %m %d %h %i %s %j %S %L %C %N and %%.`,
    );
  if (/(^|[/\\])$/.test(template))
    throw new Error(`"${template}" names no file. Add a name such as ${defaultName(DAY_S)}.`);
}

/**
 * A file's path, from its first sample. Codes are letters and digits, but can be empty: that must neither make the path
 * absolute nor leave a `..` in it.
 */
export function fileName(template: string, codes: Codes, timeUs: number): string {
  const fields = fieldsOf(codes, timeUs);
  return template.replace(/([^/\\]+)([/\\]*)/g, (_, part: string, separator: string) => {
    const filled = part.replace(/%(.)/gs, (__, letter: string) => fields[letter]!);
    if (filled === part || !/^\.*$/.test(filled)) return filled + separator;
    return filled === '' && separator ? '' : '_'.repeat(filled.length || 1) + separator;
  });
}
