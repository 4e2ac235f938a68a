"""Air coolers and plate exchangers: rating a sheet of variants, and sizing."""

from xlcalc.calculations.exchangers.cooler import COOLER_RATING, COOLER_SIZING
from xlcalc.calculations.exchangers.plates import PLATE_RATING, PLATE_SIZING

CALCULATIONS = (COOLER_RATING, COOLER_SIZING, PLATE_RATING, PLATE_SIZING)
