#!/usr/bin/env python3
"""Writes the workbooks and the SPSS, Stata and SAS files of tests/fixtures/binary.

It needs Python's openpyxl, XlsxWriter, pandas and pyreadstat, R's haven, and LibreOffice.
All the files hold one small table, whose right reading is in tests/io/table/binary_test.cpp.
"""

import datetime
import pathlib
import struct
import subprocess
import tempfile
import zipfile
from typing import Any

import openpyxl
import pandas
import pyreadstat
import xlsxwriter

FOLDER = pathlib.Path(__file__).resolve().parent.parent / "tests/fixtures/binary"
DAYS = [datetime.date(2020, 2, day) for day in range(25, 30)]
A = [1.5, 0.1, None, 7.0, 1 / 3]
B = [-2, 1300.5, 4, None, 5]
FLAGS = [True, False, True, True, False]


def sheet_rows(formulas: bool) -> list[list[Any]]:
    rows: list[list[Any]] = [["visit", "a", "größe & <b>", "flag"]]
    rows += [list(row) for row in zip(DAYS, A, B, FLAGS)]
    rows[3][1] = "=NA()" if formulas else "#N/A"
    if formulas:
        rows[4][1] = "=3+4"
    return rows


def write_openpyxl(path: pathlib.Path, formulas: bool) -> None:
    book = openpyxl.Workbook()
    book.active.title = "Scores"
    for row in sheet_rows(formulas):
        book.active.append(row)
    groups = book.create_sheet("My groups")
    for row in [["variable", "group"], ["a", "u"], ["größe & <b>", "u"], ["flag", "v"]]:
        groups.append(row)
    book.save(path)


def write_inline(path: pathlib.Path) -> None:
    """Inline strings, the 1904 calendar, a hidden first sheet, a title and an offset table."""
    with xlsxwriter.Workbook(path, {"constant_memory": True, "date_1904": True,
                                    "default_date_format": "d mmm yyyy"}) as book:
        hidden = book.add_worksheet("Old")
        sheet = book.add_worksheet("Scores")
        hidden.write_row(0, 0, [1, 2])
        sheet.activate()
        hidden.hide()
        sheet.write_rich_string("B1", "My ", book.add_format({"bold": True}), "study")
        for number, row in enumerate(sheet_rows(False)):
            sheet.write_row(3 + number, 1, row)


def write_libreoffice(source: pathlib.Path, path: pathlib.Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["soffice", f"-env:UserInstallation=file://{folder}", "--headless",
                        "--convert-to", "xlsx", "--outdir", folder, str(source)], check=True)
        path.write_bytes((pathlib.Path(folder) / source.name).read_bytes())


def write_oversized(source: pathlib.Path) -> None:
    """A sheet of 20 MiB of blanks; the same declared as 1,000 bytes; and one with entities."""
    sheet = "xl/worksheets/sheet1.xml"
    blanks = b"<worksheet>" + b" " * (20 << 20) + b"</worksheet>"
    entities = b'<!DOCTYPE w [<!ENTITY a "aaaa">]><worksheet>&a;</worksheet>'
    for name, content in [("oversized.xlsx", blanks), ("entities.xlsx", entities)]:
        with zipfile.ZipFile(source) as old, zipfile.ZipFile(FOLDER / name, "w") as new:
            for part in old.namelist():
                data = content if part == sheet else old.read(part)
                new.writestr(part, data, zipfile.ZIP_DEFLATED)
    honest = (FOLDER / "oversized.xlsx").read_bytes()
    (FOLDER / "understated.xlsx").write_bytes(
        honest.replace(struct.pack("<I", len(blanks)), struct.pack("<I", 1000)))


def write_portable(coded: pandas.DataFrame, path: pathlib.Path) -> None:
    """pyreadstat declares no missing values in this format, so their records are put in here."""
    pyreadstat.write_por(coded, path)
    text = "".join(path.read_text().splitlines())
    text = text.replace("/A5/8/2/5/8/2/", "/A5/8/2/5/8/2/839/")  # 99, in base 30.
    text = text.replace("/B5/8/2/5/8/2/", "/B5/8/2/5/8/2/B-9/-7/")
    lines = [text[start:start + 80].ljust(80, "Z") for start in range(0, len(text), 80)]
    path.write_bytes("".join(line + "\r\n" for line in lines).encode())


def write_packages() -> None:
    plain = pandas.DataFrame({"visit": DAYS, "a": A, "b": B, "flag": [float(x) for x in FLAGS]})
    coded = plain.fillna({"a": 99, "b": -8})
    for name, options in [("plain.sav", {}), ("packed.zsav", {"compress": True})]:
        pyreadstat.write_sav(coded, FOLDER / name,
                             variable_value_labels={"flag": {0: "no", 1: "yes"}},
                             missing_ranges={"a": [99], "b": [{"lo": -9, "hi": -7}]}, **options)
    write_portable(coded, FOLDER / "portable.por")
    plain.assign(visit=pandas.to_datetime(plain["visit"])).to_stata(
        FOLDER / "stata10.dta", version=114, write_index=False, convert_dates={"visit": "td"})
    pyreadstat.write_xport(plain, FOLDER / "transport.xpt", file_format_version=5)
    script = """
        x <- data.frame(visit = as.Date("2020-02-25") + 0:4,
                        a = c(1.5, .1, haven::tagged_na("a"), 7, 1/3),
                        b = c(-2, 1300.5, 4, NA, 5), flag = c(1L, 0L, 1L, 1L, 0L))
        haven::write_dta(x, "stata15.dta", version = 15)
        x$a[3] <- haven::tagged_na("A")
        haven::write_sas(x, "table.sas7bdat")"""
    subprocess.run(["Rscript", "-e", script], cwd=FOLDER, check=True)


if __name__ == "__main__":
    write_openpyxl(FOLDER / "openpyxl.xlsx", formulas=False)
    write_openpyxl(FOLDER / "uncalculated.xlsx", formulas=True)
    write_libreoffice(FOLDER / "uncalculated.xlsx", FOLDER / "libreoffice.xlsx")
    write_inline(FOLDER / "inline.xlsx")
    write_oversized(FOLDER / "openpyxl.xlsx")
    write_packages()
