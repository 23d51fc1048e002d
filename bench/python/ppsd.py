"""Prints, as JSON, ObsPy's PPSD of a miniSEED file with a StationXML file, and the seconds that reading and computing took."""

import json
import sys
import time

import numpy as np
from obspy import read, read_inventory
from obspy.signal import PPSD

began = time.perf_counter()
stream = read(sys.argv[1])
ppsd = PPSD(stream[0].stats, read_inventory(sys.argv[2]))
ppsd.add(stream)
median = np.percentile(ppsd.psd_values, 50, axis=0)
print(json.dumps({"seconds": time.perf_counter() - began, "windows": len(ppsd.psd_values), "p50": median.tolist()}))
