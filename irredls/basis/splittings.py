"""The ways in which a configuration's electrons divide between j = l − ½ and j = l + ½."""

from collections.abc import Iterator
from itertools import product
from math import prod

from irredls.basis.fine_structure import level_counts
from irredls.engine.counting import node_counts
from irredls.engine.genealogy import genealogies
from irredls.planning import limits
from irredls.planning.request import Request
from irredls.planning.selection import Part
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.numbers import half
from irredls.vocabulary.tree import coupling_tree

_MOST_SPLITTINGS = 20_000


def _lower_counts(configuration: Configuration) -> list[range]:
    if configuration.lower_j:
        return [range(count, count + 1) for count in configuration.lower_j]
    return [
        range(min(s.electrons, 2 * s.l), max(0, s.electrons - 2 * s.l - 2) - 1, -1)
        for s in configuration.subshells
    ]


def jj_parts(configuration: Configuration, request: Request) -> Iterator[Part]:
    """For each splitting, the fullest j = l − ½ first, a part for each J in ascending order."""
    for lower_j in product(*_lower_counts(configuration)):
        split = configuration._replace(parents=(), lower_j=lower_j)
        if not lower_j:  # a core alone
            split = Configuration(configuration.active, lower_j=(2 * configuration.active[0].l,))
        tree = coupling_tree(split)
        for term, repeats in reversed(node_counts(tree).terms.items()):
            if request.two_j in (None, term.two_j):
                yield from _with_inner_js(Part(configuration, term, repeats, tree), request)


def _with_inner_js(part: Part, request: Request) -> Iterator[Part]:
    """Only those levels in which the subshells up to each named one have its J together."""
    if not request.inner_js:
        yield part
        return
    wanted = []
    for name, two_j in request.inner_js:
        # NIST leaves the sign off a subshell with j = l + ½.
        runs = [node for node in part.tree.postorder() if node.start == 0]
        named = [node for node in runs if node.subshells[-1].name in (name, f"{name}+")]
        if not named:
            raise InputError(f"the J after {name} must follow an open subshell")
        possible = [term.two_j for term in reversed(node_counts(named[0]).terms)]
        if two_j not in possible:
            js = " ".join(str(half(momentum)) for momentum in possible)
            raise InputError(f"the subshells up to {name} have no J = {half(two_j)}, only {js}")
        wanted.append((named[0], two_j))
    repeats = [
        repeat
        for repeat, genealogy in enumerate(genealogies(part.tree, part.term), start=1)
        if {(step.node, step.term.two_j) for step in genealogy.steps}.issuperset(wanted)
    ]
    if repeats:
        yield part.only(*repeats)


def check_j(request: Request) -> None:
    """Every J up to the largest is looked at, whether it occurs or not."""
    l = max(
        subshell.l for configuration in request.configurations for subshell in configuration.active
    )
    request.check(l, limits.MAX_L_WITH_J, "for l in spin-orbit or jj coupling")


def check_jj(request: Request) -> None:
    """Refuse what has too many levels to list."""
    check_j(request)
    configurations, hint = (
        request.configurations,
        "count them with `irredls levels` --count, or pass --force",
    )
    splittings = sum(
        prod(map(len, _lower_counts(configuration))) for configuration in configurations
    )
    request.check(splittings, _MOST_SPLITTINGS, "relativistic configurations", hint)
    levels = sum(sum(level_counts(configuration).values()) for configuration in configurations)
    request.check(levels, limits.MAX_LEVELS, "levels", hint)


def refuse_ls_choices(request: Request) -> None:
    first = request.configurations[0]
    if request.choices:
        raise InputError(
            "--term names LS terms; in jj coupling, "
            "give a relativistic configuration such as 2p-2 2p+1"
        )
    if first.parents:
        raise InputError(
            f"a parent is an LS term, which jj levels do not have; "
            f"give {first._replace(parents=())}, or use `irredls recouple`"
        )
