from types import SimpleNamespace

import pytest
from PySide6.QtCore import QRectF

from lpgr_gui.scenes.map.routes import Router


@pytest.mark.parametrize("ends", [("f1", "f6"), ("f6", "f1")])
def test_an_arrow_beside_a_shaft_ends_on_its_own_floors(ends):
    floors = {f"f{n}": (90, 200 - 22 * n, 400, 22) for n in range(8)}
    shaft = SimpleNamespace(cards=floors, lane=(0, 0), width=500, height=230)
    route = Router(shaft).route(*ends, lane=17)
    for floor, point in zip(ends, (route.start, route.end), strict=True):
        assert QRectF(*floors[floor]).contains(point)
