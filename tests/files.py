"""Small files in the formats that users bring, written here from known series."""

import json

import numpy as np
import pandas as pd

from models import sun
from models.year import MONTHS

HOURS = pd.date_range("2019-01-01", periods=8760, freq="h")
LOAD = (5 + 3 * np.sin(np.arange(8760) / 24 * 2 * np.pi) + np.arange(8760) % 7 / 4).round(2)
LATITUDE, LONGITUDE, ZONE = 10.0, -75.0, -5


def sunshine(longitude=LONGITUDE, clock=ZONE):
    """W/m2 in each hour of that clock: 55 % of what reaches the top of the air."""
    return (0.55 * sun.sun_path(sun.Site(LATITUDE, longitude, clock)).horizontal_above_air).round(1)


def lines(*parts):
    return "\n".join(line for part in parts for line in ([part] if isinstance(part, str) else part))


def stamped(times, values, form="%Y-%m-%d %H:%M", heading="time,load_kw"):
    return lines(heading, map("{},{}".format, times.strftime(form), values))


def pvgis_typical(ghi):
    return lines(
        f"Latitude (decimal degrees): {LATITUDE}\nLongitude (decimal degrees): {LONGITUDE}",
        "Elevation (m): 5\nIrradiance Time Offset (h): 0.5\nmonth,year",
        (f"{month},{2001 + 4 * month}" for month in range(1, 13)),
        "time(UTC),T2m,G(h)",
        (f"{2001 + 4 * t.month}{t:%m%d:%H}00,27.0,{g}" for t, g in zip(HOURS, ghi, strict=True)),
        "\nT2m: air\nG(h): sun\n\nPVGIS",
    )


def pvgis_json(ghi):
    rows = [
        {"time(UTC)": f"{t:%Y%m%d:%H}00", "T2m": 27, "G(h)": g}
        for t, g in zip(HOURS, ghi, strict=True)
    ]
    place = {"latitude": LATITUDE, "longitude": LONGITUDE, "irradiance_time_offset": 0.5}
    outputs = {"months_selected": [], "tmy_hourly": rows}
    return json.dumps({"inputs": {"location": place}, "outputs": outputs, "meta": {"inputs": {}}})


def pvgis_plane(plane):
    head = f"Latitude (decimal degrees):\t{LATITUDE}\nLongitude (decimal degrees):\t{LONGITUDE}"
    head += "\nElevation (m):\t5\nRadiation database:\tPVGIS\n\nSlope: 30 deg.\ntime,G(i),T2m"
    return stamped(HOURS, [f"{g},27" for g in plane], "%Y%m%d:%H30", head) + "\n\nG(i): sun\n"


def epw(ghi):
    rows = (
        f"1999,{t.month},{t.day},{t.hour + 1},60,x,27,0,0,0,0,0,0,{g},9999,9999" + ",0" * 19
        for t, g in zip(HOURS, ghi, strict=True)
    )
    return lines(f"LOCATION,A,-,B,C,1,{LATITUDE},{LONGITUDE},{ZONE},5", ["COMMENTS,"] * 7, rows)


def tmy3(ghi):
    return lines(
        f'1,"A, B",XX,{ZONE},{LATITUDE},{LONGITUDE},5',
        "Date (MM/DD/YYYY),Time (HH:MM),ETR (W/m^2),GHI (W/m^2),GHI source,Dry-bulb (C)",
        (
            f"{t:%m/%d}/{1980 + 2 * t.month},{t.hour + 1:02}:00,1,{g},1,27"
            for t, g in zip(HOURS, ghi, strict=True)
        ),
    )


def nsrdb(ghi):
    head = "Source,Location ID,Latitude,Longitude,Time Zone,Elevation,Local Time Zone\n"
    head += f"NSRDB,1,{LATITUDE},{LONGITUDE},{ZONE},5,{ZONE}\n"
    head += "Year,Month,Day,Hour,Minute,Clearsky GHI,GHI,Temperature"
    return stamped(HOURS, [f"999,{g},27" for g in ghi], "%Y,%m,%d,%H,30", head)


def nasa_head(zone, unit, longitude=LONGITUDE):
    return lines(
        f"-BEGIN HEADER-\nNASA/POWER Data\nDates: 2019 in {zone}",
        f"Location: Latitude  {LATITUDE}   Longitude {longitude}",
        f"T2M   Temperature (C)\nALLSKY_SFC_SW_DWN   Irradiance ({unit})\n-END HEADER-",
    )


def nasa_hourly(ghi, zone="UTC", unit="Wh/m^2", longitude=LONGITUDE):
    head = nasa_head(zone, unit, longitude) + "\nYEAR,MO,DY,HR,T2M,ALLSKY_SFC_SW_DWN"
    return stamped(HOURS, [f"27,{g}" for g in ghi], "%Y,%m,%d,%H", head)


def nasa_months(rows, unit="kW-hr/m^2/day"):
    """Each row is a parameter, perhaps a year, and one value for all months."""
    years = "YEAR," * (len(rows[0]) == 3)
    body = (",".join(map(str, [*row[:-1], *[row[-1]] * 13])) for row in rows)
    return lines(nasa_head("LST", unit), f"PARAMETER,{years}{','.join(MONTHS).upper()},ANN", body)


def pvwatts(kw_per_kwp):
    head = f'"PVWatts Data"\n"Latitude (DD)","{LATITUDE}"\n"Longitude (DD)","{LONGITUDE}"\n'
    head += '"DC System Size (kW)","4"\n\n'
    head += '"Month","Day","Hour","DC Array Output (W)","AC System Output (W)"'
    return stamped(HOURS, [f"{4200 * p:.2f},{4000 * p:.2f}" for p in kw_per_kwp], "%m,%d,%H", head)


def ninja(kw_per_kwp):
    facts = {"params": {"lat": str(LATITUDE), "lon": str(LONGITUDE), "capacity": "2"}}
    head = f"# Renewables.ninja Solar PV\n# {json.dumps(facts)}\ntime,local_time,electricity"
    local = (HOURS + pd.Timedelta(hours=ZONE)).strftime("%Y-%m-%d %H:%M")
    return stamped(HOURS, map("{},{}".format, local, 2 * kw_per_kwp), heading=head)
