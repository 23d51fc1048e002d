// Runs inline, before the page's script, and says why if that script never draws the page. It can import nothing, and
// uses only what browsers had long before they could run Tracedrop.

const TOO_OLD = 'This browser is too old. Tracedrop needs Chrome or Edge 114, Firefox 125, Safari 17, or newer.';
const CUT_SHORT = 'This copy of the page is incomplete. Copy or download it again.';
const NOT_RUN = 'Its script did not run. This copy of the page may have been changed: download it again.';

let failure: string | undefined;

function noteFailure(event: Event): void {
  const { target } = event;
  if (event instanceof ErrorEvent) failure ??= `Its script failed: ${event.message}`;
  else if (target instanceof HTMLScriptElement) failure = notLoaded(target.src);
}

function notLoaded(address: string): string {
  return location.protocol === 'file:'
    ? 'This page works only from a web server. From a disk, open tracedrop.html instead.'
    : `${address} could not be loaded. Check the connection, and that the host has all of Tracedrop's files.`;
}

function causeOfFailure(): string | undefined {
  // Popovers are the newest thing that the page cannot do without.
  if (!('popover' in HTMLElement.prototype)) return TOO_OLD;
  if (!document.getElementById('root')) return CUT_SHORT;
  if (!document.querySelector('#root > :not(#starting)')) return failure ?? NOT_RUN;
  const styles = document.querySelector<HTMLLinkElement>('link[rel=stylesheet]');
  const isStyled = getComputedStyle(document.documentElement).getPropertyValue('--surface') !== '';
  return styles && !isStyled ? notLoaded(styles.href) : undefined;
}

function showFailure(cause: string): void {
  const panel = document.createElement('main');
  panel.id = 'failed';
  panel.innerHTML = '<h1>Tracedrop could not start</h1><p role="alert"></p><button type="button">Try again</button>';
  panel.querySelector('p')!.textContent = cause;
  panel.querySelector('button')!.addEventListener('click', () => location.reload());
  document.body.textContent = '';
  document.body.appendChild(panel);
}

addEventListener('error', noteFailure, true);
// By then the page's script has run, if it ever will, and it draws the page before it returns.
addEventListener('load', () => {
  const cause = causeOfFailure();
  if (cause !== undefined) showFailure(cause);
});
