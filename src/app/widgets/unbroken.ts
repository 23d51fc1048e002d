/** Keeps a number and its unit on one line. */
export function unbroken(text: string): string {
  return text.replace(/(\d) (%|[µmk]?[sVmΩ]|min|h|d|k?Hz|[kMGT]B|ppm|°C)(?![\p{L}\d])/gu, '$1\u00a0$2');
}
