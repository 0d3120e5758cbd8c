"""Learn the constants of the forecast and the ship date, and write their record on unseen projects.

    python benchmarks/learn.py FOLDER

histories.py describes the folder. For the record, the families of projects are dealt into ten
groups, and each group is forecast with constants learned from the other nine. It takes about a
quarter of an hour.
"""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path

import forecast_record
import learn_weights
import shipping
from histories import read_histories

from srecli.forecast import weights
from srecli.forecast.forecaster import Forecaster


def relearn(
    folder: Path, into: Path, pages: Path, simulated: int, only: str | None
) -> Iterator[str]:
    """Write the constants into one folder and their record into another, saying what is done."""
    histories = read_histories(folder)
    lessons = learn_weights.lessons_from(histories, simulated)
    learned, unseen = learn_weights.learn(lessons), learn_weights.left_out(lessons, histories)
    if only != "date":
        learn_weights.write(learned, into / weights.FILE.name)
        yield f"Learned from {len(histories)} histories, and wrote {into / weights.FILE.name}"
        families = learn_weights.set_aside(histories)
        aside = [history for history in histories if history.family in families]
        without = learn_weights.learn(lessons, without=families)
        record = forecast_record.page(histories, unseen, aside, without, learned)
        (pages / forecast_record.PAGE.name).write_text(record, encoding="utf-8")
        yield f"Wrote {pages / forecast_record.PAGE.name}"
    if only == "forecast":
        return
    constants, outcome = shipping.learn_shipping(
        histories, lambda project: Forecaster(weights=unseen.get(project, learned)), simulated
    )
    if constants:
        shipping.write(constants, outcome, into, pages / shipping.PAGE.name)
        yield f"Wrote the ship date's constants, and {pages / shipping.PAGE.name}"


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "--into", type=Path, default=weights.FILE.parent, help="the folder for the constants"
    )
    parser.add_argument(
        "--pages", type=Path, default=forecast_record.PAGE.parent, help="the folder for the record"
    )
    parser.add_argument(
        "--simulated",
        type=int,
        default=learn_weights.SIMULATED,
        help="how many simulated histories of each course to add",
    )
    parser.add_argument("--only", choices=["forecast", "date"], help="write just this one")
    for line in relearn(**vars(parser.parse_args(arguments))):
        print(line, flush=True)


if __name__ == "__main__":
    main()
