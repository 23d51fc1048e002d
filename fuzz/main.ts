import { randomInt } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { isMainThread } from 'node:worker_threads';
import { complain } from '../src/cli/terminal';
import { causeOf, counted, listed } from '../src/model/wording';
import { mutated } from './mutate';
import { fileOf, type Input, type Target } from './target';
import { TARGETS } from './targets';
import { processorSeconds, serveInputs, Thread } from './thread';

const FOUND = 'fuzz/found';

function targetNamed(name: string): Target {
  const target = TARGETS.find((one) => one.name === name);
  if (!target) throw new Error(`"${name}" is unknown. Valid are ${listed(TARGETS.map((one) => one.name))}.`);
  return target;
}

function save(folder: string, input: Input): void {
  for (const { path, bytes } of input) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
}

/** Faults that differ only in their numbers are taken for one. */
const kindOf = (fault: string) => fault.split('\n', 2).join().replace(/\d+/g, '');

async function fuzz(target: Target, minutes: number, first: number): Promise<boolean> {
  const [seeds, thread, kinds] = [await target.seeds(), new Thread(target.name), new Set<string>()];
  const [end, started] = [Date.now() + minutes * 60_000, processorSeconds()];
  console.log(`${target.name}: from --seed ${first}`);
  let number = first;
  for (; Date.now() < end; number++) {
    const input = mutated(target, seeds, number);
    const fault = await thread.faultOf(input);
    if (fault === undefined || kinds.has(kindOf(fault))) continue;
    kinds.add(kindOf(fault));
    const folder = `${FOUND}/${target.name}/${number}`;
    save(folder, input);
    complain(`${fault}\nReplay it with: npm run fuzz -- --replay ${folder}\n`);
  }
  thread.close();
  const effort = `${minutes} min (${Math.round(processorSeconds() - started)} s of processor time)`;
  console.log(`${target.name}: ${counted(number - first, 'input')} in ${effort}, ${counted(kinds.size, 'fault')}`);
  return kinds.size === 0;
}

async function replay(folder: string): Promise<boolean> {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  const input = paths
    .filter((path) => statSync(join(folder, path)).isFile())
    .map((path) => fileOf(path.replaceAll('\\', '/'), readFileSync(join(folder, path))));
  const thread = new Thread(targetNamed(basename(dirname(folder))).name);
  const fault = await thread.faultOf(input);
  thread.close();
  complain(`${folder}: ${fault ?? 'no fault'}`);
  return fault === undefined;
}

async function main(): Promise<void> {
  const text = { type: 'string' } as const;
  const { values } = parseArgs({
    options: { minutes: text, formats: text, seed: text, replay: { ...text, multiple: true } },
  });
  const [minutes, seed] = [Number(values.minutes ?? 10), Number(values.seed ?? randomInt(2 ** 31))];
  if (!(minutes > 0) || !Number.isInteger(seed)) throw new Error('--minutes must be above 0, and --seed whole.');
  const passed: boolean[] = [];
  if (values.replay) for (const folder of values.replay) passed.push(await replay(folder));
  else
    for (const target of values.formats?.split(',').map(targetNamed) ?? TARGETS)
      passed.push(await fuzz(target, minutes, seed));
  process.exitCode = passed.includes(false) ? 1 : 0;
}

if (isMainThread)
  main().catch((error: unknown) => {
    complain(causeOf(error));
    process.exitCode = 2;
  });
else serveInputs();
