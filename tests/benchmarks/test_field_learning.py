import datetime
import json
import re
from pathlib import Path

import field
import numpy as np

from srecli.forecast import field_model


def test_the_manual_gives_the_constants_that_are_shipped():
    page = (Path(__file__).parents[2] / "docs/trust/field.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| .+ \| (`.+`) \| ([\d., ]+) \|$", page, re.MULTILINE)
    given = {
        name.strip("`"): float(value)
        for names, values in rows
        for name, value in zip(names.split(", "), values.split(", "), strict=True)
    }
    assert given == vars(field_model.learned_prior())


def test_it_learns_the_half_time_of_simulated_products(tmp_path, monkeypatch):

    random, folder = np.random.default_rng(1), tmp_path / "histories"
    folder.mkdir()
    listing = ["file,project,family,start,released"]
    for family in "abc":
        for number in range(3):
            size, weeks = random.lognormal(5, 0.5), np.arange(31)
            later = random.poisson(size * np.diff(weeks / (weeks + 8)))
            counts = [*random.poisson(size / 20, 20), *later]
            name, start = f"{family}{number}.csv", datetime.date(2020 + number, 1, 1)
            (folder / name).write_text(
                "interval_length,failures\n" + "".join(f"1,{n}\n" for n in counts)
            )
            listing.append(f"{name},{family},{family},{start},20")
    (folder / "SHIPPED.csv").write_text("\n".join(listing))
    monkeypatch.setattr(field, "SPANS", (4, 26))
    record = "\n".join(field.relearn(tmp_path, tmp_path))
    learned = field_model.FieldPrior(**json.loads((tmp_path / field_model.FILE.name).read_text()))
    assert 6 < learned.half_time < 11
    assert all(f"Without {family}:" in record for family in "abc")
    assert "| 26 weeks | 6 |" in record
