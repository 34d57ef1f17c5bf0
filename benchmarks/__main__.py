"""python -m benchmarks [GROUP]..."""

import os
import platform
import sys

from benchmarks import beside, doubt, kernels, load, plans, projects, room, worksheet

GROUPS = {
    "draws": kernels.draws,
    "kernels": kernels.single,
    "multimoora": kernels.dominance,
    "ranges": doubt.ranges,
    "waves": doubt.waves,
    "analysis": projects.analysis,
    "limit": projects.limit,
    "dashboard": projects.dashboard,
    "worksheet": worksheet.grid,
    "import": projects.worksheet,
    "command": projects.command,
    "plan": plans.budget,
    "saving": load.saving,
    "beside": beside.heavy_work,
    "room": room.meeting,
}

if unknown := set(sys.argv[1:]) - set(GROUPS):
    sys.exit(f"Unknown: {', '.join(unknown)}. Choose from {', '.join(GROUPS)}.")
print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
missed = 0
for name in sys.argv[1:] or GROUPS:
    for figure in GROUPS[name]():
        print(figure, flush=True)
        missed += not figure.holds
sys.exit(bool(missed))
