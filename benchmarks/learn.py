"""Learn every learned constant from real histories, and print the record on unseen projects.

    python benchmarks/learn.py FOLDER

histories.py describes the folder. For the record, the projects are dealt into ten groups, and each
group is forecast with constants learned from the other nine. It takes about a quarter of an hour.
"""

import argparse
import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path

import forecast_record
import learn_prior
from histories import read_histories
from shipping import learn_shipping

from srecli.forecast import prior, shipping_prior
from srecli.forecast.forecaster import Forecaster


def relearn(folder: Path, into: Path, simulated: int) -> Iterator[str]:
    """Write the constants into a folder, and give the lines of their record."""
    histories = read_histories(folder)
    lessons = learn_prior.lessons_from(histories, simulated)
    priors = learn_prior.learn(lessons)
    learn_prior.write(priors, into / prior.FILE.name)
    yield f"Learned from {len(histories)} histories, and wrote {into / prior.FILE.name}"
    unseen = learn_prior.left_out(lessons, histories)
    yield from forecast_record.record(histories, unseen)
    constants, record = learn_shipping(
        histories, lambda project: Forecaster(priors=unseen.get(project, priors)), simulated
    )
    if constants:
        text = json.dumps(asdict(constants), indent=2) + "\n"
        (into / shipping_prior.FILE.name).write_text(text, encoding="utf-8")
    yield from record


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "--into", type=Path, default=prior.FILE.parent, help="the folder to write the constants to"
    )
    parser.add_argument(
        "--simulated",
        type=int,
        default=learn_prior.SIMULATED,
        help="how many simulated histories of each course to add",
    )
    for line in relearn(**vars(parser.parse_args(arguments))):
        print(line, flush=True)


if __name__ == "__main__":
    main()
