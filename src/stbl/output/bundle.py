"""All the files of one result."""

from typing import NamedTuple

from stbl.output.spreadsheet import curve_csv
from stbl.output.vtk import vtk
from stbl.result.findings import Request
from stbl.result.model import Result


class Wanted(NamedTuple):
    plot: bool = False
    report: bool = False
    decimal_comma: bool = False
    export: bool = False

    @property
    def request(self) -> Request:
        return Request(detailed=True, pictures=self.plot or self.report, exports=self.export)


def bundle(result: Result, wanted: Wanted) -> dict[str, bytes]:
    """A run that broke off keeps its curves under other names, so that they replace nothing and fool no one."""
    suffix = ".csv" if result.error is None else ".partial.csv"
    files = {curve.name + suffix: curve_csv(curve, result.units, wanted.decimal_comma) for curve in result.curves}
    if wanted.plot:
        from stbl.output.plots import draw, draw_scene

        for figure in result.figures:
            files |= draw(figure, result.units, ("svg", "png"))
        for scene in result.scenes:
            files |= draw_scene(scene, result.units, "png")
    if wanted.export:
        files |= {f"{scene.name}.vtk": vtk(scene) for scene in result.scenes} | dict(result.exports)
    if wanted.report and result.error is None:
        from stbl.output.report.sheet import report

        files["report.html"] = report(result)
    return files
