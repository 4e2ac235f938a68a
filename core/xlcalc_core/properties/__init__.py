"""Properties of solids and fluids."""

from xlcalc_core.properties._materials import Material, material, materials

__all__ = ["Material", "material", "materials"]
