import type { InputFile } from '../io/inputFile';
import { groupBy, sumOf } from '../model/collections';
import { type Finding, type FindingKind, MAX_PLACES } from '../model/finding';
import type { Span } from '../model/time';
import { counted, plainCount } from '../model/wording';

/** A file of a series that lacks what the card held. */
export interface IncompleteFile {
  file: InputFile;
  kind: FindingKind;
  /** The rest of a sentence that starts with its name: `is empty`. */
  state: string;
  /** Where its sound bytes end. */
  offset: number;
  missingBytes: number;
  span?: Span;
  channels: string[];
}

export function blankState(from: number): string {
  return from === 0 ? 'is blank' : `is blank from byte ${plainCount(from)} on`;
}

/** One finding for each kind, however many files and channels the copy has hit. `soundBytes` is what it does hold. */
export function incompleteCopyFindings(files: readonly IncompleteFile[], soundBytes: number): Finding[] {
  const wholeBytes = soundBytes + sumOf(files, ({ missingBytes }) => missingBytes);
  return Array.from(
    groupBy(files, ({ kind }) => kind),
    ([kind, alike]) => {
      const { file, state } = alike[0]!;
      const missingBytes = sumOf(alike, (one) => one.missingBytes);
      const others = alike.length > 1 ? `, and data is missing from ${counted(alike.length - 1, 'more file')}` : '';
      return {
        kind,
        severity: missingBytes > 0 ? 'error' : 'warning',
        incompleteCopy: true,
        message: `The copy is incomplete: ${file.name} ${state}${others}.`,
        channels: [...new Set(alike.flatMap(({ channels }) => channels))],
        count: alike.length,
        places: alike.slice(0, MAX_PLACES).map((one) => {
          return { file: one.file.path, offset: one.offset, span: one.span, note: `${one.file.name} ${one.state}.` };
        }),
        share: missingBytes > 0 ? missingBytes / wholeBytes : undefined,
      };
    },
  );
}
