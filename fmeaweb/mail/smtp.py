"""Talks to the mail server as RFC 5321 asks: it waits long for replies, and tries again only what may yet work."""

import smtplib
from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.core.mail import EmailMessage
from django.core.mail.backends import smtp

from fmeaweb.jobs.models import JobError

SECONDS_FOR_A_REPLY = 600  # section 4.5.3.2. EMAIL_TIMEOUT is only for getting through
# Section 4.5.4.1: for four days. The first tries come sooner, as greylisting lets a mail in after some minutes.
_WAITS = [timedelta(minutes=minutes) for minutes in (1, 5, 15, 30, 30, *[60] * 95)]


class EmailBackend(smtp.EmailBackend):
    _handed_over = False

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        try:
            self.open()
            self._watch(self.connection)
            return super().send_messages(email_messages)
        except (OSError, ValueError) as error:
            raise self._verdict(error) from None
        finally:
            with suppress(OSError):  # whatever it says to QUIT, it has the mail or not
                self.close()

    def _watch(self, connection: Any) -> None:
        connection.sock.settimeout(SECONDS_FOR_A_REPLY)
        send_data = connection.data

        def data(message: bytes) -> Any:
            self._handed_over = True
            return send_data(message)

        connection.data = data

    def _verdict(self, error: Exception) -> JobError:
        code, said = getattr(error, "smtp_code", 0), getattr(error, "smtp_error", error)
        if isinstance(error, smtplib.SMTPRecipientsRefused):
            code, said = next(iter(error.recipients.values()))
        said = f"{code or ''} {said.decode(errors='replace') if isinstance(said, bytes) else said}".strip()
        if code >= 500 or isinstance(error, ValueError | smtplib.SMTPNotSupportedError):
            return JobError(f"The mail server refused it: {said}", waits=())
        if self._handed_over and not 400 <= code < 500:  # another try could give a second copy
            return JobError(f"The mail server did not say whether it took it, so it may have arrived: {said}", waits=())
        return JobError(f"The mail server has not taken it: {said}", _WAITS)
