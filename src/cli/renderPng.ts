import { readFile } from 'node:fs/promises';
import type * as Renderer from '@resvg/resvg-wasm';

/** `build/pngRenderer.ts` puts them beside the built command. The typeface comes along, since a server may have none. */
const FOLDER = 'png/';

const addressOf = (name: string) => new URL(FOLDER + name, import.meta.url);

/** With `scale` pixels to each of the drawing's. The renderer can be started only once in a process. */
export async function renderPng(svg: string, scale: number): Promise<Uint8Array> {
  const { initWasm, Resvg } = (await import(/* @vite-ignore */ addressOf('resvg.mjs').href)) as typeof Renderer;
  await initWasm(readFile(addressOf('resvg.wasm')));
  const fontBuffers = await Promise.all(['regular.woff2', 'bold.woff2'].map((name) => readFile(addressOf(name))));
  const font = { fontBuffers, defaultFontFamily: 'Inter' };
  // It does not know `pixelated`, and would blur an image's rows into each other.
  return new Resvg(svg, { font, imageRendering: 1, fitTo: { mode: 'zoom', value: scale } }).render().asPng();
}
