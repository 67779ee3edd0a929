"""The figures that the reports have boxes for."""

from santei.i18n import N_, _

# Each SHK duty with the figures that it makes reportable.
DUTIES = {
    "energy": ("energy_fuel", "energy_waste", "energy_indirect"),
    "non_energy": ("non_energy", "non_energy_heat_recovery"),
    "ch4": ("ch4",),
    "n2o": ("n2o",),
    "hfc": ("hfc",),
    "pfc": ("pfc",),
    "sf6": ("sf6",),
    "nf3": ("nf3",),
}
SHK = tuple(category for categories in DUTIES.values() for category in categories)
DUTY_OF = {category: gas for gas, categories in DUTIES.items() for category in categories}
MUNICIPAL = ("co2", "ch4", "n2o", "hfc", "pfc", "sf6")
ENERGY = ("fossil", "non_fossil", "electricity", "heat", "own_generation")  # those that add up to the total

FUELS = ("energy_fuel", "energy_waste")
CALENDAR_YEAR = frozenset(("hfc", "pfc", "sf6", "nf3"))  # 報告命令 第3条
CAPTURABLE = (*FUELS, "non_energy", "non_energy_heat_recovery")  # 算定省令 第10条

_LABELS = {
    "energy": N_("Energy CO2"),
    "energy_fuel": N_("Energy CO2 from fuels"),
    "energy_waste": N_("Energy CO2 from waste fuels"),
    "energy_indirect": N_("Energy CO2 from purchased electricity and heat"),
    "non_energy": N_("Non-energy CO2"),
    "non_energy_heat_recovery": N_("Non-energy CO2 from incineration with heat recovery"),
    "co2": N_("Carbon dioxide (CO2)"),
    "ch4": N_("Methane (CH4)"),
    "n2o": N_("Nitrous oxide (N2O)"),
    "hfc": N_("Hydrofluorocarbons (HFC)"),
    "pfc": N_("Perfluorocarbons (PFC)"),
    "sf6": N_("Sulphur hexafluoride (SF6)"),
    "nf3": N_("Nitrogen trifluoride (NF3)"),
    "fossil": N_("Fossil fuels"),
    "non_fossil": N_("Non-fossil fuels"),
    "electricity": N_("Purchased electricity"),
    "heat": N_("Purchased heat"),
    "own_generation": N_("Own generation"),
    "supplied": N_("Supplied to others"),
}


def label(key: str) -> str:
    """The name of a category or a duty."""
    return _(_LABELS[key])
