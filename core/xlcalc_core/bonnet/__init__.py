"""The extended bonnet of a cryogenic valve, after RTM 26-07-174-74."""

from xlcalc_core.bonnet._materials import bonnet_material, cryogenic_materials, material_doubts
from xlcalc_core.bonnet._remarks import Remark

__all__ = ["Remark", "bonnet_material", "cryogenic_materials", "material_doubts"]
