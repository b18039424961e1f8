"""Turns each kind of picture that a lesson asks for into pixels. templates/parts/pictures.html draws them."""

from collections.abc import Callable
from typing import Any

from app.tutor.lessons.cutting_stock.plan import Rolls
from app.tutor.lessons.network.scene import Graph
from app.tutor.questions.board import Curve, Picture
from app.tutor.questions.programs import Region
from app.web.figures.chart import curve_chart
from app.web.figures.graph import graph_drawing
from app.web.figures.region import region_plot
from app.web.figures.rolls import cut_rolls

_PAINTERS: dict[type[Picture], Callable[[Any], object]] = {
    Region: region_plot,
    Curve: curve_chart,
    Graph: graph_drawing,
    Rolls: cut_rolls,
}


def drawn(picture: Picture) -> object:
    return _PAINTERS[type(picture)](picture)
