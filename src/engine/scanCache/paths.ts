import { type InputFile, parentPath } from '../../io/inputFile';

/** A root is a folder's path with a slash at its end, or empty. */
function parentRoot(root: string): string {
  const parent = parentPath(root.slice(0, -1));
  return parent && `${parent}/`;
}

/** The deepest folder that holds all the files. */
export function commonRoot(files: readonly InputFile[]): string {
  let root = parentRoot(`${files[0]?.path ?? ''}/`);
  for (const { path } of files) while (!path.startsWith(root)) root = parentRoot(root);
  return root;
}

export function relativePath(root: string, path: string): string {
  return path.startsWith(root) ? path.slice(root.length) : `../${relativePath(parentRoot(root), path)}`;
}

/** A path that leads out of the drop keeps its `../`, and so is no file's. */
export function resolvedPath(root: string, path: string): string {
  return root && path.startsWith('../') ? resolvedPath(parentRoot(root), path.slice(3)) : root + path;
}
