"""The overlaps ⟨LS level|jj level⟩, from the states of both with M_J = J."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from flint import fmpz_mat

from irredls.basis.basis import Basis
from irredls.basis.coupling import highest_of_level
from irredls.basis.splittings import check_jj, jj_parts
from irredls.engine.counting import multiplicities_of
from irredls.engine.ladder import Multiplet
from irredls.engine.one_body import as_rows
from irredls.engine.recoupling import Recoupling
from irredls.engine.wigner import Square
from irredls.planning import sizes
from irredls.planning.request import Request
from irredls.planning.selection import Part
from irredls.planning.work import Plan
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.determinant import orbitals_of
from irredls.vocabulary.labels import Labels


class JBlock(NamedTuple):
    configuration: Configuration
    two_j: int
    ls: Sequence[Part]
    jj: Sequence[Part]


class JJRepeat(NamedTuple):
    part: Part
    repeat: int
    labels: Labels


def recoupling_plan(request: Request) -> Plan[JBlock]:
    check_jj(request)
    plain = request._replace(
        configurations=[requested.plain for requested in request.configurations]
    )
    ls, blocks = sizes.solvable_parts(plain), []
    for configuration in request.configurations:
        jj = list(jj_parts(configuration, request))
        sizes.check_solving(request, jj)
        of_configuration = [part for part in ls if part.configuration == configuration.plain]
        for two_j in sorted({part.term.two_j for part in jj}):
            if with_j := [part for part in of_configuration if two_j in part.chosen_levels()]:
                blocks.append(
                    JBlock(configuration, two_j, with_j, [p for p in jj if p.term.two_j == two_j])
                )
    return sizes.timed_plan(request, blocks, list(map(_seconds, blocks)))


def _seconds(block: JBlock) -> float:
    subshells = block.configuration.active
    counts = multiplicities_of(subshells)
    determinants = sum(counts((block.two_j - ms) // 2, ms) for ms in counts.two_ms_values)
    ls, jj = (sum(part.chosen_count for part in parts) for parts in (block.ls, block.jj))
    terms = 2 ** min(sum(subshell.unpaired for subshell in subshells), 40)
    length = sizes.row_bytes(subshells, max(part.repeats for part in block.ls))
    building = sum(map(sizes.building_seconds, [*block.ls, *block.jj])) / 2
    products = determinants * (3e-6 * ls + 3e-7 * min(terms, determinants) + 5e-9 * determinants)
    return building + products + ls * jj * length * (1e-7 + 5e-11 * determinants)


_recoupling = lru_cache(maxsize=64)(Recoupling)


@lru_cache(maxsize=512)
def _multiplets(basis: Basis, part: Part) -> list[tuple[int, Labels, Multiplet]]:
    """They are kept with their lowered states, which the next J needs too."""
    return list(basis.multiplets(part))


def overlaps(
    basis: Basis, block: JBlock
) -> Iterator[tuple[Part, int, list[tuple[JJRepeat, Square]]]]:
    """Each LS level, with its non-zero overlaps."""
    subshells = block.configuration.active
    levels = [
        (part, repeat, highest_of_level(multiplet, block.two_j))
        for part in block.ls
        for repeat, _, multiplet in _multiplets(basis, part)
        if block.two_j in part.chosen_levels(repeat)
    ]
    bras = as_rows(orbitals_of(subshells), [top for _, _, top in levels])
    found: list[list[tuple[JJRepeat, Square]]] = [[] for _ in levels]
    for part in block.jj:
        built = list(basis.multiplets(part))
        kets = as_rows(
            orbitals_of(part.tree.subshells),
            [built_multiplet.highest for _, _, built_multiplet in built],
        )
        recoupling = _recoupling(subshells, part.tree.subshells)
        change = fmpz_mat(len(kets.position), len(bras.position))
        for determinant, i in kets.position.items():
            for key, amount in recoupling.image[determinant].items():
                if key in bras.position:
                    change[i, bras.position[key]] = amount
        products = (kets.kets * change * bras.bras).tolist()
        for (repeat, labels, _), norm, row in zip(built, kets.norms, products, strict=True):
            level, scale = JJRepeat(part, repeat, labels), norm * recoupling.stretch
            for of_level, amount, bra_norm in zip(found, map(int, row), bras.norms, strict=True):
                if amount:
                    of_level.append((level, (amount * abs(amount), scale * bra_norm)))
    return (
        (part, repeat, jj_sum)
        for (part, repeat, _), jj_sum in zip(levels, found, strict=True)
        if jj_sum
    )
