"""The learning of the ship date's constants, on simulated trackers whose truth is known."""

import math
import re

import numpy as np
import pytest
import shipping
from histories import read_histories
from trackers import day, found_days

from srecli.forecast.forecaster import Forecaster

WEEKS = 60


def write_trackers(folder, mean_wait):
    random, index = np.random.default_rng(1), ["file,project,type,start,after"]
    (folder / "histories/reports").mkdir(parents=True)
    for seed in range(3):
        found = found_days(seed, total=120, decay=4).astype(int)
        fixed = found + random.exponential(mean_wait, len(found))
        rows = "".join(f"{day(a)},{day(b)}\n" for a, b in zip(found, fixed, strict=True))
        (folder / f"histories/reports/{seed}.csv").write_text(f"Created,Resolved\n{rows}")
        rows = "".join(f"1,{count}\n" for count in np.bincount(found // 7, minlength=WEEKS))
        (folder / f"histories/{seed}.csv").write_text(f"interval_length,failures\n{rows}")
        index.append(f"{seed}.csv,{seed},per-release,{day(0)},0")
    (folder / "histories/INDEX.csv").write_text("\n".join(index))
    return read_histories(folder)


def test_it_learns_how_long_fixes_take_and_that_the_pace_is_steady(tmp_path, monkeypatch):
    monkeypatch.setattr("srecli.analysis.release.verdict.Judgement.models_agree", True)
    monkeypatch.setattr(shipping, "PACES", {"pace_spread": (0.1, 2.0), "clearing_days": (1e4,)})
    evidence = {name: values[:1] for name, values in shipping.EVIDENCE.items()}
    monkeypatch.setattr(shipping, "EVIDENCE", evidence | {"lenience": (-5.0, 0.6)})
    histories = write_trackers(tmp_path, mean_wait=10)
    learned, record = shipping.learn_shipping(histories, lambda project: Forecaster(), 0)
    scale, shape = math.exp(learned.log_wait[0]), math.exp(learned.log_tail[0])
    assert scale * (2 ** (1 / shape) - 1) == pytest.approx(10 * math.log(2), rel=0.3)
    assert (learned.pace_spread, learned.gates["release"].lenience) == (0.1, 0.6)
    held = re.findall(r"\| (?:28|91) \| (\d+)%", "\n".join(record))
    assert len(held) == 2
    assert min(map(int, held)) >= 80
