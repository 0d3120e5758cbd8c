"""Files that hold no failure history, and are called what they are."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from srecli import wording
from srecli.errors import InputError
from srecli.formats.sources.grid import shown

# Those of R's save() and saveRDS(), once they are unpacked.
_R_DATA = re.compile(rb"RD[ABX][23]\n|X\n\0\0\0[\x02\x03]")
_JUNIT_ROOTS = ("testsuites", "testsuite")
_LONGEST_COMPLAINT = 300


def refuse_foreign_bytes(name: str, head: bytes) -> None:
    if _R_DATA.match(head):
        raise InputError("this is a data file of R", "Save the table from R with write.csv()")
    # An old gh writes nothing, or only its complaint, into the file.
    if head.startswith(b"Unknown JSON field") or (name.endswith(".json") and not head.strip()):
        raise InputError(
            "the file is empty" if not head.strip() else "the file holds only gh's error",
            "Export it again. If gh stopped at stateReason, that field needs version 2.50 or "
            "newer: update gh, or leave the field out",
        )


def refuse_foreign_text(head: str) -> None:
    names = set(re.split(r"[,;\t]", head.partition("\n")[0]))
    if names >= {"verdict", "chance"}:
        raise _own_output("verdict")


def refuse_foreign_json(document: Mapping[str, Any]) -> None:
    if "srecli_record" in document:
        raise _own_output("record of a verdict")
    command = document.get("command")
    if {"schema", "warnings"} <= document.keys() and command not in (None, "ingest"):
        raise _own_output("verdict" if "verdict" in document else f"{shown(str(command))} output")


def refuse_foreign_xml(root: str) -> None:
    if root in _JUNIT_ROOTS:
        raise InputError(
            "these are JUnit results, which say how one run of tests went, and not when each "
            "fault was first found",
            "Give the bug tracker's export, or the new failures of each day or build",
        )


def _own_output(what: str) -> InputError:
    return InputError(
        f"this is srecli's own {what}, and no failure data", "Give the file that it was made from"
    )


def error_reply(complaints: Iterable[str], records: int, line: int) -> InputError:
    """A server's error, in its own words. `records` came before it."""
    said = "; ".join(dict.fromkeys(complaints))[:_LONGEST_COMPLAINT]
    cause = "the file holds a server's error, and no reports"
    if records:
        cause = f"the export breaks off after {wording.counted(records, 'record')} with an error"
    return InputError(f"{cause}: {said!r}", "Mend what it says, and export again", line=line)
