"""A crystal field in Stevens's convention, and the signs of one that is taken for Wybourne's."""

from collections.abc import Sequence

from irredls.basis.fine_structure import hund_level
from irredls.operators.stevens import lambda_of, one_f_subshell, theta
from irredls.values.assignment import Setting
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.numbers import half

# Stevens's parameters of the lanthanides fall by about a hundred from each rank to the next.
_SMALL_B40, _SMALL_B6 = 0.05, 0.002  # beside B²


def needs_hunds_level(configuration: Configuration, settings: Sequence[Setting]) -> bool:
    """For a d ion that is Hund's term, in which spin–orbit coupling may act too."""
    allowed = () if one_f_subshell(configuration) else ("zeta", "lambda")
    return all(setting.is_field or setting.parameter.letter in allowed for setting in settings)


def check_subshell(configuration: Configuration, members: Sequence[Configuration]) -> None:
    if members[1:]:
        raise InputError("--stevens is for one configuration; give Wybourne's B20, B40 and so on")
    [subshell, *others] = configuration.active
    if others or subshell.l not in (2, 3) or not subshell.is_open or configuration.parents:
        raise InputError(
            f"--stevens is for one whole, open d or f subshell, which {configuration} is not; "
            "give Wybourne's B20, B40 and so on"
        )
    if subshell.l == 2 and not hund_level(configuration)[0].L:
        raise InputError(f"Stevens's operators act on L, which is 0 in Hund's term of {subshell}")


def converted(setting: Setting, subshell: Subshell, in_hunds_level: bool) -> Setting:
    """With shares in Wybourne's B^k_q, or within Hund's level in the θ_k B^k_q."""
    if setting.parameter.letter != "Bkq":
        return setting
    k, q = setting.parameter.k or 0, setting.parameter.q
    theta_k, (_, two_j) = float(theta(subshell, k)), hund_level(Configuration((subshell,)))
    in_hunds_level &= subshell.l == 3  # In a d term no θ_k is 0, so the true operators serve.
    is_stevens, entry = setting.entry.name.program == "stevens", setting.entry
    if setting.value and in_hunds_level and k > two_j:
        raise InputError(
            f"{entry.place}{entry.text} cannot act on Hund's level, whose J is {half(two_j)}"
        )
    if setting.value and not theta_k and is_stevens != in_hunds_level:
        advice = "Stevens's parameters" if in_hunds_level else "no free-ion values"
        raise InputError(
            f"{entry.place}{entry.text} cannot act, since theta{k} of {subshell} is 0; "
            f"give {advice}"
        )
    factor = theta_k if in_hunds_level else 1.0
    if is_stevens:
        factor = 1 / lambda_of(k, q or 0) / (1 if in_hunds_level else theta_k or 1)
    return setting._replace(shares={key: share * factor for key, share in setting.shares.items()})


def looks_like_stevens(configuration: Configuration, settings: Sequence[Setting]) -> bool:
    """Whether B⁴₀ or all B⁶ are too small beside B² to be Wybourne's."""
    sizes: dict[int | None, list[float]] = {2: [0.0], 4: [0.0], 6: [0.0]}
    for setting in settings if one_f_subshell(configuration) else ():
        k, q = setting.parameter.k, setting.parameter.q
        if q is not None and setting.entry.text[0] in "Bb" and (k != 4 or not q):
            sizes[k].append(abs(complex(setting.value)))
    second, fourth, sixth = (max(of_rank) for of_rank in sizes.values())
    is_small = 0 < fourth < _SMALL_B40 * second or 0 < sixth < _SMALL_B6 * second
    return is_small and sixth < _SMALL_B40 * second
