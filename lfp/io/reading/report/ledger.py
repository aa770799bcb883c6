"""A reading's account: the fate of every sheet, column and row, and the plant or the questions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from lfp import limits
from lfp.errors import Fault, InputError
from lfp.instance import Instance
from lfp.io import roles
from lfp.io.reading.report.questions import Answer, Cause, Prompt, Question, Topic
from lfp.io.reading.report.reasons import Reason
from lfp.io.reading.report.receipt import Receipt
from lfp.io.recipe import Lines, Recipe


@dataclass(frozen=True)
class SheetFate:
    name: str
    why: Reason | None = None  # it is left out
    header_row: int | None = None  # from 1

    @property
    def used(self) -> bool:
        return not self.why

    @property
    def reason(self) -> str:
        return self.why.value if self.why else ""


@dataclass(frozen=True)
class ColumnFate:
    sheet: str
    index: int
    header: str
    key: str  # its name in a recipe
    sample: str
    role: str | None  # None where it is left out, or asked about
    period: str | None
    unit: str
    reason: str
    asked: bool


@dataclass(frozen=True)
class RowFate:
    """A row that was left out."""

    sheet: str
    row: int  # from 0
    why: Reason
    detail: str = ""

    @property
    def reason(self) -> str:
        return self.why.value.format(self.detail)


@dataclass(frozen=True)
class Reading:
    plant: Instance | None  # None exactly when there are questions
    receipt: Receipt
    recipe: Recipe
    questions: tuple[Question, ...] = ()
    offers: tuple[Question, ...] = ()  # what the user may take up, and need not
    sheets: tuple[SheetFate, ...] = ()
    columns: tuple[ColumnFate, ...] = ()
    rows: tuple[RowFate, ...] = ()
    is_ours: bool = False  # JSON, or a table in lfp's own form: it says how its fleet is counted

    @property
    def instance(self) -> Instance:
        if self.plant is None:
            raise self.error()
        return self.plant

    @property
    def notes(self) -> list[str]:
        return self.receipt.notes

    def error(self) -> InputError:
        """Only one question has all its answers listed, or they would bury the others."""
        first = next((q for q in self.questions if not all(a.is_likely for a in q.answers)), None)
        return InputError(question.as_fault(question is first) for question in self.questions)

    def with_role(self, column: ColumnFate, role: str | None, period: str | None = None) -> Lines:
        """The recipe lines that give a column another role, or leave it out."""
        named = f"{role} {period}" if period and role in roles.LABELLED else role
        return column_lines(self.recipe, {column.key: named or roles.IGNORE})


def column_lines(recipe: Recipe, chosen: Mapping[str, str]) -> Lines:
    """Lines that set some columns' roles, and change nothing about the others."""
    return {"columns": dict(chosen)} | (
        {} if recipe.lists_all_columns else {"other_columns": "read"}
    )


@dataclass
class Ledger:
    """The account while it is being kept."""

    recipe: Recipe
    left_out: list[str] = field(default_factory=list)
    converted: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    questions: dict[Cause, Question] = field(default_factory=dict)
    offers: dict[Cause, Question] = field(default_factory=dict)
    rows: list[RowFate] = field(default_factory=list)

    def ask(
        self, cause: Cause, text: str, *ways: Answer | Prompt, faults: Sequence[Fault] = ()
    ) -> None:
        """A question that is asked again only gains cells."""
        known = self.questions.get(cause) or _question(cause, text, ways)
        cells = tuple(dict.fromkeys((*known.faults, *faults)))[: limits.FAULTS]
        self.questions[cause] = replace(known, faults=cells)

    def offer(self, cause: Cause, text: str, *ways: Answer | Prompt) -> None:
        self.offers.setdefault(cause, _question(cause, text, ways))

    @property
    def topics(self) -> set[Topic]:
        return {question.topic for question in self.questions.values()}

    def roles(self, label: str, chosen: Mapping[str, str]) -> Answer:
        return Answer(label, column_lines(self.recipe, chosen))

    def absorb(self, other: "Ledger") -> None:
        self.left_out += other.left_out
        self.converted += other.converted
        self.assumed += other.assumed
        self.rows += other.rows
        self.questions |= {k: v for k, v in other.questions.items() if k not in self.questions}
        self.offers = other.offers | self.offers


def _question(cause: Cause, text: str, ways: Sequence[Answer | Prompt]) -> Question:
    answers = tuple(way for way in ways if isinstance(way, Answer))
    return Question(cause, text, answers, tuple(way for way in ways if isinstance(way, Prompt)))
