/** `dat` and `ind` come from the card, `dtt` and `itt` from the radio. */
export type FileKind = 'dat' | 'dtt' | 'ind' | 'itt';

const NUMBERED = /^(\d{1,8})\.(dat|dtt|ind|itt)$/;

export function parseName(name: string): { id: number; kind: FileKind } | undefined {
  const match = NUMBERED.exec(name.toLowerCase());
  return match ? { id: Number(match[1]), kind: match[2] as FileKind } : undefined;
}

export function holdsBatches(kind: FileKind): kind is 'dat' | 'dtt' {
  return kind === 'dat' || kind === 'dtt';
}

/** The central logger's list of the IDs that the buoy has. */
export function isIdList(name: string): boolean {
  return name.toLowerCase() === 'indexes';
}

/** The buoy's own note of the last ID. Nothing depends on it, but it is expected on a card. */
export function isLastId(name: string): boolean {
  return name.toLowerCase() === 'lastid.lon';
}
