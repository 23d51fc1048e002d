"""Filters a file of 32-bit integers with SciPy, from memory, and prints the time and the result's extremes as JSON."""

import json
import sys
import time

import numpy as np
from scipy import signal

# Blocks that fit the cache are SciPy at its fastest: one call on everything spends most of its time on fresh memory.
BLOCK = 1 << 17

path, rate, spec = sys.argv[1], float(sys.argv[2]), json.loads(sys.argv[3])
sections = np.vstack(
    [signal.butter(4, spec[kind], kind, fs=rate, output="sos") for kind in ("highpass", "lowpass") if kind in spec]
)
seconds, low, high, state = 0, np.inf, -np.inf, None
with open(path, "rb") as file:
    while (samples := np.fromfile(file, "<i4", BLOCK).astype(float)).size:
        if state is None:
            state = signal.sosfilt_zi(sections) * samples[0]
        began = time.perf_counter()
        filtered, state = signal.sosfilt(sections, samples, zi=state)
        seconds += time.perf_counter() - began
        low, high = min(low, filtered.min()), max(high, filtered.max())
print(json.dumps({"seconds": seconds, "min": low, "max": high}))
