/** Leaves only what mail and chat programs keep in a link. Unlike `encodeURIComponent`, it takes any text. */
export function escaped(text: string): string {
  const form = new URLSearchParams({ '': text }).toString().slice(1);
  return form.replaceAll('+', '%20').replaceAll('*', '%2A').replaceAll('%40', '@');
}

export function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new Error('it holds a broken % escape');
  }
}
