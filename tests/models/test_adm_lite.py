import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models import biogas
from models.adm_lite import Feed, Substrate, dynamic, steady_state, temperature_factor
from models.digester import GasCurves, heat_kwh_per_day, wall_area_m2
from tests import full_adm1
from tests.support import DATA

INFLUENTS = json.loads((DATA / "influents.json").read_text())["influents"]
STEADY = pd.read_csv(DATA / "steady.csv")
DUNG = Substrate(0.1, 0.8, 0.2, 0.03, 0.3, 0.1, 0.2, 0.4)


def feed(name):
    return Feed.from_adm1(INFLUENTS[name]["adm1_states"], INFLUENTS[name]["k_hyd_ch_pr_li_per_d"])


@pytest.mark.parametrize("name", INFLUENTS)
def test_steady_states_agree_with_full_adm1(name):
    rows = STEADY[STEADY.influent == name]
    assert steady_state(feed(name), rows.hrt_d).failed.tolist() == list(rows.status == "failed")
    rows = rows[rows.status != "failed"]
    ours = steady_state(feed(name), rows.hrt_d)
    np.testing.assert_allclose(ours.methane_nm3_per_m3_day, rows.ch4_Nm3_per_m3_d, rtol=0.02)
    np.testing.assert_allclose(ours.methane_share, rows.ch4_dry_fraction, atol=0.01)
    np.testing.assert_allclose(ours.ph, rows.pH, atol=0.05)
    np.testing.assert_allclose(ours.acids_kg_cod_per_m3, rows.vfa_kgCOD_m3, rtol=0.05)
    np.testing.assert_allclose(ours.ammonia_kg_n_per_m3, rows.tan_kgN_m3, rtol=0.02)


@pytest.mark.parametrize("name", INFLUENTS)
def test_it_fails_where_full_adm1_does(name):
    critical = INFLUENTS[name]["critical_hrt_d"]
    assert steady_state(feed(name), critical * np.array([0.95, 1.05])).failed.tolist() == [1, 0]
    curves = GasCurves.of(feed(name), np.array([35.0]))
    assert curves.working_days[0] == pytest.approx(critical, rel=0.05)


def test_the_step_response_agrees_with_full_adm1():
    rows, slurry = pd.read_csv(DATA / "step_response.csv"), feed("cattle_slurry")
    days = dynamic(slurry, rows.feed_factor.to_numpy() / 20, steady_state(slurry, 20))
    error = abs(days.methane_nm3_per_m3_day / rows.ch4_Nm3_per_m3_d - 1)
    assert error.mean() <= 0.02
    assert error.max() <= 0.10


def test_food_waste_sours_if_started_at_once_at_a_load_that_it_bears_when_ramped():
    start, food = steady_state(feed("benchmark"), 20), feed("food_waste")
    assert not steady_state(food, 6).failed
    assert dynamic(food, np.full(60, 1 / 6), start).failed[-1]


@pytest.mark.parametrize(("seed", "celsius", "days"), [(1, 15, 90), (2, 22, 40), (3, 37, 8)])
def test_other_feeds_and_temperatures_agree_with_full_adm1(seed, celsius, days):
    states, hydrolysis = full_adm1.random_feed(np.random.default_rng(seed))
    factor = min(1.09 ** (celsius - 35), 1)
    methane, share, ph, failed = full_adm1.steady(states, hydrolysis, days, celsius, factor)
    ours = steady_state(Feed.from_adm1(states, hydrolysis), days, celsius)
    assert ours.failed == failed
    assert ours.methane_nm3_per_m3_day == pytest.approx(methane, rel=0.02)
    assert ours.methane_share == pytest.approx(share, abs=0.01)
    assert ours.ph == pytest.approx(ph, abs=0.05)


@given(
    st.fixed_dictionaries(
        {name: st.floats(0, 60) for name in ("X_c", "X_ch", "X_pr", "X_li", "S_su", "S_ac")}
        | {name: st.floats(0, 0.4) for name in ("S_IN", "S_IC", "S_cat", "S_an", "X_ac")}
    ),
    st.floats(0.5, 500),
    st.floats(0, 55),
)
def test_cod_balances_for_any_feed_working_or_not(states, days, celsius):
    state = steady_state(Feed.from_adm1(states, 0.5), days, celsius)
    assert np.isfinite(state.results).all()
    fed = sum(cod for name, cod in states.items() if name not in ("S_IN", "S_IC", "S_cat", "S_an"))
    gas = state.methane_nm3_per_m3_day * days / 22.414 * 64
    assert state.effluent_kg_cod_per_m3 + gas == pytest.approx(fed, rel=1e-7, abs=1e-9)


def test_a_rate_factor_replaces_the_temperature_law():
    slurry = feed("cattle_slurry")
    gas = [steady_state(slurry, 30, 20, f).methane_nm3_per_m3_day for f in (None, 1.09**-15, 1)]
    assert gas[0] == pytest.approx(gas[1])
    assert gas[2] == pytest.approx(0.4016, rel=0.03)  # Full ADM1 at 35 °C.
    assert temperature_factor(np.array([4, 35, 37])).tolist() == [0, 1, 1]


def test_given_endless_time_a_substrate_yields_its_potential():
    state = steady_state(Feed.from_substrate(DUNG), 3000)
    assert state.methane_nm3_per_m3_day * 3000 == pytest.approx(80 * 0.2, rel=0.02)


def test_fat_sours_alone_and_works_with_dung():
    fat, dung = map(Feed.from_substrate, [Substrate(0.1, 1, 0.9, 0, 0, 0.95, 0.5, 0), DUNG])
    assert steady_state(fat, 30).failed
    mixed = steady_state(Feed.mix([fat, dung], np.array([0.1, 0.9])), 30)
    assert not mixed.failed
    assert mixed.methane_share > steady_state(dung, 30).methane_share


def test_gas_properties_by_hand():
    # 65 % methane weighs 25.8 g/mol and holds 20.2 MJ/kg; pure methane needs 17.2 kg of air a kg.
    assert biogas.density_kg_per_m3(0.65) * 22.414 == pytest.approx(25.83, abs=0.01)
    per_kg = biogas.heating_value_kwh_per_m3(0.65) * 3.6 / biogas.density_kg_per_m3(0.65)
    assert per_kg == pytest.approx(20.2, abs=0.1)
    assert biogas.air_fuel_ratio(1.0) == pytest.approx(17.2, abs=0.05)


def test_heat_by_hand():
    # A tank 10 m wide and tall: 471 m2 at 0.5 W/m2K, and 36 m3 a day, both over 10 K.
    heat = heat_kwh_per_day(36, wall_area_m2(785.4), 0.5, np.array([10, -3]))
    np.testing.assert_allclose(heat, [418 + 56.5, 0], rtol=1e-3)


@pytest.mark.parametrize("states", [{"X_chh": 1}, {"X_ch": -1}, {"X_ch": np.nan}])
def test_bad_states_are_refused_by_name(states):
    with pytest.raises(ValueError, match="X_ch"):
        Feed.from_adm1(states, 1)
