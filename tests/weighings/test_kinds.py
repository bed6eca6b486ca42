"""Each kind of file that labs keep, in several languages and forms. The instrument is a 100 µL pipette."""

import pytest
from helpers import refusal
from weighing_files import account, deliveries, ods, read, series, xls, xlsx

A = [99.71, 99.48, 99.93, 99.62, 100.05, 99.37]
B = [49.91, 49.75, 50.03, 49.84, 49.66, 49.97]
ONE, TWO = {100: A}, {100: A, 50: B}


def lines(template, first=A, second=B, *, comma=False, start=1):
    """In the template, a and b are masses in mg, g and h the same in g, and v and w their volumes in µL."""
    rows = []
    total = 0
    for n, (a, b) in enumerate(zip(first, second, strict=False), start):
        tare = 31.2053 + 0.0137 * (n * 5 % 7)
        total += a
        values = {"n": n, "a": a, "b": b, "g": a / 1000, "h": b / 1000, "v": a * 1.0031, "w": b * 1.0031}
        values |= {"ml": a * 0.0010031, "e": a * 1.0031 - 100, "off": abs(a * 1.0031 - 100), "total": total}
        values |= {"tare": tare, "gross": tare + a / 1000, "gross_b": tare + b / 1000, "second": 7 * n}
        values |= {"last": 31.2 + (total - a) / 1000, "next": 31.2 + total / 1000}
        rows.append(template.format(**values))
    text = "\n".join(rows) + "\n"
    return text.replace(".", ",") if comma else text


def cells(text):
    def cell(part):
        try:
            return float(part)
        except ValueError:
            return part

    return [list(map(cell, line.split(","))) for line in text.splitlines()]


def across(values, separator=","):
    return separator.join(map(str, values))


def kind(name, *cases):
    return [pytest.param(*case, id=f"{name}-{number}") for number, case in enumerate(cases, 1)]


