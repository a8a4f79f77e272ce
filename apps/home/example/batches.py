"""Two batches: calipers that wait for review, and water samples that are still a draft."""

from functools import partial

from django.utils import timezone

from apps.batches.files.contents import Occasion
from apps.batches.files.reading import Source, read_files
from apps.batches.layout import Layout
from apps.batches.models import Batch
from apps.batches.services import batches, deliveries, review
from apps.home.example.people import Cast
from apps.jobs.services import run_queued
from apps.procedures.mapping import FileMapping
from apps.procedures.models import ProcedureVersion
from labunc.tables import read_table

CALIPERS = """Customer,Serial,30 mm,70 mm,150 mm
Fictional Gas Works Ltd,DC-0311,30.00,70.01,150.01
Fictional Gas Works Ltd,DC-0312,29.99,69.98,149.97
Fictional Gas Works Ltd,DC-0313,30.01,70.00,150.00
"""
METALS = """시료번호,구분,표준농도 (µg/L),희석배수,Pb (cps),As (cps),Cd (cps),Cr (cps)
S0,표준,0,,1650,1210,1480,1830
S1,표준,1,,11420,9050,7610,13690
S2,표준,2,,21810,17380,13420,26010
S3,표준,5,,51390,41070,31650,61620
S4,표준,10,,101720,81340,61380,121950
S5,표준,20,,201480,161150,121530,241760
QC-5,QC,,1,52010,40880,31720,62140
QC-5,QC,,1,51640,41230,31390,61750
QC-5,QC,,1,52230,40790,31810,62020
E-101,시료,,1,25870,2410,1930,39560
E-101,시료,,1,25420,2160,1710,39110
E-101,시료,,1,25710,2590,2020,39480
E-102,시료,,1,4330,99840,8870,6240
E-102,시료,,1,4010,100310,9140,5980
E-102,시료,,1,4520,99570,8790,6410
"""
SAMPLES = """시료번호,의뢰인,pH,질산성질소,CHCl3,CHBrCl2,CHBr2Cl,CHBr3,총대장균군
E-101,가상생수 주식회사,7.3,1.84,N.D.,N.D.,N.D.,N.D.,불검출
E-102,견본시 상수도사업소,6.9,4.12,0.011,0.006,0.002,N.D.,불검출
"""


def load(cast: Cast) -> None:
    calipers = _started(cast, "Caliper, 150 mm", {"calipers.csv": CALIPERS})
    review.submit(cast.analyst, calipers)
    _started(cast, "먹는물 수질검사", {"icp-ms.csv": METALS, "samples.csv": SAMPLES})
    run_queued()


def _started(cast: Cast, procedure_name: str, files: dict[str, str]) -> Batch:
    procedure = ProcedureVersion.objects.get(name=procedure_name)
    sources = [
        Source(name, text.encode(), partial(read_table, text, decimal=".", strict=False))
        for name, text in files.items()
    ]
    occasion = Occasion(cast.analyst.name, timezone.localdate())
    delivery = read_files(Layout(procedure), sources, FileMapping(), occasion)
    return deliveries.deliver(cast.analyst, batches.start(cast.analyst, procedure), delivery)
