import { copyText } from '../../core/controls/clipboard';
import { Icon } from '../../widgets/Icon';
import { Button } from '../../widgets/Button';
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
  return (
    <Button title="Copy a link to this view" onClick={share}>
      <Icon name="link" /> Share
    </Button>
  );
}
