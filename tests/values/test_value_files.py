"""Every cell of a file of values is used, named in a warning, or refused."""

import json
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import irredls

CLEAN = {"F2": 68878, "F4": 50347, "F6": 32901, "zeta": 751.7}
IN_EV = {"F2": "8.54eV", "F4": "6.24eV", "F6": "4.08eV", "zeta": "0.093eV"}
OTHER = {"F2": 100134, "F4": 69613, "F6": 55975, "zeta": 2636}


def rows(pattern, values=CLEAN):
    return "".join(
        pattern.format(name, value, OTHER[name]) + "\n" for name, value in values.items()
    )


BARE_EV = {name: value[:-2] for name, value in IN_EV.items()}
SAME = {
    "no corner": "Tm3+\tPr3+\n" + rows("{0}\t{2}\t{1}"),
    "no corner, spaces": "Tm3+ Pr3+\n" + rows("{0} {2} {1}"),
    "no corner, by row": "F2 F4 F6 zeta\nPr3+ 68878 50347 32901 751.7\n",
    "long": "ion,name,value\n" + rows("Tm3+,{0},{2}") + rows("Pr3+,{0},{1}"),
    "merged cells": "ion,name,value\nTm3+" + rows(",{0},{2}") + "Pr3+" + rows(",{0},{1}"),
    "hosts": "p,LaF3:Tm3+,Pr3+:LaF3\n" + rows("{0},{2},{1}"),
    "ligand": "ligand,ion,F2,F4,F6,zeta\nF-,Pr3+,68878,50347,32901,751.7\nF-,Tm3+,1,2,3,4\n",
    "commented header": "# ion F2 F4 F6 zeta\nPr3+ 68878 50347 32901 751.7\n",
    "missing": "p\tCe3+\tPr3+\n" + rows("{0}\t#N/A\t{1}") + "T2\t5\t#DIV/0!\nT3\tNA\tNaN\n",
    "uncertainties": "p Tm3+ Pr3+\n" + rows("{0} {2} ± 9 {1} ± 20"),
    "gaps": "name   Ce3+   Pr3+\n" + rows("{0:14}{1}"),
    "corner of two words": "Parameter (cm-1) Tm3+ Pr3+\n" + rows("{0} {2} {1}"),
    "side by side": "name,value,name,value\nF2,68878,F6,32901\nF4,50347,zeta,751.7\n",
    "stacked": "ion,F2,F4\nPr3+,68878,50347\nion,F6,zeta\nPr3+,32901,751.7\n",
    "titled sections": "Tm3+,\n" + rows("{0},{2}") + "Pr3+,\n" + rows("{0},{1}"),
    "pandas series": ",0\n" + rows("{0},{1}"),
    "kilokayser": "F2 (kK),F4,F6,zeta\n68.878,50347,32901,751.7\n",
    "yaml": "Tm3+:\n" + rows("  {0}: {2}") + "Pr3+:\n  free:\n" + rows("    {0}: {1}"),
    "blocks": "ion = Tm3+\n" + rows("{0} = {2}") + "ion = Pr3+\n" + rows("{0} = {1}"),
    "ini": "[Tm3+]\n" + rows("{0} = {2} cm-1") + "[Pr3+]\n[free]\n" + rows("{0} = {1} cm-1"),
    "lua": rows("{0} = {1} -- {2}"),
    "sections": "[a]\nF2=68878\nF4=50347\n[b]\nF6=32901\nzeta=751.7",
    "toml": '["Pr3+"]\n' + rows("{0} = {1}") + '["Tm3+"]\n' + rows("{0} = {2}"),
    "nested": json.dumps({"Tm3+": {"fit": OTHER}, "Pr3+": {"fit": CLEAN}}),
    "pandas": json.dumps({x: {"Tm3+": OTHER[x], "Pr3+": CLEAN[x]} for x in CLEAN}),
    "columns": json.dumps({"ion": ["Tm3+", "Pr3+"]} | {x: [OTHER[x], CLEAN[x]] for x in CLEAN}),
    "records": json.dumps([{"name": x, "value": CLEAN[x], "error": 1} for x in CLEAN]),
    "blank lines": "\n" * 100_000 + rows("{0},{1}"),
    "repeated lines": rows("{0} = {1}") * 12_000,
}
SAME_IN_EV = {
    "unit column": "ion,F2,F4,F6,zeta,unit\nPr3+,8.54,6.24,4.08,0.093,eV\n",
    "unit row": "F2,F4,F6,zeta\neV,eV,eV,meV\n8.54,6.24,4.08,93\n",
    "heading": "name,value (eV)\n" + rows("{0},{1}", BARE_EV),
    "title": "Parameters in eV\n" + rows("{0} {1}", BARE_EV),
    "key": json.dumps({"unit": "eV"} | BARE_EV),
    "McPhase's key": "units=eV\n" + rows("{0}={1}", BARE_EV),
    "objects": json.dumps({x: {"value": y, "unit": "eV"} for x, y in BARE_EV.items()}),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", SAME | SAME_IN_EV)
def test_a_file_reads_like_the_clean_values(tmp_path, name):
    (path := tmp_path / "values").write_text((SAME | SAME_IN_EV)[name], "utf-8")
    expected = irredls.spectrum("Pr3+", CLEAN if name in SAME else IN_EV, unit="cm-1")
    assert irredls.spectrum("Pr3+", path, unit="cm-1") == expected


REFUSED = {
    "F2 68 878\nF4 50 347\nF6 32 901\nzeta 751.7": "second set",
    "name value\nF2 73 018\nF4 52 789": "line 2: 73 018 could be one number",
    "name value\nF2 68 878\nF4 50 347": "line 2 has a second set",
    "p Ce3+ Pr3+\nF2 68878\nzeta 647 751": "line 2 has fewer cells",
    "Tm3+,Pr3+,Er3+\nF2,1,2": "heading above the names",
    "name;value\nF2;68.878\nzeta;751": "68878 or 68,878",
    "zeta,751\nF2,F4,F6\n1,2,3": "line 1 has a value above the header",
    "F2,F4\n68878,50300-50400": "is a range",
    "ion,name,value\nTm3+,F2,1": "only for Tm3+",
    "ion = Tm3+\nF2 = 1": "only for Tm3+",
    "Values for Tm3+ in LaF3\nF2,1\nF4,2": "only for Tm3+",
    "F2 = 1\nion = Pr3+\nF2 = 2\nion = Tm3+": "must stand above",
    "ion,F2\nPr3+ in LaF3,1\nPr3+ in YAG,2": "line 3 has a second set",
    "zeta = 1\nA20 = 310\nA40 = -80": "line 2: 'A20' and 'A40' look like a crystal field",
    "name,value,unit\nF2 (eV),1,meV": "two units",
    "name,value (kJ/mol)\nF2,1": "not a unit",
    "name,value (10^3 cm-1)\nF2,68": "factor before the unit",
    '{"a":' * 5000 + "1" + "}" * 5000: "nested too deeply",
    '{"a":' * 500 + "1" + "}" * 500: "nested too deeply",
    "[x]\nF2 = " + "1" * 5000: "line 2",
    '{"F2": ' + "1" * 5000 + "}": "longer than",
}


@pytest.mark.parametrize("text", REFUSED, ids=lambda text: text[:40])
def test_what_does_not_fit_is_refused_with_its_line(cli, tmp_path, text):
    (path := tmp_path / "values").write_text(text)
    assert REFUSED[text] in cli("energies", "Pr3+", "--values", path).failure()


def written(layout, ion, unit, values):
    pairs = values.items()
    if layout == "lines":
        return f"ion = {ion}\nunit = {unit}\n" + "".join(f"{a} = {b}\n" for a, b in pairs)
    if layout == "json":
        return json.dumps({"ion": ion, "unit": unit, **values})
    if layout == "long":
        return "ion,name,value,unit\n" + "".join(f"{ion},{a},{b},{unit}\n" for a, b in pairs)
    if layout == "down":
        return f"name ({unit})\t{ion}\n" + "".join(f"{a}\t{b}\n" for a, b in pairs)
    return f"ion,unit,{','.join(values)}\n{ion},{unit},{','.join(map(str, values.values()))}\n"


def outcome(path, text):
    path.write_text(text)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            energies = [row.energy for row in irredls.spectrum("Pr3+", path, unit="cm-1")]
        except irredls.InputError as error:
            return str(error)
    return energies, [str(warning.message) for warning in caught]


NAMES = st.sampled_from(
    ["F0", "alpha", "T2", "B20", "G1", "zeat", "sigma", "F22", "n", "Dq", "V20"]
)


@given(
    st.sampled_from(["lines", "json", "long", "down", "along"]),
    st.sampled_from(["add", "rename", "value", "unit", "ion"]),
    st.sampled_from(list(CLEAN)),
    NAMES,
    st.integers(1, 700),
    st.sampled_from(["eV", "meV", "K", "kK", "THz"]),
    st.sampled_from(["Nd3+", "Pr2+", "Pr", "4f3", "Tm3+:YAG"]),
)
def test_no_change_of_one_cell_passes_in_silence(
    tmp_path, layout, change, old, name, number, unit, ion
):
    before = {"ion": "Pr3+", "unit": "cm-1", "values": CLEAN}
    after = {
        "add": {"values": CLEAN | {name: number}},
        "rename": {"values": {name if key == old else key: x for key, x in CLEAN.items()}},
        "value": {"values": CLEAN | {old: number}},
        "unit": {"unit": unit},
        "ion": {"ion": ion},
    }[change]
    clean = outcome(tmp_path / "v", written(layout, **before))
    assert clean[1] == []
    assert outcome(tmp_path / "v", written(layout, **before | after)) != clean


def test_headed_columns_may_come_in_any_order(tmp_path):
    file = tmp_path / "values.csv"
    file.write_text("unit,value,parameter,ion\neV,0.1,zeta,Ce3+\neV,0.4,zeta,Yb3+\n")
    assert irredls.spectrum("Ce3+", file)[1].energy == pytest.approx(0.35)
