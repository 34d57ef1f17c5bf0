import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmeaweb.settings")
_django = get_wsgi_application()

from fmeaweb.jobs.dispatch import dispatcher  # noqa: E402
from fmeaweb.web.heavy import with_helpers  # noqa: E402

application = with_helpers(_django)
dispatcher.start()
