"""type = "pushover"."""

from typing import Annotated, Any, Literal

from pydantic import Field, ValidationInfo, field_validator

from frame_fe.analyses.pushover import PushoverResult, pushover
from frame_fe.io.analyses.base import FrameAnalysis, Progress, Summary, attributes
from frame_fe.io.analyses.frame_parts import (
    STALLED,
    UNBOUNDED,
    GeometryKey,
    displacement_dimension,
    event_lines,
    factor,
    hold_collapse_line,
    mechanism_line,
    path_keys,
    path_tables,
)
from frame_fe.io.case import Case
from frame_fe.io.quantities import Measure
from frame_fe.io.schema.base import Schema
from frame_fe.io.schema.references import Combination, NodeName
from frame_fe.io.schema.values import Length, Number, keyword
from frame_fe.io.series import Series, mechanism_series, path_series
from frame_fe.io.table import Columns, Table
from frame_fe.model.units import Units, rounded

_Direction = Literal["x", "y", "rz"]
_OnRupture = Literal["stop", "shed"]
_ANGLE = Measure("a rotation", "rad", '"20 mrad"')
_ENDS = {
    "mechanism": "Collapse at a load factor of {}.",
    "peak": "The load factor peaks at {}.",
    "target": "The target is reached. The highest load factor is {}.",
    "strength_loss": "The load factor peaks at {}, and then falls to the share that ends the run.",
    "rupture": "A hinge ruptures. The highest load factor is {}.",
    "instability": "The frame loses its stability. The highest load factor is {}.",
    "rotation_limit": "A member turns too far for this geometry. The highest load factor until then is {}.",
    "unbounded": UNBOUNDED,
    "stalled": STALLED,
}


class Control(Schema):
    """The displacement of the curve and of the target."""

    node: NodeName
    direction: Annotated[_Direction, keyword(_Direction, "direction")]


class Pushover(FrameAnalysis):
    """Apply `hold`, then raise `push` from event to event."""

    result_type = PushoverResult
    push: Combination
    hold: Combination | None = None
    control: Control | None = None
    target: Length | None = None
    geometry: GeometryKey = "linear"
    stop_at: Annotated[Number, Field(ge=0, lt=1)] = 0.0
    on_rupture: Annotated[_OnRupture, keyword(_OnRupture, "rule")] = "stop"

    @field_validator("target", mode="before")
    @classmethod
    def _angle_for_a_turning_control(cls, given: Any, info: ValidationInfo) -> Any:
        turning = getattr(info.data.get("control"), "direction", None) == "rz"
        return _ANGLE.read(given) if turning and given is not None else given

    def run(self, case: Case, progress: Progress | None) -> PushoverResult:
        return pushover(
            case.frame,
            push=case.combine(self.push),
            hold=case.combine(self.hold),
            control=(self.control.node, self.control.direction) if self.control else None,
            progress=progress,
            **self.given("push", "hold", "control"),
        )

    @classmethod
    def document(cls, result: PushoverResult) -> dict[str, Any]:
        keys = ("status", "load_factor", "hold_factor", "certificate", "control", "curve", "base_shear")
        return {**attributes(result, *keys), **path_keys(result)}

    @classmethod
    def tables(cls, result: PushoverResult) -> dict[str, Table]:
        columns: Columns = {"displacement": displacement_dimension(result), "load_factor": None, "base_shear": "force"}
        curve = ((*point, shear) for point, shear in zip(result.curve, result.base_shear, strict=True))
        return {"curve": Table(columns, curve), **path_tables(result)}

    @classmethod
    def shapes(cls, result: PushoverResult) -> dict[str, Series]:
        return {"shapes": path_series(result), **mechanism_series(result.state.frame, [result.mechanism])}

    @classmethod
    def summary(cls, result: PushoverResult, units: Units) -> Summary:
        if result.status == "collapse_under_hold":
            lines: Summary = [hold_collapse_line(result.hold_factor)]
        elif result.load_factor is None and result.status not in ("unbounded", "stalled"):
            reason = result.status.replace("_", " ")
            lines = [f"The run ends at {factor(result.hold_factor)} times the held loads: {reason}."]
        else:
            lines = [_ENDS[result.status].format(factor(result.load_factor or 0))]
        if result.curve and result.status != "unbounded":
            moved = units.text(result.curve[-1][0], displacement_dimension(result))
            where = " of {} in {}".format(*result.control) if result.control else ""
            shear = max(result.base_shear, key=abs)
            lines.append(
                f"Last displacement{where} {moved}." + f" Peak base shear {units.text(shear, 'force')}." * bool(shear)
            )
        lines += mechanism_line(result.mechanism, result.locked)
        if bounds := result.certificate:
            lines.append(f"Proof: lower bound {rounded(bounds.lower, 7)}, upper bound {rounded(bounds.upper, 7)}.")
        return lines + event_lines(result)
