import { ReadError } from '../../../io/byteSource';
import type { Disk } from '../../../io/disk';
import type { InputFile } from '../../../io/inputFile';
import type { FindingKind } from '../../../model/finding';
import { causeOf, plainBytes, plainCount } from '../../../model/wording';
import type { FileIndex } from '../fileIndex';
import { MAX_INCLUDE_DEPTH, MAX_INCLUDES, MAX_LINE_BYTES, MAX_TEXT_BYTES } from '../limits';
import { LITTLE_ENDIAN } from '../sampleTypes';
import { Allowance } from './allowance';
import { type Definition, isFieldType, isScalar, parseDefinition } from './fieldLine';
import { parseLiteral } from './literals';
import { childNaming, fullCode, INDEX, type Naming, namespaceOf, parentCode, referenceTo } from './names';
import type { Line, Specification, Storage } from './specification';
import { BadLine, blankTextStart, fragmentLines, quoted, readable, tokenise } from './tokens';

/** How many tokens must follow each directive. */
const DIRECTIVES = new Map(
  Object.entries({
    ALIAS: 2,
    ENCODING: 1,
    ENDIAN: 1,
    FRAMEOFFSET: 1,
    HIDDEN: 1,
    INCLUDE: 1,
    META: 2,
    NAMESPACE: 1,
    PROTECT: 1,
    REFERENCE: 1,
    VERSION: 1,
  }),
);
const LINE_FEED = 10;
const PROTECTIONS = ['none', 'format', 'data', 'all'];
const LAST_VERSION_WITHOUT_QUOTES = 5;
const FIRST_VERSION_WITH_OCTAL = 9;

/** One inclusion of a fragment. */
interface Scope {
  /** From `format` down to this fragment. */
  chain: InputFile[];
  /** Whether the fragment has been included before. */
  repeated: boolean;
  naming: Naming;
  storage: Storage;
  version?: number;
}

/** Reads a format file or a table whole. */
export async function readText(file: InputFile, disk: Disk): Promise<Uint8Array> {
  const size = await disk.size(file);
  if (size > MAX_TEXT_BYTES) throw new Error(`it is larger than ${plainBytes(MAX_TEXT_BYTES)}`);
  return disk.read(file, 0, size);
}

export function parseSpecification(root: InputFile, index: FileIndex, disk: Disk): Promise<Specification> {
  return new Parser(root, index, disk).parse();
}

class Parser {
  readonly #spec: Specification;
  readonly #index: FileIndex;
  readonly #disk: Disk;
  #includes = 0;
  readonly #allowance = new Allowance();
  #stopped = false;

