"""Writes test/fixtures/filters.json, SciPy's answers for the filter tests: python3 test/analysis/filter/makeVectors.py"""

import json
from pathlib import Path

import numpy as np
import scipy
from scipy import signal

RATE = 100
CASES = [
    ({"highpass": 2}, 400),
    ({"lowpass": 10}, 400),
    ({"highpass": 1, "lowpass": 20}, 400),
    ({"notch": 12.5}, 400),
    ({"notch": 49.5}, 400),
    ({"highpass": 5, "order": 1}, 400),
    ({"lowpass": 49, "order": 3}, 400),
    ({"highpass": 3, "lowpass": 30, "notch": 12.5, "order": 7}, 400),
    ({"lowpass": 8, "order": 20}, 400),
    ({"highpass": 2, "zeroPhase": True}, 400),
    ({"lowpass": 10, "order": 3, "zeroPhase": True}, 400),
    ({"highpass": 1, "lowpass": 20, "notch": 12.5, "order": 5, "zeroPhase": True}, 400),
    ({"notch": 25, "zeroPhase": True}, 400),
    ({"detrend": "mean"}, 400),
    ({"lowpass": 10, "detrend": "linear"}, 400),
    # The same share of the rate as 0.001 Hz at 250 Hz.
    ({"highpass": 0.0004}, 1_500_000),
    ({"lowpass": 0.0004}, 1_500_000),
    ({"highpass": 0.0004, "zeroPhase": True}, 1_500_000),
]
KEPT = 58


def samples(count):
    """As `testSignal` in support.ts: whole numbers, so that both languages make the same ones."""
    n = np.arange(count, dtype=np.int64)
    return (5000 + (n * n * 31 + n * 17) % 2001 + 300 * (n % 8) + np.abs(n % 300_000 - 150_000) // 16).astype(float)


def filtered(spec, x):
    sections = [
        signal.butter(spec.get("order", 4), spec[kind], kind, fs=RATE, output="sos")
        for kind in ("highpass", "lowpass")
        if kind in spec
    ]
    if "notch" in spec:
        sections.append(signal.tf2sos(*signal.iirnotch(spec["notch"], 30, fs=RATE)))
    if sections:
        x = (signal.sosfiltfilt if spec.get("zeroPhase") else signal.sosfilt)(np.vstack(sections), x)
    if "detrend" in spec:
        x = signal.detrend(x, type="constant" if spec["detrend"] == "mean" else "linear")
    return x


def case(spec, count):
    every = (count - 1) // (KEPT - 1)
    values = [float(f"{value:.12g}") for value in filtered(spec, samples(count))[::every]]
    return {"spec": spec, "count": count, "every": every, "values": values}


vectors = {"scipy": scipy.__version__, "rate": RATE, "cases": [case(*one) for one in CASES]}
(Path(__file__).parents[2] / "fixtures" / "filters.json").write_text(json.dumps(vectors) + "\n")
