"""The coupling schemes. A new one is a module here and a line in this table."""

from irredls.commands.schemes.jj import JJ
from irredls.commands.schemes.ls import LS
from irredls.commands.schemes.lsj import LSJ
from irredls.commands.schemes.scheme import Scheme

SCHEMES: dict[str, Scheme] = {scheme.name: scheme for scheme in (LS(), LSJ(), JJ())}
