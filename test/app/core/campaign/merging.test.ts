import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { GRADES } from '../../../../src/model/verdict';
import { isSameVisit } from '../../../../src/model/visit';
import { holds } from '../../../support/property';
import { cutCopy, OBS, SITE, stationHours } from './cards';
import { Desk } from './desk';

afterEach(() => vi.unstubAllGlobals());

const at = (latitude) => ({ latitude, longitude: -10 });

/** Two users, who each have a row for one card. */
async function colleagues(mine, theirs) {
  const desks = [new Desk(), new Desk()];
  for (const [i, typed] of [mine, theirs].entries()) desks[i].type(await desks[i].drop(OBS), typed);
  return desks;
}

const type = (desk, changes) => desk.type(desk.rows[0], changes);

test('notes that contradict each other are both kept and listed, once', async () => {
  const [mine, theirs] = await colleagues({ note: 'redeploy' }, { note: 'do not redeploy' });
  const file = theirs.save();
  expect(mine.merge(file).differences).toMatchObject([
    { what: 'Note', mine: 'redeploy', theirs: 'do not redeploy', outcome: 'Both are kept' },
  ]);
  expect(mine.merge(file).differences).toEqual([]);
  theirs.merge(mine.save());
  expect([mine, theirs].map(({ rows }) => rows[0].note)).toEqual([
    'redeploy | do not redeploy',
    'do not redeploy | redeploy',
  ]);
});

test('an edit replaces what it was made from, in either direction, and an old file does not bring that back', async () => {
  const [mine, theirs] = await colleagues({ note: 'wet' }, { note: 'flag lsot', typedPosition: at(45) });
  const old = theirs.save();
  mine.merge(old);
  type(theirs, { note: 'flag lost', typedPosition: at(54) });
  expect(mine.merge(theirs.save()).differences).toMatchObject([
    { what: 'Note', outcome: expect.stringContaining('edit of yours') },
    { what: 'Position', mine: '45, -10', theirs: '54, -10' },
  ]);
  mine.merge(old);
  expect(mine.rows[0]).toMatchObject({ note: 'wet | flag lost', typedPosition: at(54) });
  type(mine, { note: 'wet | flag lsot' });
  theirs.merge(mine.save());
  expect(theirs.rows[0].note).toBe('wet | flag lsot');
});

test('positions that were typed apart are both kept until one is chosen, and the choice travels', async () => {
  const [mine, theirs] = await colleagues({ typedPosition: at(1) }, { typedPosition: at(2) });
  mine.merge(theirs.save());
  expect(mine.rows[0]).toMatchObject({ typedPosition: at(1), rivals: { typedPosition: [at(2)] } });
  type(mine, { rivals: {} });
  theirs.merge(mine.save());
  expect(theirs.rows[0]).toMatchObject({ typedPosition: at(1), rivals: { typedPosition: undefined } });
});

test("another's deletion empties nothing, and words that they once used are still mine to type", async () => {
  const [mine, theirs] = await colleagues({ note: '' }, { note: 'ok' });
  theirs.save();
  type(theirs, { note: 'leaks' });
  type(mine, { note: 'ok' });
  mine.merge(theirs.save());
  expect(mine.rows[0].note).toBe('ok | leaks');
  theirs.merge(mine.save());
  type(theirs, { note: '' });
  expect(mine.merge(theirs.save()).differences).toMatchObject([{ theirs: '', outcome: 'Yours stays' }]);
  expect(mine.rows[0].note).toBe('ok | leaks');
});

const [morning, evening] = [stationHours(0, 1), stationHours(2, 3)];
const DROPS = [
  [OBS],
  [cutCopy(OBS)],
  Object.values(SITE),
  [SITE.sound],
  [SITE.dead],
  [morning],
  [cutCopy(morning)],
  [evening],
  [morning, evening],
  [stationHours(0, 3)],
];

