"""Every legible cell of Anatel's tables 2 to 9 against the shipped jobs.

A cell is legible when the scan has it as a number with three decimals. Those that the scan or the
paper itself has wrong are listed by place; docs/methods/separation.md gives the reasons.
"""

import itertools
import re

import pytest

INR_DB = [-6, -10, -12.2]
GAINS_DBI = [0, -4, -10]
WIDTHS_MHZ = [100, 60, 40]
GUARDS_MHZ = [0, 10, 20, 30, 40, 50, 60]
CLUTTERS = ["none", "suburban", "urban"]


@pytest.fixture(scope="module")
def paper(shared):
    """The text's lines, by their number."""
    lines = (shared / "papers/c-band-separation.txt").read_text(encoding="utf-8").split("\n")
    return dict(enumerate(lines, start=1))


@pytest.fixture
def distances(guardband, root):
    def run(job, *keys):
        guardband("run", root / f"jobs/separation-{job}.toml", "-o", "r.h5", "--quiet")
        rows = guardband.rows("export", "r.h5", "distances")
        return {tuple(as_key(row[key]) for key in keys): row["distance_km"] for row in rows}

    return run


def as_key(text):
    return float(text) if re.fullmatch(r"-?[\d.]+", text) else text


def last_cells(line, count):
    return line.rstrip().split("\t")[-count:]


def compare(cells, tolerance, left_out=()):
    """Checks (place, printed, ours) triples, and says how many were legible."""
    legible = [
        (place, float(printed.replace(",", ".")), float(ours))
        for place, printed, ours in cells
        if re.fullmatch(r"\d+[,.]\d{3}", printed) and place not in left_out
    ]
    wrong = [cell for cell in legible if abs(cell[2] - cell[1]) > tolerance * cell[1] + 0.001]
    assert wrong == []
    return len(legible)


def case_names(ours):
    return list(dict.fromkeys(key[0] for key in ours))


def test_tables_2_and_3(paper, distances):
    ours = distances(
        "tables-2-3", "case", "interferer.margin_db", "victim.gain_dbi", "victim.inr_db"
    )
    firsts = [127, 145, 162, 191, 212]
    blocks = {n: [last_cells(paper[n + row], 3) for row in range(14)] for n in firsts}
    # The second block has lost its eleventh row.
    blocks[145] = [*blocks[145][:10], [""] * 3, *blocks[145][10:13]]
    # In the last block each cell of a line holds several rows. Line 243 has all but the last.
    blocks[230] = list(
        zip(*(cell.split()[-13:] for cell in last_cells(paper[243], 3)), strict=False)
    )
    cells = [
        ((line, column), printed[column], ours[name, margin, gain, inr])
        for first, (margin, gain) in zip(blocks, itertools.product([0, 6], GAINS_DBI), strict=False)
        for line, (name, printed) in enumerate(
            zip(case_names(ours), blocks[first], strict=False), start=first
        )
        for column, inr in enumerate(INR_DB)
    ]
    misread = [(139, 1), (140, 0), (140, 2), (153, 0), (154, 0), (154, 1), (162, 2)]
    assert compare(cells, 0.01, left_out=misread) == 226


def test_table_4(paper, distances):
    ours = distances("table-4", "case", "path.clutter", "victim.inr_db")
    cells = [
        ((line, column), last_cells(paper[line], 9)[column], ours[name, clutter, inr])
        for line, name in enumerate(case_names(ours), start=251)
        for column, (clutter, inr) in enumerate(itertools.product(CLUTTERS, INR_DB))
    ]
    four_db_off = [(255, column) for column in range(3, 9)]
    assert compare(cells, 0.01, left_out=four_db_off) == 120


def test_tables_6_and_7(paper, distances):
    keys = ["victim.filter", "victim.max_input_dbm", "victim.gain_dbi"]
    ours = distances("tables-6-7", *keys, "interferer.bandwidth_mhz", "interferer.guard_mhz")
    # The last three rows at -60 dBm and -4 dBi are scattered down the page, a column at a time.
    scattered = [paper[line] for line in range(399, 442) if re.fullmatch(r"0,\d+", paper[line])]
    unfiltered, filtered = [], []
    first_lines = [294, 312, 330, 350, 368, 384]
    for first, (limit, gain) in zip(
        first_lines, itertools.product([-55, -60], GAINS_DBI), strict=False
    ):
        printed = last_cells(paper[first], 1)[0] + "0"
        unfiltered.append((first, printed, ours["none", limit, gain, 100, 0]))
        for row, (shift, width) in enumerate(itertools.product([0, 54], WIDTHS_MHZ)):
            line = first + 3 + 2 * row
            is_scattered = first == 368 and shift > 0
            printed = scattered[row - 3 :: 3] if is_scattered else last_cells(paper[line], 7)
            for column, guard in enumerate(GUARDS_MHZ):
                key = ("waveguide-standard", limit, gain, width, guard + shift)
                filtered.append(((line, column), printed[column], ours[key]))
    assert compare(unfiltered, 0.01) == 6
    assert compare(filtered, 0.06) == 252


def test_table_8(paper, distances):
    ours = distances(
        "table-8", "victim.gain_dbi", "interferer.bandwidth_mhz", "interferer.guard_mhz"
    )
    lines = [458, 460, 462, 471, 473, 475, 484, 486, 488]
    cells = [
        ((line, guard), printed, ours[gain, width, guard])
        for line, (gain, width) in zip(
            lines, itertools.product(GAINS_DBI, WIDTHS_MHZ), strict=False
        )
        for guard, printed in zip(GUARDS_MHZ, last_cells(paper[line], 7), strict=False)
    ]
    assert compare(cells, 0.01) == 45
    assert [ours for _, printed, ours in cells if len(printed) == 1] == [""] * 18


def test_table_9(paper, distances):
    ours = distances("table-9", "interferer.bandwidth_mhz", "path.clutter", "interferer.guard_mhz")
    rows = list(itertools.product(WIDTHS_MHZ, CLUTTERS))
    cells = [
        ((line, guard), printed, ours[width, clutter, guard])
        for line, (width, clutter) in enumerate(rows, start=499)
        for guard, printed in zip(GUARDS_MHZ, last_cells(paper[line], 7), strict=False)
    ]
    # In the second half a cell repeats the rows above its own, and the last row is lost.
    places = [
        (509, -1),
        (510, -1),
        (511, -1),
        (514, -2),
        (514, -1),
        (515, -1),
        (518, -2),
        (518, -1),
    ]
    cells += [
        ((line, guard), printed.split()[word], ours[width, clutter, guard + 54])
        for (line, word), (width, clutter) in zip(places, rows, strict=False)
        for guard, printed in zip(GUARDS_MHZ, last_cells(paper[line], 7), strict=False)
    ]
    assert compare(cells, 0.06, left_out=[(509, 10)]) == 118
