from django.contrib.auth.models import User
from django.db import models

from fmeaweb.jobs.models import Job
from fmeaweb.projects.models import Expert


class Mail(Job):
    """Holds no text: a private link is worked out only when the mail is sent."""

    class Kind(models.TextChoices):
        INVITATION = "invitation"
        REMINDER = "reminder"
        COLLEAGUE = "colleague", "Email"
        RESET = "reset"

    kind = models.CharField(max_length=20, choices=Kind)
    recipient = models.CharField(max_length=254)
    sender = models.TextField(blank=True)
    site_url = models.TextField()
    # Whom it is about, by its kind.
    expert = models.ForeignKey(Expert, models.CASCADE, null=True, related_name="mails")
    invitation = models.ForeignKey("accounts.Invitation", models.CASCADE, null=True, related_name="mails")
    user = models.ForeignKey(User, models.CASCADE, null=True, related_name="mails")

    class Meta:
        ordering = ["-id"]
