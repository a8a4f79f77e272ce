"""A fictional works' inventory: last year's is issued, and this year's is a draft."""

from datetime import date

from django.utils import timezone

from apps.budgets.models import BudgetVersion
from apps.home.example.people import Cast
from apps.inventories import services
from apps.inventories.table.rows import BY_KEY
from apps.jobs.services import run_queued

# The cells of each row, in the order of the table's columns.
TABLE = """
|*||Gas calorific value|calorific_value|38.9|MJ/Nm³|1.5|||Supplier's monthly analyses
|*||Gas CO2 factor|emission_factor|56.1|tCO2/TJ|3.5|||Default factor
Boiler house|Boiler 1||Gas burnt|activity|4200000|Nm³|1.0|2||Meter certificate EX-F-0112
|||Gas calorific value
||CO2|Gas CO2 factor
||CH4|CH4 factor|emission_factor|1|kg CH4/TJ|100||lognormal|Default factor
|Boiler 2||Gas burnt|activity|3100000|Nm³|1.8|95 %||Meter certificate EX-F-0113
|||Gas calorific value
|||Gas CO2 factor
Kiln|Coke||Coke charged|activity|5.1; 5.1; 5.2; 4.9; 5.0|t||||Weighings of a batch
|||Batches|activity|310||0|||Production log
|||Coke calorific value|calorific_value|28.2|MJ/kg|4|||Supplier's certificate
|||Coke CO2 factor|emission_factor|107|tCO2/TJ|6|||Default factor
|||Oxidation|oxidation_factor|99|%|1|||Ash analyses
Utilities|Purchased power||Electricity|activity|9600|MWh|0.5|||Meter's accuracy class
|||Grid factor|emission_factor|0.459|t CO₂-eq/MWh|5|||Grid operator
|Vent||Gas vented|activity|2400000|Nm³|8|||Flow estimate
|||Methane fraction|other|1.2|%|{methane}|||Measured by the laboratory
|||Methane density|other|0.717|kg CH4/Nm³|0
"""


def load(cast: Cast) -> None:
    methane = BudgetVersion.objects.current().get(name__startswith="Methane by one-point")
    year = timezone.localdate().year - 1
    lines = TABLE.format(methane=methane.code).strip().splitlines()
    inventory = services.create(
        cast.analyst,
        name=f"Sample City works, {year}",
        customer=cast.gas_works,
        site="Sample City works",
        period_start=date(year, 1, 1),
        period_end=date(year, 12, 31),
        gwp_set="AR5",
        rows=[dict(zip(BY_KEY, line.split("|"), strict=False)) for line in lines],
    )
    services.simulate(cast.analyst, inventory)
    run_queued()
    cast.approve(inventory)
    run_queued()
    start, end = services.next_period(inventory)
    name = f"Sample City works, {start.year}"
    services.copy(
        cast.analyst, inventory, name=name, period_start=start, period_end=end, keep_activity=True
    )
