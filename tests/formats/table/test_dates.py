"""Headings and dates in many languages. Every file has reports on 19 March and 1 April 2026."""

import datetime
import subprocess
import sys

import pytest

from srecli import InputError

WRITTEN = [
    ("Erstellt", "19/Mär/26 9:00 AM", "01/Apr./26 1:00 PM"),
    ("Erstellt am", "19. März 2026", "1. April 2026"),
    ("Creada", "19/mar/26 9:00 AM", "01/abr/26 1:00 PM"),
    ("Fecha de creación", "19 de marzo de 2026", "1 de abril de 2026"),
    ("Création", "19/mars/26 9:00", "01/avr./26 13:00"),
    ("Utworzono", "19/mar/26 9:00 AM", "01/kwi/26 1:00 PM"),
    ("Aangemaakt", "19/mrt/26 9:00 a.m.", "01/apr/26 1:00 p.m."),
    ("Создано", "19/мар/26 9:00", "01/апр/26 13:00"),
    ("Oluşturuldu", "19/Mar/26 9:00 ÖÖ", "01/Nis/26 1:00 ÖS"),
    ("Luotu", "19.3.2026 9.00", "1.4.2026 klo 13.00"),
    ("创建日期", "19/三月/26 9:00 上午", "01/四月/26 1:00 下午"),
    ("作成日", "2026/03/19 9:00", "2026/04/01 午後 1:00"),
    ("생성일", "2026. 3. 19. 오전 9:00", "2026. 4. 1. 오후 1:00"),
    ("Created", "Thu Mar 19 09:00:00 UTC 2026", "Wed Apr  1 13:00:00 UTC 2026"),
    ("Created", "Thu Mar 19 2026 09:00:00 GMT+0000 (GMT)", "Wed Apr 01 2026 13:00:00 GMT+0000"),
    ("Created", "19/Mar/26\u00a09:00\u202fAM", "01/Apr/26 1:00\u202fPM"),
]


@pytest.mark.parametrize(("heading", "first", "second"), WRITTEN)
def test_headings_and_dates(read, heading, first, second):
    content = f"Titel,{heading}\na,{first}\nb,{second}\n"
    data = read(content)
    assert (data.failures, data.total_time) == (2, 14)
    assert data.origin.calendar.first == datetime.date(2026, 3, 19)
    if "9:00" in first or "9.00" in first:
        assert read(content, kind="times").times * 24 == pytest.approx([9, 13 * 24 + 13])


def test_dates_under_unknown_headings_are_told_by_their_values(read):
    content = (
        "Tên,Đã xong,Đã tạo\na,2026-03-20,2026-03-19\nb,,2026-04-01\nc,2026-04-01,2026-04-01\n"
    )
    data = read(content)
    assert (data.failures, data.total_time, data.open_faults) == (3, 14, 1)
    assert "'Đã tạo' were taken for those on which the failures" in data.origin.warnings[0]
    assert read(content, fixed_column="none").open_faults is None


def test_an_export_without_dates_is_told_so(read):
    with pytest.raises(InputError, match="no creation date"):
        read("Summary,Issue key,Status\nCrash,A-1,Done\nHang,A-2,Open\n")


def test_english_months_do_not_load_babel(write):
    path = write("Issue key,Created\nA-1,19/Mar/26 9:00 AM\n")
    code = "import srecli, sys; srecli.read(sys.argv[1]); print('babel' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code, path], text=True).strip() == "False"


@pytest.mark.parametrize("found", ["Found", "Detected", "Created"])
@pytest.mark.parametrize("fixed", ["Fixed", "Corrected", "Closing Date"])
def test_day_numbers_in_a_list_of_reports_are_dates(read, found, fixed):
    data = read(f"ID,{found},{fixed}\n1,45678,45680\n2,45680,\n3,45690,\n4,45685,45686\n")
    assert (data.failures, data.total_time, data.open_faults) == (4, 13, 2)
    assert data.origin.calendar.first == datetime.date(2025, 1, 21)


@pytest.mark.parametrize("heading", ["Found", "Defect found"])
def test_day_numbers_are_not_summed_as_failures(read, heading):
    content = f"{heading}\n45678\n45680\n45690\n45685\n"
    with pytest.raises(InputError, match=f"--date-column '?{heading}.*--kind counts"):
        read(content)
    assert read(content, date_column=heading).failures == 4
    assert read(content, kind="counts").failures == 182_733


def test_large_counts_that_vary_are_no_day_numbers(read):
    assert read("Week,Found\n1,45000\n2,35000\n3,25000\n").failures == 105_000


@pytest.mark.parametrize("heading", ["Date", "Period"])
def test_counts_of_created_and_resolved_get_the_option_that_reads_both(read, heading):
    content = f"{heading},Created,Resolved\n2025-01-01,5,2\n2025-01-02,4,3\n2025-01-03,2,4\n"
    with pytest.raises(InputError, match="--columns date,failures,corrected"):
        read(content)
    data = read(content, columns="date,failures,corrected")
    assert (data.failures, data.open_faults) == (11, 2)
