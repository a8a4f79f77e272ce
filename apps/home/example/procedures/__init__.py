"""Five jobs that the example laboratory does every week. All of it can be entered on the pages."""

from apps.home.example.equipment import Standards
from apps.home.example.people import Cast
from apps.home.example.procedures import balance, caliper, multimeter, pt100, water


def load(cast: Cast, standards: Standards) -> None:
    multimeter.load(cast, standards.calibrator)
    balance.load(cast, standards.weights)
    pt100.load(cast, standards.thermometer, standards.ohmmeter)
    caliper.load(cast, standards.blocks)
    water.load(cast)
