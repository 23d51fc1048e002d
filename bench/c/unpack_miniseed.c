/* Unpacks every record of the files named with libmseed 2, and prints how many samples they hold and their range. */
#include <libmseed.h>
#include <stdint.h>
#include <stdio.h>

int main(int argc, char **argv) {
  long long samples = 0;
  int32_t min = INT32_MAX, max = INT32_MIN;
  for (int file = 1; file < argc; file++) {
    MSRecord *record = NULL;
    int status;
    while ((status = ms_readmsr(&record, argv[file], 0, NULL, NULL, 1, 1, 0)) == MS_NOERROR) {
      const int32_t *values = record->datasamples;
      const int64_t count = record->numsamples;
      for (int64_t i = 0; i < count; i++) {
        min = values[i] < min ? values[i] : min;
        max = values[i] > max ? values[i] : max;
      }
      samples += count;
    }
    ms_readmsr(&record, NULL, 0, NULL, NULL, 0, 0, 0);
    if (status != MS_ENDOFFILE) {
      fprintf(stderr, "%s: %s\n", argv[file], ms_errorstr(status));
      return 1;
    }
  }
  printf("%lld %d %d\n", samples, min, max);
  return 0;
}
