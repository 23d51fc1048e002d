const SLIPS = [
  [/,\s*[}\]]/, 'a comma after the last entry'],
  [/\/[/*]|#/, 'a comment'],
  [/['‘’“”]/, 'quotation marks other than "'],
  [/:\s*-?\d+,\d/, 'a decimal comma'],
  [/\b(NaN|Infinity)\b/, 'NaN or Infinity'],
] as const;

/** What people type into JSON by mistake. Engines word their own errors differently, and some give no line. */
export function slipIn(text: string): string | undefined {
  if (!/^\s*\{/.test(text) || !text.trimEnd().endsWith('}')) return undefined;
  const bare = text.replace(/"(?:[^"\\\n]|\\.){0,1000}"?/g, '""');
  for (const [pattern, slip] of SLIPS) {
    const at = bare.search(pattern);
    if (at >= 0) return `line ${bare.slice(0, at).split('\n').length} has ${slip}`;
  }
  return undefined;
}
