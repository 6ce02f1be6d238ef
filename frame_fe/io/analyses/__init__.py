"""The types of analysis that a case can ask for: one file each, and one line here.

To add one, subclass `Analysis` (or `FrameAnalysis`) in a file of this folder, and name it below. The class
is the whole of its input and output; section_strength.py and pushover.py are examples.

- Its fields are the keys of [analyses.NAME]. Take their types from schema/values.py (quantities, keywords)
  and schema/references.py (names, patterns, `Combination`), and units and names are checked for you.
- `result_type` is the class that `run` returns. `check` may refuse what the keys alone cannot show.
- `document` gives its entry in results.json, `tables` its CSV files, `summary` its lines in the terminal,
  and `shapes` its VTK series. They see the result alone, so that they serve scripts too.
- A result whose `status` is "stalled" makes the command exit 3, and one whose `passed` is False fails
  `--check`. Its `unchecked` and `warnings` are printed and written without your help.
- frame_parts.py has the keys, tables and lines of a state, a path and a mechanism.

A file is imported only when a case uses it, so it may import what it needs at its top.
"""

from frame_fe.io.analyses.base import Analysis
from frame_fe.io.schema.base import Registry
from section_lib.errors import InputError

ANALYSES = Registry[Analysis](
    "type",
    {
        "elastic": f"{__name__}.elastic:Elastic",
        "pushover": f"{__name__}.pushover:Pushover",
        "limit": f"{__name__}.limit:Limit",
        "interaction": f"{__name__}.interaction:Interaction",
        "damage": f"{__name__}.damage:Damage",
        "study": f"{__name__}.study:Study",
        "buckling": f"{__name__}.modes:Buckling",
        "modal": f"{__name__}.modes:Modal",
        "assessment": f"{__name__}.assessment:Assessment",
        "column_scan": f"{__name__}.column_scan:ColumnScan",
        "strengthen": f"{__name__}.column_scan:Strengthen",
        "reserve_curve": f"{__name__}.column_scan:ReserveCurve",
        "pushdown": f"{__name__}.sudden_loss:Pushdown",
        "sudden_loss": f"{__name__}.sudden_loss:SuddenLoss",
        "tie_forces": f"{__name__}.sudden_loss:TieForces",
        "section_strength": f"{__name__}.section_strength:SectionStrength",
        "interaction_curve": f"{__name__}.section_strength:InteractionCurve",
        "moment_contour": f"{__name__}.section_strength:MomentContour",
        "interaction_surface": f"{__name__}.section_strength:InteractionSurface",
        "utilisation": f"{__name__}.section_strength:Utilisation",
        "moment_curvature": f"{__name__}.section_response:MomentCurvature",
        "section_state": f"{__name__}.section_response:SectionState",
        "hinge_law": f"{__name__}.section_response:HingeLaw",
        "stress_strain": f"{__name__}.section_response:StressStrain",
        "cantilever": f"{__name__}.section_columns:Cantilever",
        "slender_interaction": f"{__name__}.section_columns:SlenderInteraction",
        "effective_stiffness": f"{__name__}.section_columns:EffectiveStiffness",
        "aci_magnifier": f"{__name__}.section_checks:AciMagnifier",
        "ec2_nominal_stiffness": f"{__name__}.section_checks:NominalStiffness",
        "ec2_nominal_curvature": f"{__name__}.section_checks:NominalCurvature",
        "ec8_beam_ductility": f"{__name__}.section_checks:BeamDuctility",
        "ec8_column_ductility": f"{__name__}.section_checks:ColumnDuctility",
        "fibre_ductility": f"{__name__}.section_checks:FibreDuctility",
        "rpa_wall_check": f"{__name__}.section_checks:WallCheck",
    },
)


def analysis_of(result: object) -> type[Analysis]:
    """Return the type of analysis that gives this kind of result."""
    for name in ANALYSES.entries:
        if isinstance(result, ANALYSES[name].result_type):
            return ANALYSES[name]
    raise InputError(f"a {type(result).__name__} is not a result. Give what an analysis returned.")
