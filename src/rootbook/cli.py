"""The rootbook command. It exits with 0 if solved, 1 if unsolved, and 2 on bad input."""

import argparse
import csv
import io
import os
import re
import signal
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from . import (
    InputError,
    Power,
    Result,
    balance,
    certify,
    inputs,
    risk_parity,
    solve_positive,
    tables,
)
from .files import limits
from .files.writing import progress, write_whole


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(prog="rootbook", description=__doc__)
    commands = top.add_subparsers(dest="command", required=True)

    def command(name: str, run: Callable, text: str, file: str = "") -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        sub.set_defaults(run=run)
        if file:
            sub.add_argument(
                "file", type=Path, metavar="FILE", help=f"{file}: text, xlsx, npy, npz, mtx or mat"
            )
            sub.add_argument(
                "-o", dest="output", type=Path, metavar="OUT", help="write the CSV here"
            )
        return sub

    sub = command("reproduce", run_reproduce, "run the notebooks, and judge every claim")
    sub.add_argument(
        "notebooks", nargs="*", metavar="NOTEBOOK", help="a name or a number; all by default"
    )
    sub.add_argument(
        "--out", type=Path, required=True, metavar="DIR", help="gets figures/, data/ and build/"
    )
    sub.add_argument(
        "-p", dest="parameters", nargs=2, action="append", default=[], metavar=("NAME", "VALUE"),
        help="set a parameter in each notebook that has it",
    )  # fmt: skip
    sub = command("solve", run_solve, "solve A x = x**q for x > 0", "the matrix A")
    sub.add_argument("--q", type=float, required=True, help="above 1, or at most -1")
    sub.add_argument("--certify", action="store_true", help="add proved bounds on x")
    sub = command(
        "balance", run_balance, "make each row of diag(x) A diag(x) sum to 1", "the matrix A"
    )
    sub.add_argument("--drop", action="store_true", help="leave out rows that allow no solution")
    sub = command(
        "risk-parity",
        run_risk_parity,
        "find weights that share the risk",
        "returns, a column per asset",
    )
    sub.add_argument("--covariance", action="store_true", help="FILE holds a covariance matrix")
    sub.add_argument(
        "--budgets", type=Path, metavar="FILE", help="shares of risk; equal by default"
    )
    return top


def main(argv: Sequence[str] | None = None) -> int:
    # argparse takes -1e3 for an option, unless a space leads it.
    words = [
        " " * bool(re.match(r"-[\d.]+e", word)) + word
        for word in (sys.argv[1:] if argv is None else argv)
    ]
    arguments = parser().parse_args(words)
    try:
        if "output" in arguments:
            check_output(arguments.output, arguments.file, vars(arguments).get("budgets"))
        return arguments.run(arguments)
    except BrokenPipeError:  # as in `rootbook ... | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (InputError, OSError) as error:
        say(f"rootbook: {error}")
        return 2
    except KeyboardInterrupt:
        say("rootbook: interrupted.")
        return 130


def say(message: str) -> None:
    print(message, file=sys.stderr)


def run_reproduce(arguments: argparse.Namespace) -> int:
    from .compendium.runner import reproduce  # slow to import, and only this command needs it

    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the cell is named
    return reproduce(arguments.notebooks, arguments.out, dict(arguments.parameters))


def run_solve(arguments: argparse.Namespace) -> int:
    f = Power(arguments.q)
    table = tables.read_matrix(arguments.file)

    def bounds(x: Any) -> dict[str, Any]:
        proof = certify(inputs.Labelled(table.values, names_of(table)), f, x)
        say(proof.message)
        return {"lower": proof.lower, "upper": proof.upper} if proof.verified else {}

    return solve(
        arguments,
        table,
        solve_positive,
        table.values,
        f,
        more=bounds if arguments.certify else None,
    )


def run_balance(arguments: argparse.Namespace) -> int:
    table = tables.read_matrix(arguments.file)
    return solve(arguments, table, balance, table.values, drop=arguments.drop)


def run_risk_parity(arguments: argparse.Namespace) -> int:
    table = (tables.read_matrix if arguments.covariance else tables.read_returns)(arguments.file)
    values = table.values
    try:
        limits.at_most(values.shape[1] ** 2, limits.ENTRIES, "covariances")
        if (
            not arguments.covariance
            and np.array_equal(values, values.T)
            and values.diagonal().min() > 0
        ):
            raise InputError("it is square and symmetric, unlike returns. Add --covariance.")
    except InputError as error:
        raise InputError(f"{arguments.file}: {error}") from None
    budgets = None
    if arguments.budgets:
        given = tables.read_budgets(arguments.budgets, table)
        say(f"Read {given.summary}.")
        budgets = given.values
    covariance = values if arguments.covariance else tables.covariance_of(values)
    return solve(arguments, table, risk_parity, covariance, budgets)


def names_of(table: tables.Table) -> inputs.Names:
    """The file's own labels, or its rows counted from 1."""
    return inputs.Names(table.labels or [str(k + 1) for k in range(table.values.shape[1])])


def solve(
    arguments: argparse.Namespace,
    table: tables.Table,
    solver: Callable[..., Result],
    matrix: Any,
    *problem: Any,
    more: Callable[[Any], dict[str, Any]] | None = None,
    **options: Any,
) -> int:
    """Run a solver so that its messages use the file's names for rows, and write the answer."""
    say(f"Read {table.summary}.")
    names = names_of(table)
    matrix = inputs.Labelled(matrix, names)
    try:
        with progress("Solving", unit=" steps") as shown:
            result = solver(matrix, *problem, callback=lambda _: shown.update(), **options)
        say(result.message.replace("drop=True", "--drop"))
        if not result.success:
            return 1
        if result.dropped:
            count = f"{len(result.dropped)} of {len(names.labels)}"
            say(f"Left out {count}, with x = nan: {names.rows(result.dropped)}.")
        columns = {"x": result.x} | (more(result.x) if more else {})
    except InputError as error:
        raise InputError(f"{arguments.file}: {error}") from None
    write(arguments.output, names.labels, columns)
    return 0


def check_output(output: Path | None, *sources: Path | None) -> None:
    if output is None:
        return
    if output.is_dir() or not output.resolve().parent.is_dir():
        raise InputError(f"{output}: -o needs the name of a file, in a folder that exists.")
    if output.exists() and any(
        source and source.exists() and output.samefile(source) for source in sources
    ):
        raise InputError(f"{output}: -o would overwrite the input. Choose another name.")


def write(output: Path | None, names: Sequence[str], columns: dict[str, Any]) -> None:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["label", *columns])
    # A leading apostrophe keeps a spreadsheet from running a label as a formula.
    safe = ("'" + name if name.startswith(("=", "+", "-", "@")) else name for name in names)
    writer.writerows(zip(safe, *(column.tolist() for column in columns.values())))
    data = text.getvalue().encode()
    if output is None:
        sys.stdout.buffer.write(data)
        sys.stdout.flush()
    elif output.exists() and not output.is_file():  # a device or a pipe must not be replaced
        output.write_bytes(data)
    else:
        try:
            write_whole({output: data})
        except OSError as error:
            raise InputError(f"{output}: it could not be written: {error.strerror}.") from None