  constructor(root: InputFile, index: FileIndex, disk: Disk) {
    this.#index = index;
    this.#disk = disk;
    this.#spec = {
      root,
      fragments: new Map(),
      unread: new Set(),
      entries: new Map(),
      broken: new Map(),
      hidden: [],
      references: [],
      faults: [],
    };
  }

  async parse(): Promise<Specification> {
    const { root } = this.#spec;
    const naming = { root: '', current: '', prefix: '', suffix: '' };
    const scope: Scope = { chain: [root], repeated: false, naming, storage: { order: LITTLE_ENDIAN, frameOffset: 0 } };
    // One that is too large is read in part, or it would pass for no dirfile and nothing would name the limit.
    const size = await this.#disk.size(root);
    const lines = this.#linesOf(root, await this.#disk.read(root, 0, Math.min(size, MAX_TEXT_BYTES)));
    if (size > MAX_TEXT_BYTES) lines.pop();
    this.#spec.fragments.set(root, lines);
    await this.#fragment(lines, scope);
    if (size > MAX_TEXT_BYTES) this.#stop({ file: root, number: lines.length + 1 }, plainBytes(MAX_TEXT_BYTES));
    return { ...this.#spec, version: scope.version };
  }

  async #load(file: InputFile): Promise<string[]> {
    const lines = this.#spec.fragments.get(file) ?? this.#linesOf(file, await readText(file, this.#disk));
    this.#spec.fragments.set(file, lines);
    this.#spec.unread.delete(file);
    return lines;
  }

  /** Without the line in which a bad copy breaks off. */
  #linesOf(file: InputFile, bytes: Uint8Array): string[] {
    const blankFrom = bytes.length === 0 ? 0 : blankTextStart(bytes);
    if (blankFrom === undefined) return fragmentLines(bytes);
    const lines = fragmentLines(bytes.subarray(0, bytes.lastIndexOf(LINE_FEED, blankFrom) + 1));
    const problem =
      bytes.length === 0
        ? 'the fragment is empty, so the copy is incomplete, unless it was left empty on purpose'
        : 'the copy is incomplete, since blank bytes replace all lines from here on';
    this.#spec.faults.push({
      kind: 'truncated',
      line: { file, number: lines.length + 1 },
      problem,
      incompleteCopy: true,
    });
    this.#spec.lacksLines = true;
    return lines;
  }

  async #fragment(lines: string[], scope: Scope): Promise<void> {
    const file = scope.chain.at(-1)!;
    for (let i = 0; i < lines.length && !this.#stopped; i++) {
      const line = { file, number: i + 1 };
      this.#allowance.countLine(lines[i]!);
      try {
        const including = this.#line(lines[i]!, line, scope);
        if (including) await including;
      } catch (error) {
        if (!(error instanceof BadLine)) throw error;
        this.#fault('syntax', line, `${error.message}, so the line is skipped`);
      }
      const { passed } = this.#allowance;
      if (passed) this.#stop(line, passed);
    }
  }

  #stop(line: Line, limit: string): void {
    if (!this.#stopped) this.#fault('unsupported', line, `the format passes ${limit} here, so the rest is not read`);
    this.#stopped = true;
  }

  #line(text: string, line: Line, scope: Scope): Promise<void> | void {
    if (text.length > MAX_LINE_BYTES)
      return this.#fault('unsupported', line, `the line is longer than ${plainBytes(MAX_LINE_BYTES)}, and is skipped`);
    const [first, ...rest] = this.#tokens(text, line, scope);
    this.#allowance.countTokens(first === undefined ? 0 : 1 + rest.length, scope.naming);
    if (first === undefined || this.#allowance.passed) return;
    const word = first.replace(/^\//, '');
    if (word === first && (!DIRECTIVES.has(word) || this.#definesField(word, rest, line, scope)))
      return this.#field(first, rest, line, scope);
    if (!DIRECTIVES.has(word)) throw new BadLine(`${quoted(first)} is no directive`);
    if (rest.length < DIRECTIVES.get(word)!) throw new BadLine(`/${word} lacks a parameter`);
    return word === 'INCLUDE' ? this.#include(rest, line, scope) : this.#directive(word, rest, line, scope);
  }

  /** For a line that starts with a directive's word and no slash. `INCLUDE RAW` is one, and `INCLUDE RAW c 1` a field. */
  #definesField(word: string, rest: string[], line: Line, scope: Scope): boolean {
    const [type] = rest;
    if (!isFieldType(type) || rest.length === 1) return false;
    const namesFile = word === 'INCLUDE' && this.#index.named(line.file, type) !== undefined;
    // Any prefix and suffix pass for the parameters of most other types.
    if (namesFile && type !== 'RAW') return false;
    try {
      parseDefinition(rest, { naming: scope.naming, octal: hasOctal(scope) });
      return true;
    } catch (error) {
      if (!(error instanceof BadLine)) throw error;
      return !namesFile && word !== 'META';
    }
  }

  #tokens(text: string, line: Line, { version = Infinity, naming }: Scope): string[] {
    try {
      return tokenise(text, version <= LAST_VERSION_WITHOUT_QUOTES);
    } catch (error) {
      this.#allowance.countTokens(1, naming);
      const written = readable(text.trim().split(/\s/, 1)[0]!);
      this.#spec.broken.set(fullCode(written, naming), { written, line });
      throw error;
    }
  }

  #directive(word: string, tokens: string[], line: Line, scope: Scope): void {
    const [first = '', second] = tokens;
    const { storage, naming } = scope;
    switch (word) {
      case 'ALIAS':
        return this.#define(first, line, scope, () => ({
          type: 'ALIAS',
          inputs: [referenceTo(second!, naming)],
          parameters: [],
        }));
      case 'META':
        return this.#field(`${first}/${second}`, tokens.slice(2), line, scope);
      case 'ENCODING':
        storage.encoding = { scheme: first, datum: second };
        break;
      case 'ENDIAN':
        if (first !== 'big' && first !== 'little') throw new BadLine(`${quoted(first)} is neither big nor little`);
        storage.order = { big: first === 'big', arm: second === 'arm' };
        break;
      case 'FRAMEOFFSET':
        storage.frameOffset = parseCount(first, scope);
        break;
      case 'HIDDEN':
        this.#spec.hidden.push({ code: fullCode(first, naming), line });
        break;
      case 'NAMESPACE':
        scope.naming = { ...naming, current: namespaceOf(first) };
        break;
      case 'PROTECT':
        if (!PROTECTIONS.includes(first)) throw new BadLine(`${quoted(first)} is no level of protection`);
        storage.protection = first;
        break;
      case 'REFERENCE':
        this.#spec.references.push({ field: referenceTo(first, naming), line });
        break;
      case 'VERSION':
        scope.version = parseCount(first, { version: 0 });
    }
  }

  async #include([path = '', before = '', suffix = '']: string[], line: Line, parent: Scope): Promise<void> {
    const file = this.#index.named(line.file, path);
    const refuse = (kind: FindingKind, why: string) => this.#fault(kind, line, `the fragment ${quoted(path)} ${why}`);
    if (!file) return refuse('missing-file', 'is not among the files that were opened, so its fields are absent');
    if (parent.chain.includes(file)) return refuse('syntax', 'includes itself through this line, which is skipped');
    if (!this.#spec.fragments.has(file)) this.#spec.unread.add(file);
    if (parent.chain.length > MAX_INCLUDE_DEPTH)
      return refuse('unsupported', `is nested more than ${MAX_INCLUDE_DEPTH} deep, and is not read`);
    if (++this.#includes === MAX_INCLUDES + 1)
      refuse('unsupported', `and all later ones are not read, since ${plainCount(MAX_INCLUDES)} are included already`);
    if (this.#includes > MAX_INCLUDES) return;
    if ((before + suffix).includes('/')) throw new BadLine('a prefix or suffix may not hold a slash');

    const repeated = this.#spec.fragments.has(file);
    const lines = await this.#load(file).catch((error: unknown) => {
      this.#spec.fragments.set(file, []);
      this.#spec.lacksLines ||= error instanceof ReadError;
      refuse('unreadable', `could not be read: ${causeOf(error)}`);
      return [];
    });
    const naming = childNaming(parent.naming, before, suffix);
    const child = { ...parent, chain: [...parent.chain, file], repeated, naming, storage: { ...parent.storage } };
    await this.#fragment(lines, child);
    if (Math.max(parent.version ?? 0, child.version ?? 0) < FIRST_VERSION_WITH_OCTAL) parent.version = child.version;
  }

  #field(written: string, tokens: string[], line: Line, scope: Scope): void {
    this.#define(written, line, scope, () => parseDefinition(tokens, { naming: scope.naming, octal: hasOctal(scope) }));
  }

  #define(written: string, line: Line, scope: Scope, parse: () => Definition): void {
    const { entries, broken } = this.#spec;
    const code = fullCode(written, scope.naming);
    const parent = parentCode(code);
    try {
      const definition = parse();
      this.#allowance.countField({
        scalar: isScalar(definition),
        meta: parent !== undefined,
        repeated: scope.repeated,
      });
      if (this.#allowance.passed) return;
      checkName(written, code, definition);
      const earlier = entries.get(code)?.line;
      if (earlier)
        throw new BadLine(`${quoted(code)} is defined already, in ${earlier.file.name}, line ${earlier.number}`);
      if (parent === undefined || parent === INDEX || entries.has(parent))
        entries.set(code, { ...definition, code, written, line, storage: scope.storage });
      else if (broken.has(parent) || this.#spec.lacksLines) broken.set(code, { written, line });
      else throw new BadLine(`the metafield ${quoted(code)} comes before its field`);
    } catch (error) {
      broken.set(code, { written, line });
      throw error;
    }
  }

  #fault(kind: FindingKind, line: Line, problem: string): void {
    this.#allowance.countFault();
    this.#spec.faults.push({ kind, line, problem });
  }
}

function hasOctal({ version = Infinity }: Pick<Scope, 'version'>): boolean {
  return version >= FIRST_VERSION_WITH_OCTAL;
}

function parseCount(token: string, scope: Pick<Scope, 'version'>): number {
  const count = Math.trunc(parseLiteral(token, hasOctal(scope))?.re ?? NaN);
  if (!Number.isSafeInteger(count) || count < 0) throw new BadLine(`${quoted(token)} is no whole number from 0 up`);
  return count;
}

function checkName(written: string, code: string, { type }: Definition): void {
  const steps = written.split('/');
  if (code === INDEX) throw new BadLine('the name INDEX is reserved');
  if (steps.length > 2) throw new BadLine('a metafield cannot have metafields');
  if (steps.length === 2 && type === 'RAW') throw new BadLine('a metafield cannot be RAW');
  if (steps.some((step) => step === '' || step === '.') || /[^ -\uffff]/.test(written))
    throw new BadLine('the field name is empty or holds a control character');
}
