/* Reads every RAW field of a dirfile with GetData, and prints how many samples they hold and their range. */
#include <getdata.h>
#include <math.h>
#include <stdio.h>

#define BLOCK_SAMPLES 65536

int main(int argc, char **argv) {
  static double values[BLOCK_SAMPLES];
  if (argc != 2) return 2;
  DIRFILE *dirfile = gd_open(argv[1], GD_RDONLY);
  const char **fields = gd_error(dirfile) ? NULL : gd_field_list_by_type(dirfile, GD_RAW_ENTRY);
  long long samples = 0;
  double min = INFINITY, max = -INFINITY;
  for (; fields && *fields && !gd_error(dirfile); fields++) {
    size_t count;
    for (off_t at = 0; (count = gd_getdata(dirfile, *fields, 0, at, 0, BLOCK_SAMPLES, GD_FLOAT64, values)); at += count) {
      for (size_t i = 0; i < count; i++) {
        min = values[i] < min ? values[i] : min;
        max = values[i] > max ? values[i] : max;
      }
      samples += count;
    }
  }
  if (gd_error(dirfile)) {
    fprintf(stderr, "%s: %s\n", argv[1], gd_error_string(dirfile, NULL, 0));
    return 1;
  }
  printf("%lld %g %g\n", samples, min, max);
  return gd_close(dirfile);
}
