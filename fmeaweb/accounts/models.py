from django.contrib.auth.models import User
from django.db import models


class ApiToken(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="api_tokens")
    name = models.CharField(max_length=100, blank=True)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    last_used_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]


class Invitation(models.Model):
    invited_by = models.ForeignKey(User, models.CASCADE, related_name="invitations")
    email = models.CharField(max_length=254, blank=True)
    project = models.ForeignKey("projects.Project", models.CASCADE, null=True, related_name="+")
    role = models.CharField(max_length=10)
    link_id = models.CharField(max_length=16, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]


class Milestone(models.Model):
    """Something that happens once in an installation. The unique name settles a race."""

    name = models.CharField(max_length=50, unique=True)
