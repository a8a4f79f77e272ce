"""Who may use each route. A route that is not in the table fails the first test."""

import pytest
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

# a analyst, m technical manager, d administrator, s assessor, c customer, - not signed in
ANYONE, SIGNED_IN, READ, STAFF, DRAFT = "amdsc-", "amdsc", "amds", "amd", "am"


def pages(namespace, **roles):
    return {f"{namespace}:{name}": allowed for name, allowed in roles.items()}


def calls(resource, **roles):
    """API routes, each as (who may read, who may write), or as one for its only kind of method."""
    return {f"api:{resource}-{name.replace('_', '-')}": who for name, who in roles.items()}


def versioned(namespace, resource, is_created_alone=True):
    steps = {"submit": DRAFT, "send_back": "m", "approve": "m", "revise": DRAFT, "retire": "m"}
    return {
        **pages(namespace, list=READ, detail=READ, edit=DRAFT, discard=DRAFT, **steps),
        **(pages(namespace, create=DRAFT) if is_created_alone else {}),
        **calls(resource, list=(READ, DRAFT), detail=(READ, DRAFT), **steps),
    }


# fmt: off
TABLE = {
    **pages("home", dashboard=SIGNED_IN, setup=ANYONE, units=STAFF),
    "grid:paste": STAFF,
    **pages("jobs", health=ANYONE, progress=STAFF),
    **calls("job", detail=STAFF, cancel=STAFF),
    "api:calculate": STAFF,
    "api:schema": SIGNED_IN, "api:browser": SIGNED_IN,

    "account_login": ANYONE, "account_inactive": ANYONE, "account_logout": ANYONE,
    "account_change_password": SIGNED_IN, "account_reauthenticate": SIGNED_IN,
    "mfa_authenticate": ANYONE, "mfa_reauthenticate": SIGNED_IN, "mfa_index": SIGNED_IN,
    "mfa_activate_totp": SIGNED_IN, "mfa_deactivate_totp": SIGNED_IN,
    **pages("accounts", language=ANYONE, forgot_password=ANYONE, set_password=ANYONE),
    **pages("accounts", account=SIGNED_IN, revoke_token=SIGNED_IN, alive=SIGNED_IN),
    **pages("accounts", people="d", person="d", invite="d", edit="d", password_link="d"),
    **pages("accounts", deactivate="d", reactivate="d", authorise="d", revoke="d", reset_totp="d"),

    **pages("audit", trail=READ, event=READ, check=READ),
    **calls("audit-event", list=READ, detail=READ),

    **pages("laboratory", profile=READ, edit="d", logo="d", new_scope_item="m", scope_item="m"),
    **pages("laboratory", symbol="d"),
    **calls("scope-item", list=(READ, "m"), detail=(READ, "m")),

    **pages("customers", list=READ, detail=READ, create=STAFF, edit=STAFF, invite="d"),
    "customers:import": STAFF,
    **calls("customer", list=(SIGNED_IN, STAFF), detail=(SIGNED_IN, STAFF)),

    **versioned("budgets", "budget"),
    **pages("budgets", preview=DRAFT, copy=DRAFT, import_readings=DRAFT, **{"import": DRAFT}),
    **pages("budgets", working=READ, what_if=READ, pdf=READ, xlsx=READ, json=READ),
    **pages("budgets", monte_carlo=READ, run=DRAFT, cancel_run=DRAFT),
    **pages("budgets", comparisons=READ, compare=DRAFT, cancel_comparison=DRAFT),
    **calls("budget", runs=(READ, DRAFT), comparisons=(READ, DRAFT)),
    **calls("budget", copy=DRAFT, calculation=READ, sweep=READ, target=READ, pdf=READ, xlsx=READ),

    **versioned("crms", "crm"),
    **pages("crms", preview=DRAFT, property=DRAFT, remove_property=DRAFT, paste=DRAFT, file=READ),
    "crms:properties": DRAFT,
    **calls("crm", attach=DRAFT, file=READ, budgets=READ, reports=READ),
    **pages("checks", list=READ, detail=READ, pdf=READ, create=DRAFT, edit=DRAFT, discard=DRAFT),
    **pages("checks", submit=DRAFT, action=DRAFT, nordtest=DRAFT, recovery=DRAFT),
    **pages("checks", send_back="m", approve="m"),
    **calls("check", list=(READ, DRAFT), detail=(READ, DRAFT), pdf=READ, send_back="m"),
    **calls("check", submit=DRAFT, approve="m", action=DRAFT, nordtest=DRAFT, recovery=DRAFT),
    **pages("charts", list=READ, detail=READ, create=DRAFT, edit=DRAFT, limits=DRAFT),
    **pages("charts", add=DRAFT, paste=DRAFT, exclude=DRAFT, target=DRAFT, action=DRAFT),
    **calls("chart", list=(READ, DRAFT), detail=(READ, DRAFT), results=(READ, DRAFT)),
    **calls("chart", limits=DRAFT, exclude=DRAFT, target=DRAFT, action=DRAFT),
    **pages("checks", scope=DRAFT), **calls("check", scope=DRAFT),

    **pages("rounds", list=READ, trend=READ, detail=READ, pdf=READ, create=DRAFT, edit=DRAFT),
    **pages("rounds", discard=DRAFT, submit=DRAFT, action=DRAFT, send_back="m", approve="m"),
    "rounds:import": DRAFT,
    **calls("round", list=(READ, DRAFT), detail=(READ, DRAFT), pdf=READ, send_back="m"),
    **calls("round", submit=DRAFT, approve="m", action=DRAFT),

    **versioned("studies", "study"),
    **pages("studies", read=READ, pdf=READ, xlsx=READ, **{"import": DRAFT}),
    **calls("study", calculation=READ, read=READ, pdf=READ, xlsx=READ, budgets=READ, reports=READ),

    **versioned("specifications", "specification"),
    "specifications:import": DRAFT,
    **versioned("rules", "rule"),
    **pages("rules", preview=DRAFT, take=DRAFT, choose=DRAFT, pdf=READ),
    **calls("rule", take=DRAFT, pdf=READ),
    **pages("explorer", index=READ),
    **pages("agreements", list=SIGNED_IN, detail=SIGNED_IN, pdf=SIGNED_IN, evidence=SIGNED_IN),
    **pages("agreements", create=DRAFT, preview=DRAFT, record=DRAFT, end=DRAFT, answer="c"),
    **pages("agreements", link=DRAFT, by_link=ANYONE, pdf_by_link=ANYONE),
    **calls("agreement", link=DRAFT),
    **calls("agreement", list=(SIGNED_IN, DRAFT), detail=SIGNED_IN, record=DRAFT, end=DRAFT),
    **calls("agreement", pdf=SIGNED_IN, evidence=SIGNED_IN, answer="c"),

    **pages("reports", list=SIGNED_IN, detail=SIGNED_IN, download=SIGNED_IN, dcc=SIGNED_IN),
    **pages("reports", xlsx=SIGNED_IN, copy=DRAFT),
    **pages("reports", create=DRAFT, edit=DRAFT, submit=DRAFT, discard=DRAFT, amend=DRAFT),
    **pages("reports", new_table=DRAFT, table=DRAFT, remove_table=DRAFT, simulate=DRAFT),
    **pages("reports", import_rows=DRAFT, preview=STAFF, send_back="m", issue="m", withdraw="m"),
    **pages("verification", verify=ANYONE),
    **calls("report", list=(SIGNED_IN, DRAFT), detail=(SIGNED_IN, DRAFT)),
    **calls("report", simulate=DRAFT, submit=DRAFT, amend=DRAFT, copy=DRAFT),
    **calls("report", results=SIGNED_IN, pdf=SIGNED_IN, dcc=SIGNED_IN, xlsx=SIGNED_IN),
    **calls("report", send_back="m", issue="m", withdraw="m"),

    **pages("equipment", list=SIGNED_IN, detail=SIGNED_IN, owners_file=SIGNED_IN, log=DRAFT),
    **pages("equipment", create=DRAFT, edit=DRAFT, read_dcc=DRAFT, **{"import": DRAFT}),
    **pages("equipment", new_certificate=DRAFT, new_specification=DRAFT),
    **calls("equipment", list=(SIGNED_IN, DRAFT), detail=(SIGNED_IN, DRAFT), log=(READ, DRAFT)),
    **versioned("equipment_certificates", "equipment-certificate", is_created_alone=False),
    **pages("equipment_certificates", import_points=DRAFT, import_members=DRAFT),
    **pages("equipment_certificates", file=READ, dcc=READ, adopt=DRAFT),
    **calls("equipment-certificate", attach=DRAFT, file=READ, read_dcc=DRAFT, from_report=DRAFT),
    **calls("equipment", reports=READ),
    **versioned("equipment_specifications", "equipment-specification", is_created_alone=False),
    **pages("equipment_specifications", file=READ, import_bands=DRAFT),
    **calls("equipment-specification", attach=DRAFT, file=READ),

    **versioned("procedures", "procedure"),
    **pages("procedures", preview=READ, export=READ, copy=DRAFT, aids=DRAFT, from_report=DRAFT),
    **pages("procedures", add_table=DRAFT, paste=DRAFT, new_table=DRAFT, table=DRAFT),
    **pages("procedures", remove_table=DRAFT, move_table=DRAFT, **{"import": DRAFT}),
    **calls("procedure", preview=READ, export=READ, copy=DRAFT, from_report=DRAFT),
    "api:procedure-import": DRAFT,

    **pages("batches", list=READ, detail=READ, lines=READ, item=READ, result=READ, file=READ),
    **pages("batches", pdfs=READ, results=SIGNED_IN, progress=STAFF, send_back="m", issue="m"),
    **pages("batches", choose=DRAFT, create=DRAFT, add=DRAFT, mapping=DRAFT, template=DRAFT),
    **pages("batches", sheet=DRAFT, live=DRAFT, type_run=DRAFT, measure_again=DRAFT, edit=DRAFT),
    **pages("batches", answer=DRAFT, check=DRAFT, simulate=DRAFT, submit=DRAFT, discard=DRAFT),
    **pages("batches", edit_item=DRAFT, remove_item=DRAFT),
    **calls("batch", list=(READ, DRAFT), detail=(READ, DRAFT), file=READ, pdfs=READ, files=DRAFT),
    **calls("batch", items=DRAFT, item=DRAFT, check=DRAFT, simulate=DRAFT, submit=DRAFT),
    **calls("batch", discard=DRAFT, send_back="m", issue="m"),

    **pages("assurance", index=READ, find=READ, checklist=READ, pack=READ, authorisation=READ),
    **pages("assurance", statements=READ, agreements=READ, rules=READ, authorisations=READ),
    **pages("assurance", statements_xlsx=READ, agreements_xlsx=READ, rules_xlsx=READ),
    **pages("assurance", authorisations_xlsx=READ, scope=READ, scope_xlsx=READ),
    **calls("register", scope_list=READ, scope_xlsx=READ),
    **calls("register", statements_list=READ, statements_xlsx=READ, rules_list=READ),
    **calls("register", agreements_list=READ, agreements_xlsx=READ, rules_xlsx=READ),
    **calls("register", authorisations_list=READ, authorisations_xlsx=READ),
    **pages("assurance", validations=READ, validation=READ, validation_pdf=READ, validate=STAFF),
    **pages("assurance", sign_off="m", request_pdfs=STAFF),
    **pages("assurance", add_case=DRAFT, case=READ, case_document=READ, retire_case="m"),
    **calls("validation", list=READ, detail=READ, outcomes=READ, pdf=READ, run=STAFF),
    **calls("validation", sign_off="m", request_pdfs=STAFF),
    **calls("validation-case", list=(READ, DRAFT), detail=READ, retire="m"),
    **calls("report-evidence", checklist=READ, pack=READ),

    **pages("rechecks", list=READ, start=STAFF, detail=READ, case=READ, xlsx=READ, progress=READ),
    **pages("rechecks", pause=STAFF, resume=STAFF, decide="m", amend=DRAFT),
    **calls("recheck", list=(READ, STAFF), detail=READ, cases=READ, xlsx=READ, decide="m"),
    **calls("recheck", pause=STAFF, resume=STAFF, amend=DRAFT),
    **pages("recalls", list=READ, create=DRAFT, detail=READ, case=READ, xlsx=READ, progress=READ),
    **pages("recalls", pause=STAFF, resume=STAFF, decide="m", amend=DRAFT, correct=DRAFT, void="m"),
    **calls("recall", list=(READ, DRAFT), detail=READ, cases=READ, xlsx=READ, decide="m"),
    **calls("recall", pause=STAFF, resume=STAFF, amend=DRAFT, correct=DRAFT, void="m"),

    **versioned("inventories", "inventory"),
    **pages("inventories", list=SIGNED_IN, detail=SIGNED_IN, pdf=SIGNED_IN, xlsx=SIGNED_IN),
    **pages("inventories", parameters=READ, uncertainties=READ, sources=READ, sums=READ),
    **pages("inventories", details=DRAFT, copy=DRAFT, simulate=DRAFT, cancel=DRAFT, issue="m"),
    "inventories:import": DRAFT,
    **calls("inventory", list=(SIGNED_IN, DRAFT), detail=(SIGNED_IN, DRAFT), issue="m"),
    **calls("inventory", rows=SIGNED_IN, calculation=SIGNED_IN, pdf=SIGNED_IN, xlsx=SIGNED_IN),
    **calls("inventory", copy=DRAFT, simulate=DRAFT, cancel=DRAFT),
}
# fmt: on

