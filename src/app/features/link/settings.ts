import { entryOf } from '../../../model/collections';
import { escaped, unescaped } from './escapes';

/**
 * Settings in a link: `height:2;limits.min:-1;filter:`. Values are numbers, `true`, `false`, words, or an empty group.
 * Any other text is escaped, behind an `@`.
 */

export type Settings = Record<string, unknown>;

const ITEM = /^([a-z]\w*)(?:\.([a-z]\w*))?:([\w.+-]*|@[\w%@.-]*)$/;
const WORD = /^[a-z][\w-]*$/;

export function settingsText(settings: object, group = ''): string {
  return Object.entries(settings)
    .flatMap(([key, value]: [string, unknown]) => {
      if (typeof value === 'object' && value) return settingsText(value, `${key}.`) || `${key}:`;
      return value === undefined ? [] : `${group}${key}:${valueText(value as number | boolean | string)}`;
    })
    .join(';');
}

function valueText(value: number | boolean | string): string {
  const isPlain = typeof value !== 'string' || (WORD.test(value) && valueOf(value) === value);
  return isPlain ? String(value) : `@${escaped(value)}`;
}

function valueOf(text: string): unknown {
  if (text.startsWith('@')) return unescaped(text.slice(1));
  if (text === '') return {};
  if (text === 'true' || text === 'false') return text === 'true';
  return Number.isFinite(Number(text)) ? Number(text) : text;
}

export function parseSettings(text = ''): Settings {
  const plain = new Map<string, unknown>();
  const groups = new Map<string, [string, unknown][]>();
  for (const item of text === '' ? [] : text.split(';')) {
    const [, key, inner, value = ''] = ITEM.exec(item) ?? [];
    if (!key) throw new Error(`“${item.slice(0, 40)}” is no setting`);
    if (inner) entryOf(groups, key, () => []).push([inner, valueOf(value)]);
    else plain.set(key, valueOf(value));
  }
  for (const [key, entries] of groups) plain.set(key, Object.fromEntries(entries));
  return Object.fromEntries(plain);
}
