"""Check that a state has the seniority, Racah labels or genealogy that it claims."""

import re
from collections.abc import Container

from flint import fmpq

from irredls.parsing.term import parse_term
from irredls.verify.operators import Amplitudes, g2_casimir, has_momentum, is_multiple, pairing
from irredls.verify.state import Key, require
from irredls.vocabulary.errors import CheckError, InputError, quoted
from irredls.vocabulary.term import Convention

_SENIORITY = re.compile(r"v=([0-9]{1,9})(?: w=\(([0-9]{3})\) u=\(([0-9])([0-9])\))?")
_STEP = re.compile(r"([^\s()]*)\(([^\s()]+)\)")


def check_labels(
    key: Key, labels: str, state: Amplitudes, convention: Convention
) -> tuple[int, ...]:
    """Return the numbers by which the repeats of a term are ordered, if the labels give any."""
    if not labels:
        return ()
    if len(key.configuration.active) > 1:
        _check_genealogy(key, labels, state, convention)
        return ()
    [subshell] = key.configuration.active
    l, n, two_s = subshell.l, subshell.electrons, key.term.two_s
    match = _SENIORITY.fullmatch(labels.lower())
    if not match or bool(match[2]) != (l == 3):
        raise CheckError(f"{quoted(labels)} are not labels of the {subshell.letter} subshell")
    v = int(match[1])
    eigenvalue = fmpq((n - v) * (4 * l + 4 - n - v), 4)
    require(
        v <= n and is_multiple(pairing(state, l), state, eigenvalue), f"its seniority is not {v}"
    )
    if l != 3:
        return (v,)
    W = ("2" * ((v - two_s) // 2) + "1" * min(two_s, 7 - v)).ljust(3, "0")
    require(match[2] == W, f"its v and S make W = ({W}), not ({match[2]})")
    u1, u2 = int(match[3]), int(match[4])
    eigenvalue = fmpq(u1 * u1 + u2 * u2 + u1 * u2 + 5 * u1 + 4 * u2, 12)
    require(
        u1 >= u2 and is_multiple(g2_casimir(state), state, eigenvalue), f"its U is not ({u1}{u2})"
    )
    return v, u1, u2


def _check_genealogy(key: Key, labels: str, state: Amplitudes, convention: Convention) -> None:
    subshells = key.configuration.active
    expected: list[tuple[str, Container[int]]] = []
    for shell, subshell in enumerate(subshells):
        expected.append((str(subshell), [shell]))
        if 0 < shell < len(subshells) - 1:
            expected.append(("", range(shell + 1)))
    steps = _STEP.findall(labels)
    names = [name.lower() for name, _ in steps]
    malformed = CheckError(f"{quoted(labels)} is not a genealogy of the configuration")
    if names != [name for name, _ in expected] or _STEP.sub("", labels).strip():
        raise malformed
    for (name, symbol), (_, shells) in zip(steps, expected, strict=True):
        try:
            L, two_s = parse_term(symbol, convention).term
        except InputError:
            raise malformed from None
        agrees = has_momentum(state, "L", 2 * L, shells) and has_momentum(state, "S", two_s, shells)
        require(agrees, f"it does not have the parent {name}({symbol})")
