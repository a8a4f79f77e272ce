"""Invented files in the manner of instruments' exports.

Each is its text and, for some of its columns, what must be read: {(name, unit): values}.
"""

from labunc.tables import Censored

FAT = "Sample,Fat (%)\nM1,3.51\nM2,3.62\n"
FATS = {("Fat", "%"): [3.51, 3.62, 3.48]}
IRON = "Sample,Fe (mg/kg)\nA,19.8\nB,19.6\nC,20.3\n"
IRONS = {("Fe", "mg/kg"): [19.8, 19.6, 20.3]}
MASSES = [250.1, 250.3, 249.9]

STATISTICS = {
    "count first": (IRON + "Number,3\nAverage,19.9\nMaximum,20.3", IRONS),
    "symbols": (IRON + "n,3\nx̄,19.9\nσ,0.36", IRONS),
    "a capital N that counts": (IRON + "N,3", IRONS),
    "korean": (IRON + "측정횟수,3\n평균(n=3),19.9\n표준편차,0.36\n%RSD,1.8", IRONS),
    "an unknown word that adds up": (IRON + "Keskiarvo,19.9\nHajonta,0.36", IRONS),
    "no label": (IRON + ",19.9\n,0.36", IRONS),
    "unknown words after a mean": (IRON + "Mean,19.9\nHorRat,0.4\nU (k=2),0.4", IRONS),
    "above the data": (IRON.replace("\nA,", "\nMean,19.9\nSD,0.36\nA,"), IRONS),
    "under their own header": (IRON + "\nStatistic,Value\nMean,19.9\nSD,0.36", IRONS),
    "across, over their numbers": (IRON + "\nMean,SD\n19.9,0.36", IRONS),
    "under a title": (IRON + "Statistics\nMin,19.6\nMax,20.3", IRONS),
    "in one cell": (IRON + "Mean = 19.9 mg/kg\nn=3", IRONS),
    "second column, between samples": (
        "No,Rep,x\n1,a,10.85\n1,b,10.87\n1,Mean,10.86\n1,Min,10.85\n1,n,2\n2,a,9.1\n2,b,9.3\n2,s,0.14",
        {("x", None): [10.85, 10.87, 9.1, 9.3]},
    ),
    "last column": ("x,Note\n1.1,\n1.4,\n1.25,mean\n0.21,SD", {("x", None): [1.1, 1.4]}),
    "after the sample's name": (
        "Name,x\nW1-1,1.1\nW1-2,1.4\nW1 Avg,1.25\nW2-1,2.1\nW2-2,2.2\nW2 평균,2.15",
        {("x", None): [1.1, 1.4, 2.1, 2.2]},
    ),
    "beside the data": (
        "Run,Mass,,Mean,250.1\n1,250.1,,SD,0.2\n2,250.3,,n,3\n3,249.9,,,",
        {("Mass", None): MASSES},
    ),
    "right beside the data": (
        "Run,Mass,,\n1,250.1,Mean,250.1\n2,250.3,SD,0.2\n3,249.9,,",
        {("Mass", None): MASSES},
    ),
    "one column, bare": ("x\n10.1\n10.5\n10.6\n10.4\n0.26", {("x", None): [10.1, 10.5, 10.6]}),
    "one column, more digits": ("x\n10.1\n10.5\n10.5\n10.3667", {("x", None): [10.1, 10.5, 10.5]}),
    "control limits after a mean": (
        "Date,x\n2026-03-14,5.1\n2026-03-15,5.2\nMean,5.15\nUCL,5.5\nLCL,4.8",
        {("x", None): [5.1, 5.2]},
    ),
    "labels over their numbers": (
        "Mass\n250.1\n250.3\n249.9\nn\n3\nMean\n250.1",
        {("Mass", None): MASSES},
    ),
    "an unknown word above a known one": (
        "Rep,x\nleft,10.85\nright,10.89\nKeskiarvo,10.87\nSD,0.028",
        {("x", None): [10.85, 10.89]},
    ),
    "a limit above the samples": (IRON.replace("\nA,", "\nLOQ,0.5\nA,"), IRONS),
    "metadata at the foot": (IRON + "\nOperator,Kim\nTemperature,23.1", IRONS),
}

