"""Times `cn.solve` against `sympy.solve` on twenty textbook systems, and compares the lengths of their answers."""

import multiprocessing
import statistics
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

import chordalnet as cn
import sympy as sp
from sympy.core.cache import clear_cache
from sympy.polys.rootoftools import ComplexRootOf

RUNS = 3
# For all runs of one solver on one system.
SECONDS = 60

a, b, c, d, e, f, m, r, w, x, y, z = sp.symbols("a b c d e f m r w x y z")
SYSTEMS: dict[str, tuple[list[sp.Expr], list[sp.Symbol]]] = {
    "quadratic formula": ([a * x**2 + b * x + c], [x]),
    "golden ratio": ([x**2 - x - 1], [x]),
    "kinetic energy": ([m * x**2 / 2 - e], [x]),
    "biquadratic that denests": ([x**4 - 10 * x**2 + 1], [x]),
    "general biquadratic": ([x**4 + a * x**2 + b], [x]),
    "fifth roots of unity": ([x**5 - 1], [x]),
    "irreducible cubic": ([x**3 - 3 * x + 1], [x]),
    "thin lens": ([1 / x + 1 / d - 1 / f], [x]),
    "Cramer's rule": ([a * x + b * y - e, c * x + d * y - f], [x, y]),
    "three planes with a parameter": ([a * x + y + z - 1, x + a * y + z - a, x + y + a * z - a**2], [x, y, z]),
    "two planes": ([x + y + z - 1, x - y + 2 * z - 3], [x, y, z]),
    "circle and line": ([x**2 + y**2 - 4, y - x - 1], [x, y]),
    "general circle and line": ([x**2 + y**2 - r**2, y - m * x - c], [x, y]),
    "two circles": ([x**2 + y**2 - 4, (x - 1) ** 2 + (y - 1) ** 2 - 3], [x, y]),
    "general two circles": ([x**2 + y**2 - a**2, (x - d) ** 2 + y**2 - b**2], [x, y]),
    "sum and product": ([x + y - a, x * y - b], [x, y]),
    "circle and hyperbola": ([x**2 + y**2 - a, x * y - b], [x, y]),
    "three symmetric quadrics": ([x**2 + y + z - 1, x + y**2 + z - 1, x + y + z**2 - 1], [x, y, z]),
    "Lagrange multiplier": ([1 - 2 * w * x, 2 - 2 * w * y, 3 - 2 * w * z, x**2 + y**2 + z**2 - 1], [x, y, z, w]),
    "ellipse and parabola": ([x**2 + 2 * y**2 - 3, y - x**2 + x + 1], [x, y]),
}
SOLVERS: dict[str, Callable[..., Any]] = {
    "cn": cn.solve,
    "SymPy": lambda equations, unknowns: sp.solve(equations, unknowns, dict=True),
}


class Result(NamedTuple):
    seconds: float
    solutions: int
    operations: int


def length(value: sp.Expr) -> int:
    """`count_ops` takes a `CRootOf` for an atom, so its polynomial is added."""
    return int(sp.count_ops(value)) + sum(int(sp.count_ops(root.expr)) + 1 for root in value.atoms(ComplexRootOf))


def measure(solver: str, system: str, results: Connection) -> None:
    solve = SOLVERS[solver]
    # Start-up does not count.
    solve([w**2 - 7], [w])
    times = []
    for _ in range(RUNS):
        clear_cache()
        start = time.perf_counter()
        answer = solve(*SYSTEMS[system])
        times.append(time.perf_counter() - start)
    operations = sum(length(value) for solution in answer for value in solution.values())
    results.send(Result(statistics.median(times), len(answer), operations))


def cells(solver: str, system: str) -> list[str]:
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=measure, args=(solver, system, sender))
    process.start()
    result = receiver.recv() if receiver.poll(SECONDS) else None
    process.kill()
    process.join()
    if result is None:
        return ["no answer", "", ""]
    return [f"{1000 * result.seconds:.1f} ms", str(result.solutions), str(result.operations)]


def main() -> None:
    header = [f"{quantity}, {solver}" for quantity in ["Time", "Solutions", "Length"] for solver in SOLVERS]
    print(f"| System | {' | '.join(header)} |\n|---|{'--:|' * len(header)}")
    for system in SYSTEMS:
        pairs = zip(*[cells(solver, system) for solver in SOLVERS], strict=True)
        print(f"| {system} | {' | '.join(cell for pair in pairs for cell in pair)} |", flush=True)


if __name__ == "__main__":
    main()
