"""What a point group with one main axis asks of a crystal field, and what it leaves free."""

from collections.abc import Iterator, Sequence

import numpy as np

from irredls.basis.point_groups import AxialGroup
from irredls.engine.arrays import Array
from irredls.engine.counting import counts_of
from irredls.operators.tensor import Parameter
from irredls.symmetry.fields import Field, field_of
from irredls.symmetry.site import Site, settings_of
from irredls.values.assignment import Setting, totals
from irredls.vocabulary.configuration import Configuration, Shell
from irredls.vocabulary.errors import InputError


def sites_of(name: str, members: Sequence[Configuration]) -> list[Site]:
    momenta = [
        2 * counts_of(member).max_L + sum(s.unpaired for s in member.active) for member in members
    ]
    ranks = [2 * subshell.l for member in members for subshell in member.active]
    return settings_of(AxialGroup(name, max(momenta + ranks) // 2 + 1))


def _crystal(settings: Sequence[Setting]) -> list[Setting]:
    return [setting for setting in settings if setting.is_field and not setting.is_magnetic]


def site_for(sites: Sequence[Site], settings: Sequence[Setting]) -> Site:
    """The first that leaves the crystal field unchanged."""
    crystal = _crystal(settings)
    for site in sites:
        if site.keeps(field_of(totals(crystal)), {}):
            return site
    breaking = min(
        ([s for s in crystal if not site.keeps(field_of(totals([s])), {})] for site in sites),
        key=len,
    )
    entry = (breaking or crystal)[0].entry
    raise InputError(
        f"{entry.place}{entry.text} breaks the symmetry {sites[0].group.name}, whose main axis "
        "is z; leave it out, or name a lower group"
    )


def _as_vector(field: Field, keys: Sequence[Parameter]) -> Array:
    parts = [field.get(key, np.zeros(2 * (key.k or 0) + 1)) for key in keys]
    return np.concatenate([np.r_[part.real, part.imag] for part in parts])


def free_parameters(
    site: Site, settings: Sequence[Setting], shell: Shell
) -> tuple[list[str], Parameter | None]:
    """The names of those that the group allows beside the given ones, and the parameter whose
    imaginary part is held, since a turn about z would change it and no level."""
    keys = [Parameter("Bkq", k, (shell,), q=0) for k in range(2, 2 * shell.l + 1, 2)]
    spanned, names, held = [], [], None
    for setting in _crystal(settings):
        for part in (1, 1j) if setting.value.imag else (1,):
            shares = {key._replace(at=()): part * share for key, share in setting.shares.items()}
            spanned.append(_as_vector(field_of(shares), keys))
    for parameter, part in _allowed(site, keys):
        if part == 1j and held is None and not site.group.has_flips:
            held = parameter
            continue
        vectors = [*spanned, _as_vector(field_of({parameter: part}), keys)]
        units = [vector / np.linalg.norm(vector) for vector in vectors if vector.any()]
        if np.linalg.matrix_rank(units, 1e-9) > (
            np.linalg.matrix_rank(units[:-1], 1e-9) if units[1:] else 0
        ):
            spanned = vectors
            sine = "S" if part == 1j else ""
            names.append(f"{parameter.short_name}{sine}({shell.name})")
    return names, held


def _allowed(site: Site, keys: Sequence[Parameter]) -> Iterator[tuple[Parameter, complex]]:
    for key in keys:
        for q in range((key.k or 0) + 1):
            for part in (1, 1j) if q else (1,):
                if site.keeps(field_of({key._replace(q=q): part}), {}):
                    yield key._replace(q=q), part
