import os
import platform
import sys
import tempfile
from contextlib import chdir

from . import batches, benches, budgets, certificates, register, release, weighing_files, weighing_screen

MEASUREMENTS = {
    "start": batches.start,
    "certificate": certificates.warm,
    "compact": certificates.compact,
    "release-evaluate": release.evaluation,
    "release-tables": release.tables,
    "release-batch": release.batches,
    "template": release.lab_template,
    "budget": budgets.budget,
    "monte-carlo": budgets.monte_carlo,
    "register": register.queries,
    "order": register.long_order,
    "tables": weighing_files.growth,
    "weighing": weighing_screen.readings,
    "benches": benches.twenty_benches,
    "preview": weighing_screen.first_preview,
    "batch": batches.speed,
    "long-batch": batches.growth,
}

if unknown := set(sys.argv[1:]) - set(MEASUREMENTS):
    sys.exit(f"no measurement {', '.join(unknown)}; there are: {', '.join(MEASUREMENTS)}")
print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
print("| Work | Ours | Beside | Ratio | Target | |\n|---|---|---|---|---|---|")
for name in sys.argv[1:] or MEASUREMENTS:
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for line in MEASUREMENTS[name]():
            print(line, flush=True)
