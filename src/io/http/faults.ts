import { plainDuration } from '../../model/time';

/** What can go wrong with a host. Each completes "… could not be read:", and names the cure. */

export class HostError extends Error {
  constructor(
    message: string,
    /** Whether trying again may help. */
    readonly passing = false,
  ) {
    super(message);
  }
}

/** The host asks for fewer requests. */
export class BusyError extends HostError {
  constructor(
    status: number,
    /** How long it asks to be left alone, if it says. */
    readonly pauseMs: number | undefined,
  ) {
    const when = pauseMs ? `in ${plainDuration(pauseMs * 1000)}` : 'in a few minutes';
    super(`the host is busy, or allows only so many requests (${status}). Try again ${when}`, true);
  }
}

/** This file is not to be had, though others of the host may be. */
export class AbsentError extends HostError {}

export const FAULTS = {
  unreachable: 'the host cannot be reached. Check the address and the network, and try again',
  dropped: 'the connection keeps dropping or stalling. Check the network, and try again',
  noCors:
    'the host answers, but does not let this page read the reply. It must send the CORS header “Access-Control-Allow-Origin: *”, or serve this page too',
  redirected: 'the host sends the request on to another site. Open that site’s address instead',
  noRanges:
    'the host ignores Range requests, and would send the whole file. Use a host that supports them, such as nginx, with its compression off for the recordings, or download the file and drop it',
  compressed:
    'the host compresses its replies, so parts of a file cannot be asked for. Turn its compression off for the recordings',
  unreadable:
    'the host answers, but its replies to Range requests do not get through, as when it compresses them. Turn its compression off for the recordings, or check the network',
  otherBytes:
    'the host sends other bytes than were asked for, as one does that compresses its replies. Turn its compression off for the recordings',
  changed:
    'it has changed on the host. Reload this page, and if it is in a listing, have “tracedrop index” make that again',
  noSize: 'the host does not say how large it is. It must send “Access-Control-Expose-Headers: Content-Range”',
  webPage: 'the host sent a web page, not the file. Use the address of the file itself, which needs no login',
};

export function statusFault(status: number, pauseMs: number | undefined): HostError {
  if (status === 429 || (status === 503 && pauseMs !== undefined)) return new BusyError(status, pauseMs);
  if (status === 404 || status === 410)
    return new AbsentError(
      `the host has no such file (${status}). Check the address, and that everything was uploaded`,
    );
  if (status === 401 || status === 403)
    return new AbsentError(`the host refuses access (${status}). The file must be readable without a login`);
  const passing = status >= 500 || status === 408;
  return new HostError(
    `the host answered with error ${status}. ${passing ? 'Try again later' : 'Check the address'}`,
    passing,
  );
}
