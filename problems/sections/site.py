"""Where the system stands, its weather, and its electric load."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from problems.errors import Fault
from problems.schema import Amount, Celsius, Monthly, Positive, Section, Seed, param


class Site(Section):
    """The place."""

    latitude: float | None = param(None, "Degrees north; south is negative.", ge=-90, le=90)
    longitude: float | None = param(None, "Degrees east; west is negative.", ge=-180, le=180)
    utc_offset_h: float | None = param(
        None, "Hours by which local standard time leads UTC. Else from longitude.", ge=-12, le=14
    )


class SeriesFile(Section):
    """A series in a file."""

    file: str | None = param(None, "Path from the scenario's folder.")
    column: str | None = param(None, "The column's heading, where the file has several.")


class Weather(Section):
    """Sunshine and air temperature."""

    monthly_ghi_kwh_per_m2_day: Monthly | None = param(
        None, "Mean daily irradiation on level ground, January first. Makes a synthetic year."
    )
    monthly_air_c: Annotated[list[Celsius], Field(min_length=12, max_length=12)] | None = param(
        None, "Mean air temperature, January first. Else 20 °C is assumed."
    )
    seed: Seed = param(0, "Seed of the synthetic year's clouds.", rare=True)

    def faults(self) -> Iterator[Fault]:
        if self.monthly_ghi_kwh_per_m2_day is None:
            yield from self.unused(["seed"], "without monthly_ghi_kwh_per_m2_day")


class Load(SeriesFile):
    """Electric demand, from a file or made from a daily shape."""

    unit: Literal["W", "kW", "Wh", "kWh"] | None = param(None, "The unit of the file's values.")
    daily_shape_kw: Annotated[list[Amount], Field(min_length=24, max_length=24)] | None = param(
        None, "Mean load in each hour from midnight. Makes a synthetic year."
    )
    monthly_factors: Monthly | None = param(None, "Multiplies the daily shape, January first.")
    daily_noise: float = param(0.0, "Standard deviation of a day, as a share.", ge=0, le=1)
    hourly_noise: float = param(0.0, "Standard deviation of an hour, as a share.", ge=0, le=1)
    seed: Seed = param(0, "Seed of the noise.", rare=True)
    annual_kwh: Positive | None = param(None, "Scales the load to this yearly energy.")

    def faults(self) -> Iterator[Fault]:
        yield from self.one_of("file", "daily_shape_kw")
        if self.file is None:
            yield from self.unused([*SeriesFile.model_fields, "unit"], "without a file")
        else:
            synthetic = ["monthly_factors", "daily_noise", "hourly_noise", "seed"]
            yield from self.unused(synthetic, "with a file")
