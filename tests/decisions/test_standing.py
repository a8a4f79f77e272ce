from datetime import timedelta

import pytest
from django.utils import timezone

from apps.decisions import services
from apps.decisions.conformity import agreements_for
from apps.decisions.models import Agreement, SpecificationVersion
from apps.versions import drafts
from apps.versions import services as versions
from tests.decisions.conftest import METHANE
from tests.support import approved, refused, resubmit


@pytest.fixture
def specify(cast):
    def make(kind="maker", reference="Data sheet", items=(METHANE,)):
        version = SpecificationVersion(
            name=reference, source_kind=kind, source_reference=reference, characteristics=[*items]
        )
        return approved(cast, version)

    return make


def revised(cast, version):
    draft = drafts.submit(cast.analyst, versions.revise(cast.analyst, version, "New edition"))
    return versions.approve(cast.manager, draft, draft.revision)


def test_every_agreement_that_fits_is_found_and_no_other(cast, propose, reply, specify):
    meter, law, today = specify(), specify("regulation"), timezone.localdate()
    makers = reply(propose(specification=None, extent="maker"))
    propose(specification=None, extent="regulation")
    assert agreements_for(cast.acme, meter, today) == [makers]
    assert agreements_for(cast.acme, law, today) == []
    assert agreements_for(cast.acme, meter, today - timedelta(days=1)) == []
    assert agreements_for(cast.other_customer.contact.customer, meter, today) == []
    own = reply(propose(specification=meter))
    assert agreements_for(cast.acme, meter, today) == [makers, own]
    services.end(cast.analyst, makers, "Over")
    assert agreements_for(cast.acme, meter, today) == [own]


@pytest.mark.parametrize(
    ("name", "kind", "reference", "is_covered"),
    [
        ("Water Ordinance 1", "regulation", "water  ordinance 1, annex 2", True),
        ("Water Ordinance 1", "regulation", "Water Ordinance 12", False),
        ("Water Ordinance 1", "regulation", "Wastewater Ordinance 1", False),
        ("Water Ordinance 1", "customer", "Water Ordinance 1, halved", False),
        ("먹는물 수질기준", "regulation", "「먹는물 수질기준」 별표 1", True),
        ("", "regulation", "Any ordinance", True),
    ],
)
def test_a_regulation_is_known_by_its_whole_name(name, kind, reference, is_covered):
    specification = SpecificationVersion(source_kind=kind, source_reference=reference)
    assert Agreement(extent="regulation", source_name=name).covers(specification) == is_covered


def test_a_list_covers_later_versions_and_one_specification_does_not(cast, propose, specify):
    first, other = specify(), specify()
    single = propose(specification=first)
    second = revised(cast, first)
    listed = propose(specification=None, extent="list", specifications=[second])
    third = revised(cast, second)
    assert [listed.covers(each) for each in (first, second, third, other)] == [0, 1, 1, 0]
    assert [single.covers(each) for each in (first, second)] == [1, 0]
    assert f"{second}: Maker, Data sheet" in listed.text("en")


def test_terms_that_do_not_go_together_are_refused(cast, propose, specify):
    with refused("invalid_value", "does not go with"):
        propose(extent="maker")
    with refused("invalid_value", "required"):
        propose(specification=None, extent="list")
    with refused("invalid_value", "Give a name"):
        propose(specification=None, extent="maker", source_name="*")
    old = specify()
    revised(cast, old)
    with refused("invalid_value", "not in use"):
        propose(specification=None, extent="list", specifications=[old])


def test_proposed_and_replaced_on_the_pages(cast, browse, terms, specify):
    analyst, meter, gauge = browse(cast.analyst), specify(), specify(reference="Gauges")
    form = {name: record.pk for name, record in terms().items()}
    form |= {"valid_from": timezone.localdate(), "basis": "portal", "source_name": "Gauges"}
    preview = analyst.post("/agreements/preview/", {**form, "extent": "maker"}).text
    assert (str(gauge) in preview, str(meter) in preview) == (True, False)
    analyst.post("/agreements/new/", {**form, "extent": "list", "specifications": [meter.pk]})
    old = Agreement.objects.get()
    assert (old.specification, old.source_name, old.specifications) == (None, "", [meter])
    assert old.code in analyst.get(meter.get_absolute_url()).text
    assert old.code not in analyst.get(gauge.get_absolute_url()).text
    later = revised(cast, meter)
    resubmit(analyst, analyst.get(f"/agreements/new/?replaces={old.pk}"))
    assert Agreement.objects.first().specifications == [later]


def test_proposed_through_the_api(cast, api, terms, specify):
    body = {"customer": cast.acme.pk, "rule": terms()["rule"].pk}
    analyst, listed = api(cast.analyst), {"extent": "list", "specifications": [specify().pk]}
    made = analyst.post("/api/v1/agreements/", body | listed).json()
    assert made == made | listed | {"specification": None}
    [error] = analyst.post("/api/v1/agreements/", body).json()["errors"]
    assert (error["field"], error["code"]) == ("specification", "invalid_value")


def test_the_rule_is_explained_once(propose, specify):
    items = [{"name": f"Metal {n}", "unit": "mg/L", "upper": n} for n in range(1, 9)]
    text = propose(specification=specify(items=items)).text("en")
    assert text.count("Pass: if the result is inside each limit by at least U") == 1
    assert (text.count("in every other case"), text.count("For illustration only")) == (1, 1)
    assert all(f"Metal {n}: at most {n} mg/L" in text for n in range(1, 9))


def test_a_text_with_a_section_for_each_characteristic_is_still_shown(cast, browse, terms, specify):
    specification = specify(items=[METHANE, {"name": "Water", "upper": 7}])
    zones = [["pass", "Pass", "if low"]]
    parts = [
        {"key": f"characteristic.{n}", "heading": f"H{n}", "zones": zones, "paragraphs": ["P"]}
        for n in range(2)
    ]
    old = Agreement.objects.create(
        **terms() | {"specification": specification},
        number=1,
        proposed_by=cast.analyst,
        texts={"en": parts},
    )
    assert old.text("en") == "H0\nPass: if low\nP\n\nH1\nPass: if low\nP"
    page = browse(cast.customer).get(old.get_absolute_url()).text
    assert ("4.45 − U" in page, "7 − U" in page) == (True, True)
