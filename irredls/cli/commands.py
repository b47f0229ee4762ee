"""The table commands, each declared once. Its module in `irredls.commands` is imported on use."""

from pathlib import Path

import click

from irredls import commands
from irredls.cli.printing import Command, choice
from irredls.vocabulary.pairs import PAIR_COUPLINGS

term = click.option(
    "--term",
    multiple=True,
    metavar="TERM",
    help="Only this term or level: 2G, 2H2, 4I_9/2, 2[5/2]. Repeatable.",
)
coupling = choice(
    "--coupling",
    among=("LS", "LSJ", "jj", *PAIR_COUPLINGS),
    default=None,
    help="The coupling scheme.  [default: LS, or what the subshells or --term imply]",
)
_parameters = choice(
    "--parameters",
    among=("slater", "condon-shortley", "racah"),
    help="The Coulomb parameters: Slater's F^k, the reduced F_k, or Racah's A, B, C, E0 to E3.",
)
max_energy = click.option("--max-energy", metavar="E", help="Only the levels up to E, or 1.9eV.")
lowest = click.option("--lowest", type=int, metavar="N", help="Only the lowest N rows.")
group = choice(
    "--group",
    among=("Oh", "Td"),
    default=None,
    help="Take the field as that of an octahedron or a tetrahedron.",
)
VALUES = [
    click.option(
        "--set",
        "values",
        multiple=True,
        metavar="NAME=VALUE",
        help="One or several values. NAME=VALUE after CONFIG does the same.",
    ),
    click.option(
        "--values",
        "file",
        multiple=True,
        type=click.Path(exists=True, dir_okay=False, allow_dash=True),
        help="Values as NAME = VALUE lines, JSON, TOML or a table. Repeatable.",
    ),
    click.option(
        "--unit",
        help="The unit of bare energies and of the result: cm-1, kK, eV, meV, Ry, Eh or K.",
    ),
    click.option("--scale", metavar="X", help="Multiply each G^k, and each F^k with k > 0."),
]
stevens = click.option(
    "--stevens",
    is_flag=True,
    help="Read B20, B43 and B4-3 as the coefficients of Stevens's operators.",
)
temperatures = click.option(
    "--temperatures",
    metavar="KELVIN",
    help='Such as "2,10,300", or 2:300:2 for every second kelvin.  [default: 2 to 300]',
)
show_values = click.option(
    "--show-values", is_flag=True, help="Print the values as they will be used, and their sources."
)
HAMILTONIAN = [
    *VALUES,
    click.option("--preset", metavar="NAME", help="A published set, such as carnall-1989."),
    click.option("--spin-spin", is_flag=True, help="Let M^k multiply spin-spin too."),
    _parameters,
]

