"""One job by pysrat or SurPyval, run in their own environment: peers.py JOB FILE...

The files are pysrat's own, in SRATS's layout. Each fit job prints its log-likelihoods as JSON.
"""

import json
import sys
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np

PYSRAT = {
    "goel-okumoto": "ExponentialNHPP",
    "gamma": "GammaNHPP",
    "pareto": "Pareto2NHPP",
    "truncated-normal": "TruncatedNormalNHPP",
    "log-normal": "LogNormalNHPP",
    "inflection-s": "TruncatedLogisticNHPP",
    "log-logistic": "LogLogisticNHPP",
    "gompertz": "TruncatedExtremeValueMaxNHPP",
    "log-extreme-max": "LogExtremeValueMaxNHPP",
    "truncated-extreme-min": "TruncatedExtremeValueMinNHPP",
    "weibull": "LogExtremeValueMinNHPP",
}
SURPYVAL = {
    "goel-okumoto": "GoelOkumoto",
    "musa-okumoto": "MusaOkumoto",
    "yamada": "YamadaDelayedS",
    "inflection-s": "InflectionS",
    "crow-amsaa": "CrowAMSAA",
}
RANKED = ("GoelOkumoto", "MusaOkumoto", "YamadaDelayedS", "JelinskiMoranda", "LittlewoodVerrall")


def attempts(models: dict[str, str], fit: Callable[[str], float]) -> dict[str, float | None]:
    results: dict[str, float | None] = {}
    for name, peers_name in models.items():
        try:
            results[name] = float(fit(peers_name))
        except Exception:
            results[name] = None
    return results


def pysrat_fit(table: np.ndarray) -> object:
    from pysrat.data.nhpp import NHPPData
    from pysrat.nhpp import models

    ends = table[:, 2] if table.shape[1] > 2 else None
    data = NHPPData.from_intervals(intervals=table[:, 0], counts=table[:, 1], on_boundary=ends)
    return attempts(PYSRAT, lambda name: getattr(models, name)().fit(data).llf_)


def surpyval_fit(table: np.ndarray) -> object:
    from surpyval import recurrent

    if table.shape[1] == 2:
        return {}
    times, censored = np.cumsum(table[:, 0]), 1 - table[:, 2].astype(int)
    return attempts(SURPYVAL, lambda n: getattr(recurrent, n).fit(times, c=censored).log_likelihood)


def surpyval_rank(table: np.ndarray) -> object:
    """It predicts the same steps as srecli: the second half."""
    from surpyval import recurrent

    times = np.cumsum(table[:, 0])[table[:, 2] == 1]
    models = [getattr(recurrent, name) for name in RANKED]
    return recurrent.compare_predictions(times, models, start=len(times) // 2 + 1).best


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    job = {f.__name__: f for f in (pysrat_fit, surpyval_fit, surpyval_rank)}[sys.argv[1]]
    tables = {Path(f).name: np.loadtxt(f, delimiter=",", skiprows=1) for f in sys.argv[2:]}
    print(json.dumps({name: job(table) for name, table in tables.items()}))
