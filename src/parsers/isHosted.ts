import { type InputFile, outermost } from '../io/inputFile';

/** A host may allow only 100 requests a minute, so opening reads fewer of its files. */
export function isHosted({ ref }: InputFile): boolean {
  return outermost(ref).kind === 'url';
}
