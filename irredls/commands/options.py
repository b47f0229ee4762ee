"""How a command declares its options. The command line and Python both follow from that."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import KW_ONLY, MISSING, dataclass, field, fields
from typing import Any, ClassVar, Literal, NamedTuple

from irredls.output.report import Report
from irredls.syntax.reading import Subject, Texts, check_choice
from irredls.vocabulary.pairs import PAIR_COUPLINGS
from irredls.vocabulary.term import LETTERS, Convention


class Option(NamedTuple):
    """It is a flag if its default is `False`, and can be repeated if that is `()`."""

    help: str
    metavar: str | None = None
    among: Collection[str] | None = None
    kind: Literal["text", "int", "float", "file"] = "text"
    flag: str | None = None  # unless it follows from the name
    usual: str | None = None  # what a default of `None` means
    only: Literal["command line", "Python"] | None = None
    is_required: bool = False


def option(default: object, help: str, metavar: str | None = None, **more: Any) -> Any:
    return field(default=default, metadata={"option": Option(help, metavar, **more)})


class Declared(NamedTuple):
    name: str  # the keyword in Python
    default: object
    option: Option

    @property
    def flag(self) -> str:
        return self.option.flag or "--" + self.name.rstrip("_").replace("_", "-")


def declared(job: "type[Job]") -> Iterator[Declared]:
    for attribute in fields(job):
        if found := attribute.metadata.get("option"):
            default = None if attribute.default is MISSING else attribute.default
            yield Declared(attribute.name, default, found)


@dataclass(frozen=True)
class Job:
    """One call of a command. The docstring of a subclass is its help, and begins with a summary."""

    configuration: str
    _: KW_ONLY
    convention: Convention = option(
        "standard",
        "Whose signs and letters: ours, those of Mendl's paper, or Nielson and Koster's.",
        among=LETTERS,
    )
    force: bool = option(False, "Run even past the size limits.")
    single: bool = False  # refuse a range of fillings, as the functions of Python do

    examples: ClassVar[Sequence[str]] = ()

    def __post_init__(self) -> None:
        for name, default, declaration in declared(type(self)):
            if declaration.among and (value := getattr(self, name)) != default:
                check_choice(name, value, declaration.among)

    @property
    def subject(self) -> Subject:
        return Subject(self.configuration, self.convention, self.force, self.single)

    def report(self) -> Report:
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class WithTerms(Job):
    term: Texts = option((), "Only this term or level: 2G, 2H2, 4I_9/2, 2[5/2].", "TERM")


@dataclass(frozen=True, kw_only=True)
class WithCoupling(WithTerms):
    coupling: str | None = option(
        None,
        "The coupling scheme.",
        among=("LS", "LSJ", "jj", *PAIR_COUPLINGS),
        usual="LS, or what the subshells or the terms imply",
    )
