"""Studies whose figures can be worked out by hand."""

from apps.studies import services
from tests.crms.materials import approve

# Mean 100. The mean squares are 40/3 between the days (3 dof) and 2 within them (4 dof).
DAYS = [[96, 98], [98, 100], [100, 102], [102, 104]]
POINTS = [(1, 2.1), (2, 3.9), (3, 6.2), (4, 7.8), (5, 10.1)]
CONTENT = {
    "precision": {"unit": "mg/L", "rows": [{"readings": day} for day in DAYS]},
    "sampling": {
        "unit": "mg/L",
        "rows": [
            {"s1a1": 9 + n, "s1a2": 11 + n, "s2a1": 13 + n, "s2a2": 15 + n} for n in (0, 8, 16)
        ],
    },
    "limits_from_line": {"unit": "mg/L", "rows": [{"x": x, "y": y} for x, y in POINTS]},
    "limits_from_blanks": {"unit": "mg/L", "rows": [{"result": r} for r in (0.1, 0.2, 0.3)]},
    "curve": {"unit": "mg/L", "response_unit": "mV", "rows": [{"x": x, "y": y} for x, y in POINTS]},
}


def draft(cast, kind, **changes):
    return services.create(cast.analyst, kind=kind, **{"name": "Nitrate"} | CONTENT[kind] | changes)


def study(cast, kind, **changes):
    return approve(cast, draft(cast, kind, **changes))
