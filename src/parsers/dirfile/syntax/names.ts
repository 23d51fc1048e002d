export const INDEX = 'INDEX';

export const PARTS = ['r', 'i', 'm', 'a'] as const;
/** A real number taken from a complex one: real part, imaginary part, modulus or argument. */
export type Part = (typeof PARTS)[number];

/** What a fragment adds to every name in it. Namespaces are empty or end with a dot. */
export interface Naming {
  root: string;
  current: string;
  prefix: string;
  suffix: string;
}

/** A field as a line names it. Which reading holds is known only once all fields are. */
export interface Reference {
  written: string;
  code: string;
  /** The reading in which the end of the name is a representation. */
  represented?: { code: string; part: Part | 'z' };
}

export function namespaceOf(written: string): string {
  return written.replace(/^\./, '').replace(/([^.])$/, '$1.');
}

export function fullCode(written: string, { root, current, prefix, suffix }: Naming): string {
  const slash = written.includes('/') ? written.indexOf('/') : written.length;
  const absolute = written.startsWith('.');
  const path = written.slice(absolute ? 1 : 0, slash);
  const nameAt = path.lastIndexOf('.') + 1;
  const [name, meta] = [path.slice(nameAt), written.slice(slash)];
  if (name === INDEX) return INDEX + meta;
  return root + (absolute ? '' : current) + path.slice(0, nameAt) + prefix + name + suffix + meta;
}

export function referenceTo(written: string, naming: Naming): Reference {
  const reference: Reference = { written, code: fullCode(written, naming) };
  if (/.\.[rimaz]$/.test(written))
    reference.represented = { code: fullCode(written.slice(0, -2), naming), part: written.at(-1) as Part | 'z' };
  return reference;
}

/** The naming inside a fragment that is included with `[namespace.][prefix]` and `suffix`. */
export function childNaming(parent: Naming, before: string, suffix: string): Naming {
  const prefixAt = before.lastIndexOf('.') + 1;
  return {
    root: parent.root + (prefixAt > 0 ? namespaceOf(before.slice(0, prefixAt)) : parent.current),
    current: '',
    prefix: parent.prefix + before.slice(prefixAt),
    suffix: suffix + parent.suffix,
  };
}

/** The field that a metafield belongs to. */
export function parentCode(code: string): string | undefined {
  return code.includes('/') ? code.slice(0, code.indexOf('/')) : undefined;
}
