import { inert } from '../../model/wording';

/** Lines of XML. Only the functions here make them, so text always stays text. */
export type Xml = readonly string[];

type Attributes = Record<string, string | number | undefined>;

/** XML has no way to spell control characters, or the two last of Unicode's first plane. */
function escaped(text: string | number): string {
  return inert(String(text))
    .replace(/[\ufffe\uffff]/g, '\ufffd')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function startOf(name: string, attributes: Attributes): string {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escaped(value)}"`,
  );
  return `<${name}${pairs.join('')}>`;
}

/** An element for each value that is defined, in the order given. */
export function leaves(values: Attributes): Xml {
  return Object.entries(values).flatMap(([name, value]) =>
    value === undefined ? [] : `<${name}>${escaped(value)}</${name}>`,
  );
}

export function element(name: string, children: readonly (Xml | undefined)[], attributes: Attributes = {}): Xml {
  const inner = children.flatMap((lines = []) => lines.map((line) => `  ${line}`));
  return [startOf(name, attributes), ...inner, `</${name}>`];
}

/** An element whose text is itself XML. That cannot end the section early, since its `>` are escaped. */
export function quoting(name: string, content: Xml): Xml {
  return [`<${name}><![CDATA[${content.map((line) => line.trim()).join('')}]]></${name}>`];
}
