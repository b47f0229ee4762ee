"""Published sets of parameters, in cm⁻¹.

The trivalent lanthanides in LaF₃ are those of W. T. Carnall, G. L. Goodman, K. Rajnak and
R. S. Rana, J. Chem. Phys. 90, 3443 (1989). M², M⁴, P⁴ and P⁶ are tied to M⁰ and P².
"""

from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.elements import Ion
from irredls.vocabulary.errors import InputError, quoted

_FREE_ION = """
ion     F2    F4    F6  zeta alpha   beta gamma  T2 T3  T4   T6  T7  T8   M0    P2
Ce       .     .     . 647.3     .      .     .   .  .   .    .   .   .    .     .
Pr   68878 50347 32901 751.7 16.23 -566.6  1371   .  .   .    .   .   . 2.08 -88.6
Nd   73018 52789 35757 885.3 21.34   -593  1445 298 35  59 -285 332 305 2.11   192
Pm   76400 54900 37700  1025  20.5   -560  1475 300 35  58 -310 350 320  2.4   275
Sm   79805 57175 40250  1176 20.16 -566.9  1500 300 36  56 -347 373 348  2.6   357
Eu   83125 59268 42560  1338 20.16 -566.9  1500 300 40  60 -300 370 320  2.1   360
Gd   85669 60825 44776  1508 18.92   -600  1575 300 42  62 -295 350 310 3.22   676
Tb   88995 62919 47252  1707  18.4 -590.9  1650 320 40  50 -395 303 317 2.39   373
Dy   91903 64372 49386  1913 18.02 -633.4  1790 329 36 127 -314 404 315 3.39   719
Ho   94564 66397 52022  2145 17.15 -607.9  1800 400 37 107 -264 316 336 2.54   605
Er   97483 67904 54010  2376 17.79 -582.1  1800 400 43  73 -271 308 299 3.86   594
Tm  100134 69613 55975  2636 17.26 -624.5  1820 400  .   .    .   .   . 3.81   695
Yb       .     .     .  2928     .      .     .   .  .   .    .   .   .    .     .
"""
_LANTHANUM_FLUORIDE = """
ion  B20  B22 B40 B42 B44 B60  B62  B64  B66
Ce  -218  -50 738 431 616 679 -921 -348 -788
Pr  -218 -120 738 431 616 679 -921 -348 -788
Nd  -256  -48 496 521 563 641 -839 -408 -831
Pm  -245  -50 470 525 490 640 -750 -450 -760
Sm  -224  -50 452 597 408 649 -706 -508 -692
Eu  -217  -50 413 597 408 558 -706 -508 -692
Gd  -231  -99 604 340 452 280 -721 -204 -509
Tb  -231  -99 604 340 452 280 -721 -204 -509
Dy  -244  -65 506 305 523 367 -590 -236 -556
Ho  -240 -107 560 250 466 376 -576 -227 -546
Er  -238  -91 453 308 417 373 -489 -240 -536
Tm  -249 -105 457 320 428 282 -482 -234 -492
Yb  -249 -105 457 320 428 282 -482 -234 -492
"""
PRESETS = {
    "carnall-1989": [_FREE_ION],
    "carnall-1989-laf3": [_FREE_ION, _LANTHANUM_FLUORIDE],
}
CREDIT = "Preset: Carnall, Goodman, Rajnak and Rana, J. Chem. Phys. 90, 3443 (1989)."

_LANTHANUM = 57


def preset_ion(preset: str, configuration: Configuration) -> Ion:
    """The ion whose values a configuration takes."""
    if preset.lower() not in PRESETS:
        raise InputError(f"{quoted(preset)} is not a preset; they are {', '.join(PRESETS)}")
    first, *others = configuration.active
    ion = Ion(_LANTHANUM + first.electrons, 3)
    is_4f = not others and first.is_open and first.name in ("f", "4f")
    if not is_4f or configuration.ion not in (None, ion):
        subject = configuration.ion or configuration
        raise InputError(f"{preset} has Ce3+ to Yb3+, or 4f1 to 4f13, and not {subject}")
    return ion


def preset_values(preset: str, configuration: Configuration) -> dict[str, str]:
    symbol, values = preset_ion(preset, configuration).symbol, dict[str, str]()
    for table in PRESETS[preset.lower()]:
        (_, *names), *rows = map(str.split, table.strip().splitlines())
        [of_ion] = (cells for ion, *cells in rows if ion == symbol)
        values |= {name: cell for name, cell in zip(names, of_ion, strict=True) if cell != "."}
    return values
