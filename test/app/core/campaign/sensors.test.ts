import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { choicesInForce } from '../../../../src/health/campaignSensors';
import { positionOf } from '../../../../src/model/campaign';
import { sensitivityOf } from '../../../../src/model/responseCurve';
import { choiceFor, responsesIn } from '../../../../src/model/sensorChoice';
import { stationData, XML } from '../../../parsers/responses/fixtures';
import { Desk } from './desk';

afterEach(() => vi.unstubAllGlobals());

const STORED = readFileSync('test/fixtures/stored/campaign-2-sensors.json', 'utf8');

test("stored sensors open whole, with a file's response, and survive a reload", () => {
  const desk = new Desk();
  desk.merge(STORED);
  desk.reload();
  expect(JSON.parse(desk.save())).toEqual(JSON.parse(STORED));
  const [{ sensors, listedPosition }] = desk.rows;
  const sensitivity = (channel, kind) => sensitivityOf(responsesIn(choiceFor(sensors, channel, kind))[0]).value;
  expect([sensitivity('XX.TEST..BHZ', 'H'), sensitivity('XX.TEST..BHN', 'H')]).toEqual([5.96e8, 1.76 * 3.43597e9]);
  expect(listedPosition).toEqual({ latitude: 54.3, longitude: -30.2 });
});

test('choices made at two desks are both kept, and a later change replaces the one that it was made from', async () => {
  const [mine, theirs] = [new Desk(), new Desk()];
  const [motion, pressure] = [
    { kind: 'H', sensor: 'geophone-4.5' },
    { kind: 'DH', sensor: 'hti-04-3m' },
  ];
  mine.type(await mine.drop(stationData()), { sensors: [motion] });
  theirs.type(await theirs.drop(stationData()), { sensors: [pressure] });
  mine.merge(theirs.save());
  expect(mine.rows[0].sensors).toEqual([motion, pressure]);
  theirs.type(theirs.rows[0], { sensors: [{ ...pressure, sensor: 'hti-04-50m' }] });
  mine.merge(theirs.save());
  expect(mine.rows[0].sensors.map(({ sensor }) => sensor)).toEqual(['geophone-4.5', 'hti-04-50m']);
});

test("a card's own choice goes before the latest for every card of its format", () => {
  const rowWith = (formatTitle, sensor, forAllAt) => ({ formatTitle, sensors: [{ kind: 'H', sensor, forAllAt }] });
  const campaign = [
    rowWith('6D6', 'old', 1),
    rowWith('6D6', 'new', 2),
    rowWith('BDS', 'other', 3),
    rowWith('6D6', 'own'),
  ];
  const sensorOf = (row) => choiceFor(choicesInForce(row, campaign), 'Z', 'H')?.sensor;
  expect([...campaign, { formatTitle: '6D6' }, { formatTitle: 'MTU' }].map(sensorOf)).toEqual([
    'new',
    'new',
    'other',
    'own',
    'new',
    undefined,
  ]);
});

test("a file's position is kept without the file, and gives way to a typed one", async () => {
  const desk = new Desk();
  await desk.drop([stationData(), { path: 'card/station.xml', bytes: XML }]);
  desk.reload();
  const id = await desk.drop(stationData());
  expect(positionOf(desk.rows[0])).toEqual({ latitude: 54.3, longitude: -30.2 });
  desk.type(id, { typedPosition: { latitude: 1, longitude: 2 } });
  await desk.drop([stationData(), { path: 'card/station.xml', bytes: XML }]);
  expect(positionOf(desk.rows[0])).toEqual({ latitude: 1, longitude: 2 });
});
