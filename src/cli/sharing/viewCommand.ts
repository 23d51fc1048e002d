import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import type { Server } from 'node:http';
import { type AddressInfo, isIP } from 'node:net';
import { hostname as machineName, networkInterfaces } from 'node:os';
import { isLoopback } from '../../io/http/address';
import { plainNodeCause } from '../../io/nodeSource';
import { inert } from '../../model/wording';
import { type Command, UsageError } from '../arguments';
import { list } from '../session';
import { complain, print } from '../terminal';
import { pageFiles } from './page';
import { ServedFolder } from './servedFolder';
import { createViewServer } from './viewServer';

const TOKEN_BYTES = 16;
/** A browser stores notes per port, so the default port must be the same at each start and in every release. */
const USUAL_PORT = 8723;
/** The ports to try if the default is taken, always in this order. 0 lets the system choose. */
const USUAL_PORTS = [...Array.from({ length: 20 }, (_, i) => USUAL_PORT + i), 0];
const LISTENING_FAULTS: Record<string, string> = {
  EADDRINUSE: 'that port is in use. Choose another, or leave --port out',
  EACCES: 'that port needs privileges. Choose one above 1023',
  EADDRNOTAVAIL: 'that is no address of this computer',
  ENOTFOUND: 'that name is unknown',
};

export const view: Command = {
  usage: 'PATH [flags]',
  about: 'Serves the page and PATH, read-only and following growth, and opens them in the browser. Ctrl+C ends it.',
  flags: {
    port: { value: 'N', help: `listen on this port, not on ${USUAL_PORT}; the browser keeps notes for each port` },
    host: { value: 'ADDRESS', help: 'listen there, not on 127.0.0.1; 0.0.0.0 lets in whoever has the link' },
    'no-open': { help: 'only print the link' },
  },

  async run({ path, flags }) {
    const asked = flags.get('port');
    if (asked !== undefined && (!/^\d{1,5}$/.test(asked) || Number(asked) > 65_535))
      throw new UsageError('--port takes a number from 0 to 65535.');
    const host = (flags.get('host') ?? '127.0.0.1').replace(/^\[(.*)\]$/, '$1').toLowerCase();
    if (!host) throw new UsageError('--host needs an address, such as 0.0.0.0.');
    // An empty folder is fine, since a logger may be about to fill it.
    list(path);
    const folder = new ServedFolder(path);
    await folder.listing();

    const token = randomBytes(TOKEN_BYTES).toString('hex');
    const server = createViewServer({
      folder,
      page: pageFiles(),
      token,
      isOwnName: (name) => isOwnHostName(name, host),
    });
    const port = await listen(server, host, asked === undefined ? USUAL_PORTS : [Number(asked)]);
    const links = namesOf(host).map((name) => `http://${name}:${port}/${token}/`);
    await print(`${links.join('\n')}\n`);
    process.stderr.write(`Serving ${inert(path)}, read-only. Ctrl+C ends it.\n`);
    if (asked === undefined && port !== USUAL_PORT)
      complain(
        `Port ${USUAL_PORT} is taken, so this is port ${port}. The browser keeps notes and markers for each port: ` +
          `those of ${USUAL_PORT} are not shown here, and those that you make here come back with --port ${port}.`,
      );
    if (!isLoopback(inAddress(host)))
      complain('Whoever has the link can read all of it, and the connection is not encrypted.');
    if (!flags.has('no-open')) openBrowser(links[0]!);
  },
};

/** Gives the first of the ports that could be had. Windows reserves some, and refuses them as forbidden. */
async function listen(server: Server, host: string, [port, ...others]: number[]): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (others.length > 0 && (code === 'EADDRINUSE' || code === 'EACCES')) return listen(server, host, others);
    throw new UsageError(
      `Tracedrop cannot listen on ${host}, port ${port}: ${LISTENING_FAULTS[code] ?? plainNodeCause(error)}.`,
    );
  }
}

function inAddress(host: string): string {
  return isIP(host) === 6 ? `[${host}]` : host;
}

/** Whether a request's Host names this server. An IP address is safe, since DNS rebinding needs a domain name. */
export function isOwnHostName(name: string, host: string): boolean {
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
