import type { Vitals } from '../../model/vitals';

/** A dirfile does not say which fields are sensors, so none is at fault for being flat or unlike the others. */
export const VITALS: Vitals = {
  sensors: [],
  advice: {
    truncated:
      'The writer was stopped or is still running, or the copy was cut. Copy it again once it is closed, or follow it.',
    clock:
      'Frames were lost or the clock was set, so UTC is unsure there. See whether a frame counter jumps too, or take UTC from another field.',
    'missing-file':
      'Calibration tables and includes often lie outside the dirfile. Copy the file to where the format names it.',
    syntax: 'The fields of that line, and those made from them, are left out. Mend the line and drop the folder again.',
  },
};
