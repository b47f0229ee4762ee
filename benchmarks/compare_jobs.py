"""The seeded command lines that `make compare` runs."""

import random
from collections.abc import Iterator

_FREE_ION = {
    "p": "F2=70000",
    "d": "F2=67200 F4=41580",
    "f": "F2=73018 F4=52789 F6=35757",
}
_SMALL_SHELLS = ["2p1", "2p2", "2p3", "2p4", *(f"3d{n}" for n in range(1, 10))]
_SMALL_SHELLS += ["4f1", "4f2", "4f3", "4f11", "4f12", "4f13"]
_CERIUM = "F2=23000 F4=11000 G1=10000 G3=8700 G5=6700 zeta(4f)=860 zeta(5d)=1060"
_NEON = "G1=1839 F2=2558 G0=713 G2=650 zeta(2p)=514 zeta(3p)=5.5"

_EXACT = [
    "decompose {}",
    "decompose {} --coupling LSJ --format json",
    "energies {}",
    "energies {} --coupling LSJ --zero average",
    "levels {}",
    "lines {}",
    "reduced {}",
    "cfp {}",
    "terms {} --group Oh",
    "terms {} --group Td",
]
_FIXED = [
    "energies 2p5 3d1 --coupling jK",
    "energies f3 --coupling LSJ --operator T2 --operator M0 --operator beta --spin-spin",
    "recouple 2p1 3d1 --coupling J1J2",
    "lines 3d2 --with '3d 4p'",
    "lines '4p 3d' --with '4s 3d' --coupling LS",
    "lines '2p5 3s' --with '2p5 3p' --coupling jK",
    f"lines '2p5 3s' --with '2p5 3p' {_NEON} separation=14000 dipole=4.75",
    f"lines '2p5 3p' --with '2p5 3s' {_NEON} --coupling jK",
    "lines '2p 3p' F2=9000 G0=3000 G2=2000 zeta(2p)=90 zeta(3p)=9 --multipole E2",
    "lines 'O III' F2=83600 zeta=205 quadrupole=1.3",
    "ci 2s2 2p2 --with 2p4",
    "ci 3d3 --with '3d2 4s' --with '3d 4s2' --format json",
    "ci Be --active '2s 2p 3s 3p' --radial hydrogenic",
    "ci Be --with 2p2 --radial screened",
    "ci C --active '2s 2p 3s 3p 3d' --term 3Pe --radial hydrogenic --lowest 2",
    "energies 2p5 3d1 F2=9000 G1=3000 G3=2000 zeta(2p)=900 zeta(3d)=9 --coupling best",
    f"energies 4f1 5d1 {_CERIUM} Dq=-2000",
    "energies Dy3+ --preset carnall-1989-laf3 --lowest 12 --g-tensor",
    "energies Eu3+ --preset carnall-1989-laf3 --max-energy 3000",
    "energies Ce3+ --stevens B20=5.6 B40=-0.2 B43=6.2 --unit meV --g-tensor",
    "energies Er3+ --stevens B40=0.01 B60=0.0001 --group Oh --g-tensor",
    "energies Nd3+ --preset carnall-1989-laf3 --show-values",
    "transitions Er3+ --preset carnall-1989 Omega2=2.9 Omega4=1.5 Omega6=1.2 n=1.5 --all",
    "susceptibility Dy3+ --preset carnall-1989-laf3 --temperatures 2,50",
    "plot tanabe-sugano d6",
    "fit Ni2+ B=900 C=3900 Dq=850 --observed examples/nickel.csv --vary 'B Dq'",
    "fit 'O III' F2=80000 zeta=200 --observed examples/oxygen.csv --vary 'F2 zeta' --residuals",
    "fit Er3+ --preset carnall-1989 n=1.5 --observed examples/erbium.csv",
]


def _field(draw: random.Random, shell: str) -> str:
    """Sparse, generic or cubic, and now and then with a magnetic field."""
    ranks = range(2, 2 * "spdf".index(shell[1]) + 1, 2)
    names = [f"B{k}{q}" for k in ranks for q in range(k + 1)]
    count = draw.choice([1, 1, 2, 3, len(names)])
    words = [f"{name}={draw.randint(-900, 900)}" for name in draw.sample(names, count)]
    if shell[1] == "d" and draw.random() < 0.3:
        words = [f"Dq={draw.randint(-900, 2000)}", *draw.choice([[], [], ["Ds=300", "Dt=-80"]])]
    if draw.random() < 0.15:
        words.append(f"B{draw.choice('xyz')}={draw.randint(1, 9)}")
    return " ".join(words)


def command_lines(count: int, seed: int) -> Iterator[str]:
    """The fixed ones, and then so many that are drawn."""
    yield from _FIXED
    draw = random.Random(seed)
    for _ in range(count):
        shell = draw.choice(_SMALL_SHELLS)
        coulomb, zeta = _FREE_ION[shell[1]], f"zeta={draw.randint(50, 2000)}"
        in_field = f"{shell} {coulomb} {draw.choice([zeta, zeta, ''])} {_field(draw, shell)}"
        yield draw.choice(
            [
                draw.choice(_EXACT).format(shell),
                draw.choice(_EXACT).format(shell),
                f"energies {shell} {coulomb} {draw.choice([zeta, ''])}",
                f"{draw.choice(['lines', 'transitions'])} {shell} {coulomb} {zeta}",
                f"energies {in_field}",
                f"energies {in_field} --lowest {draw.randint(1, 9)}",
                f"energies {in_field} --g-tensor",
                f"susceptibility {in_field} --temperatures 2,30,300",
            ]
        )
