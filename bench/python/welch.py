"""Prints, as JSON, SciPy's Welch density of a file of 32-bit integers and the seconds that it took from memory."""

import json
import sys
import time

import numpy as np
from scipy import signal

samples = np.fromfile(sys.argv[1], "<i4").astype(float)
began = time.perf_counter()
_, psd = signal.welch(samples, float(sys.argv[2]), nperseg=int(sys.argv[3]))
print(json.dumps({"seconds": time.perf_counter() - began, "psd": psd.tolist()}))
