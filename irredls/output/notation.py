"""How terms, states and formulas are put together, whatever the symbols are made of."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd

from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.determinant import SpinOrbital, bits, orbitals_of
from irredls.vocabulary.elements import Ion
from irredls.vocabulary.frames import real_label
from irredls.vocabulary.labels import Genealogy, Labels, Seniority, Step
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.numbers import half
from irredls.vocabulary.pairs import PairLabel
from irredls.vocabulary.radicals import split_square, split_square_like
from irredls.vocabulary.root import SignedRoot, simplified
from irredls.vocabulary.term import Convention, TermSymbol, letter


class Notation(ABC):
    """Subclasses supply the symbols. In LaTeX every result is math-mode source."""

    minus = "-"
    space = " "  # between the words of a label
    after_sign = " "
    times = " "  # between a coefficient and its ket
    brackets = (" (", ")")
    psi = "Psi"
    colon = ":"
    about = "~"
    dots = "..."
    quad = " "  # before a piece that is no summand
    next_word = ""
    odd = "o"
    bar = "|"
    plus_minus = "+-"
    double_bar = "||"
    angles = ("<", ">")
    parentage_bar = "|}"
    versus = " \\ "  # in the corner of a grid

    def __init__(self, convention: Convention) -> None:
        self.convention = convention
        self._kets: dict[tuple[Subshell, ...], Memo[int, str]] = {}

    def __reduce__(self) -> tuple[object, ...]:
        """A worker that is spawned starts without the kets."""
        return type(self), (self.convention,)

    @abstractmethod
    def words(self, text: str) -> str: ...

    @abstractmethod
    def upright(self, letters: str) -> str: ...

    @abstractmethod
    def raised(self, number: int | str) -> str: ...

    @abstractmethod
    def lowered(self, script: str) -> str: ...

    @abstractmethod
    def integer(self, number: int) -> str: ...

    @abstractmethod
    def radical(self, outside: int, inside: int) -> str:
        """outside·√inside, where either may be 1."""

    @abstractmethod
    def quotient(self, above: str, below: str, product_below: bool = False) -> str: ...

    @abstractmethod
    def orbital(self, subshell: Subshell, orbital: SpinOrbital) -> str: ...

    @abstractmethod
    def symbol(self, multiplicity: int, letter: str, odd: bool) -> str: ...

    @abstractmethod
    def scientific(self, mantissa: str, exponent: int) -> str: ...

    def greek(self, name: str) -> str:
        return name

    def unit(self, name: str) -> str:
        """Such as cm-1, whose power is raised."""
        base, power = re.split("(?=-?[0-9]$)|$", name, maxsplit=1)
        return self.upright(base) + (self.raised(power) if power else "")

    def aside(self, text: str) -> str:
        """Words that follow another piece."""
        return self.words(text)

    def subshell_name(self, subshell: Subshell) -> str:
        j = self.lowered(f"{subshell.two_j}/2") if subshell.j_sign else ""
        return f"{subshell.principal or ''}{self.upright(subshell.letter)}{j}"

    def subshell(self, subshell: Subshell) -> str:
        name = self.subshell_name(subshell)
        return (f"({name})" if subshell.j_sign else name) + self.raised(subshell.electrons)

    def subshells(self, subshells: Iterable[Subshell]) -> str:
        return self.space.join(map(self.subshell, subshells))

    def projection(self, subshell: Subshell, orbital: SpinOrbital) -> str:
        """An orbital's m, which s orbitals leave out."""
        if subshell.two_j:
            return f"({str(half(2 * orbital.m + 1)).replace('-', self.minus)})"
        if subshell.real and subshell.l:
            label = real_label(subshell.l, orbital.m)
            squares = {"z2": "z{0}", "x2y2": "x{0}{1}y{0}"}
            return self.real_subscript(squares.get(label, label).format(self.raised(2), self.minus))
        return self.lowered(str(orbital.m)) if subshell.l else ""

    def real_subscript(self, label: str) -> str:
        return self.lowered(label)

    def enclosed(self, orbitals: Sequence[str], subshells: tuple[Subshell, ...]) -> str:
        return f"|{' '.join(orbitals)}{self.angles[1]}"

    def microstate(self, subshells: tuple[Subshell, ...], determinant: int) -> str:
        """As textbooks write it: (1⁺, 0⁻), with the subshells if there are several."""
        names = []
        for orbital in map(orbitals_of(subshells).at.__getitem__, bits(determinant)):
            subshell = subshells[orbital.shell]
            m = self.decimal(str(orbital.m))
            if len(subshells) > 1:
                m = self.subshell_name(subshell) + self.projection(subshell, orbital)
            names.append(m + self.spin("+" if orbital.up else "-"))
        return f"({', '.join(names)})"

    def spin(self, sign: str) -> str:
        return self.raised(sign)

    def kets(self, subshells: tuple[Subshell, ...]) -> Memo[int, str]:
        """The ket of each determinant. Only those of the latest subshells are kept."""
        if subshells not in self._kets:
            at = orbitals_of(subshells).at
            names: Memo[int, str] = Memo(
                lambda bit: self.orbital(subshells[at[bit].shell], at[bit])
            )
            kets: Memo[int, str] = Memo(
                lambda key: self.enclosed([names[bit] for bit in bits(key)], subshells)
            )
            self._kets = {subshells: kets}
        return self._kets[subshells]

    def ion(self, ion: Ion) -> str:
        return self.upright(ion.symbol) + (self.raised(ion.charge_text) if ion.charge else "")

    def configuration(self, configuration: Configuration) -> str:
        """The heading of a table, which parses back to the same configuration."""
        words = [self.ion(configuration.ion) + self.colon] if configuration.ion else []
        words += [f"[{self.upright(configuration.core)}]"] if configuration.core else []
        for position in range(len(configuration.subshells)):
            parents = (
                f"({self.symbol(term.two_s + 1, letter(term.L), parity == 'odd')}{repeat or ''})"
                for (_, _, term, repeat), parity in configuration.parents_after(position)
            )
            words.append(self.subshells(configuration.written(position)) + "".join(parents))
        return self.space.join(words)

    def space_of(self, configuration: Configuration) -> str:
        """The heading of a configuration's states."""
        return self.configuration(configuration)

    def named_ket(self, *names: str) -> str:
        return self.bar + f",{self.space}".join(names) + self.angles[1]

    def ket_of_m(self, two_m: int, has_both_signs: bool) -> str:
        sign = self.plus_minus if has_both_signs and two_m else ""
        return self.named_ket(sign + self.fraction(half(two_m)))

    def element(self, bra: str, operator: str, ket: str, reduced: bool = False) -> str:
        bar = self.double_bar if reduced else self.bar
        return bar.join(filter(None, (self.angles[0] + bra, operator, ket + self.angles[1])))

    def parentage(self, parent: str, term: str) -> str:
        return f"({parent}{self.parentage_bar}{term})"

    def approximately(self, value: float) -> str:
        return self.about + self.after_sign + self.decimal(f"{value:.4f}")

    def term(
        self, term: TermSymbol, parity: str, repeat: int | None = None, two_j: int | None = None
    ) -> str:
        text = self.symbol(term.two_s + 1, letter(term.L, self.convention), parity == "odd")
        level = "" if two_j is None else self.lowered(str(half(two_j)))
        index = "" if repeat is None else f"({repeat})"
        return text + level + index

    def labels(self, labels: Labels) -> str:
        if labels is None:
            return ""
        if isinstance(labels, Seniority):
            return f",{self.space}".join(f"{name} = {value}" for name, value in labels.named())
        return self.space.join(
            ("" if step.node.branches else self.subshell(step.node.subshells[0])) + self._step(step)
            for step in labels.shown_steps
        )

    def labels_aside(self, labels: Labels) -> list[str]:
        """In brackets after a sum, as pieces of it."""
        if not (text := self.labels(labels)):
            return []
        first, *others = f"({text})".split(self.space) if self.space.strip() else [f"({text})"]
        return [self.quad + first, *(self.next_word + word for word in others)]

    def _step(self, step: Step) -> str:
        if not step.node.relativistic:
            return f"({self.term(step.term, step.node.parity, step.shown_repeat)})"
        facts = (
            f"{self.words(name) if name[1:] else name} = {value}" for name, value in step.jj_named()
        )
        return f"({f',{self.space}'.join(facts)})"

    def pair_level(self, label: PairLabel, parity: str, with_j: bool, in_full: bool = True) -> str:
        """Such as ²[5/2]°₃. In full it has J₁ or L in front, and if need be an index."""
        first, second = half(label.first), half(label.second)
        if label.coupling == "J1J2":
            text = f"({first},{second})"
        else:
            text = f"{self.prescript(label.outer[-1].term.two_s + 1)}[{second}]"
        text += self.odd if parity == "odd" else ""
        text += self.lowered(str(half(label.two_j))) if with_j else ""
        if in_full and (prefix := label.prefix(self.convention)):
            text = f"({self.upright(prefix)}){text}"
        return f"{text}({label.number})" if in_full and label.has_twin else text

    def prescript(self, multiplicity: int) -> str:
        return self.raised(multiplicity)

    def pair_parents(self, label: PairLabel) -> str:
        words = []
        for step, two_j in label.steps():
            node = step.node
            subshell = "" if node.branches else self.subshell(node.subshells[0])
            words.append(
                f"{subshell}({self.term(step.term, node.parity, step.shown_repeat, two_j)})"
            )
        if label.coupling == "LK":
            words.append(self.upright(label.prefix(self.convention)))
        return self.space.join(words)

    def jj_level(self, genealogy: Genealogy) -> str:
        """Its subshells, with only those labels that they and J leave open."""
        words = []
        for step in genealogy.shown_steps:
            first, *others = step.node.subshells
            is_fixed = not others and first.unpaired < 2
            is_fixed |= len(genealogy.steps) == 1 and step.repeats == 1
            words.append(
                ("" if others else self.subshell(first)) + ("" if is_fixed else self._step(step))
            )
        return self.space.join(words)

    def index(self, text: str) -> str:
        """The subscript of a point group's label, such as 2g."""
        return self.lowered(self.upright(text)) if text else ""

    def irrep(self, name: str) -> str:
        """Such as B1g."""
        return self.upright(name[0]) + self.index(name[1:])

    def cubic(self, symmetry: str, parity: str | None) -> str:
        """4T2 or E3/2 with the g or u of a parity, or Bethe's G8."""
        if symmetry[0] == "G":
            return self.greek("Gamma") + self.index(symmetry[1])
        multiplicity, letter, number = re.split("([ABET])", symmetry.rstrip("'"))
        mark = {"even": "g", "odd": "u", None: ""}[parity]
        symbol = (
            self.symbol(int(multiplicity), letter, False) if multiplicity else self.upright(letter)
        )
        return self.primed(symbol + self.index(number + mark), symmetry.count("'"))

    def primed(self, symbol: str, count: int) -> str:
        return symbol + "'" * count

    def fraction(self, value: Fraction) -> str:
        text = self.integer(abs(value.numerator))
        if value.denominator > 1:
            text = self.quotient(text, self.integer(value.denominator))
        return self.minus + text if value < 0 else text

    def decimal(self, text: str) -> str:
        """A number as Python formats it, such as -1.5 or 2.5e+30."""
        mantissa, _, exponent = text.replace("E", "e").partition("e")
        mantissa = mantissa.replace("-", self.minus)
        return self.scientific(mantissa, int(exponent)) if exponent else mantissa

    def decimals(self, texts: Sequence[str]) -> list[str]:
        """The numbers of one column."""
        return list(map(self.decimal, texts))

    def magnitude(self, root: SignedRoot) -> str:
        """|root| as a√b/c."""
        rational, inside = simplified(root)
        above = self.radical(abs(rational.numerator), inside)
        return (
            above
            if rational.denominator == 1
            else self.quotient(above, self.integer(rational.denominator))
        )

    def root(self, root: SignedRoot) -> str:
        return (self.minus if root.sign < 0 else "") + self.magnitude(root)

    def ratio(self, root: SignedRoot) -> str:
        """|root| as √p/√q, which is how `expansion` writes a coefficient."""
        above, below = map(split_square, root.square.as_integer_ratio())
        if below == (1, 1):
            return self.radical(*above)
        return self.quotient(self.radical(*above), self.radical(*below), min(below) > 1)

    def coefficient(self, root: SignedRoot) -> str:
        return (self.minus if root.sign < 0 else "") + self.ratio(root)

    def summands(self, terms: Iterable[tuple[bool, str, str]], times: str) -> list[str]:
        """Σ ±coefficient·thing from (negative, coefficient, thing), one piece for each."""
        pieces: list[str] = []
        for negative, coefficient, thing in terms:
            if pieces:
                sign = (self.minus if negative else "+") + self.after_sign
            else:
                sign = self.minus if negative else ""
            product = thing if coefficient == "1" else coefficient + times + thing
            pieces.append(sign + product)
        return pieces

    def composition(self, weights: Iterable[tuple[str, float]]) -> list[str]:
        """Such as 0.97 ⁴I + 0.03 ²H."""
        return self.summands(
            ((False, f"{weight:.2f}", name) for name, weight in weights), self.space
        )

    def expansion(
        self,
        subshells: tuple[Subshell, ...],
        determinants: Sequence[int],
        squares: Sequence[int],
        norm: int,
    ) -> list[str]:
        """A state with a common factor in front, as in the paper's Table 1."""
        common = gcd(*squares)
        weights = map(orbitals_of(subshells).weight.__getitem__, determinants)
        examples = dict(zip(map(abs, squares), weights, strict=True))
        # A square is its determinant's weight times x², so equal weights have equal radicands.
        radicands = {w: p for p, w in examples.items()}
        radicands = {w: split_square(p // common)[1] for w, p in radicands.items()}
        radicals = {
            p: self.radical(*split_square_like(p // common, radicands[w]))
            for p, w in examples.items()
        }
        terms, kets = zip(squares, determinants, strict=True), self.kets(subshells)
        pieces = self.summands(
            ((p < 0, radicals[abs(p)], kets[key]) for p, key in terms), self.times
        )
        if len(pieces) > 1:
            outside, inside = split_square(norm // common)
            factor = self.quotient("1", self.radical(outside, inside), outside > 1 and inside > 1)
            pieces[0] = factor + self.brackets[0] + pieces[0]
            pieces[-1] += self.brackets[1]
        return pieces
