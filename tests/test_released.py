"""What was written for format 1 still works. released/ holds that release's templates, and what it made of them."""

import json
from functools import reduce

import pytest
from support import ROOT, records, run

import stbl
from stbl.cli import commands

FOLDER = ROOT / "tests" / "released"
RELEASED = json.loads((FOLDER / "format-1.json").read_text())
pytestmark = pytest.mark.parametrize("kind", ["sleeved", "scolumn", "arch"])


def test_every_json_key_check_and_csv_column_is_still_there(kind, tmp_path):
    (record,) = records(run(kind, FOLDER / f"{kind}.toml", "--json", "--out", tmp_path))
    for key in RELEASED[kind]["json"].split():
        if not key.startswith("warnings.0"):
            reduce(lambda table, name: table[int(name) if name.isdigit() else name], key.split("."), record)
    assert set(RELEASED[kind]["checks"]) <= {check["name"] for check in record["checks"]}
    for name, header in RELEASED[kind]["csv"].items():
        assert (tmp_path / name).read_text().startswith(header), name


def test_stored_inputs_give_the_results_of_their_case(kind):
    stored, case = stbl.solve(RELEASED[kind]["inputs"]), stbl.solve(FOLDER / f"{kind}.toml")
    assert (stored.results, stored.status) == (case.results, case.status)
    assert set(RELEASED["result"].split()) <= set(dir(stored))


def test_the_columns_of_a_sweep_keep_their_places(kind):
    assert run("sweep", FOLDER / f"{kind}.toml", "--vary", RELEASED[kind]["vary"]).stdout.startswith(
        RELEASED[kind]["sweep"]
    )


def test_every_option_is_still_there(kind):
    for name in (kind, "check", "sweep", "size", "section"):
        options = {option for each in commands.commands[name].params for option in each.opts}
        assert set(RELEASED["options"][name].split()) <= options
