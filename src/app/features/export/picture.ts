import { safeName } from '../../../export/job';
import type { View } from '../../core/routing/views';
import { currentFrame } from '../../core/view/frame';
import type { Choices } from './store';

/** The signature and the header chunk, behind which the resolution goes. */
const PNG_HEAD_BYTES = 33;
/** The chunk that says 300 dpi, with its checksum. */
const PRINT_RESOLUTION = Uint8Array.of(0, 0, 0, 9, 112, 72, 89, 115, 0, 0, 46, 35, 0, 0, 46, 35, 1, 120, 165, 63, 118);

/** The theme is back before the browser can paint. */
function inTheme(theme: string | undefined, draw: () => boolean): boolean {
  const { dataset } = document.documentElement;
  const shown = dataset.theme;
  dataset.theme = theme ?? shown;
  try {
    return draw();
  } finally {
    dataset.theme = shown;
  }
}

export async function takePicture({ picture }: View, colours: Choices['colours']) {
  const { name, prepare, subject = currentFrame().recordings[0]?.name ?? 'tracedrop' } = picture;
  const draw = await prepare();
  const canvas = document.createElement('canvas');
  if (!inTheme(colours === 'light' ? 'light' : undefined, () => draw(canvas)))
    throw new Error(`This view shows no ${name}.`);
  const plain = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!plain) throw new Error('The picture is too large for this browser. Make the window smaller.');
  const png = new Blob([plain.slice(0, PNG_HEAD_BYTES), PRINT_RESOLUTION, plain.slice(PNG_HEAD_BYTES)], {
    type: plain.type,
  });
  return { png, name: `${safeName(subject)}-${name}.png`, width: canvas.width, height: canvas.height };
}