NOT_STATISTICS = {
    "elements": ("El,w (%)\nC,41.2\nH,6.1\nN,3.0\nS,0.4", {("w", "%"): [41.2, 6.1, 3, 0.4]}),
    "elements and their total": (
        "El,w (%)\nC,41.2\nN,3.1\nS,0.4\nTotal,44.7",
        {("w", "%"): [41.2, 3.1, 0.4]},
    ),
    "a reading equal to the mean": (IRON + "D,19.9", {("Fe", "mg/kg"): [19.8, 19.6, 20.3, 19.9]}),
    "a control equal to the mean": (IRON + "QC,19.9", {("Fe", "mg/kg"): [19.8, 19.6, 20.3, 19.9]}),
    "a remark": ("No,x,Note\n1,5.1,min\n2,5.2,\n3,5.4,max", {("x", None): [5.1, 5.2, 5.4]}),
    "a mode": ("No,Mode,x\n1,Average,5.1\n2,Average,5.2\n3,Peak,6", {("x", None): [5.1, 5.2, 6]}),
    "measurands": (
        "Item,x\npH,7.1\nMean size,12.5\nTotal hardness,80\nLead,0.1",
        {("x", None): [7.1, 12.5, 80, 0.1]},
    ),
    "standards": ("ID,Type,x\n1,Std,5\n2,Unk,3\n3,Unk,4\n4,Std,5.1", {("x", None): [5, 3, 4, 5.1]}),
    "nines among points": (
        "V\n1.0001\n10.001\n99.99\n999.99",
        {("V", None): [1.0001, 10.001, 99.99, 999.99]},
    ),
    "a first row without a key": (
        "Site,Name,x\n,f,2.5\nA,g,\nB,h,3",
        {("x", None): [2.5, None, 3]},
    ),
    "short names and units": (
        "Site,Source,Name,x,Unit\nA,a,f,2.5,t\nA,b,g,3,t\nA,s,h,4,t\nA,c,m,9,min",
        {("x", None): [2.5, 3, 4, 9]},
    ),
    "numbered with #": ("Vial,x\n#1,5.1\n#2,5.2", {("x", None): [5.1, 5.2]}),
}

PAGES = {
    "header again": (FAT + "Sample,Fat (%)\nM3,3.48", FATS),
    "after a page's number": (FAT + "Page 1 of 2\n\n\fSample,Fat (%)\nM3,3.48\n- 2 -", FATS),
    "title and units again": (
        "Milk\nOperator,Kim\nPage,1\nSample,Fat\n,%\nM1,3.51\nM2,3.62\n\n"
        "Milk\nOperator,Kim\nPage,2\nSample,Fat\n,%\nM3,3.48",
        FATS,
    ),
    "one column": ("Fat (%)\n3.51\n3.62\nFat (%)\n3.48", FATS),
    "text only": ("Name,City\nA,X\nName,City\nB,Y", {("Name", None): ["A", "B"]}),
    "headed by points": (
        "Serial,30 mm,70 mm\nSerial,30 mm,70 mm\n0001,30.00,70.01",
        {("Serial", None): ["0001"], ("70 mm", None): [70.01]},
    ),
}

