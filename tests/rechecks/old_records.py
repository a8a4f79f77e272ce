"""Run by release 0.1.0, through its own services: records that it misread, and sound ones.

A name or an item that begins with "Sound" must never be listed. The PDFs are stand-ins, which
keeps the backup small, and nobody has a password.
"""

from datetime import date, timedelta
from unittest.mock import patch

from apps.crms.references import origin_of as certified
from django.utils import timezone

from apps.accounts.models import User
from apps.accounts.services import authorisations, people
from apps.budgets.monte_carlo import services as simulations
from apps.budgets.origins import origin_of
from apps.budgets.services import create_from_document
from apps.crms import services as crms
from apps.customers import services as customers
from apps.decisions import services as decisions
from apps.decisions.models import RuleVersion, SpecificationVersion
from apps.inventories import services as inventories
from apps.jobs.services import run_queued
from apps.laboratory import services as laboratory
from apps.reports import services as reports
from apps.trueness.services import checks
from apps.versions import drafts
from apps.versions import services as versions

TODAY = timezone.localdate()
GUARDED = {"guard_band": {"method": "multiple_of_U", "r": 1}, "statement": "non_binary"}


def converting(value, u, given, wanted, model="y = x"):
    x = {"name": "x", "value": value, "unit": given, "per_sample": True}
    return {
        "type": "budget",
        "model": [model],
        "outputs": [{"name": "y"} | ({"unit": wanted} if wanted else {})],
        "inputs": [x | {"components": [{"kind": "normal", "u": u}]}],
    }


def typed(label, value, U="", unit="mg/L"):
    return {"label": label, "value": value, "U": U, "k": "2" if U else "", "unit": unit}


class Laboratory:
    def __init__(self):
        self.admin = laboratory.set_up(
            {"name": "Test Laboratory", "address": "1 Example Road"},
            {"name": "Ada Admin", "email": "admin@lab.example", "password": "never signed in"},
        )
        self.analyst, self.manager = (
            people.invite(self.admin, name=role.title(), email=f"{role}@lab.example", roles=[role])
            for role in ("analyst", "manager")
        )
        authorisations.grant(
            self.admin, self.manager, valid_from=TODAY - timedelta(days=9), basis="Trained"
        )
        self.customer = customers.create(self.admin, name="Acme Water", address="2 Sample Street")
        self.contact = customers.invite_contact(
            self.admin, self.customer, name="Cora Customer", email="cora@customer.example"
        )

    def approve(self, draft):
        drafts.submit(self.analyst, draft)
        if getattr(draft, "is_simulated", False):
            simulations.start(self.analyst, draft)
            run_queued()
        return versions.approve(self.manager, draft, draft.revision)

    def budget(self, name, document, method="first_order", **origins):
        draft = create_from_document(self.analyst, name, document, origins)
        return self.approve(drafts.save(self.analyst, draft, draft.revision, method=method))

    def crm(self, code, *properties):
        content = {"name": code, "producer": "Imaginary", "product_code": code}
        return self.approve(crms.create(self.analyst, properties=list(properties), **content))

    def agreement(self, *characteristics):
        terms = {
            "specification": SpecificationVersion(
                name="Limits", characteristics=[*characteristics]
            ),
            "rule": RuleVersion(name="Guarded", document=GUARDED),
        }
        approved = {key: self.approve(versions.create(self.analyst, v)) for key, v in terms.items()}
        proposal = decisions.propose(self.analyst, customer=self.customer, **approved)
        digest = proposal.digest("en")
        return decisions.answer(self.contact, proposal, accept=True, language="en", digest=digest)

    def draft(self, item, agreement, table, **more):
        report = reports.create(
            self.analyst,
            customer=self.customer,
            agreement=agreement,
            item=item,
            tables=[{"characteristic_by_label": bool(agreement), **table}],
            **dict.fromkeys(("received_on", "work_began_on", "work_ended_on"), TODAY),
            **dict.fromkeys(("item_identity", "item_condition", "method", "conditions"), "Usual"),
            **more,
        )
        reports.simulate(self.analyst, report)
        run_queued()
        return report

    def issue(self, *content, **more):
        report = drafts.submit(self.analyst, self.draft(*content, **more))
        reports.issue(self.manager, report, report.revision)
        run_queued()
        report.refresh_from_db()
        assert report.number, report.job.errors
        return report

    def check(self, method, certificate, source="repeatability", **entry):
        content = {"certificate": certificate, "method": method, "measured_on": TODAY}
        check = checks.create(self.analyst, source=source, entries=[entry], **content)
        checks.approve(self.manager, drafts.submit(self.analyst, check), check.revision)

    def inventory(self, name, *parameters):
        rows = [
            {"facility": "Works", "source": "Source", "parameter": parameter, "value": value}
            | {"unit": unit, "uncertainty": uncertainty}
            for parameter, value, unit, uncertainty in parameters
        ]
        period = {"period_start": date(2024, 1, 1), "period_end": date(2024, 12, 31)}
        content = {"customer": self.customer, "site": "Works", "gwp_set": "AR5", **period}
        self.approve(inventories.create(self.analyst, name=name, rows=rows, **content))
        run_queued()


def measured(budget, label, **inputs):
    return {"budget": budget.pk, "rows": [{"label": label, "inputs": inputs}]}


