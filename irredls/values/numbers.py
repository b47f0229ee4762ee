"""Values as papers print them: 12.234*0.8, 73018(19), [400], 1.0D+04, 12.2 eV."""

import ast
import operator
import re
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import Any

from irredls.syntax.markup import plain
from irredls.vocabulary.errors import InputError, quoted
from irredls.vocabulary.units import UNITS

Quantity = Fraction | complex

_LARGEST = 10**150
_LONGEST = 200

_UNITS = {
    "cm-1": r"cm\s*(?:\^|\*\*)?(?:-1|\{-1\}|\(-1\))|1?/cm",
    "meV": "(?-i:m)eV",
    "eV": "eV",
    "Ry": "Ry(?:d(?:bergs?)?)?",
    "Eh": r"E_?\{?h\}?|hartrees?|Ha|a\.u\.",
    "K": "(?-i:K)",
    "kK": "(?-i:kK)|kilokaysers?",
    "MHz": "(?-i:M)Hz",
    "GHz": "GHz",
    "THz": "THz",
}
UNIT = "|".join(f"(?i:{pattern})" for pattern in _UNITS.values())
_NUMBER = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)(?:[ed]([-+]?[0-9]+))?([ij])?")
_ONE_NAME = r"(?:10\s?(?=[Dd]))?\\?[^\W\d][\w^{}]*(?:,?-?[0-9]+[sS]?)?(?:\([^()=]*\)[\w^{}]*)*['′]?"
_ONE_NAME += r"(?:@[^\s=@,;/]+)*"  # the configurations that it holds in
_NAME = rf"{_ONE_NAME}(?:/{_ONE_NAME})?"  # C/B is a ratio.
FIRST_SETTING = re.compile(rf"(?:^|[\s,;])(?={_NAME}\s*=|[^\s=]*=)")
# In "8.679 eV = 70000 cm-1" the sign joins two spellings of one value.
_IN_ANOTHER_UNIT = re.compile(
    rf"([0-9.]\s*(?:{UNIT}))\s*=(?=\s*[-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?\s*(?:{UNIT})(?![A-Za-z0-9]))"
)
_EQUALS = "≡"
_ARITHMETIC: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
}


@lru_cache(maxsize=256)
def unit_named(text: str) -> str | None:
    for unit, spellings in _UNITS.items():
        if re.fullmatch(spellings, plain(text[:40]), re.IGNORECASE):
            return unit
    return None


def settings_in(text: str) -> list[tuple[str, str]]:
    """The names and values.

    >>> settings_in("B4,4 = 12.2 eV, F2(4f,5d)=1;C=2")
    [('B4,4', '12.2 eV'), ('F2(4f,5d)', '1'), ('C', '2')]
    """
    name, *middles = _IN_ANOTHER_UNIT.sub(rf"\1{_EQUALS}", plain(text)).split("=")
    pairs = []
    for middle in middles[:-1]:
        if not (match := re.fullmatch(rf"\s*(.*?)[\s,;]+({_NAME})\s*", middle[:999], re.DOTALL)):
            break
        pairs.append((name.strip(), match[1]))
        name = match[2]
    if not middles or len(pairs) < len(middles) - 1 or not name.strip():
        raise InputError(f"values are given as NAME=VALUE, such as F2=70000, not {quoted(text)}")
    return [*pairs, (name.strip(), middles[-1].strip().rstrip(",;"))]


