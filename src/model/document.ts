import type { Fact } from './channel';
import type { Place, Severity } from './finding';
import type { Json } from './json';

export type Cell = string | number | null;

export interface Column {
  title: string;
  /** `time` cells are numbers on the recording's own clock; the page corrects and prints them. */
  type?: 'text' | 'number' | 'time';
}

export interface Row {
  cells: Cell[];
  /** Where a click on the row leads. */
  place?: Place;
  /** Marks a faulty row. */
  severity?: Severity;
}

export interface Table {
  columns: Column[];
  rows: Row[];
  /** Said above the table, for example that it holds only the first rows. */
  note?: string;
}

export interface TextLine {
  text: string;
  /** On the recording's own clock. */
  time?: number;
  severity?: Severity;
  /** What is wrong with the line. */
  note?: string;
}

export interface Curve {
  title: string;
  xLabel: string;
  yLabel: string;
  logX?: boolean;
  /** `x` rises. */
  series: { label: string; x: number[]; y: number[] }[];
}

/** Something a format wants shown beside the traces. It is loaded when the user opens it. */
export type Document =
  | { kind: 'tree'; value: Json }
  | { kind: 'log' | 'text'; lines: TextLine[]; note?: string }
  | { kind: 'table'; table: Table }
  | { kind: 'curves'; curves: Curve[] };

export interface DocumentInfo {
  /** Unique in the recording. */
  id: string;
  title: string;
  kind: Document['kind'];
  /** The path of the file that it shows, if it shows one. */
  file?: string;
}

/** More about one channel than is worth sending for thousands. */
export interface ChannelReport {
  facts: Fact[];
  /** Related channels by id, under a heading such as `Inputs`. Other names are shown without a link. */
  links: { title: string; names: string[] }[];
  /** The line that defines the channel. */
  definition?: { place: Place; text: string };
  curves?: Curve[];
}
