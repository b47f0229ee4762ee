"""A table of susceptibilities or moments, as magnetometers and spreadsheets give them."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from math import pi
from typing import NamedTuple

from irredls.operators.moment import MOLAR_MOMENT, molar_chi
from irredls.syntax.direction import Direction, read_direction
from irredls.syntax.markup import plain
from irredls.values.headed_table import HeadedTable, Headings
from irredls.values.numbers import parse_value
from irredls.vocabulary.errors import InputError, Remark, quoted

_NAMES = {
    "T": "t|temp|temperature",
    "B": "b|h|(mu0|μ0|u0)h|(magnetic|applied)?field",
    "chiT": "(chi|χ|x)(m|mol)?[*·×.]?t",
    "chi": "(chi|χ|x)(m|mol)?|(molar)?susceptibility",
    "M": "m|mmol|magneti[sz]ation|(long|dc)?moment",
    "direction": "direction|axis",
    "uncertainty": "uncertainty|unc|error|err|sigma|m.std.err",
}
_PER_MOLE = (
    "(cm3|emu){0}(/mol|mol-1)(/?(oe|g)(-1)?)?{0}|emu{0}/?(oe|g)(-1)?(/mol|mol-1)|emu{0}/mol(oe|g)"
)
# For each quantity, the patterns of its units, and their sizes in K, T, cm³/mol and μ_B.
_UNITS = {
    "T": {"k|kelvin": 1.0},
    "B": {"t|tesla": 1.0, "mt": 1e-3, "g|gauss|oe": 1e-4, "kg|koe": 0.1},
    "chi": {_PER_MOLE.format(""): 1.0, "m3(/mol|mol-1)": 1e6 / (4 * pi)},
    "chiT": {_PER_MOLE.format("k?"): 1.0, "m3k(/mol|mol-1)": 1e6 / (4 * pi)},
    "M": {
        "(na?)?(μb|mub|ub|β|beta|μβ|bm|bohrmagnetons?)(/(fu|ion|atom|molecule))?": 1.0,
        "(emu|emu(g|oe)|cm3(g|oe)|erg/(g|oe))(/mol|mol-1)": 1 / MOLAR_MOMENT,
    },
}
_AT_TEMPERATURE = (
    r"(?i)(?:[(\[,@]|\bat\b)?\s*(?:T\s*=\s*)?(?<![\d.a-zA-Z])([0-9]+(?:[.,][0-9]+)?)\s*K\b[)\]]?"
)
_HEAD = 40  # lines, within which the headings stand
_NO_TESLA = 100  # No magnetometer reaches so many.


def _bare(text: str) -> str:
    return re.sub(r"[\s^_{}\\·*.()\[\]]", "", text.lower().replace("µ", "μ"))


def _size(quantity: str, unit: str) -> float | None:
    sizes = (
        size for pattern, size in _UNITS[quantity].items() if re.fullmatch(pattern, _bare(unit))
    )
    return next(sizes, None)


def _name_and_unit(heading: str) -> tuple[str, str]:
    """A column of M at one temperature is named M@2.

    >>> [_name_and_unit(text) for text in ("χT / cm³ K mol⁻¹", "Field (Oe)", "M (Nβ) at 1.8 K")]
    [('chiT', 'cm^{3} K mol^{-1}'), ('B', 'Oe'), ('M@1.8', 'Nβ')]
    """
    text = plain(re.sub(r"\\(chi|mu|beta)", r"\1", heading[:99])).strip("*`# ")
    text = re.sub(r"(?i)^M_?(?=[0-9])", "M ", text)
    at = re.search(_AT_TEMPERATURE, text)
    text = text.replace(at[0], " ").strip(" ,;") if at else text
    name, unit = [*re.split(r"\s*[(\[/,]\s*|\s+in\s+", text, maxsplit=1), ""][:2]
    if (
        not unit
        and (last := re.fullmatch(r"(.+)[\s_](K|T|mT|Oe|G)", name))
        and last[1].lower() not in ("chi", "χ", "x")
    ):
        name, unit = last[1], last[2]
    key = re.sub(r"[\s_{}^]", "", name.lower())
    found = next((column for column, pattern in _NAMES.items() if re.fullmatch(pattern, key)), "")
    if at:
        found = f"M@{float(at[1].replace(',', '.')):g}" if found == "M" or not key else ""
    return found, unit.strip(" )]") if found else ""


def _is_unit(text: str) -> bool:
    return _bare(text) == "emu" or any(_size(quantity, plain(text)) for quantity in _UNITS)


_CURVES = Headings(_name_and_unit, ("T", "B"), _is_unit, "it has no column T or B")


class Point(NamedTuple):
    line: int
    quantity: str  # chi, chiT or M
    T: float
    B: float  # 0 for the limit
    direction: Direction
    value: float
    uncertainty: float | None = None

    @property
    def chi(self) -> float:
        """In cm³/mol, whichever quantity was measured."""
        if self.quantity == "M":
            return float(molar_chi(self.value, self.B))
        return self.value / (self.T if self.quantity == "chiT" else 1)


def is_magnetic(lines: Sequence[str]) -> bool:
    """Whether it is such a table, and not one of levels."""
    with suppress(InputError):
        names = HeadedTable(lines[:_HEAD], _CURVES).places
        return any(name.partition("@")[0] in ("chi", "chiT", "M") for name in names)
    return bool(
        re.search(r"(?im)^(?!#).*(χ|\bchi|magneti[sz]ation|temperature)", "\n".join(lines[:_HEAD]))
    )


class MagneticData:
    """`points` are in kelvin, tesla, cm³/mol and Bohr magnetons."""

    def __init__(self, name: str, lines: Sequence[str], weighted: bool = False) -> None:
        self.name = name
        try:
            self._table = table = HeadedTable(lines, _CURVES)
            table.rows = [row for row in table.rows if any(cell.text for cell in row)]
            self.points = list(self._points(weighted))
            if not self.points:
                raise InputError("it has no value under its headings")
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        shown = name if name.isascii() else "the observed file"
        self.notes = [
            n if isinstance(n, Remark) else f"{shown}: {n}" for n in dict.fromkeys(table.notes)
        ]

    def _factor(self, column: str) -> float:
        quantity, unit = column.partition("@")[0], self._table.units[column]
        if size := _size(quantity, unit) if unit else 1.0:
            return size
        if re.fullmatch("emu(k?/?(g|oe)?(-1)?)*|am2.*", _bare(unit)):
            raise InputError(
                f"{quantity} is in {quoted(unit)}, as the instrument gives it; it needs the "
                "sample's mass and molar mass, to be in emu/mol"
            )
        usual = {"T": "K", "B": "T, mT, G or Oe", "M": "muB or emu/mol", "chi": "cm3/mol"}
        raise InputError(
            f"{quantity} is in {quoted(unit)}; give it in {usual.get(quantity, 'cm3 K/mol')}"
        )

    def _numbers(
        self,
        column: str,
        factor: float,
        is_valid: Callable[[float], bool] | None = None,
        fault: str = "",
    ) -> list[float | None]:
        numbers: list[float | None] = []
        for cell in self._table.numeric_cells(column):
            try:
                value, unit, _ = (0, None, None) if cell.is_empty else parse_value(cell.text)
                if (
                    unit not in (None, {"T": "K", "B": "T"}.get(column))
                    or value.imag
                    or abs(float(value.real)) > 1e30
                ):
                    raise InputError("is not a plain number; put its unit in the heading")
                if is_valid and not cell.is_empty and not is_valid(factor * float(value.real)):
                    raise InputError(fault)
            except InputError as error:
                raise InputError(f"line {cell.line}: {quoted(cell.text)} {error}") from None
            numbers.append(None if cell.is_empty else factor * float(value.real))
        return numbers

    def _fields(self) -> Sequence[float | None]:
        table = self._table
        if "B" not in table.places:
            table.notes.append(Remark("With no column B, chi is taken as the limit of zero field."))
            return [0.0] * len(table.rows)
        fields = self._numbers("B", self._factor("B"), lambda B: B >= 0, "is a negative field")
        if not table.units["B"] and max(filter(None, fields), default=0) >= _NO_TESLA:
            raise InputError("its fields are too large for tesla; head them B (Oe), or B (mT)")
        if not table.units["B"] and table.headings[table.places["B"]].text != "B":
            table.notes.append("its fields have no unit, and are taken to be in tesla.")
        return fields

    def _measured_columns(self) -> list[str]:
        """Of columns that follow from each other, one is used."""
        places = self._table.places
        wide = [name for name in places if "@" in name]
        single = [name for name in ("chiT", "chi", "M") if self._table.has(name)]
        if (
            not wide and "M" in single and "B" in places
        ):  # Isotherms go by M, whatever stands beside it.
            Bs, Ts = ({c.text for c in self._table.numeric_cells(name)} for name in "BT")
            single = ["M"] if len(Bs) > len(Ts) else single
        if not (wide or single):
            raise InputError("it needs a column chi, chiT or M")
        if not wide and "T" not in places:
            raise InputError("it needs a column T, or over each column of M its temperature")
        if (wide or single[0] == "M") and "B" not in places:
            self._factor((wide or single)[0])
            raise InputError("M needs a column B, for the field")
        return wide or single[:1]

    def _points(self, weighted: bool) -> Iterator[Point]:
        table, columns = self._table, self._measured_columns()
        if weighted and "uncertainty" not in table.places:
            raise InputError("--weighted needs a column headed uncertainty")
        if table.has("uncertainty") and not weighted:
            table.notes.append(Remark("All rows count alike; --weighted uses the uncertainties."))
        # Those that follow from the one that is used need no warning.
        table.note_unused(
            {*table.places} - ({"T", "chi", "chiT", "M"} if "@" in columns[0] else set())
        )
        fields = self._fields()
        directions = [
            read_direction(table.cell(row, "direction").text or "powder") for row in table.rows
        ]
        for column in columns:
            quantity, _, at = column.partition("@")
            if at and not float(at):
                raise InputError("a temperature must be positive, which 0 K is not")
            Ts = (
                [float(at)] * len(fields)
                if at
                else self._numbers(
                    "T", self._factor("T"), lambda T: T > 0, "is no positive temperature"
                )
            )
            values = self._numbers(column, factor := self._factor(column))
            errors = self._numbers("uncertainty", factor) if weighted else [None] * len(values)
            if (
                quantity == "M"
                and not table.units[column]
                and max(filter(None, values), default=0) > 100
            ):
                raise InputError("its M are too large for Bohr magnetons; head them M (emu/mol)")
            for row, T, B, n, value, error in zip(
                table.rows, Ts, fields, directions, values, errors, strict=True
            ):
                if value is not None and (T is None or B is None):
                    raise InputError(f"line {row[0].line} lacks its temperature or its field")
                if value is not None and T and B is not None:
                    yield Point(row[0].line, quantity, T, B, n, value, error)
