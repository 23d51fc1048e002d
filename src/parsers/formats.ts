import { bds } from './bds/format';
import { dirfile } from './dirfile/format';
import type { Format } from './format';
import { gautebuoy } from './gautebuoy/format';
import { kum6d6 } from './kum6d6/format';
import { miniseed } from './miniseed/format';
import { phoenix } from './phoenix/format';

/** Formats claim and recognise files in this order, so those that search for a pattern come last. */
export const FORMATS: readonly Format[] = [dirfile, kum6d6, phoenix, bds, gautebuoy, miniseed];
