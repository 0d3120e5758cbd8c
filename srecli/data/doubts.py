"""The kinds of doubt that the reader raises and acts on.

`Doubt` is defined beside `FailureData`, since each can hold the other.
"""

from srecli.data.failures import Doubt

__all__ = ["IMPORT", "LATER_REPORTS", "NO_SEVERITY_GIVEN", "READING", "STRAY_DATES", "Doubt"]

LATER_REPORTS, NO_SEVERITY_GIVEN = "later-reports", "no-severity"
READING, IMPORT, STRAY_DATES = "reading", "import", "stray-dates"
