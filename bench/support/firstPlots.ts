import type { Bench, Written } from './bench';
import { figure, printAtMost } from './table';

/** Prints how much longer the first plot of `many` takes than that of `few`, both apart from the browser's listing. */
export async function compareFirstPlots(bench: Bench, what: string, many: Written, few: Written, limit: number) {
  const plot = async (card: Written) => {
    const { plotMs, listedMs } = await bench.withTab((tab) => tab.plot(card.path));
    return { listedMs, ms: plotMs - listedMs };
  };
  const runs = await bench.repeat(async () => ({ few: await plot(few), many: await plot(many) }));
  const times = (which: 'few' | 'many', of: 'ms' | 'listedMs') =>
    figure(
      runs.map((run) => run[which][of]),
      'ms',
    );
  const detail = `${times('many', 'ms')} against ${times('few', 'ms')}, after a listing of ${times('many', 'listedMs')}`;
  printAtMost(
    what,
    runs.map((run) => run.many.ms / run.few.ms),
    limit,
    '×',
    detail,
  );
}
