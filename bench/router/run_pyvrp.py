"""Runs PyVRP on one file for so many CPU seconds, and prints the cost of its answer in the file's own units as JSON.

Usage: python3 run_pyvrp.py FILE ROUNDING SECONDS SEED, where ROUNDING is as milkrun names it.
"""

import json
import sys
import time

import pyvrp

# PyVRP works in whole numbers: its name for each rounding, and the factor by which that scales the costs.
ROUNDINGS = {"none": ("exact", 1000), "tenths": ("dimacs", 10), "nearest": ("round", 1)}

file, rounding, seconds, seed = sys.argv[1:]
name, scale = ROUNDINGS[rounding]
data = pyvrp.read(file, name)
# Reading is not timed, since in Python it takes far longer than milkrun's does.
began = time.process_time()
result = pyvrp.solve(data, lambda _: time.process_time() - began >= float(seconds), int(seed), collect_stats=False)
print(json.dumps(result.cost() / scale if result.is_feasible() else None))
