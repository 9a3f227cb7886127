"""The package against the declarations of the language's functions, and against its native module.

A function is declared once, in Rust or in the standard library, and `cargo test` keeps the reference true to that.
`UPDATE_REFERENCE=1 pytest -k help` copies the declarations' help into the docstrings.
"""

import ast
import inspect
import os
import pathlib
import re
import textwrap
from typing import NamedTuple

import chordalnet as cn
import pytest

ROOT = pathlib.Path(__file__).parents[2]
SOURCES = ROOT / "python/chordalnet"

# Python has its own lists, text, numbers and matrices.
AREAS_LEFT_TO_PYTHON = {"General", "Lists and matrices", "Text"}
LEFT_TO_PYTHON = {"binomial", "det", "factorial", "permanent", "round", "sqrt", "write_csv"}
# These are properties, or constructors that take Python's own values.
SPELLED_OTHERWISE = {
    "re": cn.Number.real,
    "im": cn.Number.imag,
    "ring_of": cn.Ideal.ring,
    "field_of": cn.Ring.field,
    "poly": cn.Ring.poly,
    "ideal": cn.ideal,
    "graph": cn.graph,
}
# Python has these through another form of the same function, or in its standard library.
REDUNDANT_FORMS = {"subs(f: Poly, x: Poly, g: Poly) -> Poly", "gcd(f: Int, g: Int) -> Int"}
# The parameters that have another name in Python, by their function.
RENAMED = {
    **{name: {"B": "other"} for name in ["set_union", "set_intersection", "set_difference", "is_subset", "same_set"]},
    "GF": {"p": "q"},
    "intersect": {"J": "other"},
    "quotient": {"J": "other"},
    "saturate": {"f": "by", "J": "by"},
}
# The other types of the language have one name in both.
PYTHON_TYPES = {
    "Bool": "bool",
    "Int": "int",
    "List": "list",
    "Number": "Coordinate",
    "Poly": "Polynomial",
    "Rat": "Exact",
    "Str": "str",
}
# The classes whose methods take a parameter of some type as `self`.
RECEIVERS = {"Equations": "Network", "Poly": "Polynomial"}


class Parameter(NamedTuple):
    name: str
    type: str
    is_optional: bool


class Form(NamedTuple):
    """One signature of a function of the language."""

    text: str
    name: str
    parameters: list[Parameter]
    result: str | None
    help: str


def parse_form(text, help):
    name, parameters, result = re.fullmatch(r"(\w+)\((.*?)\)(?: -> (.*))?", text).groups()
    found = re.findall(r"(\w+)(\??): (.*?)( = .*?)?(?=, \w+\??: |$)", parameters)
    declared = [Parameter(word, ty, bool(mark or default)) for word, mark, ty, default in found]
    return Form(text, name, declared, result, help)


def declared_forms():
    for area in (ROOT / "docs/reference.md").read_text(encoding="utf-8").split("\n## ")[1:]:
        title, *entries = area.split("\n### ")
        if title.strip() not in AREAS_LEFT_TO_PYTHON:
            for entry in entries:
                _, signatures, prose, *_ = entry.split("\n\n")
                for text in re.findall(r"`(.*)`", signatures):
                    yield parse_form(text, " ".join(prose.split()))


FORMS = [
    form
    for form in declared_forms()
    if form.name not in {*LEFT_TO_PYTHON, *SPELLED_OTHERWISE} and form.text not in REDUNDANT_FORMS
]


def counterparts(form):
    """Each Python function that could stand for a form, with the parameters that its caller must pass."""
    for receiver in form.parameters:
        owner = getattr(cn, RECEIVERS.get(receiver.type, receiver.type), None)
        if isinstance(owner, type) and hasattr(owner, form.name):
            yield getattr(owner, form.name), [other for other in form.parameters if other is not receiver]
    if form.name in cn.__all__:
        yield getattr(cn, form.name), form.parameters


def annotation(result):
    if result is None:
        return "None"
    renamed = re.sub(r"\w+", lambda word: PYTHON_TYPES.get(word[0], word[0]), result)
    return renamed.replace("(", "tuple[").replace(")", "]")


