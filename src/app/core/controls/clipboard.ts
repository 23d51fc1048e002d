import { notify } from '../base/notices';

/** The clipboard API needs a secure page, which plain HTTP on a ship's network is not. */
function copyByCommand(text: string): boolean {
  const fill = (event: ClipboardEvent) => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', fill, { once: true });
  const copied = document.execCommand('copy');
  document.removeEventListener('copy', fill);
  return copied;
}

export async function copyText(text: string, what: string): Promise<void> {
  const copied = await (navigator.clipboard as Clipboard | undefined)?.writeText(text).then(
    () => true,
    () => false,
  );
  notify(copied || copyByCommand(text) ? `Copied ${what}.` : 'The browser did not allow copying.');
}
