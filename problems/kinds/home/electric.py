"""The electric side of a kit: its wiring, and its year in the hourly dispatch."""

from dataclasses import dataclass

import numpy as np

from models import dispatch, wiring
from models.arrays import Array, Integers, Mask, ratio
from models.battery import Battery, battery_life, cycles_per_year
from models.finance import Item, Project
from models.profiles import Habit, in_use
from problems.kinds.home.loads import Loads, distinct_rows
from problems.kinds.home.schema import HomeScenario
from problems.kinds.home.shelf import Shelf
from problems.sections.windows import parse_windows, total_hours
from problems.space import Designs
from problems.surroundings import Surroundings
from problems.system import Check, Outcome


@dataclass(frozen=True)
class Layout:
    """A batch as it is wired. Where nothing is on the inverter, every count is zero."""

    carried: Mask
    way: Integers
    used: Array
    voltage: Array
    running_w: Array
    surge_w: Array
    battery: Integers
    battery_series: Array
    battery_strings: Array
    panel: Integers
    panel_series: Array
    panel_strings: Array


class Electric:
    """Inverter and batteries, charged by panels or by the grid."""

    def __init__(
        self, scenario: HomeScenario, loads: Loads, around: Surroundings, project: Project
    ) -> None:
        assert scenario.inverter
        assert scenario.batteries
        self.scenario, self.loads, self.project, self.section = (
            scenario,
            loads,
            project,
            scenario.inverter,
        )
        self.inverters = Shelf(scenario, "inverter", scenario.inverter)
        self.batteries = Shelf(scenario, "batteries", scenario.batteries)
        self.panels = Shelf.of(scenario, "panels")
        self.controllers = Shelf.of(scenario, "controllers")
        self.tracking = bool(scenario.controllers and scenario.controllers.tracking)
        self.backed_kw, self.outages = loads.kw, [(0.0, 24.0)]
        if panels := scenario.panels:
            sun = self.warm_sun = around.pv_per_kwp(panels, direct_current=True, key="panels")
            if not self.tracking and not panels.profile:
                # Held at the bank's voltage, a panel loses nothing as it warms, up to a point.
                cold = panels.model_copy(update={"power_change_per_c": 0.0})
                sun = around.pv_per_kwp(cold, key="panels")
                around.notes.pop()
            if (
                self.tracking
                and scenario.controllers
                and not (scenario.controllers.file or scenario.controllers.listed)
            ):
                around.notes.append(
                    "The shipped controllers' prices are for PWM. List your own MPPT."
                )
        else:
            grid = scenario.grid
            assert grid
            self.outages = parse_windows(grid.outages)
            outage = Habit(1, total_hours(grid.outages), self.outages, 1, grid.outage_days_per_week)
            dark = in_use(outage, np.random.default_rng(0)).round(9)
            if (dark % 1).any():
                around.notes.append("Outages are lengthened to whole hours.")
            # The grid stands where the sun would. While it is on, it serves the load directly.
            sun, self.backed_kw = 1 - np.ceil(dark), loads.kw * np.ceil(dark)
        always = self.backed_kw[loads.always_inverted].sum(axis=0)
        profiles = np.vstack([always, self.backed_kw[loads.open]])
        self.year = dispatch.Year(np.ascontiguousarray(profiles.T), sun)

    def layout(self, designs: Designs, ways: Integers, way: Integers) -> Layout:
        """Work out the strings."""
        carried = ways == 0
        rating, used = (
            self.loads.rating(carried, self.outages),
            carried.any(axis=1)[way].astype(float),
        )
        voltage, battery = designs["kit.voltage"], self.batteries.chosen(designs)
        panel, series = np.zeros_like(battery), np.zeros(len(designs))
        if self.panels:
            panel = self.panels.chosen(designs)
            series = wiring.panels_in_series(voltage, self.panels["vmp_v"][panel])
        return Layout(
            carried,
            way,
            used,
            voltage,
            rating.running_w[way],
            rating.surge_w[way],
            battery,
            wiring.batteries_in_series(voltage, self.batteries["voltage"][battery]),
            designs["batteries.strings"] * used,
            panel,
            series,
            designs["panels.strings"] * used,
        )

    def best_inverter(self, kit: Layout) -> Integers:
        """The cheapest that fits or, if none does, the largest of the right voltage."""
        shelf = self.inverters
        first, index = distinct_rows(np.column_stack([kit.voltage, kit.way]))
        matching = np.isclose(shelf["voltage"], kit.voltage[first, None], rtol=0.07)
        fits = matching & (
            shelf["power_w"] >= kit.running_w[first, None] * self.section.margin - 1e-9
        )
        fits &= shelf["surge_w"] >= kit.surge_w[first, None]
        cheapest = np.where(fits, shelf.lifetime_prices(self.project), np.inf).argmin(axis=1)
        largest = (shelf["power_w"] * (1e-6 + matching)).argmax(axis=1)
        return np.asarray(np.where(fits.any(axis=1), cheapest, largest)[index])

    def best_controller(self, kit: Layout) -> Integers:
        """The model of which the cheapest set carries the array."""
        assert self.controllers
        first, index = distinct_rows(np.column_stack([kit.voltage, kit.panel, kit.panel_strings]))
        models = np.arange(len(self.controllers.names))
        counts = self._controller_count(kit, first[:, None], models)
        prices = counts * (self.controllers.lifetime_prices(self.project) + 1e-9)
        return np.asarray(prices.argmin(axis=1)[index])

    def _controller_count(self, kit: Layout, rows: Integers, models: Integers) -> Array:
        """Infinite where that model cannot be wired to the array."""
        assert self.panels
        assert self.controllers
        panels, shelf = self.panels, self.controllers
        panel, series, voltage = kit.panel[rows], kit.panel_series[rows], kit.voltage[rows]
        amps = panels["isc_a"][panel]
        if self.tracking:
            amps = ratio(series * panels["power_w"][panel], voltage)
        fits = np.isclose(shelf["voltage"][models], voltage, rtol=0.07)
        fits &= series * panels["voc_v"][panel] <= shelf["max_pv_v"][models]
        count = wiring.controllers_needed(kit.panel_strings[rows], amps, shelf["current_a"][models])
        return np.where(kit.panel_strings[rows] > 0, np.where(fits, count, np.inf), 0)

    def plant(self, kit: Layout, rows: Integers) -> dispatch.Plant:
        """These kits as the dispatch sees them."""
        model, shelf = kit.battery[rows], self.batteries
        one_way = np.sqrt(shelf["round_trip_efficiency"][model])
        battery = Battery(
            self._bank_kwh(kit)[rows],
            one_way,
            one_way,
            shelf["max_charge_per_hour"][model],
            shelf["max_discharge_per_hour"][model],
            shelf["min_charge"][model],
        )
        source_kw = battery.max_charge_per_hour * battery.size_kwh
        if self.panels:
            source_kw = self._array_kw(kit)[rows]
            if not self.tracking:
                string_v = kit.panel_series * self.panels["vmp_v"][kit.panel]
                shares = wiring.switched_share(kit.voltage, string_v)[rows]
                source_kw = source_kw * wiring.when_warm(shares, self.year.sun, self.warm_sun)
        weights = np.column_stack(
            [np.ones(len(rows)), kit.carried[kit.way[rows]][:, self.loads.open]]
        )
        return dispatch.Plant(
            len(rows),
            source_kw,
            battery,
            converter_efficiency=self.section.efficiency,
            load_weights=weights,
        )

    def outcome(self, designs: Designs, kit: Layout, threads: int) -> Outcome:
        """Wire, check and run a batch. Kits that differ only on the gas side are run once."""
        inverter = self.inverters.chosen(designs)
        outcome = Outcome([self.inverters.item("Inverter", inverter, kit.used)], {}, {})
        outcome.checks.extend(self._checks(kit, inverter))
        if self.panels and self.controllers and self.scenario.panels:
            model = self.controllers.chosen(designs)
            count = self._controller_count(kit, np.arange(len(designs)), model)
            outcome.items.append(
                self.panels.item("Panels", kit.panel, kit.panel_series * kit.panel_strings)
            )
            outcome.items.append(
                self.controllers.item("Charge controllers", model, np.nan_to_num(count, posinf=0))
            )
            outcome.time_h["Cleaning panels"] = (
                self._array_kw(kit) * self.scenario.panels.labour_h_per_kw_year
            )
            reason = "No listed controller takes their voltage and current."
            stranded = np.where(np.isinf(count), kit.panel_strings, 0)
            outcome.checks.append(
                Check("controllers.model", "Unwired panel strings", stranded, 0.0, "", 10, reason)
            )

        alike = [kit.voltage, kit.battery, kit.battery_strings, kit.panel, kit.panel_strings]
        first, index = distinct_rows(
            np.column_stack([*alike, distinct_rows(kit.carried)[1][kit.way]])
        )
        year = dispatch.simulate(self.plant(kit, first), self.year, threads)
        kwh, shelf = self._bank_kwh(kit), self.batteries
        cycles = cycles_per_year(kwh, year.charged[index], year.discharged[index])
        life = battery_life(
            cycles, shelf["life_years"][kit.battery], shelf["life_cycles"][kit.battery]
        )
        outcome.items.append(
            shelf.item("Batteries", kit.battery, kit.battery_series * kit.battery_strings, life)
        )
        demand, backed = (kit.carried @ kw.sum(axis=1) for kw in (self.loads.kw, self.backed_kw))
        unmet = year.unmet[index]
        served = demand[kit.way] - unmet
        outcome.metrics.update(
            unmet_share=ratio(unmet, backed[kit.way]),
            served_kwh_per_year=served,
            battery_kwh=kwh,
            battery_life_years=life * kit.used,
        )
        if grid := self.scenario.grid:
            drawn = (year.charged + year.inverted / self.section.efficiency - year.discharged)[
                index
            ]
            bought = (demand - backed)[kit.way] + drawn / self.section.efficiency
            outcome.items.append(Item("Grid", fuel=bought * grid.buy_price_per_kwh))
            outcome.co2_t["Grid"] = bought * grid.co2_kg_per_kwh / 1000
            outcome.metrics["bought_kwh_per_year"] = bought
        else:
            share = ratio(served, self.loads.kwh_per_year.sum())
            outcome.metrics.update(pv_kw=self._array_kw(kit), solar_share=share)
        return outcome

    def _bank_kwh(self, kit: Layout) -> Array:
        each = self.batteries["capacity_ah"] * self.batteries["voltage"] / 1000
        return each[kit.battery] * kit.battery_series * kit.battery_strings

    def _array_kw(self, kit: Layout) -> Array:
        assert self.panels
        return self.panels["power_w"][kit.panel] / 1000 * kit.panel_series * kit.panel_strings

    def _checks(self, kit: Layout, inverter: Integers) -> list[Check]:
        shelf, scale = self.inverters, float(self.loads.watts @ self.loads.quantity) or 1.0
        largest = int(shelf["power_w"].argmax())
        reason = f"The largest listed inverter is {shelf.names[largest]!r}."
        mismatch = kit.used * ~np.isclose(shelf["voltage"][inverter], kit.voltage, rtol=0.07)
        bank_w = 1000 * self._bank_kwh(kit) * self.batteries["max_discharge_per_hour"][kit.battery]
        needed_w = kit.running_w * self.section.margin
        return [
            Check(
                "inverter.model",
                "The load with its margin",
                needed_w,
                shelf["power_w"][inverter],
                "W",
                scale,
                reason,
            ),
            Check(
                "inverter.surge_w",
                "The load at a start",
                kit.surge_w,
                shelf["surge_w"][inverter],
                "W",
                scale,
                reason,
            ),
            Check("kit.voltage", "Inverters of another voltage", mismatch, 0.0),
            Check(
                "batteries.model",
                "Banks of another voltage",
                kit.used * (kit.battery_series == 0),
                0.0,
            ),
            Check(
                "batteries.strings",
                "The draw on the bank",
                kit.running_w / self.section.efficiency,
                bank_w,
                "W",
                scale,
            ),
        ]
