from datetime import timedelta

from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone

from fmeaweb.projects.models import Project

KEPT_FOR = timedelta(days=1)
KEPT_FOR_A_USER = 5


class Upload(models.Model):
    """A file whose preview is being looked at."""

    user = models.ForeignKey(User, models.CASCADE, related_name="uploads")
    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="+")
    name = models.TextField()
    data = models.BinaryField()  # emptied once it is imported
    created_at = models.DateTimeField(default=timezone.now)


def keep_upload(user: User, project: Project | None, name: str, data: bytes) -> Upload:
    surplus = list(user.uploads.order_by("-pk").values_list("pk", flat=True)[KEPT_FOR_A_USER - 1 :])
    Upload.objects.filter(models.Q(created_at__lt=timezone.now() - KEPT_FOR) | models.Q(pk__in=surplus)).delete()
    return Upload.objects.create(user=user, project=project, name=name, data=data)
