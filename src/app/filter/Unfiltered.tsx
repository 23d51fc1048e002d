/** For a spectrum of a channel whose trace is filtered. */
export function Unfiltered() {
  return (
    <span className="tag" title="Spectra are of the samples as recorded. The filter is for traces, cursors and sound.">
      unfiltered
    </span>
  );
}