HEADERS = {
    "analytes over pairs": (
        ",MgO,,K2O,\nSample,C,Unit,C,Unit\nS1,3.1,%,1.2,%",
        {("K2O C", None): [1.2]},
    ),
    "analyte, line, unit": (
        ",Fe,Mn\n,259.9 nm,257.6 nm\nSample,mg/L,µg/L\nS1,0.51,1.20",
        {("Sample", None): ["S1"], ("Mn 257.6 nm", "µg/L"): [1.2]},
    ),
    "lines as bare numbers": (
        "Sample,Fe,Mn\n,259.940,257.610\n,ppm,ppb\nS1,0.51,1.20",
        {("Mn 257.610", "ppb"): [1.2]},
    ),
    "a row of wavelengths": (
        "Element,Fe,Mn\nWavelength,259.940,257.610\nS1,0.51,1.20",
        {("Mn 257.610", None): [1.2]},
    ),
    "a row of masses": ("Analyte,Pb,Cd\nMass,208,111\nS1,1.1,2.2", {("Cd 111", None): [2.2]}),
    "units of every trade": (
        "Q (sccm),F (kgf),p (Torr),E (lx)\n1,2,3,4",
        {("Q", "sccm"): [1], ("F", "kgf"): [2], ("p", "Torr"): [3], ("E", "lx"): [4]},
    ),
    "samples on the right": (
        "Fe,Mn,\n259.9 nm,257.6 nm,\nppm,ppm,Sample\n1,2,S1",
        {("Mn 257.6 nm", "ppm"): [2]},
    ),
    "a unit over its analytes": (
        ",Conc (mg/L),,\nSample,K,N,S\nS1,1.1,2.2,3.3",
        {("Conc S", "mg/L"): [3.3]},
    ),
    "centred groups": (
        ",,Fe,,,Mn,\nID,Conc,SD,RSD,Conc,SD,RSD\nS1,1,2,3,4,5,6",
        {("Fe Conc", None): [1], ("Mn Conc", None): [4]},
    ),
    "wrapped names": (
        "Sample,Moisture,Ash\nNo.,content (%),content (%)\n1,12.1,0.5",
        {("Ash content", "%"): [0.5]},
    ),
    "merged down and across": (
        "시료명,납,,비소,\n,1회,2회,1회,2회\n원수,0.1,0.2,0.3,0.4",
        {("시료명", None): ["원수"], ("비소 1회", None): [0.3]},
    ),
    "a row called Unit": ("Analyte,Pb,Cd\nUnit,mg/L,µg/L\nS1,1,2", {("Cd", "µg/L"): [2]}),
    "wavelengths as names": ("Sample,254,280\nS1,0.5,0.3\nS2,0.6,0.4", {("280", None): [0.3, 0.4]}),
    "brackets without a unit": (
        "ID,Conc (Raw),Pb [ He ],Cr(VI),Area (S/N),Limit (min),Limit (max)\nS1,1,2,3,4,5,6",
        {
            (name, None): [value]
            for value, name in enumerate(
                ["Conc (Raw)", "Pb [ He ]", "Cr(VI)", "Area (S/N)", "Limit (min)"], 1
            )
        },
    ),
    "a unit among other brackets": (
        "ID,Conc (mg/L) (Raw),Count (cells/well),Area (x1000)\nS1,1,2,3",
        {("Conc (Raw)", "mg/L"): [1], ("Count", "cells/well"): [2], ("Area", "x1000"): [3]},
    ),
}

SPACES = {
    "numbered runs": ("Run Mass\n1 250.1\n2 250.3\n3 249.9", {("Mass", None): MASSES}),
    "runs from 11": ("No. Mass (g)\n11 250,1\n12 250,3\n14 249,9", {("Mass", "g"): MASSES}),
    "padded with zeros": ("Run Mass\n1 050.1\n2 050.3", {("Mass", None): [50.1, 50.3]}),
    "date and time": ("Date Time T\n2026-03-14 10:00:00 20.1", {("T", None): [20.1]}),
    "thousands": ("Area\n1 175\n1 155\n980", {("Area", None): [1175, 1155, 980]}),
    "round thousands": ("Peak area\n1 000\n2 000", {("Peak area", None): [1000, 2000]}),
    "names with numbers": ("Name\nPlant 1\nPlant 2", {("Name", None): ["Plant 1", "Plant 2"]}),
    "aligned, with a gap": (
        "Sample name   Gross   Tare\nRiver A        12.5    2.1\nRiver B                2.2\n"
        "Well           13.5    2.3",
        {("Gross", None): [12.5, None, 13.5], ("Tare", None): [2.1, 2.2, 2.3]},
    ),
    "korean, aligned": (
        "시료  질량  부피\n가나  12.5   2.1\n다라         2.2\n평균  12.5  2.15",
        {("부피", None): [2.1, 2.2]},
    ),
}

