/* Packs the samples of a sound 6D6 file of four channels into Steim2 with libmseed 2, a file for each channel, and
   prints how many. It passes over timestamps and all other metadata, and corrects no time. */
#include <libmseed.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { CHANNELS = 4, RATE_HZ = 250, HEADER_BYTES = 1024, READ_FRAMES = 65536, RECORD_SAMPLES = 6601, END_FRAME = 13 };

static uint32_t frames[READ_FRAMES][CHANNELS];
static int32_t samples[CHANNELS][READ_FRAMES + RECORD_SAMPLES];

static void write_record(char *record, int length, void *file) { fwrite(record, length, 1, file); }

int main(int argc, char **argv) {
  FILE *input = argc == 3 ? fopen(argv[1], "rb") : NULL, *outputs[CHANNELS];
  if (!input || fseek(input, HEADER_BYTES, SEEK_SET)) return 1;
  MSRecord *records[CHANNELS];
  for (int c = 0; c < CHANNELS; c++) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%d.mseed", argv[2], c);
    if (!(outputs[c] = fopen(path, "wb"))) return 1;
    setvbuf(outputs[c], malloc(1 << 20), _IOFBF, 1 << 20);
    MSRecord *record = records[c] = msr_init(NULL);
    strcpy(record->station, "OBS07");
    snprintf(record->channel, sizeof record->channel, "CH%d", c);
    record->dataquality = 'D';
    record->starttime = ms_timestr2hptime("2024-03-01T12:00:00");
    record->samprate = RATE_HZ;
    record->reclen = 4096;
    record->encoding = DE_STEIM2;
    record->byteorder = 1;
    record->sampletype = 'i';
    record->datasamples = samples[c];
  }

  long long total = 0;
  for (int ended = 0; !ended;) {
    const size_t count = fread(frames, sizeof frames[0], READ_FRAMES, input);
    ended = count < READ_FRAMES;
    for (size_t i = 0; i < count; i++) {
      const uint32_t first = __builtin_bswap32(frames[i][0]);
      if (first == END_FRAME) {
        ended = 1;
        break;
      }
      if (first & 1) continue;
      for (int c = 0; c < CHANNELS; c++) samples[c][records[c]->numsamples++] = __builtin_bswap32(frames[i][c]);
    }
    for (int c = 0; c < CHANNELS; c++) {
      int64_t packed = 0;
      const int64_t held = records[c]->numsamples;
      if (held > 0 && msr_pack(records[c], write_record, outputs[c], &packed, ended, 0) < 0) return 1;
      memmove(samples[c], samples[c] + packed, (held - packed) * sizeof(int32_t));
      records[c]->numsamples = held - packed;
      total += packed;
    }
  }
  for (int c = 0; c < CHANNELS; c++)
    if (fclose(outputs[c])) return 1;
  printf("%lld\n", total);
  return 0;
}
