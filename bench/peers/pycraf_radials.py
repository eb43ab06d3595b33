"""Prints how many receivers a second pycraf does on radials of the I-40 job, terrain included.

bench/coordination.py runs it in an environment of its own, with a folder of .hgt files.
"""

import sys
import time
from importlib import import_module

units = import_module("astropy.units")
pathprof = import_module("pycraf.pathprof")


def sweep(lat_deg: float, lon_deg: float, azimuth_deg: float) -> int:
    start = lon_deg * units.deg, lat_deg * units.deg
    end = pathprof.geoid_direct(*start, azimuth_deg * units.deg, 200 * units.km)[:2]
    profile = pathprof.height_path_data(*start, *end, 90 * units.m)
    link = 29 * units.GHz, 288.15 * units.K, 1013 * units.hPa, 2 * units.m, 100 * units.m
    for time_pct in (20, 0.005):
        losses = pathprof.atten_path_fast(*link, time_pct * units.percent, profile)
    return len(losses["L_b"])


def sweep_all() -> int:
    stations = (35.4, -108.22), (35.07, -107.68), (35.034, -106.94)
    return sum(sweep(*station, azimuth) for station in stations for azimuth in range(-180, 180, 45))


with pathprof.SrtmConf.set(srtm_dir=sys.argv[1], download="never"):
    sweep_all()  # Loads the tiles, which a whole job would do only once.
    start_s = time.process_time()
    print(sweep_all() / (time.process_time() - start_s))
