"""The system of a frame that has lost members, cut from that of the whole frame. A scan needs hundreds."""

from dataclasses import replace
from math import inf

import numpy as np

from frame_fe.model.frame import Frame
from frame_fe.model.loads import AppliedLoads
from frame_fe.solver.system import System, _dofs, _number, _spinning_joints


def without(whole: System, frame: Frame, cases: tuple[AppliedLoads, AppliedLoads]) -> System:
    """Return the system of `frame`, whose members and span loads are some of those of `whole`, unchanged."""
    members = np.array([name in frame.members for name in whole.member_names])
    kept = members[whole.member_of]
    used = np.zeros(len(whole.points), bool)
    used[whole.nodes_of[kept]] = True
    nodes_of, points = (used.cumsum() - 1)[whole.nodes_of[kept]], whole.points[used]
    elements = whole.elements.view(np.uint8).reshape(len(kept), -1)[kept].view(whole.elements.dtype)[:, 0]
    index = {name: i for i, name in enumerate(frame.nodes)}
    stiffness = np.zeros((len(points), 3))
    for name, support in frame.supports.items():
        stiffness[index[name]] = support
    spinning = _spinning_joints(whole.catalogue, elements["kind"], nodes_of, stiffness)
    stiffness[spinning, 2] = inf
    node_dofs, equations, width = _number(stiffness == inf, points, nodes_of)
    counts = whole.kinds["places"][elements["kind"]].astype(int)
    elements["dofs"], elements["first_site"] = node_dofs[nodes_of].reshape(-1, 6), counts.cumsum() - counts
    dofs, sites = _dofs(node_dofs, stiffness, whole.run["length"][0], width, index, cases), int(counts.sum())
    run, per_backbone = whole.run.view(np.uint8).copy().view(whole.run.dtype), 2 * sites * (not whole.perfectly_plastic)
    run["equations"], run["first_fixed"] = equations, equations + width
    offset = 0
    for name, before in (
        ("forces_at", len(dofs)),
        ("multipliers_at", 3 * len(elements)),
        ("rotations_at", whole.slots * len(elements)),
        ("scales_at", per_backbone),
        ("factors_at", per_backbone),
    ):
        run[name] = offset = offset + before
    return replace(
        whole,
        frame=frame,
        cases=cases,
        member_of=(members.cumsum() - 1)[whole.member_of[kept]],
        nodes_of=nodes_of,
        points=points,
        node_dofs=node_dofs,
        spinning=spinning,
        sites=sites,
        width=width,
        run=run,
        dofs=dofs,
        elements=elements,
        cache={},
    )
