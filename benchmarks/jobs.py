"""What the benchmark times, and how long each job may take."""

from typing import NamedTuple

from peers import GADOLINIUM, IRON_LOWER, IRON_UPPER, LOW_SYMMETRY, SEPARATION, TEN_DQ, WIDTH


class Bounds(NamedTuple):
    """The ceiling and the target are multiples of the start-up floor."""

    ceiling: float  # above the usual figure by the noise; it decides the exit status
    target: float  # never above the ceiling
    megabytes: int | None = None


SHORTHANDS = {
    "VALUES": " ".join(f"{name}={value}" for name, value in GADOLINIUM.items()),
    "FD": "F2(4f,4f)=78000 F4(4f,4f)=55000 F6=39000 F2(4f,5d)=18000 F4(4f,5d)=8500 "
    "G1=7800 G3=6300 G5=4800 zeta(4f)=1250 zeta(5d)=800",
    "OMEGAS": "Omega2=2.915 Omega4=1.464 Omega6=1.184 n=1.5",
    "DF": "F2(4f,4f)=95000 F4(4f,4f)=60000 F6=43000 F2(3d,4f)=60000 F4(3d,4f)=28000 "
    "G1=43000 G3=25000 G5=17000 zeta(3d)=100000 zeta(4f)=1800",
    "PD": "F2(3d,3d)=72000 F4=45000 F2(2p,3d)=41000 G1=30000 G3=17000 zeta(2p)=55000 zeta(3d)=430",
    "LOW": "--preset carnall-1989 "
    + " ".join(f"B{k}{q}={x}" for (k, q), x in LOW_SYMMETRY.items()),
    "IRON": '"Fe III" --with "3d5 4s" --with "3d5 4p"',
    "NICKEL": "Ni2+ B=947 C=4108 Dq=833 Dt=50 zeta=600",
    "EDGE": "--radial hfr --scale 0.8 --unit eV --lorentzian 0.4 --format csv",
    "FE": " ".join(
        f"{name}@{where}={value}"
        for where, values in (("3d5", IRON_LOWER), ("2p5.3d6", IRON_UPPER))
        for name, value in values.items()
    )
    + f" 10Dq={TEN_DQ} separation={SEPARATION} --lorentzian {WIDTH} --unit eV --format csv",
    "CE": "F2=23000 F4=11000 G1=10000 G3=8700 G5=6700 zeta(4f)=860 zeta(5d)=1060",
}

G9 = "decompose g 9 --format csv"
F3_ALL = "decompose f 3 --states all --format csv"
F_SHELL = "decompose f 0-14 --format csv"
GD_LEVELS = "energies Gd3+ VALUES --format csv"
ND_STARK = "energies Nd3+ --preset carnall-1989-laf3 --format csv"
CARBON = 'ci C --active "1s 2s 3s 2p 3p 3d" --term 3Pe --radial hydrogenic --format csv'

LARGER_CARBON = CARBON.replace("3s 2p 3p", "3s 4s 2p 3p 4p") + " --lowest 1"
DY_ALL = "energies Dy3+ LOW --format csv"
ND_FIT = 'fit Nd3+ --preset carnall-1989-laf3 --observed nd.csv --vary "F2 F4 F6 zeta field"'
FD_LEVELS = "energies 4f6 5d1 FD --format csv"
IRON_FIT = "fit IRON --observed fe-levels.csv --format csv"
IRON_EDGE = 'plot spectrum Fe3+ --with "2p5 3d6" FE --temperature 300'
ND_S4 = "energies Nd3+ --preset carnall-1989 B20=420 B40=-940 B44=-1180 B64=-1090+120j --format csv"