INSTRUMENTS = {
    "balance, printout": (
        "--------------------\n14.03.2026     10:15\nModel:        EX-220\nSer. no.:     123456\n"
        "--------------------\nN     +  100.0006 g\nN     -    0.0002 g\nN     +  100.0004 g\n"
        "--------------------\nn              3\nMean    66.6669 g\n",
        {("B", "g"): [100.0006, -0.0002, 100.0004]},
    ),
    "balance, serial line": (
        "ST,+0100.0006  g\r\nST,+0100.0003  g\r\nST,-0000.0001  g\r\n",
        {("B", "g"): [100.0006, 100.0003, -0.0001]},
    ),
    "balance, one column": ("+  100.0006 g\n-    0.0003 g\n", {("A", "g"): [100.0006, -0.0003]}),
    "multimeter": (
        "Instrument:,DM-65\nStart Time:,2026-03-14 10:00:00\nSample Interval:,0.5\n"
        "Reading #,Time (s),DC Voltage (VDC)\n1,0.0,+9.99987E+00\n2,0.5,+9.99991E+00\n",
        {("DC Voltage", "VDC"): [9.99987, 9.99991]},
    ),
    "data logger": (
        "Model,LG-8\nSampling interval,10s\nTotal data points,2\nTrigger,Off\n\n"
        "Number,Date&Time,CH1,CH2\nNO.,Time,degC,%\n1,2026/03/14 10:00:00,+20.11,+45.2\n"
        "2,2026/03/14 10:00:10,+20.13,+45.1\n",
        {("CH1", "degC"): [20.11, 20.13], ("CH2", "%"): [45.2, 45.1]},
    ),
    "logger, with comments": (
        "# logger 7, firmware 1.2\n# interval: 60\ntime;T [°C];rH [%]\n0;20,1;45\n"
        "# battery low\n60;20,3;46\n",
        {("T", "°C"): [20.1, 20.3]},
    ),
    "ICP-MS": (
        "Sample,,75  As  [ He ] ,,208  Pb  [ No Gas ] ,\n"
        "Type,Sample Name,Conc. [ ppb ],Conc. RSD,Conc. [ ppb ],Conc. RSD\n"
        "CalBlk,Blank,0.000,,0.000,1.0\nSample,W-1,1.52,2.1,<0.010,3.0\n",
        {("208 Pb [ No Gas ] Conc.", "ppb"): [0, Censored("<", 0.01)]},
    ),
    "ICP-OES, replicates": (
        "Label\tReplicate\tCu 324.754 (mg/L)\nS1\t1\t0.511\nS1\t2\t0.515\nS1\tAverage\t0.513\n"
        "S1\tSD\t0.003\nS1\t%RSD\t0.55\nS2\t1\t0.811\nS2\t2\t0.815\nS2\tAverage\t0.813\n",
        {("Cu 324.754", "mg/L"): [0.511, 0.515, 0.811, 0.815]},
    ),
    "GC, printed": (
        "Data File : run7.D\nSample Name : Gas 1\n\n"
        "Peak RetTime Type  Width     Area      Height     Area  \n"
        "  #   [min]        [min]   [pA*s]      [pA]         %\n"
        "----|-------|----|-------|----------|----------|--------|\n"
        "   1   1.204 BB    0.0210  117.51234   85.12345 31.62000\n"
        "   2   2.881 BB    0.0350  254.12345  110.54321 68.38000\n\n"
        "Totals :                   371.63579  195.66666\n",
        {("RetTime", "min"): [1.204, 2.881], ("Area", "pA*s"): [117.51234, 254.12345]},
    ),
    "GC, sections": (
        "[Header]\nApplication Name\tChrom\nVersion\t5.9\n\n[Peak Table(Ch1)]\n# of Peaks\t2\n"
        "Peak#\tR.Time\tArea\tName\n1\t1.204\t117512\tCH4\n2\t2.881\t254123\tC2H6\n",
        {("Area", None): [117512, 254123]},
    ),
    "spectrophotometer": (
        "No.;Sample ID;Abs (540 nm);Conc [mg/l]\n1;Blank;0,001;0,00\n2;P1;0,254;1,27\n",
        {("Abs (540 nm)", None): [0.001, 0.254]},
    ),
    "tensile tester": (
        ",Max force,Strength\n,N,MPa\n1,5120,407.4\n2,5080,404.3\n3,5160,410.6\n"
        "Mean,5120,407.4\nStandard deviation,40,3.2\nMinimum,5080,404.3\nRange,80,6.3\n",
        {("Max force", "N"): [5120, 5080, 5160]},
    ),
    "korean water sheet": (
        "수질 분석 결과표,,,\n시험일자,2026-03-14,시험자,김가상\n,,,(단위: mg/L)\n"
        "연번,시료명,납,비소\n1,원수,0.004,불검출\n2,정수,N.D.,0.002\n,평균,0.004,0.002\n"
        "※ 불검출: 정량한계 미만,,,\n",
        {("납", "mg/L"): [0.004, "N.D."], ("비소", "mg/L"): ["불검출", 0.002]},
    ),
    "korean calibration sheet": (
        "교정점\t측정값\t\t\t평균\n\t1차\t2차\t3차\t\n(g)\t(g)\t(g)\t(g)\t(g)\n"
        "50\t50.01\t50.02\t50.03\t50.02\n100\t100.01\t100.03\t100.02\t100.02\n- 이하 여백 -\n",
        {("측정값 3차", "g"): [50.03, 100.02], ("교정점", "g"): [50, 100]},
    ),
    "markdown": ("| Run | Mass |\n|---|---|\n| 1 | 250.1 |\n", {("Mass", None): [250.1]}),
}

