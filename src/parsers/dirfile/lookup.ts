import { MAX_DERIVED_DEPTH } from './limits';
import { LITTLE_ENDIAN } from './sampleTypes';
import { INDEX, type Part, parentCode, type Reference } from './syntax/names';
import type { Entry, Fault, Specification } from './syntax/specification';
import { quoted } from './syntax/tokens';

/** A name that is defined, but whose fault has a finding already. */
export const DROPPED = 'dropped';

type Found = Entry | typeof DROPPED | undefined;

/** Finds what names stand for, through aliases. */
export class Lookup {
  readonly faults: Fault[] = [];
  readonly index: Entry;
  readonly #spec: Specification;
  readonly #targets = new Map<Entry, Entry | typeof DROPPED | 'pending'>();

  constructor(spec: Specification) {
    this.#spec = spec;
    this.index = {
      type: 'INDEX',
      code: INDEX,
      written: INDEX,
      inputs: [],
      parameters: [],
      line: { file: spec.root, number: 0 },
      storage: { order: LITTLE_ENDIAN, frameOffset: 0 },
    };
  }

  /** Never an alias. */
  find(code: string, depth = 0): Found {
    const named = this.#named(code, depth);
    return isAlias(named) ? this.#target(named, depth) : named;
  }

  /** A final `.r` is a representation if what precedes it names a field, and otherwise part of the name. */
  follow({ written, code, represented }: Reference): { found: Found; part?: Part } {
    const stem = represented && this.find(represented.code);
    if (stem) return { found: stem, part: represented.part === 'z' ? undefined : represented.part };
    return { found: this.find(code) ?? (written === 'FILEFRAM' ? this.index : undefined) };
  }

  /** The value of a STRING metafield, such as `units`. */
  text(code: string, metafield: string): string | undefined {
    const found = this.find(`${code}/${metafield}`);
    return found !== DROPPED && found?.type === 'STRING' ? found.strings![0] : undefined;
  }

  #named(code: string, depth: number): Found {
    const entry = code === INDEX ? this.index : this.#spec.entries.get(code);
    if (entry) return entry;
    if (this.#spec.broken.has(code)) return DROPPED;
    const parent = parentCode(code);
    const owner = parent === undefined || depth > MAX_DERIVED_DEPTH ? undefined : this.find(parent, depth + 1);
    if (owner === undefined || owner === DROPPED) return owner;
    const ownCode = owner.code + code.slice(parent!.length);
    return this.#spec.entries.get(ownCode) ?? (this.#spec.broken.has(ownCode) ? DROPPED : undefined);
  }

  /** What an alias points at. `.z` changes nothing, so it may end the name. */
  #whole({ written, code, represented }: Reference, depth: number): Found {
    const stem = represented?.part === 'z' ? this.#named(represented.code, depth) : undefined;
    return this.#named(code, depth) ?? stem ?? (written === 'FILEFRAM' ? this.index : undefined);
  }

  #target(alias: Entry, depth: number): Entry | typeof DROPPED {
    const chain: Entry[] = [];
    let at: Found = alias;
    for (; isAlias(at) && !this.#targets.has(at); at = this.#whole(at.inputs[0]!, depth)) {
      this.#targets.set(at, 'pending');
      chain.push(at);
    }
    const reached = isAlias(at) ? this.#targets.get(at) : at;
    const last = chain.at(-1);
    if (last && ((reached === undefined && !this.#spec.lacksLines) || reached === 'pending')) {
      const why = reached ? 'leads back to itself' : `stands for ${quoted(last.inputs[0]!.code)}, which is not defined`;
      this.faults.push({ kind: 'syntax', line: last.line, problem: `the alias ${quoted(last.code)} ${why}` });
    }
    const target = reached === undefined || reached === 'pending' ? DROPPED : reached;
    for (const link of chain) this.#targets.set(link, target);
    return target;
  }
}

function isAlias(found: Found): found is Entry & { type: 'ALIAS' } {
  return typeof found === 'object' && found.type === 'ALIAS';
}
