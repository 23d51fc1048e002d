// @ts-check
// Prints each recording's verdict, and the mean and the peak of its signal channels: node summary.mjs CARD
import { check, envelope, list, open, read } from 'tracedrop';

const card = await open(process.argv[2] ?? '.');
const verdicts = await check(card);

for (const { id: recording, name, axis, channels } of list(card)) {
  const judged = verdicts.find((verdict) => verdict.recording === recording);
  console.log(`${name}: ${judged?.verdict}`);
  for (const { level, text } of judged?.reasons ?? []) console.log(`  ${level}: ${text}`);

  for (const { id: channel, role, unit, samples } of channels) {
    if (role !== 'signal') continue;

    // An envelope comes mostly from the scan's summaries, so it is quick however long the recording is.
    const columns = await envelope(card, { recording, channel, columns: 500 });
    const [peak] = columns.sort((a, b) => b.max - a.max);
    if (!peak) continue;

    let sum = 0;
    for await (const { values } of read(card, { recording, channel })) for (const value of values) sum += Number(value);

    const when = axis === 'time' ? new Date(peak.first / 1000).toISOString() : `frame ${peak.first}`;
    console.log(`  ${channel}: mean ${sum / samples} ${unit}, peak ${peak.max} ${unit} near ${when}`);
  }
}
