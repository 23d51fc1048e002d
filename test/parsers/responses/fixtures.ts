import { readFileSync } from 'node:fs';
import { Encoding } from '../../../src/parsers/miniseed/layout';
import { writeFile } from '../../../src/parsers/miniseed/writer';
import { readResponseFile } from '../../../src/parsers/responseFile';

export const fixture = (name) => readFileSync(`test/fixtures/responses/${name}`, 'utf8');
export const XML = fixture('station.xml');
export const RESP = fixture('RESP.XX.TEST');
export const START_US = Date.UTC(2024, 4, 10) * 1000;

export function read(content, name = 'file') {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  return readResponseFile(name, bytes.length, async () => bytes);
}

/** Ten minutes of XX.TEST at 20 Hz: noise, and a sine of 1 Hz and 6,000 counts. */
export function stationData(channels = ['BHZ', 'BHN', 'BDH'], codes = {}) {
  let state = 1;
  const noise = () => ((state = (state * 48_271) % 2_147_483_647) % 201) - 100;
  const series = channels.map((channel) => ({
    codes: { network: 'XX', station: 'TEST', location: '', channel, ...codes },
    rateHz: 20,
    startUs: START_US,
    encoding: Encoding.steim2,
    values: Int32Array.from({ length: 12_000 }, (_, i) => 6000 * Math.sin((Math.PI * i) / 10) + noise()),
  }));
  return { path: 'card/data.mseed', bytes: writeFile(...series) };
}

/** StationXML of XX.TEST with channels that have one flat stage. */
export function flatXml(...channels) {
  const channel = ({ code = 'BHZ', location = '', start = '2020-01-01', end, gain = 1e9, unit = 'm/s' }) =>
    `<Channel code="${code}" locationCode="${location}" startDate="${start}"${end ? ` endDate="${end}"` : ''}><Response>
      <InstrumentSensitivity><Value>${gain}</Value><Frequency>1</Frequency><InputUnits><Name>${unit}</Name></InputUnits></InstrumentSensitivity>
      <Stage number="1"><StageGain><Value>${gain}</Value><Frequency>1</Frequency></StageGain></Stage>
    </Response></Channel>`;
  return `<FDSNStationXML><Network code="XX"><Station code="TEST"><Latitude>10</Latitude><Longitude>20</Longitude>
    ${channels.map(channel).join('\n')}</Station></Network></FDSNStationXML>`;
}
