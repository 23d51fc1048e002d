import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import type { Structure } from '../../model/structure';
import { plainMoment } from '../../model/time';
import { plainCount } from '../../model/wording';
import { numbersIn, SAMPLE_TYPES } from './sampleTypes';
import type { Field } from './schema';

/** The sample at an offset of an unencoded RAW file. */
export async function inspectSample(
  fields: Iterable<Field>,
  file: InputFile,
  offset: number,
  disk: Disk,
): Promise<Structure | undefined> {
  for (const { entry, expression } of fields) {
    const { operation, begin, rate } = expression;
    if (operation.kind !== 'raw' || operation.store.fileId !== file.id || operation.store.scheme !== 'none') continue;
    const { type, order } = operation.store;
    const { bytes: length, word } = SAMPLE_TYPES[type];
    const index = Math.floor(offset / length);
    const bytes = await disk.read(file, index * length, length);
    if (bytes.length < length) return undefined;
    const names = length === word ? [entry.code] : [`${entry.code}.r`, `${entry.code}.i`];
    const numbers = numbersIn(bytes, type, order);
    return {
      title: `Sample ${plainCount(begin + index)} (${type}), at ${plainMoment((begin + index) / rate, 'frames')}`,
      offset: index * length,
      length,
      fields: names.map((name, i) => ({
        name,
        value: String(numbers[i]),
        offset: index * length + i * word,
        length: word,
      })),
    };
  }
  return undefined;
}
