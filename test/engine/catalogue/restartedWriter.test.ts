import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeDirfile, writeFrames } from '../../support/writers/dirfile';
import { follow, liveFolder } from '../../support/liveFolder';
import { holds } from '../../support/property';

const NAMES = ['time', 'x', 'y', 'z'];
const fieldsFrom = (start) =>
  NAMES.map((name) => ({ name, type: 'UINT32', rate: 1, value: (n) => (name === 'time' ? start : start % 999) + n }));
const OLD = fieldsFrom(1_766_286_000);

const restarts = fc.record({
  order: fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }),
  looks: fc.array(fc.boolean(), { minLength: 4, maxLength: 4 }),
  frames: fc.constantFrom(0, 30, 150),
  start: fc.constantFrom(1_766_286_000, 1_766_386_000),
});

test('whenever the looks fall in a restart, no finding outlasts it, also of fields that are not in use', () =>
  holds(
    restarts,
    async ({ order, looks, frames, start }) => {
      const folder = liveFolder(writeDirfile({ folder: '.', fields: OLD, lines: [], frames: 100 }));
      const { engine, look } = await follow(folder, { wanted: ['x'] });
      const fields = fieldsFrom(start);
      const faults = () =>
        engine.recordings().flatMap(({ findings }) => findings.filter(({ severity }) => severity !== 'info'));
      for (const [step, i] of order.entries()) {
        folder.write(NAMES[i], writeFrames(fields[i], 0, frames));
        if (looks[step]) await look();
      }
      await look();
      for (const [from, to] of [
        [frames, frames + 10],
        [frames + 10, 400],
      ]) {
        for (const field of fields) folder.append(field.name, writeFrames(field, from, to));
        await look();
        expect(faults()).toEqual([]);
      }
      await engine.stopFollowing(1);
      await engine.settled();
      const [{ channels }] = engine.recordings();
      for (const { id, stats } of channels.filter(({ id }) => NAMES.includes(id)))
        expect([stats.samples, stats.min]).toEqual([400, id === 'time' ? start : start % 999]);
    },
    60,
  ));

test('a time field that was empty at first grows like any other', async () => {
  const folder = liveFolder(writeDirfile({ folder: '.', fields: OLD, lines: [], frames: 0 }));
  const { engine, look } = await follow(folder, { wanted: ['time', 'x'] });
  const states = new Set();
  for (let frame = 0; frame < 50; frame += 10) {
    for (const field of OLD) folder.append(field.name, writeFrames(field, frame, frame + 10));
    await look();
    if (frame === 10) engine.subscribe(() => states.add(engine.recordings()[0].state));
  }
  expect([...states]).toEqual(['exact']);
});
