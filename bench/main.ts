import { cpus, loadavg, totalmem } from 'node:os';
import { causeOf } from '../src/model/wording';
import { commandLineRows } from './rows/commandLine';
import { dropsRow } from './rows/drops';
import { fieldsRow, followRow } from './rows/dirfile';
import { equationRow } from './rows/equation';
import { exportRows } from './rows/export';
import { crowdRows, filesRows } from './rows/files';
import { filterRows } from './rows/filter';
import { limitsRows, SCAN_IN_MEMORY, scanInMemory } from './rows/limits';
import { noiseRow } from './rows/noise';
import { onDemandRows, SCAN_ON_DEMAND, scanOnDemand } from './rows/onDemand';
import { pageExportRows } from './rows/pageExport';
import { plotRow } from './rows/plot';
import { pagesRows } from './rows/pages';
import { scanRows } from './rows/scan';
import { sizeRows, zoomRow } from './rows/sizes';
import { slowCardRows } from './rows/slowCard';
import { soundingRows } from './rows/sounding';
import { welchRows } from './rows/welch';
import { Bench } from './support/bench';
import { HELP, parseOptions, type RowName } from './support/options';
import { printHead } from './support/table';

const ROWS: Record<RowName, (bench: Bench) => Promise<void>> = {
  scan: scanRows,
  slow: slowCardRows,
  zoom: zoomRow,
  cli: commandLineRows,
  export: exportRows,
  saving: pageExportRows,
  sizes: sizeRows,
  files: filesRows,
  fields: fieldsRow,
  plot: plotRow,
  pages: pagesRows,
  equation: equationRow,
  filter: filterRows,
  crowd: crowdRows,
  drops: dropsRow,
  demand: onDemandRows,
  limits: limitsRows,
  follow: (bench) => followRow(bench, 'whole'),
  tail: (bench) => followRow(bench, 'tail'),
  welch: welchRows,
  sounding: soundingRows,
  noise: noiseRow,
  leak: (bench) => followRow(bench, 'collecting'),
};

async function main(args: string[]): Promise<void> {
  if (args[0] === SCAN_ON_DEMAND) return scanOnDemand(args[1]!, Number(args[2]));
  if (args[0] === SCAN_IN_MEMORY) return scanInMemory(args[1]!, Number(args[2]));
  if (args.includes('--help')) return console.log(HELP);
  const bench = await Bench.start(parseOptions(args));
  const machine = `${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  console.log(`${machine}, Node ${process.versions.node}, load ${loadavg()[0]!.toFixed(1)} at the start.\n`);
  printHead();
  for (const name of bench.options.rows) await bench.attempt(name, () => ROWS[name](bench));
  bench.close();
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(causeOf(error));
  process.exit(2);
});
