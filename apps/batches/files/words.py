"""The words by which a plain file is understood, in English and Korean."""

import re
from collections.abc import Mapping
from typing import TypeVar

from apps.procedures.mapping import FileStage, Role, RowKind
from labunc.tables.labels import fold

T = TypeVar("T")


def _by_word(words: Mapping[T, str]) -> dict[str, T]:
    return {fold(word): meaning for meaning, listed in words.items() for word in listed.split(",")}


_ROLES: dict[Role, str] = {
    "identity": "serial, serial number, serial no, s/n, sn, sample, sample id, sample number, "
    "sample no, id, identification, serial or sample number, 시료번호, 시료 id, 기기번호, "
    "제조번호, 일련번호, 시리얼, 시리얼 번호, 기기번호 또는 시료번호",
    "customer": "customer, client, owner, 고객, 고객명, 고객사, 의뢰인, 의뢰자, 의뢰기관, 업체명",
    "item": "item, description, sample name, 시료명, 품명, 기기명, 품목",
    "order_number": "order, order number, order no, po, po number, 의뢰번호, 주문번호, 발주번호",
    "sampled_on": "sampled on, sampled, sampling date, 채취일, 채취일자, 채수일, 시료 채취일",
    "received_on": "received on, received, date received, 접수일, 접수일자",
    "point": "point, test point, analyte, parameter, element, compound, 측정점, 교정점, 시험항목, "
    "항목, 분석항목, 성분",
    "stage": "stage, as found/as left, 단계, 조정, 조정 전후",
    "kind": "type, kind, kind of row, 행의 종류, sample type, 구분, 종류, 유형, 시료 구분",
    "amount": "standard concentration, std conc, standard conc, standard, nominal concentration, "
    "a standard's concentration, 표준용액의 농도, 표준농도, 표준액 농도, 표준용액 농도",
    "unit": "unit, units, 단위",
    "measured_by": "measured by, analyst, operator, technician, 측정자, 분석자, 시험자, 측정 주체",
    "instrument": "instrument, measuring instrument, 측정장비, 분석장비, 분석기기",
    "day": "date, measured on, analysis date, 날짜, 측정일, 분석일, 시험일, 측정일자, 분석일자",
    "omitted": "left out because, not measured, omitted, 미측정 사유",
    "reading": "reading, readings, value, result, response, indication, measured value, "
    "측정값, 지시값, 결과, 감응값, 판독값",
    "ignored": "#, no, time, note, notes, comment, comments, remark, remarks, "
    "순번, 연번, 비고, 시각, rep, replicate, 반복, 회차",
}
# Alone, such a heading counts the rows. With a number, it heads readings.
_REPLICATE = ("", "rep", "replicate", "반복")
_STAGES: dict[FileStage, str] = {
    "before": "as found, before adjustment, before, found, 조정 전",
    "after": "as left, after adjustment, after, left, 조정 후",
    "both": "as found and as left, as found/as left, both, 조정 없음, 조정 전후 동일",
}
_KINDS: dict[RowKind, str] = {
    "sample": "sample, unknown, unk, smp, 시료, 미지시료",
    "standard": "standard, std, cal, calstd, calibration, 표준, 표준액, 표준용액, 검정",
    "blank": "blank, blk, calblk, method blank, 바탕, 바탕시료, 공시료, 공시험",
    "control": "control, qc, quality control, 관리시료, 정도관리, 품질관리",
    "ignored": "rinse, wash, 세척",
}
ROLES, STAGES, KINDS = _by_word(_ROLES), _by_word(_STAGES), _by_word(_KINDS)

_NUMBERED = re.compile(
    r"(.*?\D|.*\d(?=[ _#(-]))[ _#(-]*(\d{1,3}) ?(?:\)|회차?|차)?|(\d{1,3}) ?회차?"
)


def numbered(heading: str) -> tuple[str, int] | None:
    """The stem and the number in "Reading 2", "30 mm (2)" or "2회"."""
    if not (match := _NUMBERED.fullmatch(heading.strip())):
        return None
    stem = (match[1] or "").strip(" _#(-")
    return "reading" if fold(stem) in _REPLICATE else stem, int(match[2] or match[3])


def kind_by_name(identity: str) -> RowKind:
    """Without a column that says so, "Blank 2" and "STD3" are still no samples."""
    stem, _number = numbered(identity) or (identity, 0)
    kind = KINDS.get(fold(stem), "sample")
    return kind if kind != "standard" or fold(stem) != "cal" else "sample"
