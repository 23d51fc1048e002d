import { groupBy } from '../../model/collections';

/**
 * `omitted`: recorded samples are not in the archive. `lacking`: they are, but a data centre would refuse them as they
 * stand. `note`: worth knowing.
 */
export const LEVELS = ['omitted', 'lacking', 'note'] as const;
export type Level = (typeof LEVELS)[number];

export interface Problem {
  level: Level;
  /** The name of the recording or file that it concerns. */
  of: string;
  /** It does not repeat that name, so that a problem which forty stations share can be told once. */
  text: string;
}

export const LEVEL_TITLES: Record<Level, string> = {
  omitted: 'Left out',
  lacking: 'An archive would refuse',
  note: 'Worth knowing',
};

export interface SharedProblem extends Omit<Problem, 'of'> {
  of: string[];
}

/** Each problem once, with all that have it, worst first. */
export function shared(problems: readonly Problem[]): SharedProblem[] {
  const groups = groupBy(problems, ({ level, text }) => level + text).values();
  return Array.from(groups, (alike) => ({ ...alike[0]!, of: [...new Set(alike.map(({ of }) => of))] })).sort(
    (a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level),
  );
}

export function worstLevel(problems: readonly Pick<Problem, 'level'>[]): Level | undefined {
  return LEVELS.find((level) => problems.some((problem) => problem.level === level));
}
