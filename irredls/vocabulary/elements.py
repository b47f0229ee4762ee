"""The chemical elements and their ions."""

from typing import NamedTuple

_TABLE = """
H hydrogen He helium Li lithium Be beryllium B boron C carbon N nitrogen O oxygen F fluorine
Ne neon Na sodium Mg magnesium Al aluminium Si silicon P phosphorus S sulfur Cl chlorine Ar argon
K potassium Ca calcium Sc scandium Ti titanium V vanadium Cr chromium Mn manganese Fe iron
Co cobalt Ni nickel Cu copper Zn zinc Ga gallium Ge germanium As arsenic Se selenium Br bromine
Kr krypton Rb rubidium Sr strontium Y yttrium Zr zirconium Nb niobium Mo molybdenum Tc technetium
Ru ruthenium Rh rhodium Pd palladium Ag silver Cd cadmium In indium Sn tin Sb antimony
Te tellurium I iodine Xe xenon Cs caesium Ba barium La lanthanum Ce cerium Pr praseodymium
Nd neodymium Pm promethium Sm samarium Eu europium Gd gadolinium Tb terbium Dy dysprosium
Ho holmium Er erbium Tm thulium Yb ytterbium Lu lutetium Hf hafnium Ta tantalum W tungsten
Re rhenium Os osmium Ir iridium Pt platinum Au gold Hg mercury Tl thallium Pb lead Bi bismuth
Po polonium At astatine Rn radon Fr francium Ra radium Ac actinium Th thorium Pa protactinium
U uranium Np neptunium Pu plutonium Am americium Cm curium Bk berkelium Cf californium
Es einsteinium Fm fermium Md mendelevium No nobelium Lr lawrencium Rf rutherfordium Db dubnium
Sg seaborgium Bh bohrium Hs hassium Mt meitnerium Ds darmstadtium Rg roentgenium Cn copernicium
Nh nihonium Fl flerovium Mc moscovium Lv livermorium Ts tennessine Og oganesson
"""
_WORDS = _TABLE.split()
_OTHER_NAMES = {"aluminum": 13, "sulphur": 16, "cesium": 55, "wolfram": 74}

# By symbol or name, in lower case.
ATOMIC_NUMBERS = {word.lower(): i // 2 + 1 for i, word in enumerate(_WORDS)} | _OTHER_NAMES


class Ion(NamedTuple):
    """An ion, or with no charge an atom."""

    atomic_number: int
    charge: int = 0

    @property
    def symbol(self) -> str:
        return _WORDS[2 * self.atomic_number - 2]

    @property
    def element(self) -> str:
        return _WORDS[2 * self.atomic_number - 1]

    @property
    def electrons(self) -> int:
        return self.atomic_number - self.charge

    @property
    def charge_text(self) -> str:
        size = str(abs(self.charge)) if abs(self.charge) > 1 else ""
        return size + ("+" if self.charge > 0 else "-" if self.charge else "")

    def __str__(self) -> str:
        return self.symbol + self.charge_text
