"""The types of analysis that a case can ask for: one file each, and one line here.

To add one, subclass `Analysis` (or `FrameAnalysis`) in a file of this folder, and name it below. The class
is the whole of its input and output; section_strength.py and pushover.py are examples.

- Its fields are the keys of [analyses.NAME]. Take their types from schema/values.py (quantities, keywords)
  and schema/references.py (names, patterns, `Combination`), and units and names are checked for you.
- `result_type` is the class that `run` returns. `check` may refuse what the keys alone cannot show.
- `document` gives its entry in results.json, `tables` its CSV files, `summary` its lines in the terminal,
  and `shapes` its VTK series. They see the result alone, so that they serve scripts too.
- A result whose `status` is "stalled" makes the command exit 3, and one whose `passed` is False fails
  `--check`. Its `unchecked` is printed and written without your help.

A file is imported only when a case uses it, so it may import what it needs at its top.
"""

from frame_fe.io.analyses.base import Analysis
from frame_fe.io.schema.base import Registry
from section_lib.errors import InputError

ANALYSES = Registry[Analysis](
    "type",
    {
        "section_strength": f"{__name__}.section_strength:SectionStrength",
    },
)


def analysis_of(result: object) -> type[Analysis]:
    """Return the type of analysis that gives this kind of result."""
    for name in ANALYSES.entries:
        if isinstance(result, ANALYSES[name].result_type):
            return ANALYSES[name]
    raise InputError(f"a {type(result).__name__} is not a result. Give what an analysis returned.")
