import { useShallow } from 'zustand/react/shallow';
import type { ChannelRef } from '../../../model/channel';
import { listed } from '../../../model/wording';
import { useFollow } from './store';
import { type Trouble, troubleOf } from './trouble';

/** Why a recording, or its `channel`, is not live while the page is following. */
export function useTrouble(recording: string, channel?: string): Trouble | undefined {
  return useFollow(
    useShallow((follow) => (follow.state === 'following' ? troubleOf(follow, recording, channel) : undefined)),
  );
}

/** Marks a lane that has stopped or, by name, those of its curves that have. */
export function TroubleTag({ curves }: { curves: readonly { ref: ChannelRef; name: string }[] }) {
  const text = useFollow((follow) => {
    if (follow.state !== 'following') return '';
    const words = curves.map(({ ref }) => troubleOf(follow, ref.recording, ref.channel)?.word);
    const tagOf = (word: string) => {
      const own = curves.filter((_, i) => words[i] === word).map(({ name }) => name);
      return own.length === curves.length ? word : `${listed(own, 2)} ${word}`;
    };
    return [...new Set(words)].flatMap((word) => (word ? tagOf(word) : [])).join('; ');
  });
  return text ? <span className="tag warning">{text}</span> : null;
}