const step = fc.record({
  desk: fc.nat(1),
  does: fc.constantFrom(
    'drop',
    'drop',
    'drop',
    'half read',
    'reload',
    'reload',
    'note',
    'note',
    'edit',
    'position',
    'merge',
    'merge',
  ),
  which: fc.nat(DROPS.length - 1),
});

const samplesOf = ({ contents }) => new Map<string, number>(contents.tracks);
const visitOf = ({ recordingId, span }) => ({ id: recordingId, span });

/** Whether `row` was judged on anything that `before` was not. */
function hasNewData(row, before) {
  const known = samplesOf(before);
  return (
    row.contents.metadataFiles > before.contents.metadataFiles ||
    [...samplesOf(row)].some(([track, count]) => count > (known.get(track) ?? 0))
  );
}

test('in any order of drops, part drops, reloads, notes and merges, nothing typed is lost and no verdict improves without new data', async () => {
  await holds(
    fc.array(step, { minLength: 8, maxLength: 24 }),
    async (steps) => {
      const desks = [new Desk(), new Desk()];
      /** What each desk must still show, with the visit that it was typed on. */
      const expected = desks.map(() => new Map());
      const editedAway = desks.map(() => new Set());
      const typedOn = ({ note, typedPosition, rivals }) => [
        ...note.split(' | '),
        ...[typedPosition, ...(rivals?.typedPosition ?? [])].map((position) => position?.latitude),
      ];
      for (const [turn, { desk: own, does, which }] of steps.entries()) {
        const [desk, before] = [desks[own], desks[own].rows];
        const row = before[which % before.length];
        const replace = (old, text, changes) => {
          // What a merge has put on two rows is still on the other.
          const isElsewhere = before.some((other) => other !== row && typedOn(other).includes(old));
          expected[own].delete(old);
          if (!isElsewhere) editedAway[own].add(old);
          expected[own].set(text, visitOf(row));
          desk.type(row, changes);
        };
        if (does === 'drop' || does === 'half read') await desk.drop(DROPS[which], { isRead: does === 'drop' });
        if (does === 'reload') desk.reload();
        if (row && (does === 'note' || does === 'edit')) {
          const [parts, text] = [row.note ? row.note.split(' | ') : [], `note ${turn}`];
          const old = does === 'edit' ? parts.shift() : undefined;
          replace(old, text, { note: [...parts, text].join(' | ') });
        }
        if (row && does === 'position') replace(row.typedPosition?.latitude, turn, { typedPosition: at(turn) });
        if (does === 'merge') {
          const file = desks[1 - own].save();
          desk.merge(file);
          for (const old of editedAway[1 - own]) editedAway[own].add(old);
          const all = [...expected[own], ...expected[1 - own]];
          expected[own] = new Map(all.filter(([text]) => !editedAway[own].has(text)));
          const once = desk.rows;
          desk.merge(file);
          expect(desk.rows).toEqual(once);
        }

        const { rows } = desk;
        for (const [text, visit] of expected[own])
          expect(rows.filter((one) => isSameVisit(visitOf(one), visit)).flatMap(typedOn)).toContain(text);
        for (const old of before.filter(({ provisional }) => !provisional)) {
          const now =
            rows.find(({ key }) => key === old.key) ?? rows.find((one) => isSameVisit(visitOf(one), visitOf(old)));
          expect(now.provisional).toBe(false);
          if (GRADES.indexOf(now.grade) > GRADES.indexOf(old.grade)) expect(hasNewData(now, old)).toBe(true);
          if (hasNewData(old, now)) expect(hasNewData(now, old)).toBe(true);
        }
        expect(JSON.stringify(desk.storage)).not.toContain('-copy');
      }
      for (const desk of desks) {
        const { rows } = desk;
        desk.reload();
        expect(JSON.parse(JSON.stringify(desk.rows))).toEqual(JSON.parse(JSON.stringify(rows)));
      }
    },
    60,
  );
});