def parse_value(text: str) -> tuple[Quantity, str | None, float]:
    """The number, its unit, and half its last digit.

    >>> parse_value("12.234*0.8"), parse_value("[73018(19)] cm-1")
    ((Fraction(6117, 625), None, 0.0), (Fraction(73018, 1), 'cm-1', 0.5))
    """
    typed, unit = plain(text), None
    if len(typed) > _LONGEST:
        raise InputError(f"is longer than {_LONGEST} characters")
    if _EQUALS in typed:
        return _finest(typed.split(_EQUALS))
    if named := re.search(rf"(?<![A-Za-z])(?:{UNIT})(?![A-Za-z0-9])", typed):
        typed, unit = typed.replace(named[0], "", 1), unit_named(named[0])
    typed = re.sub(r"(?<=[0-9])\s?\([0-9.]+\)|(?:±|\+/-)\s*[0-9.]+", "", typed.lower())
    typed = re.sub(r"\s*[*×·x]\s*10\^\{?([-+]?[0-9]+)\}?", r"e\1", typed.strip())
    if bracketed := re.fullmatch(r"\(([0-9.,]+)\)", typed):  # as a spreadsheet shows a negative
        raise InputError(f"could be {bracketed[1]} or -{bracketed[1]}; write one of them")
    _refuse_range(typed)
    typed = _without_commas(typed).translate(str.maketrans("[]×·", "()**"))
    numbers: list[Quantity] = []
    steps: list[Fraction] = []

    def placeholder(match: re.Match[str]) -> str:
        if abs(exponent := int(match[2] or 0)) > 999:
            raise InputError("is too large or too small")
        numbers.append(_in_range(Fraction(match[1]) * Fraction(10) ** exponent))
        steps.append(Fraction(10) ** (exponent - len(match[1].partition(".")[2])))
        numbers[-1] *= 1j if match[3] else 1
        return f" {len(numbers) - 1} "

    def evaluated(node: ast.expr) -> Any:
        match node:
            case ast.Constant(int(place)):
                return numbers[place]
            case ast.UnaryOp(sign, operand):
                return _ARITHMETIC[type(sign)](evaluated(operand))
            case ast.BinOp(left, sign, right):
                return _in_range(_ARITHMETIC[type(sign)](evaluated(left), evaluated(right)))
        raise ValueError(node)

    source = _NUMBER.sub(placeholder, typed).strip()
    try:
        if not re.fullmatch(r"[-+*/() 0-9]+", source):
            raise SyntaxError(source)
        value = evaluated(ast.parse(source, mode="eval").body)
    except InputError:
        raise
    except ZeroDivisionError:
        raise InputError("divides by zero") from None
    except (SyntaxError, KeyError, ValueError):
        raise InputError("is not a number, such as 918, 7e4, 12.2*0.8 or 0.35eV") from None
    if re.search("[*/]", source):
        return value, unit, 0.0
    return value, unit, float(min(max(steps), Fraction(_LARGEST))) / 2


def _finest(texts: list[str]) -> tuple[Quantity, str | None, float]:
    """Of one energy in several units, which must agree within their digits."""
    values = list(map(parse_value, texts))
    sizes = [float(UNITS[unit or "cm-1"]) for _, unit, _ in values]
    steps = [size * rounding for size, (_, _, rounding) in zip(sizes, values, strict=True)]
    best = steps.index(min(steps))
    finest = sizes[best] * values[best][0]
    for size, step, (number, _, _) in zip(sizes, steps, values, strict=True):
        # Programs convert with constants of different years.
        if abs(size * number - finest) > 2 * (step + steps[best]) + 1e-5 * abs(finest):
            raise InputError("is given in several units that do not agree")
    return values[best]


def energy_in(unit: str | None, text: str) -> float:
    """A typed energy, in the unit of a job's values."""
    value, its_unit, _ = parse_value(text)
    if value.imag:
        raise InputError("is not a real number")
    if its_unit and not unit:
        raise InputError("has a unit and the values have none; give --unit")
    return float(value.real * (UNITS[its_unit] / UNITS[unit] if its_unit and unit else 1))


def _refuse_range(typed: str) -> None:
    """Two numbers of about one size around a dash are likelier a range than a difference."""
    ends = re.fullmatch(r"[\[(]?([0-9]+(?:[.,][0-9]*)?)-([0-9]+(?:[.,][0-9]*)?)[\])]?", typed)
    if ends:
        low, high = (Fraction(end.replace(",", ".")) for end in ends.groups())
        if 0 < low < high < 2 * low:
            raise InputError("is a range; give one number, or put spaces around a minus")


def _in_range(value: Quantity) -> Quantity:
    if max(value.real, -value.real, abs(value.imag)) > _LARGEST:
        raise InputError("is too large: the limit is 1e150")
    return value


def _without_commas(typed: str) -> str:
    typed = re.sub(r"(?<=[0-9]) (?=[0-9]{3}(?![0-9]))", "", typed)
    if unsure := re.search(r"(?<![0-9.,])[1-9][0-9]{0,2},[0-9]{3}(?![0-9.,])", typed):
        grouped, decimal = unsure[0].replace(",", ""), unsure[0].replace(",", ".")
        raise InputError(f"could be {grouped} or {decimal}; write one of them")
    if re.fullmatch(r"[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?", typed):
        return typed.replace(",", "")
    return typed.replace(",", ".")
