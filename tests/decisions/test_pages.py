import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from scipy.stats import norm

from apps.decisions import services
from apps.decisions.models import Agreement, RuleVersion, SpecificationVersion
from tests.forms import cells, sent_back
from tests.support import PASSWORD, pdf_pages


def specification_form(*rows, **more):
    return {"name": "Limits", "source_kind": "customer", **more} | cells("characteristics", *rows)


def test_from_an_empty_laboratory_to_an_accepted_agreement(cast, browse):
    analyst, manager, customer = map(browse, (cast.analyst, cast.manager, cast.customer))
    assert "An agreement needs two things" in analyst.get("/agreements/new/").text
    row = {"name": "<b>Methane</b>", "unit": "µmol/mol", "upper": "4,45"}
    analyst.post("/specifications/new/", specification_form(row, {}))
    specification = SpecificationVersion.objects.get()
    analyst.post(specification.url("submit"))
    assert "Take this rule" in analyst.get("/rules/").text
    for _twice in range(2):
        analyst.post("/rules/take/", {"key": "non_binary", "choice": "non_binary"})
    rule = RuleVersion.objects.get()
    for version in (specification, rule):
        manager.post(version.url("approve"), {"revision": 2, "password": PASSWORD})
    assert "Four verdicts" in analyst.get(rule.get_absolute_url()).text

    terms = {"customer": cast.acme.pk, "specification": specification.pk, "rule": rule.pk}
    terms |= {"valid_from": timezone.localdate(), "basis": "portal"}
    assert "4.45 − U" in analyst.post("/agreements/preview/", terms).text
    url = analyst.post("/agreements/new/", terms).url
    page = customer.get(url)
    assert "&lt;b&gt;Methane&lt;/b&gt;: at most 4.45 µmol/mol" in page.text
    assert "if U were 0.09 µmol/mol, a result would pass if it is at most 4.36" in page.text
    shown = {"language": "en", "digest": page.context["digest"]}
    assert "Say why" in customer.post(f"{url}answer/", {**shown, "answer": "decline"}).text
    customer.post(f"{url}answer/", {**shown, "answer": "accept"})
    assert Agreement.objects.get().status == "in_force"


def test_a_specification_survives_its_form(cast, browse):
    analyst = browse(cast.analyst)
    row = {"name": "E", "unit": "V", "applies_to": "error", "mpe.offset": "0.3"}
    row |= {"prior.kind": "in_tolerance", "prior.probability": "99.9", "upper_exclusive": "fails"}
    analyst.post("/specifications/new/", specification_form(row))
    record = SpecificationVersion.objects.get()
    prior = {"kind": "in_tolerance", "probability": 0.999}
    assert record.characteristics == [
        {"name": "E", "unit": "V", "applies_to": "error", "upper_exclusive": True}
        | {"mpe": {"offset": 0.3}, "prior": prior}
    ]
    assert analyst.post(record.url("edit"), sent_back(analyst.get(record.url("edit")))).url
    assert SpecificationVersion.objects.get().revision == 1


@pytest.mark.parametrize(
    ("rows", "more", "error"),
    [
        ([{"name": "a", "lower": "2", "upper": "1"}], {}, "must be above the lower"),
        ([{"name": "a", "upper": "1"}, {"name": "a", "upper": "2"}], {}, "this name already"),
        ([{"name": "a", "upper": "1"}], {"source_kind": "standard"}, "Name the document"),
        ([{"name": "a", "upper": "1", "mpe.offset": "2"}], {}, "not both"),
        ([{}], {}, "at least one row"),
    ],
)
def test_a_faulty_specification_is_shown_again(cast, browse, rows, more, error):
    page = browse(cast.analyst).post("/specifications/new/", specification_form(*rows, **more))
    assert error in page.text
    assert not SpecificationVersion.objects.exists()


def test_writing_a_rule(cast, browse):
    analyst = browse(cast.analyst)
    form = {"name": "Doping", "method": "wada", "u_max": "0.6", "unit": "µg/mL", "r": "x"}
    form |= {"statement": "non_binary", "decides_on": "unrounded"}
    assert "needs a guard band greater than zero" in analyst.post("/rules/new/", form).text
    form["statement"] = "binary"
    assert "0.987 µg/mL outside" in analyst.get("/rules/preview/", form).text
    analyst.post("/rules/new/", form)
    rule = RuleVersion.objects.get()
    assert (rule.document["guard_band"], rule.unit) == ({"method": "fixed", "w": -0.987}, "µg/mL")
    assert 'value="-0.987"' in analyst.get(rule.url("edit")).text
    (page,) = pdf_pages(analyst.get(rule.url("pdf")).content)
    assert "DRAFT" in page
    assert "Each acceptance limit lies 0.987 µg/mL outside its tolerance limit." in page


