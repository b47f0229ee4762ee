"""Match the values that a user gives with the parameters that a configuration has."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from irredls.engine.wigner import phase
from irredls.operators.field import CrystalField
from irredls.operators.table import TENSOR_OF, TENSORS, by_tensor, parameters_of, ranks_of
from irredls.operators.tensor import Parameter, ParameterSet
from irredls.values.entries import Entry
from irredls.values.names import Name, read_name
from irredls.values.numbers import Quantity
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, quoted

Shares = Mapping[Parameter, Fraction | complex]
_PYCF_M4 = Fraction("0.31")  # M⁴/M⁰ in its MTOT


class Setting(NamedTuple):
    """A parameter with its value."""

    entry: Entry
    parameter: Parameter
    shares: Shares  # what one unit of it adds to the parameters that have matrices
    leader: "Setting | None" = None  # the one that it is tied to; its entry then has the ratio
    sign: int = 1  # −1 for a Dq that gives the size of a tetrahedral field
    at: tuple[Configuration, ...] = ()  # among several configurations, as for a `Parameter`

    @property
    def value(self) -> Quantity:
        return self.entry.value * self.leader.value if self.leader else self.entry.value

    @property
    def key_in_shares(self) -> Parameter:
        """Its parameter as its `shares` have it."""
        return self.parameter._replace(at=self.at)

    @property
    def is_field(self) -> bool:
        """Whether it singles out directions in space, and so mixes J."""
        return any(ranks_of(parameter).total for parameter in self.shares)

    @property
    def is_magnetic(self) -> bool:
        return self.entry.name.fixed_unit == "T"

    @property
    def key(self) -> tuple[frozenset[Parameter], bool]:
        """Two settings with the same key set the same thing, as ζ and λ do."""
        return frozenset(self.shares), any(share.imag for share in self.shares.values())


def totals(settings: Iterable[Setting]) -> dict[Parameter, Quantity]:
    """The value of each parameter that has a matrix."""
    found: dict[Parameter, Quantity] = {}
    for setting in settings:
        for parameter, share in setting.shares.items():
            found[parameter] = found.get(parameter, Fraction(0)) + setting.value * share
    return found


def name_in(configuration: Configuration, parameter: Parameter) -> str:
    """Its short name if there is one subshell, and else its full one."""
    parameters = parameters_of(configuration, "slater")
    subshells = {subshell for other in parameters for subshell in other.shells}
    return str(parameter) if len(subshells) > 1 and parameter.shells else parameter.short_name


def listed(parameters: Iterable[Parameter], configuration: Configuration) -> str:
    names = dict.fromkeys(name_in(configuration, parameter) for parameter in parameters)
    return " ".join(names) or "none"


def known(configuration: Configuration, family: ParameterSet) -> str:
    """The end of a message about a name that is unknown or missing."""
    text = f"its parameters are {listed(parameters_of(configuration, family), configuration)}"
    if any(subshell.l and subshell.is_open for subshell in configuration.active):
        text += ", and a crystal field such as B20"
    return text


def has_effect(configuration: Configuration, parameter: Parameter) -> bool:
    return TENSOR_OF[parameter.letter].has_effect(configuration, parameter)


def matching(
    configuration: Configuration, family: ParameterSet, name: Name, covered: Collection[object] = ()
) -> list[Parameter]:
    """The parameters that a name can mean. Those of the family come first.

    A bare name passes over the pairs of subshells that Racah's parameters have `covered`, and over
    integrals that have no effect.
    """
    operator = TENSOR_OF.get(name.letter)
    if operator is None or name.letter in ("I", "R"):
        return []
    of_family = list(filter(name.fits, operator.parameters(configuration, family)))
    others = list(filter(name.fits, operator.alternatives(configuration, name.k)))
    if name.letter in "FG" and not name.mark:
        others = [other for other in others if other.reduced == (family != "slater")]
    found = list(dict.fromkeys(others + of_family if name.mark else of_family or others))
    found = [parameter for parameter in found if parameter.shells not in covered] or found
    return [parameter for parameter in found if has_effect(configuration, parameter)] or found


def named_parameters(
    configurations: Sequence[Configuration], family: ParameterSet, texts: Sequence[str]
) -> dict[str, list[Parameter]]:
    """Those that each `--operator` names."""
    found = {}
    for text in texts:
        if (name := read_name(text)) is None or name.letter not in TENSOR_OF.keys() - {
            "I",
            "R",
            "Eav",
        }:
            raise InputError(f"{quoted(text)} is no operator; {known(configurations[-1], family)}")
        if name.letter in CrystalField.letters or not name.is_energy:
            raise InputError(f"{text} mixes J; `irredls reduced` gives the exact Uk")
        found[name.short] = [
            parameter
            for configuration in configurations
            for parameter in parameters_of(configuration, family)
            if name.fits(parameter)
        ]
    return found


def phase_of(name: Name) -> complex | int:
    """What one unit of a crystal-field parameter adds to Wybourne's B^k_q.

    McPhase has B^k_q = (−1)^q (L_kq − i L_kqS), and Stevens's parameters have those signs too.
    """
    if name.program in ("mcphase", "stevens"):
        return phase(name.q or 0) * (-1j if name.imaginary else 1)
    return 1j if name.imaginary else 1


class Assignment:
    """The settings of one configuration. A later layer of entries overrides an earlier one."""

    def __init__(
        self, configuration: Configuration, family: ParameterSet, layers: Sequence[Sequence[Entry]]
    ) -> None:
        self._configuration, self._family = configuration, family
        racah = [entry.name for layer in layers for entry in layer if entry.name.letter in "ABCE"]
        self._covered = {
            parameter.shells
            for name in racah
            for parameter in matching(configuration, family, name)
        }
        self._by_key: dict[object, Setting] = {}
        for layer in layers:
            self._add(layer)
        given = [self._with_leader(setting, ()) for setting in self._by_key.values()]
        self.settings = [*given, *self._usual_ties(given)]

    def meant(self, name: Name) -> list[Parameter]:
        return matching(self._configuration, self._family, name, self._covered)

    def setting(self, entry: Entry) -> Setting | None:
        """`None` if the configuration has no such parameter."""
        matches = self.meant(entry.name)
        if len(matches) > 1 and not has_effect(self._configuration, matches[0]):
            return None  # Closed subshells have many integrals, and none moves a level.
        if len(matches) > 1:
            raise InputError(
                f"{entry.place}{quoted(entry.text)} could be any of "
                f"{listed(matches, self._configuration)}; give the full name"
            )
        if not matches:
            return None
        shares = TENSOR_OF[matches[0].letter].shares(self._configuration, matches[0])
        factor = phase_of(entry.name)
        return Setting(entry, matches[0], {key: share * factor for key, share in shares.items()})

    def _add(self, layer: Sequence[Entry]) -> None:
        added: dict[object, Setting] = {}
        for setting in filter(None, map(self.setting, layer)):
            entry, (parameters, _) = setting.entry, setting.key
            earlier = added.setdefault(setting.key, setting)
            if totals([earlier]) != totals([setting]) or earlier.entry.leader != entry.leader:
                name = name_in(self._configuration, setting.parameter)
                raise InputError(f"{entry.place}{name} is set twice, to different values")
            if entry.value.imag:
                self._by_key.pop((parameters, True), None)
        self._by_key |= added
        for setting in self._by_key.values():
            if setting.entry.value.imag and (setting.key[0], True) in self._by_key:
                raise InputError(
                    f"{setting.entry.place}{setting.parameter.short_name} has its imaginary part "
                    "twice; give a complex number, or two real ones"
                )

    def _with_leader(self, setting: Setting, followers: tuple[object, ...]) -> Setting:
        entry = setting.entry
        if entry.leader is None:
            return setting
        named = self.setting(entry._replace(name=entry.leader))
        if named is None or named.key not in self._by_key or named.key in followers:
            raise InputError(
                f"{entry.place}{entry.text} is tied to {entry.leader.short}, which has no value"
            )
        leader = self._by_key[named.key]
        if leader.parameter != named.parameter:
            raise InputError(
                f"{entry.place}{entry.text} is tied to {entry.leader.short}, "
                f"but {leader.entry.text} is given in its place"
            )
        return setting._replace(leader=self._with_leader(leader, (*followers, setting.key)))

    def _usual_ties(self, given: Sequence[Setting]) -> Iterator[Setting]:
        """Those of M^k and P^k, unless they are set."""
        named = {setting.parameter for setting in given}
        for leader in given:
            operator = TENSOR_OF[leader.parameter.letter]
            for parameter, ratio in operator.ties(leader.parameter).items():
                if parameter[:2] == ("M", 4) and leader.entry.name.program == "pycf":
                    ratio = _PYCF_M4
                if parameter not in named:
                    name = Name(parameter.letter, parameter.k)
                    entry = Entry(name.short, name, ratio, source="tied", leader=leader.entry.name)
                    yield Setting(
                        entry, parameter, operator.shares(self._configuration, parameter), leader
                    )


def reviewed(configuration: Configuration, settings: Sequence[Setting]) -> list[str]:
    """Each operator's warnings on its values. Those that cannot be are refused."""
    values = {setting.parameter: setting.value for setting in settings}
    grouped, warnings = by_tensor(values), []
    for operator in TENSORS:
        warnings += operator.review(
            configuration, {key: values[key] for key in grouped.get(operator, ())}
        )
    return warnings


