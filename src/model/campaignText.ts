import { type CampaignRow, type Measure, measureOf } from './campaign';
import { periodText } from './soundingText';
import { plainDuration, plainTime, SECOND_US } from './time';
import { GRADES, type Grade } from './verdict';
import type { Position } from './vitals';
import { counted, plainNumber } from './wording';

const MEASURE_TEXT: Record<Measure, (value: number) => string> = {
  length: plainDuration,
  // Rounded down, so that only a whole recording reads 100 %.
  completeness: (share) => `${Math.floor(share * 1000 + 1e-6) / 10} %`,
  driftPpm: (ppm) => `${plainNumber(ppm, 3)} ppm`,
  goodTo: (period) => (period > 0 ? periodText(period) : 'nowhere'),
  contactOhms: (ohms) => `${plainNumber(ohms / 1000, 2)} kΩ`,
  batteryVolts: (volts) => `${volts.toFixed(2)} V`,
};

export function measureText(measure: Measure, value: number | undefined): string {
  return value === undefined ? '' : MEASURE_TEXT[measure](value);
}

export function cellText(row: CampaignRow, measure: Measure): string {
  return measureText(measure, measureOf(row, measure));
}

export function secondText(timeUs: number | undefined): string {
  return timeUs === undefined ? '' : plainTime(Math.floor(timeUs / SECOND_US) * SECOND_US);
}

export function minuteText(timeUs: number | undefined): string {
  return secondText(timeUs).slice(0, -3);
}

export function positionText({ latitude, longitude }: Position): string {
  return [latitude, longitude].map((degrees) => Number(degrees.toFixed(5))).join(', ');
}

const TALLY_WORDS: Record<Grade, string> = { bad: 'Bad', check: 'Check', pending: 'not fully checked', good: 'Good' };

/** `40 recordings: 2 Bad, 5 Check, 33 Good`. */
export function tallyText(all: readonly { grade: Grade }[]): string {
  const parts = GRADES.flatMap((grade) => {
    const count = all.filter((one) => one.grade === grade).length;
    return count > 0 ? `${count} ${TALLY_WORDS[grade]}` : [];
  });
  return [counted(all.length, 'recording'), parts.join(', ')].filter(Boolean).join(': ');
}