LAYOUTS = STATISTICS | NOT_STATISTICS | PAGES | HEADERS | SPACES | INSTRUMENTS

# Each has the readings 0.51 and 0.52 in its first table, and 5100 and 5200 in its second.
FIRST = "Sample,Pb\nS1,0.51\nS2,0.52\n"
SEVERAL_TABLES = {
    "wider": FIRST + "\nSample,Gain,Counts\nS1,1,5100\nS2,1,5200",
    "no empty row": FIRST + "Sample,Counts\nS1,5100\nS2,5200",
    "the same header, starting over": FIRST + "\nSample,Pb\nS1,5100\nS2,5200",
    "the same header, another title": f"Day 1\n{FIRST}Day 2\nSample,Pb\nS3,5100\nS4,5200",
    "the same header, other metadata": f"Lot,1\n\n{FIRST}\nLot,2\n\nSample,Pb\nS3,5100\nS4,5200",
    "sections under one header": FIRST.replace("\nS1", "\nAs found\nS1")
    + "As left\nS1,5100\nS2,5200",
    "the second without a header": (FIRST + "\nS1,1,5100\nS2,1,5200").replace(",", "\t"),
    "another unit": "x (mg)\n0.51\n0.52\nx (µg)\n5100\n5200",
    "one column": "Mass\n0.51\n0.52\n\nCounts\n5100\n5200",
    "named rows": "Analyte,Result\nPb,0.51\nCd,0.52\n\nAnalyte,Gain,Counts\nPb,1,5100\nCd,1,5200",
    "after statistics": FIRST + "Mean,0.515\n\nRaw data\nVial,Counts\nV1,5100\nV2,5200",
    "the first without a header": "1,0.51\n2,0.52\n\nRun,Counts\n1,5100\n2,5200",
    "side by side": "Run,Pb,,Run,Counts\n1,0.51,,1,5100\n2,0.52,,2,5200",
    "side by side, staggered": "Run,Pb,,,\n1,0.51,,Vial,Counts\n2,0.52,,1,5100\nMean,0.515,,2,5200",
}
