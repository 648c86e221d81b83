"""List the small changes to the design rules that no test notices: python scripts/mutate.py [FILE[:LINE[:COLUMN]] ...]

Each change is one number, operator, comparison or condition. It is made as the module is imported, in a forked
process, which then runs the tests that reach its line. mutmut leaves out the tables and limits at the top of a module,
which are much of a design code, and changes every label. Needs an editable install, on Linux or macOS.
"""

import ast
import copy
import gc
import os
import signal
import sys
import tempfile
from bisect import bisect
from collections import Counter, defaultdict
from importlib import import_module
from importlib.machinery import SourceFileLoader
from itertools import accumulate
from multiprocessing import get_context
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest

PRELOADED = ("click.testing", "hypothesis", "numpy", "rich.console")  # once, before the forks
ROOT = Path(__file__).resolve().parents[1]
RULES = ("codes/**/*.py", "arch/design/*.py", "columns/design.py", "columns/imperfections.py", "s*/design.py")
TESTS = ("tests/codes", "tests/columns/test_column_checks.py")
TESTS += tuple(f"tests/arch/test_arch_{name}.py" for name in ("design", "checks", "design_model"))
SECONDS_OF_TESTS = 2, 60  # for each mutant in the first round, and for each survivor in the second
MOST_SECONDS = 180  # after which a mutant is taken to hang
SWAPS = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult, ast.And: ast.Or, ast.Or: ast.And}
SWAPS |= {ast.Lt: ast.GtE, ast.LtE: ast.Gt, ast.Gt: ast.LtE, ast.GtE: ast.Lt, ast.Eq: ast.NotEq, ast.NotEq: ast.Eq}
SWAPS |= {ast.In: ast.NotIn, ast.NotIn: ast.In, ast.Is: ast.IsNot, ast.IsNot: ast.Is}
EXTREMES = {"min": "max", "max": "min", "argmin": "argmax", "argmax": "argmin", "any": "all", "all": "any"}
EXTREMES |= {"minimum": "maximum", "maximum": "minimum"}


def changed(node):
    """A mutant of this node, or None."""
    node = copy.copy(node)
    match node:
        case ast.Constant(value=bool(value)):
            node.value = not value
        case ast.Constant(value=int(value) | float(value)):
            node.value = value + 1 if not value or (isinstance(value, int) and value < 5) else 1.2 * value
        case ast.BinOp(op=op) | ast.BoolOp(op=op) | ast.AugAssign(op=op) if type(op) in SWAPS:
            node.op = SWAPS[type(op)]()
        case ast.Compare(ops=[first, *rest]):
            node.ops = [SWAPS[type(first)](), *rest]
        case ast.UnaryOp(op=ast.Not() | ast.USub(), operand=operand):
            return operand
        case ast.Name(id=name) if name in EXTREMES:
            node.id = EXTREMES[name]
        case ast.Attribute(attr=name) if name in EXTREMES:
            node.attr = EXTREMES[name]
        case _:
            return None
    return node


def places(node):
    """Every node that can bear on a number. Annotations, assertions, sentences and `zip(strict=)` cannot."""
    for field, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            is_inert = isinstance(child, ast.Assert | ast.JoinedStr) or getattr(child, "arg", "") == "strict"
            if isinstance(child, ast.AST) and field not in ("annotation", "returns") and not is_inert:
                yield child
                yield from places(child)


def run_tests(arguments, plugins=()):
    with tempfile.TemporaryFile() as silence:
        os.dup2(silence.fileno(), 1)
        os.dup2(silence.fileno(), 2)
    options = ["-x", "--tb=no", "--assert=plain", "-p", "no:cacheprovider", "-p", "no:unraisableexception"]
    return pytest.main([*options, *arguments], list(plugins))


class Reach:
    """A plug-in that notes which tests reach each line."""

    def __init__(self, files):
        self.files, self.tests, self.seconds = set(files), defaultdict(set), {}

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self, item):
        def trace(frame, event, argument):
            if frame.f_code.co_filename in self.files:
                self.tests[frame.f_code.co_filename, frame.f_lineno].add(item.nodeid)
                return trace

        sys.settrace(trace)
        try:
            return (yield)
        finally:
            sys.settrace(None)

    def pytest_runtest_logreport(self, report):
        self.seconds[report.nodeid] = self.seconds.get(report.nodeid, 0) + report.duration


