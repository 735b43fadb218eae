"""Race isotrope against its peers, verify every result, and print the tables of docs/performance.md.

flatter takes part if it is on PATH. All suites together take about an hour, nearly all of it slow peers.
"""

import argparse

import bases
import equations
import indefinite
from product import Settings

SUITES = {
    "bases": bases.race,
    "growth": bases.growth,
    "small": bases.small,
    "rings": bases.rings,
    "equations": equations.race,
    "indefinite": indefinite.large,
    "experiment": indefinite.experiment,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument(
        "suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(SUITES)}; all by default"
    )
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--limit", type=float, default=60, help="seconds after which a peer is stopped")
    parser.add_argument("--rows", default="*", help="a pattern for the rows to run, such as 'qary-*'")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(SUITES):
        parser.error(f"unknown suite: {', '.join(unknown)}")
    for name in arguments.suites or SUITES:
        SUITES[name](Settings(arguments.seed, arguments.limit, arguments.rows))


if __name__ == "__main__":
    main()
