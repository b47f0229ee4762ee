"""A user's file of values, and the set in it that belongs to one ion."""

import re
from collections.abc import Sequence
from functools import lru_cache
from os import PathLike, fspath

from irredls.values.documents import assigned_items, json_items, toml_items
from irredls.values.grid import read_lines, without_comment
from irredls.values.items import (
    ION_KEYS,
    NOTE_KEYS,
    OPTION_KEYS,
    Item,
    Tag,
    ion_in,
    is_name,
    key_of,
)
from irredls.values.rank_columns import with_named_ranks
from irredls.values.tables import table_items
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, quoted

# How well a label fits the configuration that was asked for.
_OTHER_ION, _SAME_ELEMENT, _SAME_SUBSHELLS, _SAME_FILLING, _SAME_ION = range(5)


def _read_items(file: str | PathLike[str], saved: Sequence[str]) -> list[Item]:
    lines = [without_comment(line) for line in saved]
    if (named := with_named_ranks(lines)) is not lines:
        return assigned_items(named)
    distinct = [line for line in dict.fromkeys(map(str.strip, lines)) if line]
    if not distinct:
        raise InputError("the file is empty")
    if re.match(r"\{|\[\s*(\{|\]|\[\s*[\[{\]])", "".join(distinct[:3])):
        return json_items(saved)
    if fspath(file).lower().endswith(".toml") or any(
        re.match(r"""\[.*\]$|["'].*["']\s*=""", line) for line in distinct
    ):
        return toml_items(saved)
    if any(is_name(re.split("[=:]", line)[0]) for line in distinct if re.search("[=:]", line)):
        return assigned_items(lines)
    return table_items(saved)


@lru_cache(maxsize=1 << 12)
def _ions_of(labels: tuple[Tag, ...]) -> tuple[tuple[str, Configuration], ...]:
    """The labels that bind a value to an ion: those under a key such as `ion`, else the nearest."""
    named = [
        (key, text, ion) for key, text in labels if key not in NOTE_KEYS and (ion := ion_in(text))
    ]
    keyed = [found for found in named if found[0] in ION_KEYS]
    return tuple((text, ion) for _, text, ion in keyed or named[:1])


def _fit(label: Configuration, wanted: Configuration) -> int:
    if label.ion and wanted.ion:
        if label.ion == wanted.ion:
            return _SAME_ION
        return _SAME_ELEMENT if label.ion == (wanted.ion.atomic_number, 0) else _OTHER_ION
    if (label.ion and not label.ion.charge) or len(label.active) != len(wanted.active):
        return _OTHER_ION
    if label.filling == wanted.filling:
        return _SAME_FILLING
    for ours, theirs in zip(*(sorted(c.active) for c in (wanted, label)), strict=True):
        if ours[:2] != theirs[:2] or len({ours.principal, theirs.principal} - {None}) > 1:
            return _OTHER_ION
    return _SAME_SUBSHELLS


def _with_at(item: Item) -> Item:
    """Among several configurations, a label that names one does what an @ does."""
    labels = [
        text for text, _ in _ions_of(item.labels) if re.search("[0-9][spdfg]|^[spdfg][0-9]", text)
    ]
    if not labels or not is_name(item.heading):
        return item
    others = tuple(label for label in item.labels if label.text not in labels)
    return item._replace(heading="@".join([item.heading, *labels]), labels=others, position=None)


def _without_mcphases_meanings(item: Item) -> Item:
    if item.heading.upper() in ("ALPHA", "BETA", "GAMMA"):
        return item._replace(heading=f"{item.heading}, a Stevens factor")
    return item


