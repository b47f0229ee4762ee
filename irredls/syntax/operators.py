"""UnitTensor operators as `--operator` takes them."""

import re

from irredls.operators.reduced import UnitTensor
from irredls.syntax.markup import plain
from irredls.vocabulary.errors import InputError, quoted


def parse_tensor(text: str) -> UnitTensor:
    """
    >>> parse_tensor("U²"), str(parse_tensor("v(1,10)"))
    (UnitTensor(spin_rank=0, k=2), 'V110')
    """
    match = re.fullmatch(r"(u|v1,?)([0-9]{1,6})", re.sub(r"[\s^{}()]", "", plain(text).lower()))
    if not match:
        raise InputError(f"{quoted(text)} is not an operator; write Uk or V1k, such as U2 or V11")
    return UnitTensor(int(match[1] != "u"), int(match[2]))
