import { isoTime, MINUTE_US, SECOND_US, type Span } from '../../../model/time';

/** `2025-06-03 07:41 to 08:41`, with seconds if it is short. */
export function spanText({ start, end }: Span): string {
  const [step, length] = end - start < 20 * MINUTE_US ? [SECOND_US, 19] : [MINUTE_US, 16];
  const [from = '', to = ''] = [start, end].map((time) =>
    isoTime(Math.round(time / step) * step)
      .slice(0, length)
      .replace('T', ' '),
  );
  return `${from} to ${to.replace(from.slice(0, 11), '')}`;
}