RULE = "--------------------\n"
CASES = [
    *kind(
        "balance lines",
        (lines("U   {a:.1f}3mg\rS   {a:.2f}mg").replace("\n", "\r") + "     OL     \r", ONE),
        (lines("      {g:.4f}1 g ? 00:00:{second:02}\n     {g:.5f} g   00:01:{second:02}\nOK!"), ONE),
        ("Stat     High\n" + "".join(f"N     +  {a:.2f}"[:-1] + f"[{f'{a:.2f}'[-1]}]mg \n" for a in A), ONE),
        (lines("\x06\nLAB-0123,00{n},2026/03/02,12:34:{second:02},ST,+{g:09.5f},  g") + "EC,E01\n", ONE),
        (lines("ST;+{g:09.5f};  g\nUS;+{h:09.5f};  g", comma=True), ONE),
        (lines("2026-03-02 10:0{n}:00\tT S   12.00000 g\n2026-03-02 10:0{n}:09\tS S    {g:.5f} g"), ONE),
        (lines("WT    +{g:.5f}  g\nUS    +{h:.5f}  g"), ONE),
        (lines("   {g:.5f} g\nGross: {gross:.5f} g G\nNet: {g:.5f} g NET\nTare: {tare:.5f} g T"), ONE),
        (xlsx(Log=[[line] for line in lines("S D {b} mg\nS S {a} mg").splitlines()]), ONE),
        ("time,reply\n" + lines("10:0{n}:00,S D {b} mg\n10:0{n}:05,S S {a} mg"), ONE),
        (lines("S,D,{b},mg\nS,S,{a},mg"), ONE),
        (lines("Brutto {gross:.5f} g\nTara {tare:.5f} g\nNetto {g:.5f} g", comma=True), ONE),
    ),
    *kind(
        "printouts",
        (
            "        A & D\nMODEL    GX-400\nS/N   012345678\nID     LAB-0123\nDATE\n  2026/03/02\nSTART\nTIME\n  12:34:56\n"
            + lines("WT  +{g:.5f}  g")
            + "END\nTIME\n 12:40:01\nREMARKS\n\nSIGNATURE\n- - - - - - - -\n",
            ONE,
        ),
        (
            RULE + "02.03.2026   10:02\nWaagentyp  XS205\nSNR  1129400088\nMax 220 g\nd = 0,01 mg\nJustiergewicht 200,00000 g\n"
            + RULE + lines("{n}    {g:.5f} g", comma=True)
            + RULE + "n   6\nx   0,099693 g\ns   0,00026 g\nsrel  0,26 %\nMin. 0,09937 g\nMax. 0,10005 g\nSumme 0,59816 g\nUnterschrift\n",
            ONE,
        ),
        (RULE + "日期: 2026年3月2日\n天平型号: ME204\n序列号: B123456\n操作员: 王\n" + RULE + lines("{a} mg") + RULE + "签名:\n", ONE),
        ("Mod. BCE224\nSer. no. 0037402012\nBAC: 00-59-02\nAPC: 01-71-02\n" + RULE + "100 uL\n" + lines("N + {g:.5f} g") + "50 uL\n" + lines("N + {h:.5f} g"), TWO),
        ("Balanza: PX224\nUsuario: Ana\n" + lines("02/03/2026 10:0{n}\nMuestra {n}\nNeto: {g:.5f} g\n" + RULE), ONE),
    ),
    *kind(
        "merged headings",
        (";Sollvolumen 100 µL;;;Sollvolumen 50 µL;;\nNr.;leer (g);voll (g);netto (g);leer (g);voll (g);netto (g)\n"
         + lines("{n};{tare:.5f};{gross:.5f};{g:.5f};{tare:.5f};{gross_b:.5f};{h:.5f}", comma=True), TWO),
        (ods(cells("设定值(μL),100,,50,\n序号,质量(mg),体积(μL),质量(mg),体积(μL)\n" + lines("{n},{a},{v:.2f},{b},{w:.2f}"))), TWO),
        (xls(cells("Essai,0.1 mL,,0.05 mL,\n,g,µL,g,µL\n" + lines("{n},{g:.5f},{v:.2f},{h:.5f},{w:.2f}"))), TWO),
        (",Canal 1,,Canal 2,\nN°,Masa (mg),Error (%),Masa (mg),Error (%)\n" + lines("{n},{a},{e:.2f},{a},{e:.2f}"), {(100, 1): A, (100, 2): A}),
        (",調整前,,調整後,\n,100 µL,50 µL,100 µL,50 µL\n回,質量(mg),質量(mg),質量(mg),質量(mg)\n" + lines("{n},{a},{b},{a},{b}"),
         {(100, "as_found"): A, (50, "as_found"): B, (100, "as_left"): A, (50, "as_left"): B}),
        (",,100 uL,,,50 uL,\nn,mass (mg),T (°C),vol,mass (mg),T (°C),vol\n" + lines("{n},{a},21.0,{v:.1f},{b},21.2,{w:.1f}"), TWO),
        ("100 uL,,,50 uL,\nNo.,mass (mg),,No.,mass (mg)\n" + lines("{n},{a},,{n},{b}"), TWO),
        ("Setting (uL),100,50\n" + lines("{n},{a},{b}"), TWO),
        ("setting (uL),mass (mg),,setting (uL),mass (mg)\n" + lines("100,{a},,50,{b}"), TWO),
    ),
    *kind(
        "everyday headings",
        ("Versuch;Einwaage;Abw. in %\n" + lines("{n};{g:.5f};{e:.2f}", comma=True), ONE),
        ("回\t水の重さ\tずれ\n" + lines("{n}\t{a}\t{e:.2f}"), ONE),
        ("#,H2O,uL,how far\n" + lines("{n},{g:.5f},{v:.1f},{off:.2f}"), ONE),
        ("Pesée|Eau (g)|Ecart\n" + lines("{n}|{g:.5f}|{e:.2f}"), ONE),
        ("prova,foo,qux,baz\n" + lines("{n},{v:.2f},{a},{e:.3f}"), ONE),
        ("Intento,gramos de agua,T\n" + lines("{n},{g:.5f},21.5"), ONE),
        ("次数,称得,折合\n" + lines("{n},{g:.5f},{v:.2f}"), ONE),
        ("Who,Amt,Z,Got\n" + lines("JS,{a},1.0031,{v:.2f}"), ONE),
    ),
    *kind(
        "rows that are no delivery",
        ("Schritt;Masse (g)\nVorbenetzen 1;0,09811\nVorbenetzen 2;0,09902\n" + lines("{n};{g:.5f}", comma=True), ONE),
        ("序号,质量(mg),备注\n1,98.2,润洗\n" + lines("{n},{a},", start=2), ONE),
        ("種別,質量(mg)\nブランク,-0.02\n" + lines("測定,{a}") + "ブランク,-0.03\n", ONE),
        ("mass (g)\n0.00000\n" + lines("{g:.5f}"), ONE),
        ("n,masse (mg)\n0,0.01\n" + lines("{n},{a}"), ONE),
        ("Paso,Ajuste (uL),Masa (mg)\nTara,100,0\n" + lines("{n},,{a}") + "Tara,50,0\n" + lines("{n},,{b}"), TWO),
        ("step,mass (mg)\npre-wet (discard),97.9\n" + lines("delivery {n},{a}"), ONE),
        ("step,reading (g)\nstart,31.2\n" + lines("{n},{next:.5f}"), ONE),
        ("No,mass (mg),tip state\n" + lines("{n},{a},pre-wetted"), ONE),
        (lines("S S 0.00 mg\nS S {a} mg"), ONE),
    ),
    *kind(
        "tared withdrawal",
        ("Nr;Entnahme (g)\n" + lines("{n};-{g:.5f}", comma=True), ONE),
        (lines("S D -{b} mg\nS S -{a} mg\nT S 1.00 mg"), ONE),
        (xlsx(A=cells("设定(μL),减少量(mg)\n" + lines("100,-{a}") + lines("50,-{b}"))), TWO),
        ("avant (g),après (g)\n" + lines("{gross:.5f},{tare:.5f}"), ONE),
        ("100 uL,50 uL\n" + lines("−{a},−{b}"), TWO),
    ),
    *kind(
        "water by name",
        ("Flüssigkeit;Masse (mg)\n" + lines("Reinstwasser;{a}", comma=True), ONE),
        ("液体：蒸馏水\n质量(mg)\n" + lines("{a}"), ONE),
        ("Liquide,eau distillée\nCleaned with ethanol\nDensity (g/mL),0.9982\nmasse (mg)\n" + lines("{a}"), ONE),
    ),
    *kind(
        "streams",
        (lines("S S 0.00 mg\nS S 0.00 mg\nS D {b} mg\nS S {a} mg\nS S {a} mg\nS S {a} mg\nS D 3.1 mg"), ONE),
        (lines("N + {a} mg\nN + {a} mg"), ONE),
        ("Zeit;Gewicht (g);Status\n" + lines("10:0{n}:00;{h:.5f};instabil\n10:0{n}:01;{g:.5f};stabil\n10:0{n}:02;{g:.5f};stabil", comma=True), ONE),
        ("time,weight (mg)\n" + lines("10:0{n}:00,0.00\n10:0{n}:01,{b}\n10:0{n}:02,{a}\n10:0{n}:03,{a}\n10:0{n}:04,{a}"), ONE),
        ("ST,+031.20000 g\n" * 3 + lines("US,+{last:09.5f} g\nST,+{next:09.5f} g\nST,+{next:09.5f} g"), ONE),
        (lines("10:0{n}:00 S S {a} mg").replace("10:03:00", "10:02:01 S S 99.48 mg\n10:03:00"), ONE),
        ("mass (mg)\n99.71\n99.71\n99.48\n99.93\n99.93\n99.62\n99.62\n99.1", {100: [99.71, 99.71, 99.48, 99.93, 99.93, 99.62, 99.62, 99.1]}),
        ("".join(f"S S {a} mg\n" for a in (99.7, 99.7, 99.7, 99.8, 99.8, 99.6, 99.7)), {100: [99.7, 99.7, 99.7, 99.8, 99.8, 99.6, 99.7]}),
        ("".join(f"S D 50.1 mg\nS S {a} mg\n" for a in (99.71, 99.71, 99.48, 99.48)), {100: [99.71, 99.71, 99.48, 99.48]}),
    ),
    *kind(
        "computed volumes",
        ("Volumen (mL);Masse (g)\n" + lines("{ml:.4f};{g:.5f}", comma=True), ONE),
        ("質量(mg),容量(µL)\n" + lines("{a},{v:.1f}"), ONE),
        ("设定(μL),质量(mg),体积(μL)\n" + lines("100,{a},{v:.0f}") + lines("50,{b},{w:.0f}"), TWO),
        ("masa (mg),volumen (uL)\n98.7,99\n98.9,99\n98.6,99\n", {100: [98.7, 98.9, 98.6]}),
        ("volume (uL),mass (mg)\n" + lines("100,{a}") + lines("50,{b}"), TWO),
        ("volume (uL),mass (mg)\n" + lines("50,{b}"), {50: B}),
        ("volume,mass (mg)\n100,99.71\n50,49.91\n10,9.97\n", {100: [99.71], 50: [49.91], 10: [9.97]}),
    ),
    *kind(
        "settings in other units",
        ("Soll;Masse (mg)\n" + lines("0.1;{a}", comma=True) + lines("0.05;{b}", comma=True), TWO),
        ("設定,重量\n" + lines("100000,{g:.5f}") + lines("50000,{h:.5f}"), TWO),
        ("Réglage (%),masse (mg)\n" + lines("100,{a}") + lines("50,{b}"), TWO),
        ("0.1,0.05\n" + lines("{g:.5f},{h:.5f}"), TWO),
        ("nominal,peso (g)\n" + lines("0.1,{g:.5f}") + lines("0.05,{h:.5f}"), TWO),
        ("x,y\n" + lines("100,{a}") + lines("50,{b}"), TWO),
    ),
    *kind(
        "results beside the table",
        ("Nr;Masse (mg);Mittelwert;99,69\n1;99,71;Standardabw.;0,26\n2;99,48;;\n" + lines("{n};{a};;", A[2:], start=3, comma=True), ONE),
        (xlsx(A=cells("序号,质量(mg),,,\n1,99.71,,平均值,99.69\n2,99.48,,标准偏差,0.26\n" + lines("{n},{a}", A[2:], start=3))), ONE),
        ("n,masse (mg),,Résultats\n1,99.71,,foo,99.69\n2,99.48,,bar,0.26\n" + lines("{n},{a}", A[2:], start=3), ONE),
        ("n,masa (mg),media (mg),DE (mg)\n1,99.71,99.69,0.26\n" + lines("{n},{a},,", A[1:], start=2), ONE),
        ("Mean,99.69,,No.,mass (mg)\nSD,0.26,,1,99.71\n" + lines(",,,{n},{a}", A[1:], start=2), ONE),
        ("n,mass (mg)\n" + lines("{n},{a}") + "Keskiarvo,99.69\nHajonta,0.26\n% error,0.00\n", ONE),
        ("mass (mg),,\n99.71,,平均\n99.48,,99.69\n" + lines("{a},,", A[2:]), ONE),
    ),
    *kind(
        "sizes in headings",
        ("100-µL-Pipette bei 100 µL (mg);100-µL-Pipette bei 50 µL (mg)\n" + lines("{a};{b}", comma=True), TWO),
        ("P100_100,P100_50\n" + lines("{g:.5f},{h:.5f}"), TWO),
        ("100 µL (10-100 µL) [mg],50 µL (10-100 µL) [mg]\n" + lines("{a},{b}"), TWO),
        ("100μL移液器 设定100 质量(mg),100μL移液器 设定50 质量(mg)\n" + lines("{a},{b}"), TWO),
        ("P100 à 0.1 mL (g),P100 à 0.05 mL (g)\n" + lines("{g:.5f},{h:.5f}"), TWO),
        ("mass_100,mass_50\n" + lines("{a},{b}"), TWO),
        ("P100 at 80 (mg)\n" + lines("{b}"), {80: B}),
        ("50 uL on a 100 uL pipette (mg)\n" + lines("{b}"), {50: B}),
    ),
    *kind(
        "stacked blocks",
        ("Nr;Masse bei 100 µL (mg)\n" + lines("{n};{a}", comma=True) + "Mittelwert;99,69\n\nMasse bei 50 µL (g);Nr\n" + lines("{h:.5f};{n}", comma=True), TWO),
        (ods(cells("校准点,100 μL\n序号,质量(mg)\n" + lines("{n},{a}") + "校准点,50 μL\n序号,质量(mg)\n" + lines("{n},{b}", start=7))), TWO),
        ("100 µLの質量 (mg)\n" + lines("{a}") + "50 µLの質量 (mg)\n" + lines("{b}"), TWO),
        ("Avant ajustage\n100 µL,50 µL\n" + lines("{a},{b}") + "Après ajustage\n50 µL,100 µL\n" + lines("{b},{a}"),
         {(100, "as_found"): A, (50, "as_found"): B, (100, "as_left"): A, (50, "as_left"): B}),
        ("n,Canal 1 (mg)\n" + lines("{n},{a}") + "n,Canal 2 (mg)\n" + lines("{n},{a}", start=7), {(100, 1): A, (100, 2): A}),
        ("P100 at 100\nn,mg\n" + lines("{n},{a}") + "P100 at 50\nn,mg\n" + lines("{n},{b}"), TWO),
        ("No.,mass (mg)\n" + lines("{n},{a}", A[:3]) + "No.,mass (mg)\n" + lines("{n},{a}", A[3:], start=4), ONE),
    ),
    *kind(
        "rows for columns",
        (f"Messung;1;2;3;4;5;6\nMasse (mg);{across(A, ';')}\nTemperatur (°C);21;21;21;21;21;21".replace(".", ","), ONE),
        (xlsx(A=[["設定", *(f"{n}回目" for n in range(1, 7)), "平均"], ["100 µL", *A, 99.69], ["50 µL", *B, 49.86]]), TWO),
        (f"100\t{across(A, chr(9))}\n50\t{across(B, chr(9))}", TWO),
        (f"vacío (g),{across([10] * 6)}\nlleno (g),{across(round(10 + a / 1000, 5) for a in A)}", ONE),
        (across(A), ONE),
        (f"Ch 1,{across(A)}\nCh 2,{across(A)}", {(100, 1): A, (100, 2): A}),
        (f"Essai,1,2,3,4,5,6,Moyenne\nMasse à 100 µL (mg),{across(A)},99.69\nMasse à 50 µL (mg),{across(B)},49.86", TWO),
        (f"setting (uL),{across([100] * 6 + [50] * 6)}\nmass (mg),{across(A + B)}", TWO),
        (f"Pipette check\n0.1 mL {across(A, ' ')}\n0.05 mL {across(B, ' ')}", TWO),
    ),
    *kind(
        "unstable rows",
        ("Masse (mg);stabil\n93,5;nein\n" + lines("{a};ja", comma=True), ONE),
        ("质量(mg),状态\n" + lines("{a},稳定\n{b},不稳定"), ONE),
        ("質量(mg),不安定\n" + lines("{a},0\n{b},1"), ONE),
        (xlsx(A=[["masa (mg)", "estable"], [93.5, False], *([a, True] for a in A)]), ONE),
        ("n,masse (mg),remarque\n1,93.5,instable\n" + lines("{n},{a},", start=2), ONE),
        ("flag,weight,unit\n" + lines("US,{h:.5f},g\nST,{g:.5f},g"), ONE),
        ("mass (mg),\n93.5,?\n" + lines("{a},"), ONE),
        ("mass (mg),Stable reading\n93.5,\n" + lines("{a},*"), ONE),
    ),
    *kind(
        "vessel and water",
        ("Becherglas (g);Becherglas mit Wasser (g)\n" + lines("{tare:.5f};{gross:.5f}", comma=True), ONE),
        ("瓶+水(g),瓶(g),水(g)\n" + lines("{gross:.5f},{tare:.5f},{g:.5f}"), ONE),
        ("m1,m2\n" + lines("{tare:.5f},{gross:.5f}"), ONE),
        ("容器の質量(g),容器と水の質量(g)\n" + lines("{last:.5f},{next:.5f}"), ONE),
        ("n,vaso (g),vaso y agua (g)\n1,31.2,31.29971\n" + "".join(f"{n},,{31.2 + a / 1000:.5f}\n" for n, a in enumerate(A[1:], 2)), ONE),
        ("Set (uL),Kuppi (g),Kuppi ja vesi (g)\n" + lines("100,{tare:.5f},{gross:.5f}") + lines("50,{tare:.5f},{gross_b:.5f}"), TWO),
        ("tare (g),mass (g)\n" + lines("{tare:.5f},{gross:.5f}"), ONE),
        ("Empty beaker (g),31.2\nn,beaker + water (g)\n" + lines("{n},{next:.5f}"), ONE),
    ),
    *kind(
        "one weighing twice",
        ("Masse [mg];Masse [g];Volumen [µL]\n" + lines("{a};{g:.4f};{v:.2f}", comma=True), ONE),
        ("毛重(g),皮重(g),净重(mg)\n" + lines("{gross:.5f},{tare:.5f},{a}"), ONE),
        ("累計(mg),質量(mg)\n" + lines("{total:.2f},{a}"), ONE),
        ("peso,peso\n" + lines("{g:.5f},{a}"), ONE),
        ("lecture (mg),masse vraie (mg)\n" + "".join(f"{a},{a * 1.00106:.3f}\n" for a in A), ONE),
        ("a (g),b (g),c (g)\n" + lines("{tare:.5f},{gross:.5f},{g:.5f}"), ONE),
        ("100 uL (g),100 uL (mg),50 uL (g),50 uL (mg)\n" + lines("{g:.5f},{a},{h:.5f},{b}"), TWO),
    ),
    *kind(
        "words that mislead",
        (lines("> SI\n< S S {a} mg"), ONE),
        (RULE + "Waage XS205\n" + RULE + lines("Probe {n}:   {g:.5f} g", comma=True), ONE),
        ('"mass (mg)","stable"\n' + lines('"{a}","yes"'), ONE),
        ('"n","mass (mg)"\n' + lines('{n},"{a}"') + '"",""\n', ONE),
        ("100 uL\nmg,uL\n97.59,98\n97.7,98\n50 uL\n49.79,50\n50.2,50", {100: [97.59, 97.7], 50: [49.79, 50.2]}),
        ("Weight at room temp\n" + lines("{a}"), ONE),
        ("well,mass (mg)\n" + lines("A{n},{a}"), ONE),
        ("8 channel pipette, left on the bench\nmass (mg)\n" + lines("{a}"), ONE),
        ("No,mass (mg),note\n1,99.71,start\n" + lines("{n},{a},", A[1:], start=2), ONE),
        ("Nr;Masse (mg)\nLeermessung;0,02\n" + lines("{n};{a}", comma=True), ONE),
        ("mass (mg),result\n" + lines("{a},{v:.1f} µL"), ONE),
        ("100% (mg),50% (mg)\n" + lines("{a},{b}"), TWO),
        ("100 uL pipette: 100 (mg),100 uL pipette: 50 (mg)\n" + lines("{a},{b}"), TWO),
        ("Volume,100\nNo.,mg\n" + lines("{n},{a}") + "Volume,50\nNo.,mg\n" + lines("{n},{b}", start=7), TWO),
        (f"Soll (µL);1;2;3;4;5;6;MW\n100;{across(A, ';')};99.69\n50;{across(B, ';')};49.86", TWO),
        ("vial (g),water (g)\n" + lines("{tare:.5f},{g:.5f}"), ONE),
        ("balance (g),delta (g)\n31.2,\n" + lines("{next:.5f},{g:.5f}"), ONE),
        ("reading (mg),net (mg)\n" + lines("{a},{a}"), ONE),
    ),
]  # fmt: skip


