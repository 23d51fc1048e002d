import type { Rails } from '../../model/samples';
import { FULL_SCALE_COUNTS, FULL_SCALE_VOLTS, type Header, recordingKey } from './header';

const CLIPPED_SHARE = 0.98;

type Hardware = Pick<Header, 'board' | 'settings'>;

export interface Gain {
  electric: boolean;
  main: number;
  preamp: number;
  attenuator: number;
  fixed: number;
  /** From the input to the converter. */
  total: number;
}

export function gainOf({ board, settings }: Hardware): Gain {
  const [b0 = 0, b1 = 0, , , b4 = 0] = settings;
  const old = /^BCM0(1|3|5-A)/.test(board);
  const electric = (b1 & 0x08) !== 0;
  const main = (old ? [1, 4, 16, 32] : [1, 4, 6, 8])[(b0 >> 2) & 3]!;
  const preamp = !(electric && b0 & 0x10) ? 1 : old && !board.startsWith('BCM01-L') ? 4 : 8;
  const attenuator = !(electric && b4 & 1) ? 1 : old ? 0.1 : 523 / 5223;
  const fixed = electric || !(b1 & 1) ? 0.5 : 1;
  return { electric, main, preamp, attenuator, fixed, total: main * preamp * attenuator * fixed };
}

/** From 0, the widest, to 3. */
export function lowPassSetting({ settings: [b0 = 0] }: Hardware): number {
  return b0 & 0x80 ? b0 & 3 : 0;
}

export function lowPassHz(hardware: Hardware): number {
  const corners = /^BCM0[36]/.test(hardware.board) ? [17_800, 10_000, 1000, 10] : [10_000, 1000, 100, 10];
  return corners[lowPassSetting(hardware)]!;
}

export function railsOf(header: Header): Rails {
  const rail = header.layout === 'native' ? FULL_SCALE_COUNTS : FULL_SCALE_VOLTS / gainOf(header).total;
  return { low: -CLIPPED_SHARE * rail, high: CLIPPED_SHARE * rail };
}

/** Counts taken at different gains cannot share a scale, so they are different tracks. */
export function trackOf(header: Header): string {
  const values = header.layout === 'native' ? `gain ${gainOf(header).total}` : 'volts';
  return `${recordingKey(header)} ${header.channel} ${header.rateHz} ${values}`;
}
