"""What goes into a digester, in ADM1's terms or in an engineer's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from models.adm_lite import kernel as k
from models.arrays import Array, Values
from models.biogas import M3_PER_KMOL

_ADM1_STATES = {
    "S_su": k.SUGAR, "S_aa": k.AMINO, "S_fa": k.FATTY, "S_va": k.VALERATE, "S_bu": k.BUTYRATE,
    "S_pro": k.PROPIONATE, "S_ac": k.ACETATE, "S_h2": k.HYDROGEN, "S_ch4": k.METHANE,
    "S_IC": k.CARBON, "S_IN": k.AMMONIA, "S_I": k.INERT, "X_c": k.COMPOSITE,
    "X_ch": k.CARBOHYDRATE, "X_pr": k.PROTEIN, "X_li": k.LIPID, "X_su": k.X_SUGAR,
    "X_aa": k.X_AMINO, "X_fa": k.X_FATTY, "X_c4": k.X_C4, "X_pro": k.X_PROPIONATE,
    "X_ac": k.X_ACETATE, "X_h2": k.X_HYDROGEN, "X_I": k.INERT, "S_cat": k.CATIONS,
    "S_an": k.CATIONS,
}  # fmt: skip
# By ADM1's yields, about this share of degraded COD ends as methane, and the rest as dead cells.
METHANE_OF_DEGRADED = 0.95
# The COD of volatile solids, taken as that of cells.
COD_PER_KG_VOLATILE = 1.42
# Each group of microbes in a feed, in kg COD/m3, as in BSM2's influent.
SEED = 0.01
# A mix has one hydrolysis rate: the one that converts as much as its parts at this retention.
MIXING_DAYS = 30.0


@dataclass(frozen=True)
class Substrate:
    """A fresh material, of which a tonne is taken to fill 1 m3.

    `solids` is a share of the fresh mass; `volatile` and `nitrogen` are shares of the solids;
    `ammonia` is a share of the nitrogen, and `fat` of the degradable COD.
    """

    solids: float
    volatile: float
    methane_m3_per_kg_vs: float
    nitrogen: float
    ammonia: float
    fat: float
    hydrolysis_per_day: float
    cations_mol_per_kg_solids: float

    @property
    def volatile_kg_per_t(self) -> float:
        return 1000 * self.solids * self.volatile


@dataclass(frozen=True)
class Feed:
    """One feed or an array of them. The last axis of `states` is in the kernel's order."""

    states: Array
    hydrolysis_per_day: Values

    @classmethod
    def from_adm1(cls, states: Mapping[str, Values], hydrolysis_per_day: Values) -> "Feed":
        """From ADM1's influent states by name, such as S_ac and X_ch. Those left out are zero.

        Units are kg COD/m3, and kmol/m3 for S_IC, S_IN, S_cat and S_an.
        """
        shape = np.broadcast_shapes(*map(np.shape, states.values()))
        vector = np.zeros((*shape, k.STATES))
        for name, value in states.items():
            if name not in _ADM1_STATES:
                raise ValueError(f"{name!r} is not a state. Use: {', '.join(_ADM1_STATES)}.")
            check(name, value, 0)
            vector[..., _ADM1_STATES[name]] += np.negative(value) if name == "S_an" else value
        check("hydrolysis_per_day", hydrolysis_per_day, 0)
        return cls(vector, hydrolysis_per_day)

    @classmethod
    def from_substrate(cls, substrate: Substrate) -> "Feed":
        """The feed whose methane, given endless time, is the substrate's potential."""
        s, states = substrate, np.zeros(k.STATES)
        methane_kmol = s.volatile_kg_per_t * s.methane_m3_per_kg_vs / M3_PER_KMOL
        degradable = methane_kmol * k.COD_PER_KMOL_METHANE / METHANE_OF_DEGRADED
        total = max(degradable, s.volatile_kg_per_t * COD_PER_KG_VOLATILE)
        nitrogen = 1000 * s.solids * s.nitrogen / 14
        # Organic nitrogen is released in step with the organic matter.
        protein = nitrogen * (1 - s.ammonia) / k.N_AMINO * (degradable / total if total else 0)
        states[k.LIPID] = degradable * s.fat
        states[k.PROTEIN] = min(protein, degradable - states[k.LIPID])
        states[k.CARBOHYDRATE] = max(degradable - states[k.LIPID] - states[k.PROTEIN], 0)
        states[k.INERT] = total - degradable
        states[k.X_SUGAR : k.X_HYDROGEN + 1] = SEED
        states[k.AMMONIA] = nitrogen * s.ammonia
        states[k.CATIONS] = s.solids * s.cations_mol_per_kg_solids
        states[k.CARBON] = states[k.AMMONIA] + states[k.CATIONS]  # Both come as bicarbonates.
        return cls(states, s.hydrolysis_per_day)

    @classmethod
    def mix(cls, feeds: Sequence["Feed"], shares: Array) -> "Feed":
        """Single feeds mixed by volume. What the shares lack of 1 is water."""
        parts = np.array([feed.states for feed in feeds]) * shares[:, None]
        rates = np.array([feed.hydrolysis_per_day for feed in feeds])
        solids = parts[:, k.CARBOHYDRATE : k.LIPID + 1].sum(axis=1) + 1e-12
        left = np.average(1 / (1 + rates * MIXING_DAYS), weights=solids)
        return cls(parts.sum(axis=0), float(1 / left - 1) / MIXING_DAYS)


def check(name: str, value: Values, low: float, high: float = 1e9) -> None:
    """Refuse what is out of range or not a number."""
    if not np.all(np.greater_equal(value, low) & np.less_equal(value, high)):
        raise ValueError(f"{name} must be a number from {low:g} to {high:g}.")