def differences(form, function, parameters):
    signature = inspect.signature(function)
    taken = {name: found for name, found in signature.parameters.items() if name not in ("self", "timeout")}
    wanted = {RENAMED.get(form.name, {}).get(parameter.name, parameter.name): parameter for parameter in parameters}
    # One Python function may serve a longer form too, by an optional parameter.
    of_other_forms = {parameter.name for other in FORMS if other.name == form.name for parameter in other.parameters}
    served = [name for name in taken if name in wanted or name not in of_other_forms or is_required(taken[name])]
    if served != list(wanted):
        yield f"it takes {list(taken)}, and not {list(wanted)}"
    [definition] = ast.parse(textwrap.dedent(inspect.getsource(function))).body
    used = {node.id for statement in definition.body for node in ast.walk(statement) if isinstance(node, ast.Name)}
    for name in signature.parameters.keys() - used:
        yield f"it ignores {name}"
    for name in wanted.keys() & taken.keys():
        if wanted[name].is_optional and is_required(taken[name]):
            yield f"{name} must be optional"
    if signature.return_annotation != annotation(form.result):
        yield f"it returns {signature.return_annotation}, and not {annotation(form.result)}"


def is_required(parameter):
    return parameter.default is inspect.Parameter.empty


@pytest.mark.parametrize("form", FORMS, ids=lambda form: form.text)
def test_each_form_has_a_counterpart_with_its_parameters_and_result(form):
    verdicts = [list(differences(form, *counterpart)) for counterpart in counterparts(form)]
    assert verdicts, "add a method to the class of one of its parameters, or a function to the package"
    assert [] in verdicts


def test_the_exceptions_are_all_declared():
    forms = list(declared_forms())
    assert len(FORMS) > 150
    assert {*LEFT_TO_PYTHON, *SPELLED_OTHERWISE, *RENAMED} <= {form.name for form in forms}
    assert {form.text for form in forms} >= REDUNDANT_FORMS


def docstring(help, old, indent):
    """The lines of a docstring with this help for its first paragraph. The others are Python's own, and stay."""
    notes = old.partition("\n\n")[2]
    # The width leaves room for the closing quotation marks.
    lines = textwrap.wrap(f'"""{help}', 117, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False)
    if notes:
        lines += ["", *textwrap.indent(notes, indent).splitlines()]
    return [f'{lines[0]}"""'] if len(lines) == 1 else [*lines, f'{indent}"""']


@pytest.mark.parametrize("path", sorted(SOURCES.glob("_*.py")), ids=lambda path: path.name)
def test_each_docstring_starts_with_the_declared_help(path):
    helps = {form.name: form.help for form in FORMS}
    source = path.read_text(encoding="utf-8")
    lines = source.splitlines()
    functions = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.FunctionDef)]
    for function in sorted(functions, key=lambda function: -function.lineno):
        if function.name in helps:
            old = ast.get_docstring(function)
            first = function.body[0]
            end = first.lineno - 1 if old is None else first.end_lineno
            lines[first.lineno - 1 : end] = docstring(helps[function.name], old or "", " " * first.col_offset)
    if "UPDATE_REFERENCE" in os.environ:
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    assert path.read_text(encoding="utf-8").splitlines() == lines, "run UPDATE_REFERENCE=1 pytest -k help"


def test_the_stub_describes_the_native_module():
    def compare(statements, native):
        described = {
            statement.target.id if isinstance(statement, ast.AnnAssign) else statement.name: statement
            for statement in statements
            if not isinstance(statement, ast.ImportFrom)
        }
        assert described.keys() - {"__new__"} == {name for name in vars(native) if not name.startswith("_")}
        for name, statement in described.items():
            if isinstance(statement, ast.ClassDef):
                compare(statement.body, getattr(native, name))
            elif isinstance(statement, ast.FunctionDef) and name != "__new__":
                parameters = [argument.arg for argument in statement.args.args + statement.args.kwonlyargs]
                assert parameters == list(inspect.signature(getattr(native, name)).parameters), name

    compare(ast.parse((SOURCES / "_native.pyi").read_text(encoding="utf-8")).body, cn._native)
