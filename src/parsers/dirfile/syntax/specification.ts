import type { InputFile } from '../../../io/inputFile';
import type { FindingKind } from '../../../model/finding';
import type { ByteOrder } from '../sampleTypes';
import type { Definition } from './fieldLine';
import type { Reference } from './names';

export interface Line {
  file: InputFile;
  /** From 1. */
  number: number;
}

/** A fragment's last directives hold for all of it, so its entries share this and read it after parsing. */
export interface Storage {
  order: ByteOrder;
  frameOffset: number;
  encoding?: { scheme: string; datum?: string };
  protection?: string;
}

export interface Entry extends Definition {
  code: string;
  /** The name as on its line, which a RAW's file has too. */
  written: string;
  line: Line;
  storage: Storage;
}

export interface Fault {
  kind: FindingKind;
  line: Line;
  /** Completes "format, line 7: …". */
  problem: string;
  /** The field that it concerns. */
  code?: string;
  incompleteCopy?: true;
}

/** What a `format` file and its includes say, before any name is looked up. */
export interface Specification {
  root: InputFile;
  /** Each fragment's lines, as byte strings. */
  fragments: Map<InputFile, string[]>;
  /** Fragments that lie past a limit. They belong to the dirfile all the same. */
  unread: Set<InputFile>;
  /** By full code, in the order of definition. */
  entries: Map<string, Entry>;
  /** Names on lines that were skipped. What uses them is dropped without a finding of its own. */
  broken: Map<string, { written: string; line: Line }>;
  hidden: { code: string; line: Line }[];
  references: { field: Reference; line: Line }[];
  version?: number;
  /** Whether lines are lost through a failed read or a bad copy. A name that is not defined may be in them. */
  lacksLines?: boolean;
  faults: Fault[];
}