@pytest.mark.parametrize(("content", "expected"), CASES)
def test_read_with_no_flag(content, expected):
    assert deliveries(content) == expected


@pytest.mark.parametrize(
    "content",
    [
        "Anfangsstand (mL);Endstand (mL);Masse (g)\n0,05;10,05;9,9669\n10,05;20,05;9,9712\n0,00;25,00;24,9345",
        "初读数,终读数,空瓶(g),瓶+水(g)\n0.00,10.00,41.2053,51.1722\n5.00,15.00,41.0,50.9712\n0.00,25.00,41.0,65.9345",
        "de (mL),à (mL),eau (g),volume réel (mL)\n1,11,9.9669,9.998\n2,12,9.9712,10.002\n0,25,24.9345,25.012",
        "from,to,mass (g)\n0,10,9.9669\n10,20,9.9712\n0,25,24.9345",
        "interval (mL),mass (g)\n0-10,9.9669\n0-10,9.9712\n0-25,24.9345",
        "burette reading (mL),flask + water (g)\n0,41\n10,50.9669\n20,60.9381\n45,85.8726",
        "lectura (mL),masa (g)\n10,9.9669\n20,9.9712\n45,24.9345",
        "始めの読み(mL),終わりの読み(mL),滴下量(mL),質量(g)\n0,10,10,9.9669\n10,20,10,9.9712\n0,25,25,24.9345",
    ],
)
def test_a_burettes_readings_give_the_setting(content):
    assert deliveries(content, nominal="50 mL", kind="burette") == {10000: [9966.9, 9971.2], 25000: [24934.5]}


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("Kolben;Masse (mg)\nK-7;99,71\n;99,48\nK-12;99,93\n;99,62", ["K-7", "K-12"]),
        ("容量瓶编号,质量(mg)\n1,99.71\n,99.48\n2,99.93\n,99.62", ["1", "2"]),
        (
            "Pipette A\nmass (mg)\n99.71\n99.48\nPipette B\nmass (mg)\n99.93\n99.62",
            ["Pipette A", "Pipette B"],
        ),
        ("P100 at 50 (mg),P200 at 100 (mg)\n" + lines("{b},{a}"), ["P100", "P200"]),
        ("Serial: A1\nmass (mg)\n99.71\n99.48\nSerial: B2\nmass (mg)\n99.93\n99.62", ["A1", "B2"]),
        (
            "x,set (uL),mass (mg)\npipeta 1,100,99.71\n,,99.48\npipeta 2,50,49.9\n,,49.8",
            ["pipeta 1", "pipeta 2"],
        ),
        (xlsx(Pipette_1=[["mg"], [99.7]], Pipette_2=[["mg"], [99.6]]), ["Pipette 1", "Pipette 2"]),
    ],
)
def test_instruments_are_kept_apart(content, names):
    assert list(read(content, kind="flask")) == names