class ValueFile:
    def __init__(self, file: str | PathLike[str], lines: Sequence[str] | None = None) -> None:
        self.name = "stdin" if file == "-" else fspath(file)
        try:
            lines = read_lines(file) if lines is None else lines
            items = _read_items(file, lines)
        except InputError as error:
            raise error if isinstance(error, OSError) else self.error(error) from None
        self._items = [item for item in items if key_of(item.heading) not in OPTION_KEYS]
        self.options = {
            key_of(item.heading)
            for item in items
            if key_of(item.heading) in OPTION_KEYS and self._is_on(item)
        }
        if not any(is_name(item.heading) for item in self._items):
            raise self.error("no parameter with a value was found; write lines such as F2 = 70000")
        if self.name.lower().endswith(".sipf") or any(line[:8] == "#!MODULE" for line in lines):
            self._items = list(map(_without_mcphases_meanings, self._items))

    def error(self, cause: object) -> InputError:
        return InputError(f"{self.name}: {cause}")

    def _is_on(self, item: Item) -> bool:
        text = item.cell.text.lower()
        if text not in ("true", "yes", "1", "1.0", "false", "no", "0", "0.0"):
            raise self.error(f"line {item.cell.line}: {item.heading} must be true or false")
        return text[0] in "ty1"

    def values_for(self, members: Sequence[Configuration], warnings: list[str]) -> list[Item]:
        """The parameters of its one set. Every other number of that set is named in a warning."""
        listed = list(map(_with_at, self._items)) if members[1:] else self._items
        items, unbound = self._of_ion(listed, members[0], warnings)
        self._check_one_set([item for item in items if is_name(item.heading)])
        strays = [item for item in items if not is_name(item.heading)]
        self._refuse_unknown_field(strays)
        for why, aside in ("as no parameters", strays), ("since no ion is named", unbound):
            places = {f"{item.heading[:40]!a} (line {item.cell.line})": None for item in aside}
            if places:
                more = f" and {len(places) - 20} more" if len(places) > 20 else ""
                warnings.append(f"Set aside, {why}: {', '.join(list(places)[:20])}{more}.")
        for key, text in dict.fromkeys(label for item in items for label in item.labels):
            if key in ION_KEYS and text and not ion_in(text):
                warnings.append(f"The file's {key} {text[:40]!a} is not understood as an ion.")
        return [item for item in items if is_name(item.heading)]

    def _of_ion(
        self, items: list[Item], wanted: Configuration, warnings: list[str]
    ) -> tuple[list[Item], list[Item]]:
        """Its items, with those that all ions share; and the sets beside them that name no ion."""
        fits = {
            labels: min(_fit(ion, wanted) for _, ion in ions)
            for labels in {item.labels for item in items if is_name(item.heading)}
            if (ions := _ions_of(labels))
        }
        if not fits:
            return items, []
        best, subject = max(fits.values()), wanted.ion or wanted
        if best == _OTHER_ION:
            others = (ion for item in items for _, ion in _ions_of(item.labels))
            names = list(dict.fromkeys(str(ion.ion or ion) for ion in others))
            raise self.error(f"it has no values for {subject}, only for {' '.join(names[:20])}")
        if best == _SAME_ELEMENT and wanted.ion:
            warnings.append(
                f"The file's {wanted.ion.symbol} names no charge, and is taken for {subject}."
            )
        chosen, unbound = list[Item](), list[Item]()
        for item in items:
            if ions_named := _ions_of(item.labels):
                if min(_fit(ion, wanted) for _, ion in ions_named) == best:
                    chosen.append(item)
            else:
                (chosen if item.position is None else unbound).append(item)
        return chosen, unbound

    def _check_one_set(self, items: list[Item]) -> None:
        sets: dict[object, dict[tuple[str, str, str], int]] = {}
        for item in items:
            ions = _ions_of(item.labels)
            if ions or item.position is not None:
                hosts = tuple(text for key, text in item.labels if key in ("host", "site"))
                values = sets.setdefault((item.position, ions, hosts), {})
                values[item.heading, item.cell.text, item.unit or item.default_unit] = (
                    item.cell.line
                )
        first, *others = sets.values() or [{}]
        for other in others:
            if other.keys() != first.keys():
                line = min(
                    (other[key] for key in other.keys() - first), default=min(other.values())
                )
                raise self.error(
                    f"line {line} has a second set of values; keep one, or name their ions"
                )

    def _refuse_unknown_field(self, strays: list[Item]) -> None:
        """Without its field a spectrum would look right, and be the free ion's."""
        families: dict[str, dict[str, int]] = {}
        for item in strays:
            name = re.sub(r"[\s_^{}(),]", "", item.heading)
            match = re.fullmatch(r"([A-Za-z])([2468])-?([0-8])[A-Za-z']?", name)
            if match and match[3] <= match[2]:
                families.setdefault(match[1].upper(), {}).setdefault(item.heading, item.cell.line)
        for names in families.values():
            if len(names) > 1:
                (first, line), (second, _), *_ = names.items()
                raise self.error(
                    f"line {line}: {quoted(first)} and {quoted(second)} look like a crystal field "
                    "in an unknown normalisation; convert it to Wybourne's B20, B40 and so on"
                )
