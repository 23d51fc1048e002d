import { useEffect } from 'react';
import type { ChannelRef } from '../../../model/channel';
import { setInUse } from './focus';

/** Has channels read, and followed, for as long as `user` shows them outside the lanes. */
export function useInUse(user: string, channels: readonly ChannelRef[]): void {
  const text = JSON.stringify(channels);
  useEffect(() => {
    setInUse(user, JSON.parse(text) as ChannelRef[]);
    return () => setInUse(user, []);
  }, [user, text]);
}
