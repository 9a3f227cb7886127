"""The language, the command, notebooks, and the control of long calls."""

import doctest
import os
import pathlib
import re
import signal
import subprocess
import sys
import sysconfig
import threading

import chordalnet as cn
import nbclient
import nbformat
import pytest

ROOT = pathlib.Path(__file__).parents[2]
FOR_EVER = "while true { }"


def python(code, **options):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=120, **options)


def test_run_keeps_definitions_and_prints(capsys):
    assert cn.run('let kept = n + 1; print("é", kept)', n=2) is None
    with pytest.raises(cn.Error, match="division by zero"):
        cn.run("let kept = 0; 1/kept")
    assert cn.run('(kept, ["a"], true)') == (3, ["a"], True)
    assert capsys.readouterr().out == "é 3\n"


def test_errors_and_warnings_have_kinds():
    with pytest.raises(cn.InfiniteError):
        cn.ideal(["x*y"]).count()
    with pytest.raises(cn.LimitError):
        cn.colorings(cn.cycle(60), 3).solutions()
    with pytest.raises(cn.FileError):
        cn.load("absent.cnet")
    with pytest.warns(UserWarning) as caught:
        assert cn.ideal(["x^3 + x"], field=3).solutions() == [[0]]
    assert caught[0].filename == __file__


def test_a_timeout_stops_a_call():
    with pytest.raises(cn.Timeout):
        cn.run(FOR_EVER, timeout=0.05)
    with pytest.raises(TimeoutError):
        cn.birth_death(8, 1).minimal_primes(timeout=0.05)
    assert cn.run("1 + 1") == 2


def test_other_threads_run_during_a_call_and_ctrl_c_stops_it():
    # The timer's thread needs the GIL to send the signal.
    threading.Timer(0.1, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        cn.run(FOR_EVER, timeout=120)
    assert cn.run("1 + 1") == 2


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
def test_a_forked_process_is_told_what_to_do():
    code = "import os, chordalnet as cn\ncn.path(2)\nif os.fork(): os.wait()\nelse: cn.path(2)"
    assert "spawn" in python(code).stderr


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the caps")
@pytest.mark.parametrize("cap", ["RLIMIT_AS", "RLIMIT_DATA"])
def test_a_cap_on_memory_gives_an_error_and_the_session_goes_on(cap):
    code = f"""
import resource
resource.setrlimit(resource.{cap}, (300 << 20, 300 << 20))
import chordalnet as cn
for code, names in [
    ("len([i for i in 0..90000000])", dict()),
    ("let mut text = start; while true {{ text += text }}", dict(start="text")),
    ("0..4000000", dict()),
    ("len(given)", dict(given=[1] * 5_000_000)),
]:
    try:
        cn.run(code, **names)
    except cn.LimitError as error:
        print("memory limit" in str(error))
print(cn.planar_arm([1, 4, 9, 4], (3, 1)).prime_counts())
"""
    done = python(code)
    assert (done.stdout, done.stderr) == ("True\n" * 4 + "[(2, 1)]\n", "")


def test_sympy_and_networkx_are_optional():
    code = "import sys; sys.modules.update(sympy=None, networkx=None); import chordalnet as cn\n"
    done = python(code + "I = cn.ideal(['x^2 - 1']); print(I.count()); I.to_sympy()")
    assert done.stdout == "2\n" and "pip install sympy" in done.stderr


def test_the_command_is_installed(tmp_path):
    def command(*arguments):
        done = subprocess.run(
            [pathlib.Path(sysconfig.get_path("scripts"), "cn"), *arguments],
            capture_output=True,
            text=True,
            cwd=tmp_path,
        )
        return done.returncode, done.stdout

    assert command("-e", "count(colorings(cycle(9), 3))") == (0, "510\n")
    assert command("--version") == (0, f"cn {cn.__version__}\n")
    assert command("-e", "1/0") == (1, "")
    assert command("--nonsense") == (2, "")
    assert command("--timeout", "0.1", "-e", FOR_EVER) == (3, "")


def test_the_manual_and_the_docstrings_are_true():
    texts = [cn.__doc__, cn.run.__doc__, cn.ideal.__doc__, cn.region.__doc__, cn.solve.__doc__]
    for page in ["README.md", "docs/python.md"]:
        texts.append("\n".join(re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)))
    for text in texts:
        outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, dict(vars(cn)), "", "", 0))
        assert outcome.attempted and not outcome.failed


def test_the_notebook_runs_and_shows_pictures_and_formulas(tmp_path):
    notebook = nbformat.read(ROOT / "examples/tour.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=tmp_path, timeout=300)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert {"image/svg+xml", "text/latex"} <= {kind for output in outputs for kind in output.get("data", {})}
    assert any("colourings" in output.get("text", "") for output in outputs)
