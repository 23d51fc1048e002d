import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { requireProgram } from './outsideProgram';

const DUMP_PROGRAM = `
#include <libmseed.h>
int main(int argc, char **argv) {
  MSRecord *r = NULL;
  int status;
  while ((status = ms_readmsr(&r, argv[1], -1, NULL, NULL, 1, 1, 0)) == MS_NOERROR) {
    printf("%s.%s.%s.%s %c %lld %lld %.17g %d %d %d %d %d", r->network, r->station, r->location, r->channel,
      r->dataquality, (long long)r->starttime, (long long)msr_endtime(r), msr_samprate(r), r->encoding,
      r->sequence_number, r->fsdh->time_correct, r->fsdh->act_flags, r->fsdh->dq_flags);
    for (int i = 0; i < r->numsamples; i++)
      printf(" %.17g", r->sampletype == 'i' ? (double)((int32_t *)r->datasamples)[i]
        : r->sampletype == 'f' ? (double)((float *)r->datasamples)[i] : ((double *)r->datasamples)[i]);
    printf("\\n");
  }
  return status != MS_ENDOFFILE;
}`;

let folder;
afterAll(() => folder && rmSync(folder, { recursive: true }));

/** Gives a function from the bytes of a file to its records, as Debian's libmseed reads them. */
export function libmseed(context) {
  requireProgram(context, 'cc', ['-E', '-include', 'libmseed.h', '-x', 'c', '/dev/null', '-o', '/dev/null']);
  if (!folder) {
    folder = mkdtempSync(join(tmpdir(), 'libmseed-'));
    execFileSync('cc', ['-x', 'c', '-', '-o', join(folder, 'dump'), '-lmseed'], { input: DUMP_PROGRAM });
  }
  return (bytes) => {
    writeFileSync(join(folder, 'data'), bytes);
    const dump = execFileSync(join(folder, 'dump'), [join(folder, 'data')], { encoding: 'utf8', maxBuffer: 1e9 });
    return dump
      .trim()
      .split('\n')
      .map((line) => {
        const [id, quality, ...words] = line.split(' ');
        const numbers = words.map((word) => Number(word.replace('inf', 'Infinity')));
        const [startUs, lastUs, rateHz, encoding, sequence, correction, activity, dataFlags, ...values] = numbers;
        return { id, quality, startUs, lastUs, rateHz, encoding, sequence, correction, activity, dataFlags, values };
      });
  };
}
