"""Label the series on offer, and choose one."""

import difflib
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from sohp.errors import InputError
from sohp.reader import words
from sohp.reader.cells.date_forms import date_form
from sohp.reader.cells.numbers import is_number
from sohp.reader.grid import distinct, shape_of
from sohp.reader.series.vintages import STAMP, newest_vintage
from sohp.reader.tables.offers import Offer, Table
from sohp.reader.wording import JOIN, quote

_NEAR_NUMBER = re.compile(r"\W{0,2}9[9,.]*[.,]9+[^9]{1,12}|\W{1,2}9[9,.]*")


class ColumnError(InputError):
    """The column is unknown, ambiguous, empty or unreadable; `columns` are the labels on offer."""

    def __init__(self, message: str, columns: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.columns = tuple(columns)


@dataclass(frozen=True)
class Entry:
    label: str
    table: Table
    offer: Offer

    @property
    def source(self) -> tuple[int, str, int]:
        """The same for one series at each of its frequencies."""
        return id(self.table), self.offer.group.name, self.offer.column

    @property
    def names(self) -> set[str]:
        self.table.grid.budget.check_time()
        return set(map(_plain, (*self.offer.aliases, self.table.grid.name, self.table.section.title))) - {""}


class Menu:
    """Every series of a file, each under a label of its own."""

    def __init__(self, tables: list[Table], notices: list[str]) -> None:
        self.tables = tables
        self.by_label: dict[str, Entry] = {}
        self._vintages: dict[str, Entry | None] = {}
        sheets = len({table.grid.name for table in tables}) > 1
        sections = Counter(table.grid.name for table in tables)
        copies: Counter[str] = Counter()
        pairs = [(table, offer) for table in tables for offer in table.offers]
        # Listed series get the plain labels.
        for table, offer in sorted(pairs, key=lambda pair: not pair[1].listed):
            title = table.section.title if sections[table.grid.name] > 1 else ""
            parts = [table.grid.name * sheets, title * (title != offer.name), offer.name]
            label = name = JOIN.join(filter(None, parts))
            while label in self.by_label:
                copies[name] += 1
                label = f"{name} ({copies[name] + 1})"
            self.by_label[label] = Entry(label, table, offer)
        self.entries = list(self.by_label.values())
        self.labels = tuple(entry.label for entry in self.entries if entry.offer.listed)
        # One bad byte in a country's name parts that row from the rest of its series.
        for label in [label for label in self.labels if "\ufffd" in label][:1]:
            notices.append(
                f"The name {quote(label)} has a damaged character, and counts as a series of its own."
            )

    def choose(self, column: str | None, notices: list[str]) -> Entry:
        """The series of this name, or the default one."""
        entry = self._default(notices) if column is None or column == "" else self._find(str(column))
        if newest := self._newest(entry):
            read = ", which was read" * (newest is entry and not column)
            notices.append(
                f"The file holds vintages of one series; the newest is {quote(newest.label)}{read}."
            )
        return entry

    def _newest(self, entry: Entry) -> Entry | None:
        stem = STAMP.sub("", entry.label)
        if stem != entry.label and stem not in self._vintages:
            family = {
                id(e.offer): e for e in self.entries if e.offer.listed and STAMP.sub("", e.label) == stem
            }
            offers = [other.offer for other in family.values() if other.table is entry.table]
            self._vintages[stem] = family.get(id(newest_vintage(entry.table, offers)))
        return self._vintages.get(stem)

    def _default(self, notices: list[str]) -> Entry:
        """The best price, else the first series, of the first sizeable table at the finest frequency."""
        sizeable = min(8, max(len(table.section.rows) for table in self.tables))
        table = min(self.tables, key=lambda table: (len(table.section.rows) < sizeable, _step(table)))
        entries = [entry for entry in self.entries if entry.table is table]
        for entry in filter(_is_nearly_numbers, [entry for entry in entries if not entry.offer.listed][:20]):
            notices.append(f"Skipped {quote(entry.label)}, whose cells cannot be read as numbers.")
        entries = [entry for entry in entries if entry.offer.listed or entry.offer.rank < 2]
        best = min(entries, key=_preference)
        rivals = [entry for entry in self.entries if entry.offer.listed and _rank(entry) <= _rank(best)]
        if best.offer.rank == 0:
            # An adjusted close that adjusts nothing is just the close.
            closes = [entry for entry in entries if entry.offer.rank == 1][:1]
            best = next((entry for entry in closes if _same_cells(entry, best) and len(rivals) == 1), best)
        if sum(not entry.offer.group.frequency for entry in rivals) > 1 and not self._newest(best):
            notices.append(f"The file has {len(self.labels):,} series; {quote(best.label)} was read.")
        return self._newest(best) or best

    def _find(self, column: str) -> Entry:
        """The series with this label, or the only one with this name or code, or with all these."""
        if column in self.by_label and self.by_label[column].offer.listed:
            return self.by_label[column]
        wanted = _plain(column)
        matches = (
            [entry for entry in self.entries if entry.label == column]
            or [entry for entry in self.entries if _plain(entry.label) == wanted]
            or [entry for entry in self.entries if _plain(entry.offer.name) == wanted]
            or [entry for entry in self.entries if wanted in entry.names]
            or [entry for entry in self.entries if _has_all(entry, wanted, "·")]
            or [entry for entry in self.entries if _has_all(entry, wanted, "[,;:·()]")]
        )
        # A column that is empty at the finest frequency may have values at a coarser one.
        empty = {entry.source for entry in matches if not entry.offer.listed}
        matches += [entry for entry in self.entries if entry.source in empty]
        finest: dict[tuple[int, str, int], Entry] = {}
        for entry in [entry for entry in matches if entry.offer.listed] or matches:
            finest.setdefault(entry.source, entry)
        matches = list(finest.values())
        # A ticker names all its columns, and means its close.
        best = min((entry.offer.rank for entry in matches), default=words.UNRANKED)
        if best < words.UNRANKED and len({entry.source[:2] for entry in matches}) == 1:
            matches = [entry for entry in matches if entry.offer.rank == best]
        if len(matches) == 1:
            return matches[0]
        if matches:
            examples = _some([entry.label for entry in matches])
            raise ColumnError(f"{quote(column)} fits {len(matches):,} series: {examples}.", self.labels)
        labels = (entry.label for entry in self.entries[:2000] if entry.offer.listed and entry.names)
        near = difflib.get_close_matches(column[:60], labels)
        hint = f"the nearest: {_some(near)}" if near else f"the file has {_some(list(self.labels))}"
        raise ColumnError(f"There is no series named {quote(column)}; {hint}.", self.labels)


def _same_cells(one: Entry, other: Entry) -> bool:
    if one.offer.group is not other.offer.group:
        return False
    grid, rows = one.table.grid, one.offer.group.rows
    left, right = (grid.cells(rows, entry.offer.column).hashes() for entry in (one, other))
    return np.array_equal(left, right)


def _preference(entry: Entry) -> tuple[object, ...]:
    """An empty close is reported rather than passed over for the open, unless another close has values."""
    offer = entry.offer
    return offer.rank >= 2, not offer.listed, _rank(entry), len(offer.group.rows) < 2


def _rank(entry: Entry) -> tuple[float, bool]:
    return entry.offer.rank, bool(entry.offer.group.frequency)


def _is_nearly_numbers(entry: Entry) -> bool:
    """Values with a word or sign that is not understood, as in `1.5 trn`."""
    texts = entry.table.grid.cells(entry.offer.group.rows, entry.offer.column).spread(7).texts()
    shapes = [shape for shape in map(shape_of, texts) if not is_number(shape) and not date_form(shape)]
    return 2 * sum(bool(_NEAR_NUMBER.fullmatch(shape)) for shape in shapes) > len(texts)


def _step(table: Table) -> int:
    """The usual distance between dates, coarsely, so that tables of one frequency tie."""
    if table.axis is None:
        return 0
    offer = table.listed[0]
    when = table.axis.when[offer.group.rows[:500]]
    steps = np.diff(distinct(when[~np.isnat(when)].astype("datetime64[D]"))).astype(np.int64)
    usual = np.median(steps) / max(1, len(offer.parts)) if len(steps) else np.inf
    return int(np.searchsorted([5, 20, 60, 150, 300], usual))


def _plain(text: str) -> str:
    return " ".join(text.casefold().split())


def _has_all(entry: Entry, wanted: str, marks: str) -> bool:
    """Whether the entry has each piece of a name such as `M,MCBY,DE`. A piece may be cut short by …."""
    pieces = {piece.strip() for name in entry.names for piece in re.split(marks, name)}
    parts = {part.strip() for part in re.split(marks, wanted)} - {""}
    return bool(parts) and all(
        p[-1] == "…" and any(q.startswith(p[:-1]) for q in pieces) for p in parts - pieces
    )


def _some(labels: list[str]) -> str:
    return ", ".join(map(quote, labels[:4])) + (f" and {len(labels) - 4:,} more" if len(labels) > 4 else "")