def load(lab):
    nitrate = lab.budget("Nitrate", converting(2, 0.01, "g.L-1", "mg.L-1"))
    simulated = lab.budget("Simulated", converting(2, 0.01, "g.L-1", "mg.L-1"), "monte_carlo")
    lab.budget("Hardness", converting(200, 2, "HV 10", None, "y = x * 1"))
    lab.budget("Dry mass", converting(200, 2, "mg/kg dry", None, "y = x * 1"))
    lab.budget("Millidegrees", converting(-528, 2, "m°C", "°C"))
    lab.budget("Kelvins", converting(300, 0.1, "deg K", "K"))
    lab.budget("Rotation", converting(50, 0.1, "rps", "Hz"))
    lab.budget("Horsepower", converting(100, 1, "PS", "S"))

    crm = lab.crm("Lead", {"name": "Lead", "value": 10, "unit": "mg/L", "U": 0.2, "k": 2})
    stock = converting(0, 1, "mg/L", "mg/L") | {"inputs": [{"name": "x"}]}
    stock = lab.budget("Sound stock", stock, x=certified(crm, "Lead"))
    lead = converting(0.5, 0.005, None, "mg/L", "y = x * c")
    lead["inputs"].append({"name": "c"})
    lead = lab.budget("Sound lead", lead, c=origin_of(stock, "y"))
    skewed = converting(2, 0.3, None, None, "y = exp(x)")
    skewed = lab.budget("Sound simulation", skewed, "monte_carlo")

    terms = lab.agreement(
        {"name": "Nitrate", "unit": "mg.L-1", "upper": 50},
        {"name": "Lead", "unit": "mg/L", "upper": 6},
        {"name": "Zinc", "unit": "mg/L", "upper": 3},
    )
    lab.issue("Wrong pass", terms, measured(nitrate, "Nitrate", x="2"))
    lab.issue("Wrong simulation", None, measured(simulated, "Nitrate", x="3"))
    withdrawn = lab.issue("Sound, since withdrawn", terms, measured(nitrate, "Nitrate", x="4"))
    reports.withdraw(lab.manager, withdrawn, "The sample was another's.")
    bound = measured(lead, "Lead", x="0.9")
    bound["rows"][0]["value"] = "< 1"
    lab.issue("Contradicted bound", terms, bound)
    lab.issue("Sound lead", terms, measured(lead, "Lead", x="0.5"))
    lab.issue("Sound simulation", None, measured(skewed, "Growth", x="1.5"))
    rows = [typed("Lead", "1.234", "0.1"), typed("Zinc", "< 0.5")]
    lab.issue("Sound typed", terms, {"uncertainty_source": "Validation", "rows": rows})

    ranges = [{"low": 0, "high": 20, "constant": 0.501}]
    scope = laboratory.save_scope_item(lab.manager, None, name="Lead", unit="mg/L", ranges=ranges)
    raised = measured(lead, "Lead", x="0.55") | {"scope": scope.pk}
    raised["rows"][0]["nominal"] = "5.5"
    lab.issue("Sound, raised to the CMC", terms, raised, kind="calibration", traceability="CRM")
    laboratory.save_scope_item(lab.manager, scope, ranges=[{"low": 0, "high": 5}])
    laboratory.update(lab.admin, rounds_up=True)

    lab.draft("Sound draft", terms, measured(lead, "Lead", x="0.3"))
    drafts.submit(lab.analyst, lab.draft("Sound in review", terms, measured(lead, "Lead", x="0.4")))
    drafts.submit(lab.analyst, lab.draft("In review", terms, measured(nitrate, "Nitrate", x="5")))
    lab.draft("Simulated draft", None, measured(simulated, "Nitrate", x="6"))
    sound = lab.draft("Sound simulation in review", None, measured(skewed, "Growth", x="1"))
    drafts.submit(lab.analyst, sound)
    in_review = converting(2, 0.01, "g.L-1", "mg.L-1")
    drafts.submit(lab.analyst, create_from_document(lab.analyst, "In review", in_review))

    dotted = lab.crm("Nitrate", {"name": "NO3", "value": 2000, "unit": "mg.L-1", "U": 20, "k": 2})
    lab.check("Wrong bias", dotted, property="NO3", readings=[1.99, 2.01], unit="g.L-1")
    by_budget = {"property": "NO3", "mean": 2025, "n": 1, "budget": origin_of(nitrate, "y")}
    lab.check("Wrong u", dotted, "budget", **by_budget)
    lab.check("Sound check", crm, property="Lead", readings=[10.1, 9.9, 10.2])

    lab.inventory("Lorries", ("Distance", "100000", "km", "2"), ("Factor", "150", "gr/km", "5"))
    lab.inventory("Coal", ("Coal burnt", "3000", "t", "2"))
    fuel = [("Fuel", "30", "t", lead.code), ("Factor", "3.1", "tCO2/t", "5")]
    lab.inventory("Sound inventory", *fuel)
    lab.inventory("Sound by a relative U", ("Fuel", "30", "t", nitrate.code), fuel[1])
    User.objects.update(password="!")


def main():
    with patch("apps.core.pdf._lay_out", lambda markup, **options: (b"%PDF-", [])):
        load(Laboratory())
