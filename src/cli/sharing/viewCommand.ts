import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, isIP } from 'node:net';
import { hostname as machineName, networkInterfaces } from 'node:os';
import { isLoopback } from '../../io/http/address';
import { plainNodeCause } from '../../io/nodeSource';
import { type Command, UsageError } from '../arguments';
import { list } from '../session';
import { complain, inert, print } from '../terminal';
import { pageFiles } from './page';
import { ServedFolder } from './servedFolder';
import { createViewServer } from './viewServer';

const TOKEN_BYTES = 16;
const LISTENING_FAULTS: Record<string, string> = {
  EADDRINUSE: 'that port is in use. Choose another, or leave --port out',
  EACCES: 'that port needs privileges. Choose one above 1023',
  EADDRNOTAVAIL: 'that is no address of this computer',
  ENOTFOUND: 'that name is unknown',
};

export const view: Command = {
  usage: 'tracedrop view PATH [flags]',
  about: 'Serves the page and PATH, read-only and following growth, and opens them in the browser. Ctrl+C ends it.',
  flags: {
    port: { value: 'N', help: 'listen on this port, not on a free one' },
    host: { value: 'ADDRESS', help: 'listen there, not on 127.0.0.1; 0.0.0.0 lets in whoever has the link' },
    'no-open': { help: 'only print the link' },
  },

  async run({ path, flags }) {
    const port = flags.get('port') ?? '0';
    if (!/^\d{1,5}$/.test(port) || Number(port) > 65_535)
      throw new UsageError('--port takes a number from 0 to 65535.');
    const host = (flags.get('host') ?? '127.0.0.1').replace(/^\[(.*)\]$/, '$1').toLowerCase();
    if (!host) throw new UsageError('--host needs an address, such as 0.0.0.0.');
    // An empty folder is fine, since a logger may be about to fill it.
    list(path);
    const folder = new ServedFolder(path);
    await folder.listing();

    const token = randomBytes(TOKEN_BYTES).toString('hex');
    const server = createViewServer({ folder, page: pageFiles(), token, isOwnName: (name) => goesBy(name, host) });
    await once(server.listen(Number(port), host), 'listening').catch((error: NodeJS.ErrnoException) => {
      const cause = LISTENING_FAULTS[error.code ?? ''] ?? plainNodeCause(error);
      throw new UsageError(`Tracedrop cannot listen on ${host}, port ${port}: ${cause}.`);
    });
    const links = namesOf(host).map((name) => `http://${name}:${(server.address() as AddressInfo).port}/${token}/`);
    await print(`${links.join('\n')}\n`);
    process.stderr.write(`Serving ${inert(path)}, read-only. Ctrl+C ends it.\n`);
    if (!isLoopback(inAddress(host)))
      complain('Whoever has the link can read all of it, and the connection is not encrypted.');
    if (!flags.has('no-open')) openBrowser(links[0]!);
  },
};

function inAddress(host: string): string {
  return isIP(host) === 6 ? `[${host}]` : host;
}

/** No other site can be given a numeric address as its name, so those are safe. */
export function goesBy(name: string, host: string): boolean {
  if (isLoopback(name)) return true;
  if (isLoopback(inAddress(host))) return false;
  const own = machineName().toLowerCase();
  return isIP(name.replace(/^\[|\]$/g, '')) !== 0 || [host, own, `${own}.local`].includes(name);
}

function namesOf(host: string): string[] {
  if (host !== '0.0.0.0' && host !== '::') return [inAddress(host)];
  const addresses = Object.values(networkInterfaces()).flatMap((some) => some ?? []);
  return [
    '127.0.0.1',
    ...addresses.filter(({ family, internal }) => family === 'IPv4' && !internal).map(({ address }) => address),
  ];
}

function openBrowser(link: string): void {
  const systems: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  };
  const [program, ...words] = process.env.BROWSER ? [process.env.BROWSER] : (systems[process.platform] ?? ['xdg-open']);
  const failed = () => complain('No browser could be started. Open the link yourself.');
  spawn(program!, [...words, link], { stdio: 'ignore', detached: true })
    .once('error', failed)
    .once('exit', (code) => code && failed())
    .unref();
}
