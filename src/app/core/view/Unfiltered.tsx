/** For a spectrum or X-Y plot of a channel whose trace is filtered. */
export function Unfiltered() {
  return (
    <span className="tag" title="This is of the samples as recorded. The filter is for traces, cursors and sound.">
      unfiltered
    </span>
  );
}