def test_the_guide_leads_to_each_outcome(cast, browse):
    analyst, places, ends = browse(cast.analyst), ["statement"], []
    while places:
        page = analyst.get("/rules/choose/", {"at": places.pop(0)})
        if question := page.context["question"]:
            places += [option.leads_to for option in question.options]
        else:
            ends.append(len(page.context["path"]))
    assert ends == [1, 2, 3, 4, 4, 4, 4]
    assert analyst.get("/rules/choose/?at=elsewhere").status_code == 404


def test_evidence_is_checked_and_only_its_customer_sees_the_agreement(cast, browse, propose):
    url = propose().get_absolute_url()
    form = {"basis": "recorded", "person": "Cora", "day": timezone.localdate()}
    for content, status in ((b"<script>", 200), (b"%PDF-1.7", 302)):
        form["evidence"] = SimpleUploadedFile("order.pdf", content)
        assert browse(cast.analyst).post(f"{url}record/", form).status_code == status
    own, other = browse(cast.customer), browse(cast.other_customer)
    assert own.get(f"{url}evidence/").content == b"%PDF-1.7"
    assert "조건부 합격" in pdf_pages(own.get(f"{url}pdf/?language=ko").content)[0]
    assert {other.get(url + page).status_code for page in ("", "pdf/", "evidence/")} == {404}
    assert other.post(f"{url}answer/").status_code == 404
    assert "Acme" not in other.get(f"/agreements/?customer={cast.acme.pk}").text


def test_the_list_filters(cast, browse, propose, reply):
    accepted, waiting = reply(propose()), propose(customer=cast.rival)
    for query, rows in {
        "": [waiting, accepted],
        f"customer={cast.rival.pk}": [waiting],
        "status=in_force": [accepted],
        "q=ag-0002": [waiting],
        "customer=x": [],
    }.items():
        assert list(browse(cast.assessor).get(f"/agreements/?{query}").context["page"]) == rows


def test_replacing_and_ending(cast, browse, propose, reply):
    old, analyst = reply(propose(purpose="Resale")), browse(cast.analyst)
    url = f"/agreements/new/?replaces={old.pk}"
    form = analyst.get(url).context["form"]
    new = analyst.post(url, {field.name: field.value() for field in form if field.value()}).url
    assert "It replaces agreement AG-0001." in analyst.get(new).text
    page = analyst.post(f"{new}end/", {"reason": "Sent in error"}, follow=True)
    assert "This proposal is closed." in page.text
    assert [agreement.status for agreement in Agreement.objects.all()] == ["ended", "in_force"]


SCENARIO = {"lower": -1, "upper": 1, "U": 0.25, "value": 0.85, "r": 1, "statement": "binary"}


def test_the_explorer_compares_rules(cast, browse):
    query = SCENARIO | {"probability": 95, "compare": ["shared_risk", "wada"]}
    page = browse(cast.assessor).get("/explorer/", query, headers={"HX-Request": "true"})
    own, simple, wada = page.context["found"].trials
    assert (own.outcome["verdict"], simple.outcome["verdict"]) == ("fail", "pass")
    assert simple.outcome["risk"]["probability"] == pytest.approx(norm.sf(1.2))
    guarded, shared = own.outcome["global_risk"], simple.outcome["global_risk"]
    assert guarded["consumer"] < shared["consumer"] < shared["producer"] < guarded["producer"]
    assert (wada.outcome, "unit is missing" in page.text) == (None, True)
    assert "<html" not in page.text


def test_the_explorer_starts_from_any_characteristic(cast, browse, terms):
    client = browse(cast.analyst)
    for item in (
        {"lower": 0},
        {"mpe": {"percent_of_reading": 1}},
        {"nominal": 0, "mpe": {"percent_of_reading": 1, "offset": 1}},
        {"applies_to": "error", "mpe": {"percent_of_reading": 1}},
        {"upper": 2, "prior": {"kind": "gamma", "shape": 4, "rate": 4}},
    ):
        made = terms({"name": "x", **item})
        page = client.get("/explorer/", {"specification": made["specification"].pk})
        assert page.context["found"].outcome["verdict"] == "conditional_pass"
        assert "Conditional pass: otherwise" in services.propose(cast.analyst, **made).text("en")


def test_the_explorer_answers_absurd_figures_with_a_verdict_or_a_reason(cast, browse):
    client = browse(cast.analyst)
    for change in (
        *({name: x} for name in ("U", "value", "r") for x in ("0", "-1e300", "1e49", "1e-39", "x")),
        {"lower": "", "upper": ""},
        {"lower": "", "probability": 95},
        {"lower": "", "upper": 0, "value": 0, "U": "1e-39"},
        {"lower": "", "upper": "1e30", "value": "1e30"},
    ):
        page = client.get("/explorer/", SCENARIO | change, headers={"HX-Request": "true"})
        assert 'class="verdict' in page.text or "notice warning" in page.text, change