JOBS = {
    "decompose f 3 --format latex": Bounds(2.5, 2),
    "terms Fe2+": Bounds(2, 1.5),
    F_SHELL: Bounds(4, 2.5),
    "tables DIRECTORY": Bounds(6, 5),
    "decompose f 7 --states all --format csv": Bounds(8, 6),
    "decompose f 7 --orbitals real --format csv": Bounds(5, 4, megabytes=300),
    G9: Bounds(16, 9, megabytes=1000),
    "decompose g 9 --format table": Bounds(18, 18),
    f"{G9} --convention paper": Bounds(35, 30),
    "verify g9.csv": Bounds(41, 35, megabytes=250),
    "decompose h 6 --format csv": Bounds(35, 20, megabytes=2000),
    "decompose h 11 --term 2P --format csv": Bounds(59, 45),
    'decompose "[Xe] 4f7 5d1 6s2" --format csv': Bounds(9, 8),
    'terms "4f7 5d2 6p1"': Bounds(2, 2),
    "terms 50 8": Bounds(2.5, 2),
    "terms 20 41": Bounds(3, 2.5),
    "multiplicities 20 41": Bounds(4, 3),
    "energies f 7": Bounds(4, 3.5),
    "energies g 9 --format csv": Bounds(22, 18),
    "cfp f 7": Bounds(4.5, 3.5),
    "cfp g 9 --format csv": Bounds(46, 30),
    "reduced f 7 --format csv": Bounds(3.5, 3),
    "reduced g 5 --format csv": Bounds(11, 9),
    "recouple f 7 --format csv": Bounds(4, 3.5),
    "decompose f 7 --coupling jj --format csv": Bounds(2, 2),
    "levels 4f7 5d --coupling J1J2 --format csv": Bounds(4, 4),
    'lines 3d6 --with "3d5 4p" --format csv': Bounds(6, 6),
    'lines 4f7 --with "4f6 5d" --term 8S --format csv': Bounds(4, 3),
    GD_LEVELS: Bounds(4, 4),
    "transitions Gd3+ VALUES --all --format csv": Bounds(8, 5),
    "energies Gd3+ --preset carnall-1989 --format csv": Bounds(6, 6),
    "transitions Er3+ --preset carnall-1989 OMEGAS --all --format csv": Bounds(4, 4),
    "plot levels 4f 1-13 --preset carnall-1989 --max-energy 40000": Bounds(30, 25),
    ND_STARK: Bounds(5, 3.5),
    "energies Gd3+ --preset carnall-1989-laf3 --format csv": Bounds(20, 14),
    "energies Dy3+ LOW --max-energy 1000 --format csv": Bounds(11, 10),
    "energies Eu3+ LOW --max-energy 6000 --format csv": Bounds(17, 16),
    "energies Gd3+ LOW --lowest 4 --format csv": Bounds(16, 16),
    DY_ALL: Bounds(70, 60),
    "energies Er3+ LOW --g-tensor --format csv": Bounds(6, 5),
    "susceptibility Er3+ LOW --temperatures 3:300:3 --format csv": Bounds(7, 6),
    ND_FIT: Bounds(13, 10),
    FD_LEVELS: Bounds(10, 8),
    f"{FD_LEVELS} --coupling jK": Bounds(13, 10),
    "energies 4f7 5d1 FD --format csv": Bounds(12, 9),
    "energies 3d9 4f8 DF --format csv": Bounds(11, 9),
    "energies 2p5 3d5 PD 10Dq=8000 --format csv": Bounds(5, 4.5),
    "energies 4f1 5d1 CE 10Dq=-20000 --format csv": Bounds(3.5, 3),
    CARBON: Bounds(17, 15, megabytes=1000),
    LARGER_CARBON: Bounds(20, 8, megabytes=1000),
    'ci Cr --active "3d 4s" --term 5D --radial screened --format csv': Bounds(11, 8),
    "radial Ni2+": Bounds(5, 3.5, megabytes=200),
    "radial U4+": Bounds(8, 6, megabytes=200),
    "energies IRON --radial hfr --scale 0.85": Bounds(8, 5),
    IRON_FIT: Bounds(26, 20),
    "lines IRON --values fe.csv --radial hfr --observed fe-levels.csv --air --format csv": Bounds(
        20, 10
    ),
    'plot spectrum Ni2+ --with "2p5 3d9" EDGE 10Dq=1.1 --temperature 300': Bounds(8, 6, 1000),
    'plot spectrum Fe3+ --with "2p5 3d6" EDGE 10Dq=1.5 --temperature 300': Bounds(13, 10, 1000),
    'plot spectrum Dy3+ --with "3d9 4f10" EDGE Bz=5 --temperature 5': Bounds(35, 25, 1000),
    IRON_EDGE: Bounds(10, 8),
    ND_S4: Bounds(6, 4),
    f"{ND_S4} --group S4": Bounds(6, 4),
    "magnetization Dy3+ LOW --temperatures 2,5,10 --format csv": Bounds(18, 12),
    'fit NICKEL --observed chiT.csv --observed m.csv --vary "Dt zeta"': Bounds(20, 15),
    F3_ALL: Bounds(2, 1.5),
    f"{G9} --jobs 1": Bounds(27, 22),
    f"{F_SHELL} --method deflation": Bounds(21, 18),
}
JK_OVER_LSJ = 1.3  # the target for the levels of 4f⁶ 5d
DY_OVER_LAPACK = 1.5  # the target for all levels, beside LAPACK on a matrix of that size

# `Hamiltonian.energies` for Nd³⁺ in LaF₃, over numpy's time for the eigenvalues of its blocks.
REFIT = Bounds(2.5, 2)


class Peer(NamedTuple):
    job: str  # ours
    result: str
    target: float | None  # how many times as long as ours it should take, at least
    is_compared: bool = True


PEERS = {
    "dieke": Peer(GD_LEVELS, "the 327 levels of Gd³⁺", 1),
    "edrixs": Peer(GD_LEVELS, "the 327 levels of Gd³⁺", 25),
    "edrixs-edge": Peer(IRON_EDGE, "the L edge of Fe³⁺", 5),
    "dieke-laf3": Peer(ND_STARK, "the 182 Kramers pairs of Nd³⁺", 25),
    "PySCF": Peer(CARBON, "the lowest ³P of carbon", None, is_compared=False),
    "PySCF-larger": Peer(LARGER_CARBON, "that in 18 orbitals", 1.5, is_compared=False),
    "libmcphase": Peer(DY_ALL, "all levels of Dy³⁺ with no symmetry", 1, is_compared=False),
}