def checked(
    configuration: Configuration, family: ParameterSet, settings: Sequence[Setting], with_zeta: bool
) -> list[str]:
    """Warnings on the values, once none is missing."""
    warnings, grouped = (
        reviewed(configuration, settings),
        by_tensor(setting.parameter for setting in settings),
    )
    missing = [
        parameter
        for operator in TENSORS
        for parameter in operator.missing(configuration, family, grouped.get(operator, ()))
        if with_zeta or not ranks_of(parameter).spin
    ]
    if missing:
        raise InputError(
            f"{configuration} also needs a value for {listed(missing, configuration)}; "
            f"{known(configuration, family)}"
        )
    return [*warnings, *unlikely(configuration, settings)]


def unlikely(configuration: Configuration, settings: Sequence[Setting]) -> Iterator[str]:
    """Warnings of values that no named ion has, as when 73,018 has become 73.018."""
    # In a highly charged ion ζ does outgrow F².
    if not configuration.ion or configuration.ion.charge > 20:
        return
    sizes = {setting.parameter: abs(complex(setting.value)) for setting in settings}
    for zeta in (parameter for parameter in sizes if parameter.letter == "zeta"):
        f2 = sizes.get(Parameter("F", 2, zeta.shells * 2), 0)
        if 0 < 3 * f2 < sizes[zeta]:
            yield (
                f"F2 = {f2:g} is far below zeta = {sizes[zeta]:g}, which cannot be in "
                f"{configuration.ion}; check its unit and its decimal mark."
            )
        beta = sizes.get(zeta._replace(letter="beta"), 0)
        if 0 < beta < 1e-6 * f2:
            yield f"beta = {beta:g} is as small as a Stevens factor, which it is not here."
