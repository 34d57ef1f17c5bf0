import logging
import re

_SECRETS = re.compile(r"fmea_[0-9a-f]+|[0-9a-f]{40,}|(?<=/welcome/)[^\s/]+|(?<=/reset/)\S+")


class RedactingFormatter(logging.Formatter):
    """Keeps tokens and private links out of the log, tracebacks included."""

    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        if getattr(record, "status_code", 500) < 500:  # a refusal is no fault
            record.exc_info = record.exc_text = None
        return _SECRETS.sub("[redacted]", super().format(record))
