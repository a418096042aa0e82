"""Workbooks to cells, by way of a child process.

calamine aborts its process when an allocation fails, and a 2 KB workbook with one far-away cell asks for
500 GB. Only a process of its own, with a memory cap and a deadline, makes that an ordinary error.
"""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from sohp.errors import InputError
from sohp.reader.formats import workbook_child as child
from sohp.reader.formats.batches import END, Batch, cut_block, pack, plain
from sohp.reader.grid import Grid
from sohp.reader.limits import Budget
from sohp.reader.wording import JOIN


def read_workbook(data: bytes, subject: str, member: str, budget: Budget) -> Iterator[Grid]:
    limits = budget.limits
    bounds = [limits.workbook_bytes, *(getattr(limits, name) for name in child.COUNTED)]
    # -P keeps this folder, whose modules could hide standard ones, off the child's path.
    command = [sys.executable, "-P", str(Path(child.__file__)), *map(str, bounds)]
    with tempfile.TemporaryFile() as output:
        try:
            done = subprocess.run(
                command,
                input=data,
                stdout=output,
                stderr=subprocess.PIPE,
                timeout=limits.workbook_seconds - budget.elapsed,
            )
        except subprocess.TimeoutExpired:
            raise budget.refusal("workbook_seconds") from None
        if done.returncode:
            raise _failure(done.stderr.decode(errors="replace"), subject, budget)
        output.seek(0)
        while heading := output.readline():
            yield pack(
                _batches(output, budget),
                JOIN.join(filter(None, [member, heading.decode().strip()])),
                "",
                budget,
            )


def _batches(output: IO[bytes], budget: Budget) -> Iterator[Batch]:
    while size := int(output.readline()):
        budget.check("row_bytes", size - 4 * child.BLOCK)
        if batch := cut_block(plain(output.read(size).decode()), END):
            yield batch


def _failure(report: str, subject: str, budget: Budget) -> InputError:
    verdict = report.strip().rpartition("\n")[2]
    if verdict in child.COUNTED:
        return budget.refusal(verdict)
    if "memory allocation" in report or "MemoryError" in report:
        return budget.refusal("workbook_bytes")
    if "PasswordError" in verdict:
        return InputError(f"{subject} is protected by a password.")
    return InputError(f"{subject} is a damaged workbook, or an office document of another kind.")
