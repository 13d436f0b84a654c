"""The hourly year that a scenario's load, site, weather and PV sections describe."""

from functools import cached_property

import numpy as np

from models import sun
from models.arrays import Array
from models.demand import synthetic_load
from models.pv import output_per_kwp, plane_irradiance
from models.year import HOURS, MONTH_OF_HOUR, MONTHS
from problems.errors import InputError, inside
from problems.readers.columns import read_column
from problems.sections.power import Sunlit
from problems.sections.site import Load, Site, Weather

ASSUMED_AIR_C = 20.0


class Surroundings:
    """Reads or makes each series when asked, and adds what it assumed to `notes`."""

    def __init__(
        self, site: Site | None, weather: Weather | None, files: dict[str, bytes], notes: list[str]
    ) -> None:
        self.site, self.weather = site or Site(), weather or Weather()
        self.files, self.notes = files, notes

    def load_kw(self, load: Load) -> Array:
        """The electric load."""
        if load.file is not None:
            if load.unit is None:
                raise InputError.at("load.unit", "is needed with a file. Add it.")
            with inside(key="load"):
                hours = read_column(self.files[load.file], load.file, load.column)
            hours = hours / (1 if load.unit.startswith("k") else 1000)
        else:
            hours = synthetic_load(
                load.daily_shape_kw or [],
                load.monthly_factors or [1.0] * 12,
                load.daily_noise,
                load.hourly_noise,
                load.seed,
            )
        if not hours.any():
            raise InputError.at("load", "is zero all year. Give some demand.")
        return hours * (load.annual_kwh / hours.sum()) if load.annual_kwh else hours

    @cached_property
    def air_c(self) -> Array:
        """The air temperature."""
        if self.weather.monthly_air_c is None:
            self.notes.append(f"No air temperature is given, so {ASSUMED_AIR_C:g} °C is assumed.")
            return np.full(HOURS, ASSUMED_AIR_C)
        return np.array(self.weather.monthly_air_c)[MONTH_OF_HOUR]

    def pv_per_kwp(self, pv: Sunlit) -> Array:
        """The output of 1 kW of panels, derated."""
        if pv.profile and pv.profile.file:
            with inside(key="pv.profile"):
                hours = read_column(self.files[pv.profile.file], pv.profile.file, pv.profile.column)
            return hours * pv.derating
        means, latitude = self.weather.monthly_ghi_kwh_per_m2_day, self.site.latitude
        if means is None:
            raise InputError.at("pv", "needs sunshine. Add pv.profile, or a [weather] section.")
        if latitude is None:
            raise InputError.at("site.latitude", "is needed to place the sun. Add it.")
        offset, longitude = self.site.utc_offset_h, self.site.longitude
        if longitude is None:
            longitude = 15 * (offset or 0)
        path = sun.sun_path(
            sun.Site(latitude, longitude, round(longitude / 15) if offset is None else offset)
        )
        for month, mean, most in zip(MONTHS, means, sun.clearest_months(path), strict=True):
            if mean > most:
                raise InputError.at(
                    "weather.monthly_ghi_kwh_per_m2_day",
                    f"{mean:g} in {month.title()} is more than a cloudless sky gives at this "
                    f"latitude ({most:.1f}). Check the unit and the latitude's sign.",
                )
        ghi = sun.synthetic_ghi(path, means, self.weather.seed)
        tilt = max(abs(latitude), 10) if pv.tilt_deg is None else pv.tilt_deg
        azimuth = 180 * (latitude >= 0) if pv.azimuth_deg is None else pv.azimuth_deg
        plane = plane_irradiance(path, ghi, tilt, azimuth)
        return output_per_kwp(plane, self.air_c, pv.power_change_per_c) * pv.derating
