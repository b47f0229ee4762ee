"""The coupling schemes. A new one is a module here and a line in this table."""

from irredls.schemes.jj import JJ
from irredls.schemes.ls import LS
from irredls.schemes.lsj import LSJ
from irredls.schemes.scheme import Scheme

SCHEMES: dict[str, Scheme] = {scheme.name: scheme for scheme in (LS(), LSJ(), JJ())}
