from apps.proficiency import services
from apps.versions import drafts
from tests.crms.materials import day

# D = 1, with u = 1.2 and u_pt = 0.5: z = 1/2, z′ = 1/√4.25, ζ = 1/1.3 and En = 1/2.6.
LEAD = {"analyte": "Lead", "unit": "µg/L", "value": 21, "U": 2.4, "k": 2, "sigma": 2}
LEAD |= {"assigned": 20, "assigned_U": 1, "assigned_k": 2}
BAD = {"analyte": "Cadmium", "value": 8, "assigned": 5, "sigma": 1}


def draft_round(cast, *entries, **changes):
    content = {"provider": "Provider", "name": "Round 1", "measured_on": day(-5)}
    return services.create(cast.analyst, entries=list(entries) or [LEAD], **content | changes)


def approved_round(cast, *entries, **changes):
    record = drafts.submit(cast.analyst, draft_round(cast, *entries, **changes))
    return services.approve(cast.manager, record, record.revision)
