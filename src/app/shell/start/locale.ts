// Some Linux browsers report the system's locale as it is, such as `C` or `en-US@posix`. That is no language tag, and
// uPlot throws on it while it loads. The page is in English and formats its own numbers, so nothing else changes.
try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, 'language', { value: 'en-US' });
}
