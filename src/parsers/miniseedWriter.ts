/** All that exporters may know of the miniSEED folder. */

export { Encoding, Flag, TICK_US } from './miniseed/layout';
export type { EncodingCode, Run } from './miniseed/payloadWriter';
export { RecordWriter } from './miniseed/recordWriter';
