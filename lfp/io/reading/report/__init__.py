"""What a reading has to say: its questions, its reasons for leaving things out, its receipt."""

from lfp.io.reading.report.ledger import Ledger, RowFate
from lfp.io.reading.report.questions import Answer, Prompt, Question, Topic
from lfp.io.reading.report.reasons import Reason
from lfp.io.reading.report.receipt import count

__all__ = ["Answer", "Ledger", "Prompt", "Question", "Reason", "RowFate", "Topic", "count"]