ARGUMENTS = {"token": "none", "uidb64": "none"}
NO_JOB = "00000000-0000-0000-0000-000000000000"


def routes(patterns=None, namespace=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(pattern, URLResolver):
            inner = f"{namespace}{pattern.namespace}:" if pattern.namespace else namespace
            yield from routes(pattern.url_patterns, inner)
        else:
            yield f"{namespace}{pattern.name}", pattern


def url_of(name, pattern):
    """Of a record that does not exist: the role is checked before the record is looked for."""
    missing = NO_JOB if "job" in name else 999_999
    names = pattern.pattern.regex.groupindex
    return reverse(name, kwargs={key: ARGUMENTS.get(key, missing) for key in names})


def test_every_route_is_in_the_table():
    assert {name for name, _ in routes()} ^ set(TABLE) == set()


@pytest.mark.any_database
@pytest.mark.parametrize("role", ANYONE)
def test_each_role_is_admitted_exactly_where_the_table_says(cast, browse, role):
    people = {"a": cast.analyst, "m": cast.manager, "d": cast.admin, "s": cast.assessor}
    client = Client() if role == "-" else browse(people.get(role, cast.customer))
    wrong = []
    # Signing out comes last.
    for name, pattern in sorted(routes(), key=lambda route: route[0] == "account_logout"):
        url, view = url_of(name, pattern), pattern.callback
        read, write = TABLE[name] if isinstance(TABLE[name], tuple) else [TABLE[name]] * 2
        methods = (
            getattr(view, "actions", None) or ["get", "post"][: 1 if name == "api:schema" else 2]
        )
        for method in list(methods):
            body = ("{}", "application/json") if name.startswith("api:") else ()
            answer = client.generic(method.upper(), url, *body)
            sent_to_sign_in = answer.get("Location", "").startswith("/sign-in/?next=")
            is_admitted = answer.status_code not in (401, 403) and not sent_to_sign_in
            if is_admitted != (role in (read if method in ("get", "head") else write)):
                wrong.append(f"{method} {name}: {answer.status_code}")
    assert wrong == []
