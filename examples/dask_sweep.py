"""Reduce many seeded lattices on a Dask cluster, and print the mean root Hermite factor by dimension.

    python dask_sweep.py [SCHEDULER_ADDRESS]

Without an address it starts a local cluster. Every worker needs isotrope installed.
"""

import sys
from statistics import fmean

import isotrope
from distributed import Client, LocalCluster

DIMENSIONS = (20, 40, 60)
SEEDS = range(8)


def reduce_one(dimension: int, seed: int) -> isotrope.Result:
    # Dask already gives each core a task.
    basis = isotrope.generate("svp", dimension, bits=10 * dimension, seed=seed)
    return isotrope.reduce(basis, transform=False, threads=1)


def root_hermite_factor(result: isotrope.Result) -> float:
    profile = [length or 0.0 for length in isotrope.info(result.basis, gram=False).profile]
    return float(2 ** ((profile[0] - fmean(profile)) / len(profile)))


def sweep(client: Client) -> None:
    tasks = {n: [client.submit(reduce_one, n, seed) for seed in SEEDS] for n in DIMENSIONS}
    for n, futures in tasks.items():
        print(n, f"{fmean(map(root_hermite_factor, client.gather(futures))):.4f}")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        with Client(sys.argv[1]) as remote:
            sweep(remote)
    else:
        with (
            LocalCluster(n_workers=2, host="127.0.0.1", dashboard_address=None) as cluster,
            Client(cluster) as local,
        ):
            sweep(local)
