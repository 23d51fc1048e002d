import { type Breach, breach, type Episode, type Limits, worseOf } from '../../model/limits';

/** An episode is over after one quiet time for each recent crossing, so that a value which chatters makes one. */
const MAX_QUIET_TIMES = 20;
/** Further ones lengthen the last. */
const MAX_EPISODES = 1000;

/** The one rule for alarms: it is given a channel's samples in turn, and makes episodes of those at fault. */
export class Episodes {
  readonly #all: Episode[];
  readonly #limits: Limits;
  readonly #quiet: number;
  #standing: Episode | undefined;
  #now: number | undefined;

  /** `earlier` are those to go on from, and `quiet` is on the axis of the times. */
  constructor(limits: Limits, quiet: number, earlier: readonly Episode[] = []) {
    this.#all = earlier.map((episode) => ({ ...episode }));
    this.#limits = limits;
    this.#quiet = quiet;
    this.#standing = this.#all.find(({ state }) => state === 'standing');
  }

  /** `timeAt` is asked only where it matters. */
  add(values: ArrayLike<number>, timeAt: (index: number) => number): void {
    for (let i = 0; i < values.length; i++) {
      const fault = breach(values[i]!, this.#limits);
      if (!fault) {
        this.#standing = undefined;
        continue;
      }
      const time = timeAt(i);
      const episode = this.#standing?.breach === fault ? this.#standing : this.#cross(fault, time, values[i]!);
      episode.start = Math.min(episode.start, time);
      episode.end = Math.max(episode.end, time);
      episode.worst = worseOf(fault, episode.worst, values[i]!);
      episode.samples += 1;
    }
    if (values.length > 0) this.#now = timeAt(values.length - 1);
  }

  /** In order, from the earlier ones on. */
  finish(): Episode[] {
    const now = this.#now;
    if (now === undefined) return this.#all;
    for (const episode of this.#all) {
      const isRecent = episode.state !== 'over' && this.#distance(episode, now) <= this.#patience(episode);
      episode.state = episode === this.#standing ? 'standing' : isRecent ? 'recent' : 'over';
    }
    return this.#all;
  }

  #cross(fault: Breach, time: number, value: number): Episode {
    let episode = this.#all.findLast((one) => one.breach === fault);
    const distance = episode ? this.#distance(episode, time) : Infinity;
    if (!episode || (distance > this.#patience(episode) && this.#all.length < MAX_EPISODES)) {
      const recentCrossings = distance <= MAX_QUIET_TIMES * this.#quiet ? episode!.recentCrossings : 0;
      const worst = worseOf(fault, value, value);
      if (episode) episode.state = 'over';
      episode = {
        breach: fault,
        start: time,
        end: time,
        worst,
        samples: 0,
        crossings: 0,
        recentCrossings,
        state: 'recent',
      };
      this.#all.push(episode);
    }
    episode.state = 'recent';
    episode.crossings += 1;
    episode.recentCrossings += 1;
    return (this.#standing = episode);
  }

  /** Samples may come late, and a clock may step back. */
  #distance({ start, end }: Episode, time: number): number {
    return Math.max(time - end, start - time);
  }

  #patience({ recentCrossings }: Episode): number {
    return this.#quiet * Math.min(MAX_QUIET_TIMES, recentCrossings);
  }
}
