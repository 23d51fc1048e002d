"""Writes ../fixtures/travelTimes.json: first arrivals in ak135 by ObsPy's TauP, and distances on WGS 84 by ObsPy."""
import json
from pathlib import Path

import obspy
from obspy.geodetics.base import calc_vincenty_inverse
from obspy.taup import TauPyModel

model = TauPyModel("ak135")
DEGREES = [0.05, 0.3, 1, 1.6, 4, 10, 15, 19, 24, 30, 45, 60, 75, 90, 97, 105, 112, 125, 140, 150, 165, 179]


def first(depth, degrees, phases):
    arrivals = model.get_travel_times(depth, degrees, phases)
    return round(arrivals[0].time, 3) if arrivals else None


times = [
    [depth, degrees, first(depth, degrees, ["p", "P", "Pn", "Pdiff"] if degrees < 118 else ["PKIKP"]),
     first(depth, degrees, ["s", "S", "Sn"]) if degrees <= 90 else None]
    for depth in [0, 10, 33, 120, 600] for degrees in DEGREES
]
PAIRS = [[64.75, -16.95, 64.84, -17.03], [-17.9, 179.6, -18.4, -178.9], [36.4, -10.8, 18.9, -67.3], [-60, 20, 71, -150]]
ways = [pair + [round(value, 3) for value in calc_vincenty_inverse(*pair)] for pair in PAIRS]
(Path(__file__).parent / "../fixtures/travelTimes.json").write_text(
    json.dumps({"obspy": obspy.__version__, "times": times, "ways": ways}))
