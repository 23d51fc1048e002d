import { setFollowing, toggleFollowing, useFollow } from '../../core/follow/store';
import { dropSources } from '../../core/library/drops';
import { useLibrary } from '../../core/library/store';
import { Icon } from '../../widgets/Icon';
import { Button } from '../../widgets/Button';

/** Built-in samples and published data never grow. Files that were only picked may, and the bar says how to follow them. */
function mayGrow(): boolean {
  return [...dropSources.values()].some(({ live, roots, recordings }) => (live || roots) && recordings.length > 0);
}

export function FollowButton() {
  const following = useFollow(({ state }) => state !== 'off');
  // The drops change only along with the library.
  const isOffered = useLibrary(mayGrow);
  if (!isOffered && !following) return null;
  return (
    <Button
      aria-pressed={following}
      title="Follow files as they grow (F)"
      onClick={() => (following ? setFollowing('off') : toggleFollowing())}
    >
      <Icon name="live" /> Follow
    </Button>
  );
}