def reach(files):
    found = Reach(files)
    if run_tests(TESTS, [found]):
        raise RuntimeError("the tests fail without any mutant")
    return found.tests, found.seconds


class Chosen:
    """A plug-in that runs these tests, in this order."""

    def __init__(self, tests):
        self.tests, self.failed = tests, "the collection"

    def pytest_runtest_logreport(self, report):
        self.failed = report.nodeid if report.failed else self.failed

    def pytest_collection_modifyitems(self, items):
        named = {item.nodeid: item for item in items}
        items[:] = [named[test] for test in self.tests]


def killer(job):
    """The test that fails, or None. Runs in a process of its own."""
    file, index, tests = job
    gc.disable()
    tree = ast.parse(Path(file).read_text())
    target = list(places(tree))[index]

    class Mutate(ast.NodeTransformer):
        def visit(self, node):
            return changed(node) if node is target else self.generic_visit(node)

    code, usual = compile(Mutate().visit(tree), file, "exec"), SourceFileLoader.get_code
    SourceFileLoader.get_code = lambda loader, name: code if loader.path == file else usual(loader, name)
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.alarm(MOST_SECONDS)
    chosen = Chosen(tests)
    return chosen.failed if tests and run_tests({test.partition("::")[0] for test in tests}, [chosen]) else None


def likeliest(tests, seconds, kills, allowed):
    """First those that have killed in this file, then the quick. A function with many cases crowds out no other."""
    taken, cost = Counter(), {}
    for test in sorted(tests, key=seconds.get):
        function = test.partition("[")[0]
        taken[function] += 1
        cost[test] = not kills[test], taken[function] * seconds[test]
    order = sorted(cost, key=cost.get)
    return order[: bisect(list(accumulate(map(seconds.get, order))), allowed) + 1]


def mutants(wanted, reached):
    for file, spots in wanted.items():
        tree = ast.parse(Path(file).read_text())
        in_bodies = {
            id(node)
            for each in ast.walk(tree)
            if isinstance(each, ast.FunctionDef)
            for part in each.body
            for node in ast.walk(part)
        }
        in_the_file = set().union(*(tests for (name, _), tests in reached.items() if name == file))
        for index, node in enumerate(places(tree)):
            if (mutant := changed(node)) and spots & {(), (node.lineno,), (node.lineno, node.col_offset + 1)}:
                on_its_lines = (reached[file, line] for line in range(node.lineno, node.end_lineno + 1))
                tests = (set().union(*on_its_lines) if id(node) in in_bodies else None) or in_the_file
                before, after = (ast.unparse(each)[:60] for each in (node, mutant))
                place = f"{os.path.relpath(file)}:{node.lineno}:{node.col_offset + 1}"
                yield f"{place}: {before} -> {after}", file, index, tests


if __name__ == "__main__":
    os.chdir(ROOT)
    sys.dont_write_bytecode = False
    list(map(import_module, PRELOADED))
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    wanted = defaultdict(set)
    for name in sys.argv[1:] or [str(file) for pattern in RULES for file in sorted(ROOT.glob(f"src/stbl/{pattern}"))]:
        file, *spot = name.split(":")[:3]
        wanted[str(Path(file).resolve())].add(tuple(map(int, spot)))
    with get_context("fork").Pool(maxtasksperchild=1) as pool:
        reached, seconds = pool.apply(reach, (list(wanted),))
        alive = every = list(mutants(wanted, reached))
        kills = defaultdict(Counter)
        for allowed in SECONDS_OF_TESTS:
            jobs = [(file, index, likeliest(tests, seconds, kills[file], allowed)) for _, file, index, tests in alive]
            outcomes = list(zip(alive, pool.imap(killer, jobs), strict=True))
            for (_, file, *_), test in outcomes:
                kills[file][test] += 1
            alive = [mutant for mutant, test in outcomes if not test]
    print(*(description for description, *_ in alive), f"{len(alive)} of {len(every)} mutants survive.", sep="\n")
