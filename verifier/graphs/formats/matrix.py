"""Adjacency and transition matrices, labelled or not."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import cast

from verifier.algebra.weights import Symbol
from verifier.errors import InputError, quoted
from verifier.graphs.formats.cells import Numerals, Row, Table, is_number
from verifier.graphs.formats.draft import Draft, Link, ReadOptions, clean_name


def column_labels(rows: list[Row]) -> list[str] | None:
    """The labels of the columns, if the rows below begin with labels too."""
    header, body = rows[0].cells, rows[1:]
    if not body:
        return None
    widest = max(len(row.cells) for row in body)
    names = {clean_name(row.cells[0]) for row in body}
    if not header[0]:
        return header[1:]
    labels = header if widest == len(header) + 1 else header[1:]
    shared = names & set(map(clean_name, labels))
    if labels is not header and is_number(header[0]):
        return None
    numeric = all(is_number(cell) or not cell for row in body[:20] for cell in row.cells[1:])
    distinct = len(names) == len(body) and len(set(labels)) == len(labels)
    if distinct and 2 * len(shared) > len(labels) and (numeric or len(labels) > 2):
        return labels
    return None


def is_square(rows: list[Row]) -> bool:
    return bool(rows) and all(len(row.cells) == len(rows) for row in rows)


def read_matrix(table: Table, options: ReadOptions, draft: Draft) -> None:
    rows = table.rows
    if not rows:
        return
    bare = options.header is False or (
        is_square(rows)
        and rows[0].cells[0]
        and not options.header
        and all(is_number(cell) for cell in rows[0].cells)
    )
    labels = None if bare else column_labels(rows)
    if labels is None and not bare and options.header and not is_square(rows[1:]):
        labels = rows[0].cells[1:]
    if labels is not None:
        names, body = (
            [row.cells[0] for row in rows[1:]],
            [Row(row.line, row.cells[1:]) for row in rows[1:]],
        )
    elif not bare and is_square(rows[1:]) and len(rows[0].cells) == len(rows) - 1:
        names = labels = rows[0].cells
        body = rows[1:]
    else:
        names = labels = [str(place) for place in range(len(rows))]
        body = rows
    kind = "labelled matrix" if len(body) < len(rows) else "matrix"
    draft.reading = f"{kind} {table.separated}"
    for row, name in zip(body, names):
        draft.declare(name, row.line)
    if len({draft.vertex(label, rows[0].line) for label in labels}) < len(labels):
        raise draft.error(rows[0].line, "two columns have one label")
    if missing := list(draft.vertices)[len(names) :]:
        draft.notice(
            f"rows and columns are matched by label; there is no row for {quoted(missing[0])}"
        )
    numerals = Numerals([cell for row in body for cell in row.cells], table, options, draft)
    for row, name in zip(body, names):
        # A spreadsheet leaves zeros blank, but only between labels can blanks be placed.
        short = len(row.cells) < len(labels) and not (table.delimiter and labels is not names)
        if short or len(row.cells) > len(labels):
            raise draft.error(
                row.line, f"this row of the matrix has {len(row.cells)} entries, not {len(labels)}"
            )
        entries = (
            numerals.plain(cell, row.line) if cell not in ("", "0") else "0" for cell in row.cells
        )
        add_row(draft, name, zip(labels, entries), row.line)
    finish_matrix(draft, options)


def add_row(
    draft: Draft, name: object, entries: Iterable[tuple[object, object]], place: int
) -> None:
    for label, entry in entries:
        if entry != "0" and (weight := draft.weight(entry, place)):
            draft.add(name, label, weight, place, directed=True)


def finish_matrix(draft: Draft, options: ReadOptions) -> None:
    """Orient it, mend rounding in a transition matrix, and read a symmetric one as undirected."""
    if options.orientation == "columns":
        draft.links = [link._replace(tail=link.head, head=link.tail) for link in draft.links]
    if sums := _near_one(draft.links, end=0):
        if any(total != 1 for total in sums.values()):
            draft.notice("the rows miss 1 by rounding, and are normalised to sum to 1")
            draft.links = [
                link._replace(weight=cast(Fraction, link.weight) / sums[link.tail])
                for link in draft.links
            ]
    elif not options.orientation and _near_one(draft.links, end=1):
        raise InputError(
            "the columns sum to 1 and the rows do not. Use --orientation columns if a column "
            "holds the probabilities out of a state, or --orientation rows to read it as it stands"
        )
    weights = {link[:2]: link.weight for link in draft.links}
    if all(weights.get((head, tail)) == w for (tail, head), w in weights.items()):
        draft.links = [
            link._replace(directed=False) for link in draft.links if link.tail <= link.head
        ]
        draft.reading += ", symmetric"


def _near_one(links: list[Link], end: int) -> dict[int, Fraction] | None:
    """The sums of the non-empty rows (or columns), if each is 1 up to rounding."""
    lines: defaultdict[int, list[Fraction]] = defaultdict(list)
    for link in links:
        if isinstance(link.weight, Symbol):
            return None
        lines[link.head if end else link.tail].append(link.weight)
    denominators = {entry.denominator for entries in lines.values() for entry in entries}
    if denominators <= {1}:
        return None
    # Decimals are rounded at their last place, and never more finely than a float is.
    places = next((k for k in range(2, 7) if all(10**k % d == 0 for d in denominators)), 6)
    sums = {vertex: sum(entries, Fraction(0)) for vertex, entries in lines.items()}
    near = all(abs(sums[v] - 1) * 2 * 10**places <= len(entries) for v, entries in lines.items())
    return sums if near else None
