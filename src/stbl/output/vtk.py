"""A scene as a legacy VTK file, which ParaView opens. Its filter Warp By Vector shows the displacements."""

from typing import Any

from stbl.result.figures import Scene

_QUADRILATERAL = 9


def _rows(table: Any, form: str = "{:.7g}") -> str:
    return "\n".join(" ".join(map(form.format, row)) for row in table.tolist())


def vtk(scene: Scene) -> bytes:
    points, faces = len(scene.points), len(scene.faces)
    lines = (
        *("# vtk DataFile Version 3.0", f"{scene.caption} (mm and MPa)", "ASCII", "DATASET UNSTRUCTURED_GRID"),
        *(f"POINTS {points} double", _rows(scene.points)),
        *(f"CELLS {faces} {5 * faces}", "\n".join(f"4 {row}" for row in _rows(scene.faces, "{}").split("\n"))),
        *(f"CELL_TYPES {faces}", *[str(_QUADRILATERAL)] * faces),
        *(f"POINT_DATA {points}", "VECTORS displacement double", _rows(scene.moved)),
        *(f"CELL_DATA {faces}", "SCALARS stress double 1", "LOOKUP_TABLE default", _rows(scene.values[:, None])),
    )
    return "\n".join((*lines, "")).encode()
