import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DATA_META, LISTING_NAME } from '../../io/http/address';
import { SERVICE_WORKER } from '../../workers/offline/release';
import { UsageError } from '../arguments';

const CHARSET = '<meta charset="utf-8" />';

/** The built page, which lies beside the command line, by path. It is made to open the listing in its own folder. */
export function pageFiles(): Map<string, Buffer> {
  const built = fileURLToPath(new URL('..', import.meta.url));
  if (!existsSync(join(built, 'index.html')))
    throw new UsageError(`The page is missing from ${built}. Run "npm run build" in the checkout.`);
  const paths = ['', 'assets/'].flatMap((folder) =>
    readdirSync(join(built, folder), { withFileTypes: true }).flatMap((one) => (one.isFile() ? folder + one.name : [])),
  );
  const files = new Map(paths.map((path) => [path, readFileSync(join(built, path))]));
  // A browser that has kept the plain page at this address takes the new one only if the service worker differs.
  files.set(SERVICE_WORKER, Buffer.from(`${String(files.get(SERVICE_WORKER) ?? '')}\n// With a listing.\n`));
  const meta = `<meta name="${DATA_META}" content="${LISTING_NAME}" />`;
  return files.set('index.html', Buffer.from(String(files.get('index.html')).replace(CHARSET, CHARSET + meta)));
}
