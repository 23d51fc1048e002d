import type { Engine } from '../engine/engine';
import { type Palette, PALETTES } from '../export/drawing/palette';
import type { Pen, Size } from '../export/drawing/pen';
import { SvgPen } from '../export/drawing/svgPen';
import { type Call, type Flag, oneOf, UsageError } from './arguments';
import { FileOutput, isStandardOutput } from './fileOutput';
import { interruptible } from './interrupts';
import { RecordingGuard } from './recordingGuard';

const FORMATS = ['png', 'svg'] as const;
const SIDE_PX = { least: 200, most: 8000 };
/** Of a PNG, which takes four bytes for each several times over. */
const MAX_PIXELS = 40e6;

const group = 'Picture';

export const PICTURE_FLAGS: Record<string, Flag> = {
  output: {
    value: 'FILE',
    group,
    help: 'a name that ends in .png or .svg, or - with --format; an older one is replaced',
  },
  format: { value: 'KIND', group, help: 'png or svg, for standard output' },
  size: { value: 'WxH', group, help: 'in pixels, such as 1920x1080' },
  scale: { value: 'N', group, help: 'from 1 to 4: this many times the pixels, for print or a fine screen' },
  theme: { value: 'NAME', group, help: 'light or dark; light by default' },
};

function formatOf(call: Call, name: string) {
  const byEnding = FORMATS.find((ending) => name.toLowerCase().endsWith(`.${ending}`));
  const asked = call.flags.has('format') ? oneOf(call, 'format', FORMATS) : byEnding;
  if (asked && (asked === byEnding || isStandardOutput(name))) return asked;
  if (isStandardOutput(name)) throw new UsageError('For standard output, add --format png or --format svg.');
  throw new UsageError(`--output ${name} should end in ${asked ? `.${asked}` : '.png or .svg'}.`);
}

function sizeOf({ flags }: Call): Size | undefined {
  const text = flags.get('size');
  if (text === undefined) return undefined;
  const [width = NaN, height = NaN] = /^(\d+) ?[x×] ?(\d+)$/i.exec(text.trim())?.slice(1).map(Number) ?? [];
  if ([width, height].every((side) => side >= SIDE_PX.least && side <= SIDE_PX.most)) return { width, height };
  throw new UsageError(
    `--size takes a width and a height from ${SIDE_PX.least} to ${SIDE_PX.most}, such as 1920x1080, and not "${text}".`,
  );
}

/** The PNG or SVG file that a command's `PICTURE_FLAGS` ask for. */
export class PictureFile {
  readonly name: string;
  /** Absent without `--size`. */
  readonly size: Size | undefined;
  readonly scale: number;
  readonly #format: (typeof FORMATS)[number];
  readonly #colours: Palette;
  readonly #guard = new RecordingGuard();
  readonly #output = new FileOutput({ replace: true, guard: (name) => this.#guard.check(name) });

  /** Make it before anything is read, so that a slip costs no scan. */
  constructor(call: Call) {
    const name = call.flags.get('output');
    if (!name) throw new UsageError('A picture needs a name, such as --output now.png.');
    this.name = name;
    this.#format = formatOf(call, name);
    this.size = sizeOf(call);
    this.scale = Number(oneOf(call, 'scale', ['1', '2', '3', '4']));
    this.#colours = PALETTES[oneOf(call, 'theme', ['light', 'dark'])];
    if (this.size) this.#checkSize(this.size);
    if (this.#format === 'png' && process.stdout.isTTY && isStandardOutput(name))
      throw new UsageError('A PNG is not for a terminal. Give --output a name, or pipe it.');
  }

  /** Whoever reads the file meanwhile gets the whole old picture or the whole new one. `engine`'s files are kept safe. */
  async write(engine: Engine, size: Size, title: string, draw: (pen: Pen) => void): Promise<void> {
    this.#checkSize(size);
    this.#guard.protect(engine);
    await this.#output.check([this.name]);
    const pen = new SvgPen(this.#colours, this.scale);
    pen.fill(pen.colours.surface, 0, 0, size.width, size.height);
    draw(pen);
    const svg = pen.svg(size, title).source;
    const content = this.#format === 'svg' ? svg : await (await import('./renderPng')).renderPng(svg, this.scale);
    await interruptible('The picture', () => this.#output.fill(() => this.#output.write(this.name, content)));
  }

  #checkSize({ width, height }: Size): void {
    if (this.#format === 'png' && width * height * this.scale ** 2 > MAX_PIXELS)
      throw new UsageError(`A PNG may have ${MAX_PIXELS / 1e6} million pixels. Lower --size or --scale, or write SVG.`);
  }
}
