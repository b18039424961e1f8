"""A network as nodes and arrows."""

import math
from dataclasses import dataclass

from app.tutor.lessons.network.scene import Graph, Link
from app.web.figures.frame import Pixel
from app.web.figures.graph_layout import RADIUS, Bow, half_width, lay_out

_HEAD = 11


@dataclass(frozen=True)
class Arrow:
    link: Link
    path: str
    head: str
    label_at: Pixel


@dataclass(frozen=True)
class Node:
    name: str
    at: Pixel
    half_width: float
    potential_at: Pixel
    supply_at: Pixel


@dataclass(frozen=True)
class Drawing:
    view_box: str
    width: float
    arrows: list[Arrow]
    nodes: list[Node]


def _arrow(link: Link, bow: Bow, label_at: Pixel) -> Arrow:
    """It stops at the rim of the node that it points to."""
    across = half_width(link.arc.head) + 2
    spots = [bow.at(step / 120) for step in range(121)]
    outside = [(x, y) for x, y in spots if math.hypot((x - bow.end[0]) / across, (y - bow.end[1]) / (RADIUS + 2)) >= 1]
    tip = outside[-1] if outside else bow.end
    shaft = [spot for spot in spots[: spots.index(tip)] if math.dist(spot, tip) >= _HEAD] or [bow.start]
    (x, y), length = shaft[-1], math.dist(shaft[-1], tip) or 1
    side = (tip[1] - y) / length * 5.5, (x - tip[0]) / length * 5.5
    corners = (tip, (x + side[0], y + side[1]), (x - side[0], y - side[1]))
    path, head = (" ".join(f"{a:.1f},{b:.1f}" for a, b in points) for points in ([*shaft[:-1:8], shaft[-1]], corners))
    return Arrow(link, path, head, label_at)


def graph_drawing(graph: Graph) -> Drawing:
    network = graph.network
    starts = tuple(node for node in network.nodes if network.supplies[node] > 0 or node == network.source)
    ends = tuple(node for node in network.nodes if network.supplies[node] < 0 or node == network.sink)
    arcs = tuple((arc.tail, arc.head) for arc in network.arcs.values())
    layout = lay_out(network.nodes, arcs, starts, ends, tuple((link.arc.tail, link.arc.head) for link in graph.links))
    lines = [sample for bow in layout.bows for sample in bow.samples]

    across = [x for x, _ in layout.nodes.values()]

    def node(name: str, at: Pixel) -> Node:
        spots = [(at[0], at[1] + way * (RADIUS + 13)) for way in ((1, -1) if at[1] > 150 else (-1, 1))]
        if outward := (at[0] == max(across)) - (at[0] == min(across)):
            spots += [(at[0] + outward * (half_width(name) + 30), at[1] + down) for down in (-11, 11)]
        first, second, *_ = sorted(spots, key=lambda spot: sum(math.dist(spot, sample) < 16 for sample in lines) // 2)
        return Node(name, at, half_width(name), first, second)

    arrows = [_arrow(*parts) for parts in zip(graph.links, layout.bows, layout.labels, strict=True)]
    nodes = [node(*placed) for placed in layout.nodes.items()]
    # Long names and what stands beside the outer nodes may need more room.
    spans = [(each.at[0], each.half_width + 4) for each in nodes]
    spans += [(each.potential_at[0], 20) for each in nodes if each.name in graph.potentials]
    spans += [(each.supply_at[0], 38) for each in nodes if network.supplies[each.name]]
    left, right = min(0, *(x - half for x, half in spans)), max(layout.width, *(x + half for x, half in spans))
    return Drawing(f"{left:.0f} 0 {right - left:.0f} {layout.height}", right - left, arrows, nodes)
