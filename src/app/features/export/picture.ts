import { safeName } from '../../../export/job';
import type { MainView } from '../../core/routing/mainView';
import { drawShownSpectra } from '../spectra/picture';
import { currentFrame } from '../../core/view/frame';
import { mapPicture } from '../overview/mapPicture';
import { type Drawing, MIN_SCALE } from '../../plot/pictures/sheet';
import type { Choices } from './store';
import { tracesPicture } from '../traces/picture';

/** Each view supplies its own drawing. It may fetch what it needs first. */
const VIEWS: Record<MainView, { name: string; prepare: () => Drawing | Promise<Drawing> }> = {
  traces: { name: 'traces', prepare: tracesPicture },
  spectra: { name: 'spectra', prepare: () => (canvas) => drawShownSpectra(canvas, MIN_SCALE) },
  overview: { name: 'map', prepare: () => mapPicture },
};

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

export async function takePicture(view: MainView, colours: Choices['colours']) {
  const { name, prepare } = VIEWS[view];
  const draw = await prepare();
  const canvas = document.createElement('canvas');
  if (!inTheme(colours === 'light' ? 'light' : undefined, () => draw(canvas)))
    throw new Error(`This view shows no ${name}.`);
  const plain = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!plain) throw new Error('The picture is too large for this browser. Make the window smaller.');
  const png = new Blob([plain.slice(0, PNG_HEAD_BYTES), PRINT_RESOLUTION, plain.slice(PNG_HEAD_BYTES)], {
    type: plain.type,
  });
  const subject = view === 'overview' ? 'campaign' : (currentFrame().recordings[0]?.name ?? 'tracedrop');
  return { png, name: `${safeName(subject)}-${name}.png`, width: canvas.width, height: canvas.height };
}
