"""The release criteria, one file each. `CRITERIA` lists them in the order that they are shown."""

from srecli.analysis.release.criteria.base import Criterion
from srecli.analysis.release.criteria.field import FieldReports
from srecli.analysis.release.criteria.mission import TimeToNextFailure
from srecli.analysis.release.criteria.open_faults import OpenFaults
from srecli.analysis.release.criteria.reliability import MissionReliability
from srecli.analysis.release.criteria.remaining import RemainingFailures

CRITERIA: tuple[type[Criterion], ...] = (
    RemainingFailures,
    FieldReports,
    TimeToNextFailure,
    MissionReliability,
    OpenFaults,
)
