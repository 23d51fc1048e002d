import { type ChannelRef, scaledValue, scaleOf } from '../../model/channel';
import { correct } from '../../model/correction';
import { breach, type Limits } from '../../model/limits';
import { rateOn } from '../../model/rate';
import { withStation } from '../../model/stationNames';
import { plainLength, rateUnit } from '../../model/time';
import { digitsFor, valueText } from '../../model/valueText';
import { plainCount } from '../../model/wording';
import type { Box, Pen } from '../drawing/pen';
import type { LaneModel, Plotted } from './lanes/laneModel';
import { GUTTER_PX, type Plot, type Scene } from './plot';

const CELL_PX = { width: 130, height: 40, gap: 4 };
/** A value is old if its channel ends this long before the window does. Files are not all written at the same moment. */
const OLD = { periods: 5, shareOfWindow: 0.05 };

/** A channel's last sample, and when it ends on the clock that is shown. */
export interface LastSample {
  stored: number | bigint;
  end: number;
}

interface Reading {
  name: string;
  text: string;
  /** What is wrong with it, and how badly. */
  remark?: { text: string; severity: 'error' | 'warning' };
}

/** The last that has been read of it. */
export function latestSample({ channel: { stats }, recording }: Plotted, { clock }: Scene): LastSample | undefined {
  if (stats.latest === undefined || !stats.span) return undefined;
  const end = clock === 'utc' ? correct(recording.correction, stats.span.end) : stats.span.end;
  return { stored: stats.latest === stats.fill ? NaN : stats.latest, end };
}

function readingOf(
  { channel, recording }: Plotted,
  last: LastSample | undefined,
  limits: Limits | undefined,
  scene: Scene,
) {
  if (!last) return { text: 'no value', remark: { text: 'no samples', severity: 'warning' } } as const;
  const { window, axis, clock } = scene;
  const scale = scaleOf(channel, 'physical');
  const text = `${valueText(channel, 'physical', last.stored, digitsFor(channel) - 1)} ${channel.states ? '' : scale.unit}`;
  const fault = limits && breach(Number(scaledValue(scale, last.stored)), limits);
  const [age, period] = [window.end - last.end, rateUnit(axis) / rateOn(channel, recording, clock)];
  const isOld = age > Math.max(OLD.periods * period, OLD.shareOfWindow * (window.end - window.start));
  const remarks = [fault, isOld && `${plainLength(age, axis)} old`].filter(Boolean).join(', ');
  return {
    text: text.trim(),
    remark: remarks ? ({ text: remarks, severity: fault ? 'error' : 'warning' } as const) : undefined,
  };
}

function drawReading(pen: Pen, { name, text, remark }: Reading, { left, top, width, height }: Box): void {
  const { colours } = pen;
  const colour = remark && colours[remark.severity];
  const frame = pen.path();
  frame.rect(left + 0.5, top + 0.5, width - 1, height - 1);
  if (colour) pen.fillPath(colour, frame, 0.1);
  pen.strokePath(colour ?? colours.border, frame, { width: colour ? 1.5 : 1 });
  const lettering = { size: 10, bold: true, colour, align: 'right', room: 0.6 * width } as const;
  const taken = remark ? Math.min(lettering.room, pen.textWidth(remark.text, lettering)) + 4 : 0;
  if (remark) pen.write(remark.text, left + width - 5, top + 11, lettering);
  pen.write(name, left + 6, top + 11, { room: width - 12 - taken });
  pen.write(text, left + 6, top + 27, { size: 14, bold: true, colour: colours.text, room: width - 12 });
}

/** A board of each plotted channel's last value, in physical units as its limits are. */
export function valuesPlot(
  { plotted, absent, names }: LaneModel,
  lasts: readonly (LastSample | undefined)[],
  limitsOf: (ref: ChannelRef) => Limits | undefined,
  scene: Scene,
): Plot {
  const readings: Reading[] = [
    ...plotted.map((curve, i) => ({
      name: withStation(names[i]!.station, curve.channel.label),
      ...readingOf(curve, lasts[i], limitsOf(curve.ref), scene),
    })),
    ...absent.map(({ ref }) => ({ name: ref.channel, text: 'absent' })),
  ];
  const draw = (pen: Pen, box: Box) => {
    const { gap } = CELL_PX;
    const inner = box.width - 2 * GUTTER_PX.right + gap;
    const columns = Math.max(1, Math.floor(inner / (CELL_PX.width + gap)));
    const room = columns * Math.max(1, Math.floor(box.height / (CELL_PX.height + gap)));
    // Where not all fit, those with a fault are never the ones left out.
    const hidden = readings.length > room ? readings.length - room + 1 : 0;
    const byFault = hidden > 0 ? readings.toSorted((a, b) => Number(!a.remark) - Number(!b.remark)) : readings;
    const faulty = byFault.slice(room - 1).filter(({ remark }) => remark).length;
    const remark = faulty > 0 ? ({ text: `${plainCount(faulty)} in trouble`, severity: 'error' } as const) : undefined;
    const shown =
      hidden > 0
        ? [...byFault.slice(0, room - 1), { name: 'No room for', text: `${plainCount(hidden)} more`, remark }]
        : readings;
    for (const [i, reading] of shown.entries())
      drawReading(pen, reading, {
        left: Math.round(box.left + GUTTER_PX.right + ((i % columns) * inner) / columns),
        top: box.top + 2 + Math.floor(i / columns) * (CELL_PX.height + gap),
        width: Math.round(inner / columns - gap),
        height: CELL_PX.height,
      });
  };
  return { title: 'Values', about: [], draw };
}
