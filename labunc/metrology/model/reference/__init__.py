"""Reference functions: the densities of water and air, platinum thermometers and thermocouples."""

from labunc.metrology.model.reference.functions import REFERENCE, Parameter, ReferenceFunction
from labunc.metrology.model.reference.sensors import SENSOR_OPERATIONS

__all__ = ["REFERENCE", "SENSOR_OPERATIONS", "Parameter", "ReferenceFunction"]