ERRORS = [["n", "mass (mg)"], [1, 99.71], [2, 99.48]]


@pytest.mark.parametrize(
    ("content", "words", "answer"),
    [
        ("Objekt;Masse (mg)\nrot;99,71\n;99,48\nblau;99,93\n;99,62", "“Objekt” divides the readings into groups: rot, blau", {"columns": {"A": "ignore"}}),
        ("Medium;Masse (mg)\n" + lines("Ethanol;{a}"), "“Ethanol” is not water", {"liquid": "water"}),
        ("液体,质量(mg)\n" + lines("生理盐水,{a}"), "生理盐水", {"liquid": "water"}),
        ("試験液：グリセリン水溶液\n質量(mg)\n" + lines("{a}"), "グリセリン", {"liquid": "water"}),
        ("Masse d'huile (mg)\n" + lines("{a}"), "huile", {"liquid": "water"}),
        ("Ensayo con DMSO\nmasa (mg)\n" + lines("{a}"), "DMSO", {"liquid": "water"}),
        ("liquid,mass (mg)\nwater,99.71\nXYZ-4,99.48", "XYZ-4", {"skip_rows": [3]}),
        ("sample,mass (mg)\n" + lines("PBS {n},{a}"), "PBS", {"liquid": "water"}),
        ("Density (g/mL),1.126\nmass (mg)\n" + lines("{a}"), "1.126", {"liquid": "water"}),
        ("mass (mg),note\n93.5,discard\n" + lines("{a},"), "--skip-rows 2", {"skip_rows": [2]}),
        ("No.,mg\nred,\n" + lines("{n},{a}") + "blue,\n" + lines("{n},{a}", start=7), "new series", {"across": "tips"}),
        ("n,mass (mg),% off\n1,,0.02\n" + lines("{n},{a},{e:.2f}", start=2), "B2 (line 2): empty", {"skip_rows": [2]}),
        ("mass (mg),stable\n,yes\n" + lines("{a},yes"), "A2 (line 2): empty", {"skip_rows": [2]}),
        ("n,100 uL (mg)\n" + lines("{n},{a}") + "n,foo\n" + lines("{n},{b}", start=7), "setting had changed", {"rows": {"9": "50 uL"}}),
        ("mass (mg),volume (uL)\n47.9,48\n48.1,48\n47.7,48", "calculated volume", {"columns": {"B": "setting"}}),
        ("mass (mg),valid\n93.5,no\n" + lines("{a},yes"), "--column B=stable", {"columns": {"B": "stable"}}),
        ("mass (mg),stable\n93.5,maybe\n" + lines("{a},yes"), "--row 2=delivery", {"rows": {"2": "delivery"}}),
        ("mass (mg)\n" + lines("{a}\n{a}"), "--repeats once", {"repeats": "once"}),
        ("mass (mg)\n" + lines("{a}") + lines("{b}"), '--row "8=50 uL"', {"rows": {"8": "50 uL"}}),
        ("a,b\n" + lines("{a},{b}"), '--column "B=50 uL"', {"columns": {"B": "50 uL"}}),
        (lines("S S {a} mg", A[:3]) + "S S 0.00 mg\n" + lines("S S {a} mg", A[3:]), "--skip-rows 4", {"skip_rows": [4]}),
        (lines("x{n},{b}") + "No.,mass (mg)\n" + lines("{n},{a}"), "outside the table", {"skip_rows": [1, 2, 3, 4, 5, 6]}),
        (xls([*ERRORS, [3, ("=1/0", "#N/A!")]]), 'B4 (line 4): "#N/A"', {"skip_rows": [4]}),
        (ods([*ERRORS, [3, ("=1/0", "#DIV/0!")]]), 'B4 (line 4): "#DIV/0!"', {"skip_rows": [4]}),
        (ods([["mass (mg)"], [("=A9", "Err:502")], [99.71]]), "Err:502", {"skip_rows": [2]}),
        (xls([["leer (g)", "voll (g)"], [10, 10.0997], [("=x", "#REF!"), 10.0998]]), "#REF!", {"skip_rows": [3]}),
        ("Masse (mg)\n99,71\n99,48\n#WERT!", "#WERT!", {"skip_rows": [4]}),
    ],
    ids=lambda value: str(value)[:25],
)  # fmt: skip
def test_one_question_with_an_answer_that_works(content, words, answer):
    assert words in refusal(read, content)
    assert series(content, **answer)


def test_a_failed_delivery_is_not_taken_for_a_tare():
    assert deliveries("n,mass (mg)\n1,99.71\n2,0.02\n3,99.48") == {100: [99.71, 0.02, 99.48]}


def test_conditions_are_read_wherever_they_stand():
    content = "Luftdruck (hPa);Feuchte (%)\n1004;56\n\nNr;Masse (mg);;Wassertemperatur;21,5\n" + lines(
        "{n};{a}", comma=True
    )
    assert read(content + "Raumtemperatur;22")[None].fields == {
        "conditions.water_temperature": "21.5",
        "conditions.air_temperature": "22",
        "conditions.pressure": "1004 hPa",
        "conditions.humidity": "56 %",
    }


def test_text_is_set_aside_and_shown():
    told = account("Operator: Ana\nn,mass (mg),note\ntare,0,\n1,99.71,new tip\n2,99.48,")
    assert "Rows set aside (text): 1: “Operator: Ana”" in told
    assert "Rows set aside (tare or zero): 3" in told
    assert "Cells set aside (text): C4: “new tip”" in told
