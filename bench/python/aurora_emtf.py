"""Aurora on EMTF's two test stations, which mth5 ships.

    aurora_emtf.py pack FOLDER       writes them as an MTH5 file
    aurora_emtf.py process FOLDER    estimates test2 with test1 as its remote, and prints the result on the last line
"""
import json
import sys
from pathlib import Path

step, folder = sys.argv[1], Path(sys.argv[2])

if step == "pack":
    from mth5.data.make_mth5_from_asc import create_test12rr_h5

    create_test12rr_h5(target_folder=folder)
else:
    from aurora.config.config_creator import ConfigCreator
    from aurora.pipelines.process_mth5 import process_mth5
    from mth5.processing import KernelDataset, RunSummary

    runs = RunSummary()
    runs.from_mth5s([folder / "test12rr.h5"])
    dataset = KernelDataset()
    dataset.from_run_summary(runs, "test2", "test1")
    result = process_mth5(ConfigCreator().create_from_kernel_dataset(dataset), dataset, units="MT")
    periods = result.period
    rho = 0.2 * periods * abs(result.impedance.values[:, 0, 1]) ** 2
    print("\n" + json.dumps({"periods": periods.tolist(), "xy": {"rho": rho.tolist()}}), flush=True)