TERMS = [
    Command(
        "ground",
        lambda *given, **options: commands.ground.GroundReport(*given, **options),
        "The ground configuration and level, g and the moment.",
        ["Fe2+", "4f 1-13 --format csv"],
    ),
    Command(
        "terms",
        lambda *given, **options: commands.terms.report(*given, **options),
        "Terms and how often each occurs.",
        ["f 7", '"[Xe] 4f7 5d1 6s2" --format csv', "t2g3 eg1", "d2 --group Oh"],
        [group],
    ),
    Command(
        "levels",
        lambda *given, **options: commands.levels.report(*given, **options),
        "J levels, Lande g, and Hund's ground level.",
        ["2p2", "4f10 6s1 6p1 --count", "2p3 --coupling jj"],
        [
            term,
            coupling,
            click.option("--count", is_flag=True, help="Only count the levels of each J."),
        ],
    ),
    Command(
        "microstates",
        lambda *given, **options: commands.microstates.MicrostatesReport(*given, **options),
        "The ML-MS grid with its determinants written in.",
        ["p2", "2s1 2p2 -o microstates.tex"],
    ),
    Command(
        "multiplicities",
        lambda *given, **options: commands.multiplicities.MultiplicitiesReport(*given, **options),
        "The number of determinants for each ML and MS.",
        ["d 3", "d 3 -o grid.tex"],
    ),
]
STATES = [
    Command(
        "decompose",
        lambda *given, **options: commands.decompose.DecomposeReport(*given, **options),
        "Terms and their exact states.",
        [
            "f 3 --format latex",
            "f 1-3 --convention paper",
            "f3 --term 2H2 --states all -o 2H2.csv",
            "C --orbitals real --states all",
            "2s1 2p3 --coupling LSJ --term 3P_2",
        ],
        [
            term,
            choice(
                "--states",
                among=("highest", "all"),
                help="highest is the one state of each term with ML = L and MS = S.",
            ),
            coupling,
            choice(
                "--method",
                among=("kernel", "deflation"),
                help="deflation is the paper's Algorithm 2: same result, slower.",
            ),
            choice(
                "--orbitals",
                among=("complex", "real"),
                help="real gives px, dxy and so on, as quantum-chemistry codes use them.",
            ),
            click.option("--labels", is_flag=True, help="Show every label and index."),
            click.option(
                "--template",
                type=click.Path(exists=True, dir_okay=False, path_type=Path),
                help="Write the LaTeX with your own Jinja template.",
            ),
        ],
    ),
    Command(
        "expand",
        lambda *given, **options: commands.expand.ExpansionReport(*given, **options),
        "The terms that one determinant belongs to.",
        ['d2 --determinant "2+ -1-"', '2s1 2p1 --determinant "2s+ 2p0-"'],
        [
            click.option(
                "--determinant",
                required=True,
                help='Each orbital and its spin: "2+ -1-", or "2px+ 2py+".',
            ),
            term,
        ],
    ),
    Command(
        "recouple",
        lambda *given, **options: commands.recouple.report(*given, **options),
        "LS levels as exact sums of jj or pair-coupled levels.",
        ["p2", "f3 --term 4I_9/2 --convention nielson-koster", "2p2 4f --coupling LK"],
        [
            term,
            choice(
                "--coupling",
                among=("jj", *PAIR_COUPLINGS),
                default=None,
                help="The other coupling.  [default: jj]",
            ),
        ],
    ),
]
SPECTRA = [
    Command(
        "energies",
        lambda *given, **options: commands.energies.report(*given, **options),
        "Exact energy matrices, or with values the energies.",
        [
            "d 3 --parameters racah",
            "d 3 B=918 C=3850",
            "p 2 --coupling LSJ --zero average",
            "Cr3+ B=640 C=3250 Dq=1810",
            "Nd3+ --preset carnall-1989",
        ],
        [
            *HAMILTONIAN,
            show_values,
            term,
            choice(
                "--coupling",
                among=("LS", "LSJ", *PAIR_COUPLINGS, "best"),
                default=None,
                help="All but LS add spin-orbit coupling. With values, best takes the one "
                "that names the levels most clearly.  [default: LS, unless zeta is set]",
            ),
            choice(
                "--zero",
                among=("lowest", "average"),
                default=None,
                help="Measure from the configuration's average.  [default: the lowest]",
            ),
            click.option(
                "--operator",
                multiple=True,
                metavar="NAME",
                help="Add an exact matrix, as of T2 or M0.",
            ),
            max_energy,
            lowest,
            group,
            stevens,
            click.option("--g-tensor", is_flag=True, help="Add g and its axis to each doublet."),
        ],
    ),
    Command(
        "susceptibility",
        lambda *given, **options: commands.susceptibility.SusceptibilityReport(*given, **options),
        "The magnetic susceptibility of a powder against T.",
        [
            "Co2+ B=900 C=4000 Dq=900 zeta=500",
            'Dy3+ --preset carnall-1989 --temperatures "2,10,50,300"',
        ],
        [*HAMILTONIAN, show_values, temperatures, group, stevens],
    ),
    Command(
        "lines",
        lambda *given, **options: commands.lines.report(*given, **options),
        "Exact E1, E2 and M1 line strengths, or with values rates.",
        [
            "Na --with 3p",
            '2p2 --with "2p 3s" --term 3P --format latex',
            '"2p5 3s" --with "2p5 3p" --coupling jK',
            '"O III" F2=83600 zeta=205 quadrupole=1.3',
        ],
        [
            click.option(
                "--with",
                "with_",
                multiple=True,
                metavar="CONFIG",
                help="The other configuration.  [default: the lines within CONFIG]",
            ),
            click.option(
                "--multipole",
                multiple=True,
                metavar="E1|E2|M1",
                help="Repeatable.  [default: E1 if the parities differ, else M1 and E2]",
            ),
            term,
            choice(
                "--coupling",
                among=("LSJ", "LS", *PAIR_COUPLINGS),
                default=None,
                help="LS sums the lines of each multiplet.  [default: LSJ]",
            ),
            *HAMILTONIAN,
            show_values,
        ],
        "For the lines of a lanthanide in a crystal or a glass, use `irredls transitions`.",
    ),
    Command(
        "transitions",
        lambda *given, **options: commands.transitions.TransitionsReport(*given, **options),
        "Judd-Ofelt strengths, rates and lifetimes.",
        [
            "Nd3+ F2=73018 F4=52789 F6=35757 zeta=885.3",
            "Eu3+ --preset carnall-1989 --from 5D0 Omega2=2 Omega4=1 Omega6=1 n=1.5",
        ],
        [
            *HAMILTONIAN,
            show_values,
            click.option(
                "--all",
                is_flag=True,
                help="Give the lines between all levels, not only from the lowest.",
            ),
            click.option(
                "--from", "from_", metavar="LEVEL", help="Only the lines of 5D0, or near an energy."
            ),
            click.option("--to", metavar="LEVEL", help="The same, for the other end."),
        ],
        "For the lines of a free atom, within a configuration or between two, use `irredls lines`.",
    ),
    Command(
        "fit",
        lambda *given, **options: commands.fit.FitReport(*given, **options),
        "Fit parameters to measured levels or bands.",
        [
            'Nd3+ --preset carnall-1989-laf3 --observed nd.csv --vary "F2 zeta field"',
            'Ni2+ B=900 C=3900 Dq=850 --observed bands.csv --vary "B Dq"',
            "Dy3+ --preset carnall-1989 n=1.96 --observed strengths.csv -o omegas.csv",
        ],
        [
            click.option(
                "--observed",
                required=True,
                type=click.Path(exists=True, dir_okay=False, allow_dash=True),
                help="A table with a column energy, and perhaps J, symmetry, or level and f.",
            ),
            click.option(
                "--vary",
                multiple=True,
                metavar="NAMES",
                help="The parameters to fit. field is all of the given crystal field.",
            ),
            click.option(
                "--weighted", is_flag=True, help="Divide each residual by its uncertainty."
            ),
            click.option("--residuals", is_flag=True, help="Print the levels, not the parameters."),
            *HAMILTONIAN,
            show_values,
            group,
            stevens,
        ],
        "The values are where the fit starts. Its CSV can be given to other commands as --values.",
    ),
    Command(
        "ci",
        lambda *given, **options: commands.ci.report(*given, **options),
        "Configuration interaction: matrices, sizes or energies.",
        [
            "2s2 2p2 --with 2p4 --term 3P",
            'C --active "2s 2p 3s 3p 3d" --count',
            'Cr --active "3d 4s" --radial screened',
        ],
        [
            click.option(
                "--with",
                "with_",
                multiple=True,
                metavar="CONFIG",
                help="Mix in this configuration too. Repeatable.",
            ),
            click.option(
                "--active",
                multiple=True,
                metavar="SUBSHELLS",
                help="Mix in every way to share the electrons of these subshells.",
            ),
            click.option("--excitations", type=int, metavar="N", help="Move at most N electrons."),
            click.option(
                "--term", multiple=True, metavar="TERM", help="Only 3P, or 3Po or 3Pe. Repeatable."
            ),
            click.option(
                "--count",
                is_flag=True,
                help="Only count the configurations, states and determinants.",
            ),
            choice(
                "--radial",
                among=("hydrogenic", "screened"),
                default=None,
                help="Compute the integrals from hydrogen-like orbitals.",
            ),
            click.option("--Z", "Z", type=int, help="The nuclear charge, if no atom is named."),
            click.option(
                "--lowest", type=int, metavar="N", help="Only the lowest N of each term and parity."
            ),
            *VALUES,
            show_values,
        ],
    ),
]
COEFFICIENTS = [
    Command(
        "cfp",
        lambda *given, **options: commands.cfp.ParentageReport(*given, **options),
        "Coefficients of fractional parentage.",
        ["d 3", "f -o f-shell.csv"],
        [term],
    ),
    Command(
        "reduced",
        lambda *given, **options: commands.reduced.ReducedReport(*given, **options),
        "Reduced matrix elements of Racah's Uk and V1k.",
        ["d 2", "f 3 --operator U2 --convention nielson-koster"],
        [
            click.option(
                "--operator",
                multiple=True,
                metavar="NAME",
                help="A unit tensor such as U2 or V11. Repeatable."
                "  [default: the even Uk, and V11]",
            ),
            term,
        ],
    ),
]
SIZES = [
    Command(
        "estimate",
        lambda *given, **options: commands.estimate.EstimateReport(*given, **options),
        "The number of irreducible spaces, exact and asymptotic.",
        ["8 4", "g --format csv"],
    ),
]
