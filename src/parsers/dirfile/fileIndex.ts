import type { InputFile } from '../../io/inputFile';
import { groupBy } from '../../model/collections';

/** Finds files by the paths that format files hold. Only what was opened can be found. */
export class FileIndex {
  readonly #byPath: Map<string, InputFile>;
  readonly #files: readonly InputFile[];
  #byName: Map<string, InputFile[]> | undefined;

  constructor(files: readonly InputFile[]) {
    this.#files = files;
    // macOS hands out accented names decomposed.
    this.#byPath = new Map(files.map((file) => [file.path.normalize(), file]));
  }

  beside(fragment: InputFile, name: string): InputFile | undefined {
    return this.#byPath.get((fragment.folder ? `${fragment.folder}/${name}` : name).normalize());
  }

  /** An include or a table. An absolute path belongs to the machine that wrote it, so only its last name counts. */
  named(fragment: InputFile, path: string): InputFile | undefined {
    if (/^([A-Za-z]:)?[/\\]/.test(path)) return this.#anywhere(fragment, path.split(/[/\\]/));
    const steps = fragment.folder ? fragment.folder.split('/') : [];
    for (const step of path.split('/')) {
      if (step === '..' && steps.pop() === undefined) return undefined;
      if (step !== '..' && step !== '.' && step !== '') steps.push(step);
    }
    return this.#byPath.get(steps.join('/').normalize());
  }

  /** Of several files of that name, the nearest to the fragment, then the one whose folders match the path best. */
  #anywhere(fragment: InputFile, steps: string[]): InputFile | undefined {
    const name = steps.at(-1)!.normalize();
    this.#byName ??= groupBy(this.#files, (file) => file.name.normalize());
    const nearness = ({ folder }: InputFile) => sharedSteps(folder.split('/'), fragment.folder.split('/'));
    const likeness = ({ path }: InputFile) => sharedSteps(path.split('/').reverse(), steps.toReversed());
    return (
      this.beside(fragment, name) ??
      this.#byName.get(name)?.toSorted((a, b) => nearness(b) - nearness(a) || likeness(b) - likeness(a))[0]
    );
  }
}

function sharedSteps(a: string[], b: string[]): number {
  const differs = a.findIndex((step, i) => step !== b[i]);
  return differs < 0 ? a.length : differs;
}
