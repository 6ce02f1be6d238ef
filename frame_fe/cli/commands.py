"""The commands and their options. Each imports what it needs when it runs, so that all start quickly."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from frame_fe.cli.terminal import compile_notice, note, progress_bar, say, show_table
from section_lib.errors import InputError

CHECK_FAILED, BAD_INPUT, UNFINISHED = 1, 2, 3

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

CaseFile = Annotated[Path, Argument(metavar="CASE", help="A case file, TOML or JSON.", show_default=False)]
Encoding = Annotated[str | None, Option(help="The code page of input that is not Unicode, such as cp1256.")]
UnitsName = Annotated[str | None, Option("--units", help="Show results in kN-m, kN-mm, N-mm, tf-m, kip-in or kip-ft.")]
NoFiles = Annotated[bool, Option("--no-files", help="Write nothing.")]


@contextmanager
def _refusing_bad_input() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        for line in getattr(error, "problems", [str(error)]):
            note(line, "red")
        raise typer.Exit(BAD_INPUT) from None


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        say(f"frame-fe {version('frame-fe')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """How a plane frame collapses. Start with: frame-fe example portal"""


@app.command()
def run(
    path: CaseFile,
    out: Annotated[Path | None, Option(metavar="DIR", help="Where to write. Default: the case's name.")] = None,
    as_json: Annotated[bool, Option("--json", help="Print the results document, and no summary.")] = False,
    no_files: NoFiles = False,
    check: Annotated[bool, Option("--check", help="Exit 1 if a check fails.")] = False,
    units: UnitsName = None,
    figures: Annotated[str, Option(metavar="FORMAT", help="Figures as png, svg or pdf, or none.")] = "png",
    every_event: Annotated[bool, Option("--every-event", help="Keep every event of a long VTK series.")] = False,
    encoding: Encoding = None,
) -> None:
    """Run every analysis of a case, print a summary, and write the results."""
    from frame_fe.cli.summary import show_model, show_result
    from frame_fe.io.case import load_case
    from frame_fe.io.plain import json_text
    from frame_fe.io.results import Results
    from frame_fe.model.units import unit_system

    with _refusing_bad_input():
        case = load_case(path, encoding=encoding)
        system = unit_system(units or case.units)
        for warning in case.warnings():
            note(f"Warning: {warning}", "yellow")
        if not case.analyses:
            raise InputError(f"{path.name}: it asks for no analysis. Add one under [analyses.NAME].")
        if not as_json:
            show_model(case, system)
        found = {}
        with compile_notice():
            for name, analysis in case.analyses.items():
                with progress_bar(name) as progress:
                    found[name] = case.analyse(name, progress=progress)
                if not as_json:
                    show_result(name, analysis, found[name], system)
            results = Results(case, found)
            if not no_files:
                from frame_fe.cli.outputs import write_outputs

                write_outputs(results, out or Path(path.stem), system, figures=figures, every_event=every_event)
    if as_json:
        sys.stdout.write(json_text(results.document()) + "\n")
    if results.stalled:
        raise typer.Exit(UNFINISHED)
    if check and results.failed:
        raise typer.Exit(CHECK_FAILED)


@app.command()
def schema() -> None:
    """Print the JSON Schema of a case file, for editors."""
    import json

    from frame_fe.io.schema.case_file import json_schema

    sys.stdout.write(json.dumps(json_schema(), indent=2) + "\n")


@app.command()
def example(name: Annotated[str | None, Argument(help="The example to copy here.")] = None) -> None:
    """List the examples, or copy one into the current folder."""
    from frame_fe.cli.examples import copy_example, examples, title_of
    from frame_fe.io.table import Table

    if name is None:
        rows = [(name, title_of(path)) for name, path in examples().items()]
        show_table(Table({"example": None, "title": None}, rows), indent=0)
        return
    with _refusing_bad_input():
        files = copy_example(name, Path())
    runner = "python" if files[0].endswith(".py") else "frame-fe run"
    say(f"Copied {', '.join(files)}. Next: {runner} {files[0]}")
