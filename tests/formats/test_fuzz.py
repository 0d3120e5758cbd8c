"""Damaged files end in data or in one clear error, and nothing else."""

import random

import pytest
from constructed_files import JIRA, READ_AS
from workbooks import ods, xls, xlsx

import srecli

ROWS = [["week", "bugs"], [1, 9], [2, 4], [3, 5]]
SEEDS = [content.encode() for content, *_ in READ_AS.values()] + [
    JIRA.encode(),
    b"Hours\n1 9 56 1\n1 3 56 2\n2 0 56 0\n",
    b"interval_length (d),failures,severity_1,corrected,fraction\n1,6,2,1,0.5\n2,1,0,3,1\n",
    b"date,bugs,hours\n2025-03-03,4,8\n2025-03-10,1,6\n2025-03-17,2,8\n",
    b"date,bugs\n13/03/2025,4\n14/03/2025,1\n17/03/2025,2\n",
    b'[{"createdAt": "2025-03-03T10:00:00Z", "closedAt": null, "labels": [{"name": "a"}]}]',
    b'{"total": 1, "issues": [{"key": "A-1", "fields": {"created": "2025-03-03T10:00:00Z"}}]}',
    b"<rss><channel><item><key>A-1</key><created>3 Mar 2025 9:00</created></item></channel></rss>",
    b"id,Created,Resolved,hours\n1,2025-03-03 9:00,2025-03-04,2\n2,2025-03-05 8:00,,7\n",
    b"Unit,Hours,Event\nA,2,failure\nB,3,failure\nA,9,end\nB,7,failure\nB,8,end\n",
    b"Date,Start,End,Bugs\n2025-03-03,9:00,17:00,4\n2025-03-04,22:00,6:00,1\n",
    b"Week,1,2,3,4,5,Total\nSnags,9,4,5,0,1,19\n",
    b"Nr,Wann,Text,Stand\nx,Der Tag des Funds,kurz\nD1,2025-03-03,Es geht nicht,Neu\n,,,\nD2,,,\n",
    b"<table><tr><th>Key<th>Created<tr><td>A-1<td rowspan=2>2025-03-03<tr><td>A-2</table>",
    b"n,tbf\n1,2 hours\n2,1:30:00\n3,90 min\n",
    *(save({"A": ROWS}) for save in (xlsx, xls, ods)),
]
SCRAPS = [
    *(b"", b" ", b"\n", b"\n\n", b",", b";", b"\t", b'"', b"#", b"-", b"(", b"[", b"{", b"\0"),
    *(b"0", b"1", b"-1", b".", b"1e99", b"1e-200", b"9" * 30, b"nan", b"\xff\xfe", b"\xc2\xb2"),
    *(b"2025-03-03", b"1/2/99", b"9999-12-31", b"Total", b"time", b"date", b"failures", b"-----"),
]
OPTIONS = [
    *[{}] * 8,
    *({"kind": "times"}, {"kind": "counts"}, {"interval": "2"}, {"severity": "1"}),
    *({"columns": "date,failures"}, {"columns": "end,cumulative"}, {"clock": "hours"}),
    *({"workdays": "mon-fri", "end": "2025-03-20"}, {"skipped_days": "untested"}),
    *({"where": "week=1,2"}, {"interval": "6h"}, {"date_column": "date"}, {"day_first": True}),
    *({"fleet": "unit"}, {"severity": "high", "severities": "High,Low"}, {"fixed_column": "none"}),
    *({"pool": True}, {"encoding": "cp932"}, {"clock": "hours", "severity": "1"}),
]


def damaged(chance):
    content = chance.choice(SEEDS)
    for _ in range(chance.randint(1, 4)):
        start = chance.randint(0, len(content))
        donor = chance.choice(SEEDS[:-3]).splitlines(keepends=True)
        scrap = chance.choice(SCRAPS if chance.random() < 0.8 else donor)
        content = content[:start] + scrap + content[start + chance.choice([0, 0, 1, 1, 2, 9]) :]
    return content


@pytest.mark.parametrize("seed", range(4))
def test_damaged_files(read, seed):
    chance, outcomes = random.Random(seed), set()
    for _ in range(500):
        try:
            outcomes.add(read(damaged(chance), **chance.choice(OPTIONS)).kind)
        except srecli.InputError as error:
            outcomes.add("refused" if error.source and error.remedy else repr(error))
    assert outcomes == {"times", "counts", "refused"}
