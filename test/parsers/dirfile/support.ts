import { expect } from 'vitest';
import { encodeSamples } from '../../../src/parsers/dirfile/writer';
import { scanOne } from '../../support/engine';

export const u8 = (...values) => Uint8Array.from(values);
export const i16 = (...values) => encodeSamples('INT16', values);
export const f64 = (...values) => encodeSamples('FLOAT64', values);
export const range = (length, at = (i) => i) => Array.from({ length }, (_, i) => at(i));
export const bytesOf = (text) => (typeof text === 'string' ? new TextEncoder().encode(text) : text);
export const join = (...parts) => new Uint8Array(Buffer.concat(parts.map(bytesOf)));

/** `contents` maps paths in the dirfile's folder to bytes or text. */
export function filesOf(contents, folder = 'flight') {
  return Object.entries(contents).map(([name, bytes]) => ({ path: `${folder}/${name}`, bytes: bytesOf(bytes) }));
}

export async function open(contents, options?) {
  const scanned = await scanOne(Array.isArray(contents) ? contents : filesOf(contents), options);
  const { channels, findings } = scanned.recording;
  return {
    ...scanned,
    ids: channels.map(({ id }) => id),
    messages: findings.map(({ message }) => message),
    channel: (id) => channels.find((channel) => channel.id === id),
    values: async (id) => (await scanned.rows(id)).values,
  };
}

/** Opens a dirfile that must have no finding, and checks the values of some channels. */
export async function expectValues(contents, expected) {
  const dirfile = await open(contents);
  expect(dirfile.messages).toEqual([]);
  for (const [id, values] of Object.entries(expected)) expect(await dirfile.values(id), id).toEqual(values);
  return dirfile;
}
