import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.equipment.models import Certificate
from apps.equipment.reading import dcc
from labunc.metrology.standards import Point
from labunc.metrology.units import convert_value
from labunc.metrology.units.dsi_reader import from_dsi
from tests.equipment.standards import item
from tests.support import refused


def listed(values, unit, U=""):
    uncertainty = (
        f"<si:expandedUncXMLList><si:uncertaintyXMLList>{U}</si:uncertaintyXMLList>"
        "<si:coverageFactorXMLList>2</si:coverageFactorXMLList></si:expandedUncXMLList>"
    )
    return (
        f"<si:realListXMLList><si:valueXMLList>{values}</si:valueXMLList>"
        f"<si:unitXMLList>{unit}</si:unitXMLList>{U and uncertainty}</si:realListXMLList>"
    )


def table(verdict="pass", **quantities):
    cells = (
        f'<quantity refType="basic_{kind}">{real}</quantity>' for kind, real in quantities.items()
    )
    conformity = f"<metaData><conformityXMLList>{verdict}</conformityXMLList></metaData>"
    return f"<data><list>{''.join(cells)}{conformity}</list></data>"


def document(*results, before=""):
    condition = (
        f"<influenceCondition><status>beforeAdjustment</status>{before}</influenceCondition>"
    )
    return f"""<?xml version="1.0"?>
    <digitalCalibrationCertificate xmlns="https://ptb.de/dcc" xmlns:si="https://ptb.de/si">
    <administrativeData>
      <coreData><uniqueIdentifier>D-17</uniqueIdentifier>
        <endPerformanceDate>2024-05-06</endPerformanceDate></coreData>
      <items><item><identifications><identification><value>SN 88</value></identification>
      </identifications></item></items>
      <calibrationLaboratory><contact><name><content lang="de">Beispielamt</content>
        <content lang="en">Example Office</content></name></contact></calibrationLaboratory>
    </administrativeData>
    <measurementResults><measurementResult><name><content>Bath</content></name>
      <influenceConditions>{before and condition}</influenceConditions>
      <results>{"".join(f"<result>{result}</result>" for result in results)}</results>
    </measurementResult></measurementResults></digitalCalibrationCertificate>""".encode()


def thermometer(indications, errors, **more):
    kelvins = " ".join(f"{float(t) + 273.15:.2f}" for t in indications.split())
    both = listed(kelvins, r"\kelvin") + listed(indications, r"\degreecelsius")
    return table(
        referenceValue=listed("273.15 373.15", r"\kelvin"),
        measuredValue=f"<si:hybrid>{both}</si:hybrid>",
        measurementError=listed(errors, r"\kelvin", "0.03"),
        **more,
    )


WEIGHTS = table(
    nominalValue=listed("20 20", r"\gram"),
    measuredValue=listed("0.02000001 0.01999998", r"\kilogram", "2e-8 3e-8"),
)


def test_a_dcc_becomes_a_draft_with_what_was_found_before_adjustment(cast, browse):
    standard = item(cast, serial="99")
    before = thermometer("0.3 100.5", "0.3 0.5", verdict="pass fail")
    xml = document(thermometer("0.1 99.8", "0.1 -0.2"), WEIGHTS, before=before)
    client, url = browse(cast.analyst), reverse("equipment:read_dcc", args=[standard.pk])
    page = client.post(url, {"upload": SimpleUploadedFile("d.xml", xml)}, follow=True)
    draft = Certificate.objects.get()
    assert (draft.name, draft.issuer, str(draft.due_on)) == ("D-17", "Example Office", "2025-05-06")
    assert draft.out_of_tolerance
    left = draft.calibration.table("°C").correction(Point(99.8, "°C"))
    found = draft.calibration.as_found.table("°C").correction(Point(99.8, "°C"))
    assert (left.value, left.U, left.k, left.unit, found.value) == (0.2, 0.03, 2, "K", -0.5)
    assert "does not name the serial number 99" in page.text
    assert "“Bath” was left out" in page.text
    assert client.get(draft.url("dcc")).content == xml


def test_the_sign_of_a_result_is_never_guessed(cast, api):
    with refused("no_data"):
        dcc.read(document(thermometer("0.1 99.8", "-0.1 0.2")), "", None, False)
    standard = item(cast, serial="88")

    def send(**said):
        sent = {"item": standard.pk, "upload": SimpleUploadedFile("d.xml", document(WEIGHTS))}
        return api(cast.analyst).post(
            "/api/v1/equipment-certificates/read-dcc/", sent | said, "multipart"
        )

    assert [error["field"] for error in send().json()["errors"]] == ["meaning"]
    assert send(meaning="value", is_set=True).json()["notes"] == []
    members = Certificate.objects.get().calibration.table("").members
    assert {name: (m.value, m.U) for name, m in members.items()} == {
        "20 g": pytest.approx((20.00001, 2e-5), rel=1e-12),
        "20 g*": pytest.approx((19.99998, 3e-5), rel=1e-12),
    }


@pytest.mark.parametrize(
    ("xml", "saying"),
    [
        (b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "no DOCTYPE"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'.encode("utf-16"), "no DOCTYPE"),
        (b"<a>\n<b></a>", "line 2"),
        (b'<?xml version="1.0" encoding="none"?><a/>', "not well-formed"),
        (b"<a/>", "not a Digital Calibration Certificate"),
        (b"<a>" * 100, "too many elements"),
        (document(WEIGHTS).replace(b"2024-05-06", b"soon"), "“soon” is not a date"),
        (document(WEIGHTS.replace("20 20", "20 NaN")), "“NaN” is not a number"),
        (document(WEIGHTS.replace("2e-8 3e-8", "1 2 3")), "differ in length"),
    ],
    ids=lambda case: case if isinstance(case, str) else "",
)
def test_a_faulty_file_is_refused_with_its_cause(xml, saying):
    with pytest.raises(ValueError, match=saying):
        dcc.read(xml, "", "value", False)


@pytest.mark.parametrize(
    ("written", "unit"),
    [
        (r"\milli\volt", "mV"),
        (r"\kilo\ohm", "kΩ"),
        (r"\kilogram\metre\tothe{-3}", "g/L"),
        (r"\metre\per\second\tothe{2}", "m/s²"),
        (r"\one", ""),
        ("|bar", "bar"),
    ],
)
def test_units_of_the_digital_si_are_read(written, unit):
    assert convert_value(1, from_dsi(written), unit) == 1


@pytest.mark.parametrize("written", [r"\milli", r"\volt\furlong", "V", ""])
def test_a_unit_is_read_whole_or_not_at_all(written):
    with refused("invalid_value", "Digital SI"):
        from_dsi(written)
