import { useLibrary } from '../library/store';
import { copyText } from '../widgets/clipboard';
import { IconButton } from '../widgets/Icon';
import { addressWith } from './address';
import { linkText } from './link';
import { currentLink } from './view';

function share(): void {
  const link = currentLink();
  const caveat =
    location.protocol === 'file:'
      ? 'Its part from # on works after the address of any other Tracedrop'
      : 'It holds no samples, so whoever opens it needs the data too';
  void copyText(addressWith(link ? linkText(link) : ''), `a link to this view. ${caveat}`);
}

export function ShareButton() {
  const isOpen = useLibrary(({ recordings }) => recordings.length > 0);
  return isOpen ? <IconButton icon="link" label="Share" hint="copies a link to this view" onClick={share} /> : null;
}
