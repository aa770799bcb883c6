"""Short of memory, a parser in C or Rust may abort, or stop early without a word."""

import io
import subprocess
import sys

import pytest
import xlsxwriter

READ = """
import resource, sys
from lfp import InputError
from lfp.io.decoding import decode, html_tables, ods, xlsb, xlsx

data = sys.stdin.buffer.read()
for megabytes in (*range(2, 30, 2), 500):
    used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + megabytes * 2**20, -1))
    try:
        print(len(decode(data).sheets[0].rows))
        break
    except InputError as error:
        print(str(error)[:14])
"""
ROWS = [[f"P{r}", *range(r, r + 19)] for r in range(4000)]


def page():
    rows = ("".join(f"<td>{cell}</td>" for cell in row) for row in ROWS)
    return f"<html><table><tr>{'<tr>'.join(rows)}</table></html>".encode()


def workbook():
    with xlsxwriter.Workbook(stream := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for r, row in enumerate(ROWS):
            sheet.write_row(r, 0, row)
    return stream.getvalue()


@pytest.mark.skipif(sys.platform != "linux", reason="limits a process's memory as Linux does")
@pytest.mark.parametrize("make", [page, workbook])
def test_a_file_is_read_whole_or_memory_is_said_to_have_run_out(make):
    done = subprocess.run([sys.executable, "-c", READ], input=make(), capture_output=True)
    assert set(done.stdout.decode().splitlines()) == {"memory ran out", "4000"}, done.stderr
