import math

import pytest

from tests.studies.records import CONTENT, draft, study

STUDIES = "/api/v1/studies/"


def test_a_study_is_created_edited_and_calculated(cast, api):
    client = api(cast.analyst)
    created = client.post(STUDIES, {"kind": "precision", "name": "Nitrate"}, format="json").json()
    url = f"{STUDIES}{created['id']}/"
    assert client.get(f"{url}calculation/").json()["errors"][0]["field"] == "rows"
    edited = client.patch(url, {"revision": 1, **CONTENT["precision"]}, format="json")
    assert edited.json()["options"] == {"by_column": False, "replicates": 1}
    calculation = client.get(f"{url}calculation/").json()
    assert calculation["result"]["ms_within"] == pytest.approx(2)
    assert calculation["standard_deviations"][0] == {
        "origin": f"study:{created['id']}:s_r",
        "s": pytest.approx(math.sqrt(2)),
        "dof": 4,
        "unit": "mg/L",
        "relative": False,
    }


@pytest.mark.parametrize(
    ("content", "field"),
    [
        ({"kind": "sampling"}, "kind"),
        ({"rows": {}}, "rows"),
        ({"rows": [{"x": 1, "y": 1}] * 10_001}, "rows"),
        ({"rows": [{"x": 1, "y": "2"}]}, "rows.0.y"),
        ({"options": {"degre": 2}}, "options.degre"),
        ({"options": {"equation": "a*", "start": {"a": 1}}}, "options.equation"),
        ({"result": {}}, "result"),
    ],
)
def test_bad_content_is_refused_at_its_place(cast, api, content, field):
    url = f"{STUDIES}{draft(cast, 'curve').pk}/"
    answer = api(cast.analyst).patch(url, {"revision": 1, **content}, format="json")
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (400, field)


def test_only_a_curve_is_read(cast, api):
    rows = [{"x": 0, "y": 1, "u_y": 0.3}, {"x": 2, "y": 5, "u_y": 0.4}]
    curve = study(cast, "curve", options={"weights": "known"}, rows=rows)
    client, query = api(cast.assessor), {"given": "y", "value": 3, "u": 0}
    read = client.get(f"{STUDIES}{curve.pk}/read/", query).json()
    assert (read["value"], read["u"], read["dof"]) == pytest.approx((1, 0.125, None))
    assert (read["unit"], read["warnings"]) == ("mg/L", [])
    other = client.get(f"{STUDIES}{study(cast, 'precision').pk}/read/", query)
    assert "not a calibration curve" in other.json()["errors"][0]["message"]


@pytest.mark.parametrize(
    ("columns", "expected"),
    [(("x", "u_x", "y", "u_y"), []), (("x", "y", "u_y", "u_x"), ["exchanged_columns"])],
)
def test_points_that_were_pasted_in_another_order_are_pointed_out(cast, api, columns, expected):
    points = [(10, 0.02, 1012, 1.5), (20, 0.04, 2021, 2.5), (30, 0.06, 3031, 3)]
    rows = [dict(zip(columns, point, strict=True)) for point in points]
    curve = draft(cast, "curve", rows=rows, options={"weights": "known"})
    result = api(cast.analyst).get(f"{STUDIES}{curve.pk}/calculation/").json()["result"]
    assert [warning["code"] for warning in result["warnings"]] == expected
