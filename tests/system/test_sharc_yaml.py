"""SHARC's YAML files are read as PyYAML reads them. The expected values are those of PyYAML 6.0."""

import tomllib

import pytest

START = """general: { system: EESS_SS }
imt:
  adjacent_ch_emissions: SPECTRAL_MASK
  topology: { type: HOTSPOT, hotspot: { intersite_distance: 500 } }
"""
ANCHORS = "fs: [&a {n_rows: 3, n_columns: 5}, &b {n_rows: 6, element_am: 20}, &c {<<: *b}]\n"


def convert(guardband, text, status=0, name="p.yaml"):
    (guardband.folder / name).write_text(text)
    return guardband("convert", name, status=status)


@pytest.mark.parametrize(
    ("array", "expected"),
    [
        ("{n_rows: 2, <<: *a}", (2, 5, 30)),
        ("{<<: *a, n_rows: 2}", (2, 5, 30)),
        ("{<<: [*a], n_columns: 2}", (3, 2, 30)),
        ("{<<: [*a, *b]}", (3, 5, 20)),
        ("{<<: [*b, *a]}", (6, 5, 20)),
        ("{<<: *a, <<: *b}", (6, 5, 20)),
        ("{<<: *c}", (6, 8, 20)),
    ],
)
def test_own_keys_win_over_merged_ones(guardband, array, expected):
    done = convert(guardband, ANCHORS + START + f"  ue: {{antenna: {{array: {array}}}}}\n")
    antenna = tomllib.loads(done.stdout)["ue"]["antenna"]
    assert (antenna["rows"], antenna["columns"], antenna["front_to_back_db"]) == expected
    assert not done.stderr


def test_a_merge_does_not_join_inner_blocks(guardband):
    text = "  bs: &bs {height: 3, antenna: {array: {n_rows: 2}}}\n"
    text += "  ue: {<<: *bs, antenna: {array: {n_columns: 4}}}\n"
    user = tomllib.loads(convert(guardband, START + text).stdout)["ue"]
    assert (user["height_m"], user["antenna"]["rows"], user["antenna"]["columns"]) == (3, 8, 4)


def test_a_repeated_block_replaces_the_first_whole(guardband):
    done = convert(guardband, START + "  bs:\n    height: 30\n  bs:\n    conducted_power: 5\n")
    station = tomllib.loads(done.stdout)["bs"]
    assert (station["height_m"], station["element_power_dbm"]) == (6, 5)
    assert "p.yaml:7: imt.bs: is given again; as in SHARC, all that line 5" in done.stderr
    assert not convert(guardband, START + "  bs: {height: 30, height: 30}\n").stderr


@pytest.mark.parametrize(
    ("text", "height_m", "warns"),
    [
        ("010", 8, True),
        ("07", 7, False),
        ("010.0", 10, False),
        ("0x1_F", 31, False),
        ("+0b101", 5, False),
        ("1:30", 90, True),
        ("1:30.5", 90.5, True),
        ("1_0", 10, False),
        ("1.5e+1", 15, False),
        ("!!float 010", 10, False),
    ],
)
def test_numbers_are_those_of_yaml_1_1(guardband, text, height_m, warns):
    done = convert(guardband, START + f"  bs:\n    height: {text}\n")
    assert tomllib.loads(done.stdout)["bs"]["height_m"] == height_m
    assert ("p.yaml:6: imt.bs.height" in done.stderr) == warns


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("  bs:\n\theight: 5\n", "a tab on line 6"),
        ("  bs:\n  \theight: 5\n", "a tab on line 6"),
        (
            "  bs:\n    height: 5\n\t\tohmic_loss: 1\n\t\tnoise_figure: 1\n",
            "a tab on lines 7 and 8",
        ),
        ("  bs:\n  \u00a0\u00a0height: 5\n", "a no-break space on line 6"),
        ("  bs:\n    height:\u00a05\n", "a no-break space on line 6"),
        ("  bs:\n    height: 5\u00a0# m\n", "a no-break space on line 6"),
        ("  bs:\n    height: 1\u00a0000\n", "it holds a no-break space"),
        ("  bs:\n    height: 1:60\n", '"1:60" is not a number'),
        ("  bs: 5\n", "p.yaml:5: imt.bs: must be a block"),
        ("  bs: {<<: 5}\n", "p.yaml:5: << merges a block"),
        ("  bs: &a {antenna: *a}\n", "p.yaml:5: an alias stands within its own anchor"),
        ("---\nimt: {}\n", "p.yaml:6: a second document"),
    ],
)
def test_a_slip_is_named_with_its_line(guardband, text, cause):
    assert cause in convert(guardband, START + text, status=2).stderr


def test_comments_may_hold_any_blank(guardband):
    convert(guardband, START + "  bs:\n    height: 5  # note:\u00a0a\tmast\n#\u00a0end\n")


def alias_bomb():
    levels = [
        f"a{i}: &a{i} {{{', '.join(f'k{j}: *a{i - 1}' for j in range(9))}}}\n" for i in range(1, 12)
    ]
    return "a0: &a0 {x: 1}\n" + "".join(levels)


def merge_bomb():
    keys = ", ".join(f"k{i}: 1" for i in range(1000))
    return f"a: &a {{{keys}}}\nb: {{<<: [{'*a, ' * 1000}]}}\n"


VAST = {
    "long.yaml": ("a: 1\n" * 300_000, "limit of 1 MB"),
    "long.ini": ("a = 1\n" * 300_000, "limit of 1 MB"),
    "deep.yaml": ("[" * 900_000, "too deep or too large"),
    "nested.yaml": ("- " * 1000, "too deep or too large"),
    "aliases.yaml": (alias_bomb(), "20000 keys at most"),
    "merges.yaml": (merge_bomb(), "too deep or too large"),
    "texts.yaml": (f"s: &s {'x' * 100_000}\nl: [{'*s, ' * 50_000}]", "pass 10 MB"),
    "keys.ini": ("[IMT]\n" + "a\n" * 30_000, "20000 keys at most"),
    "section.ini": (f"[{'x' * 100_000}]\n" + "a=1\n" * 10_000, "pass 10 MB"),
}


@pytest.mark.parametrize("name", VAST)
def test_a_vast_file_is_refused(guardband, name):
    text, cause = VAST[name]
    assert cause in convert(guardband, text, status=2, name=name).stderr
