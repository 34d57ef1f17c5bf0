import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmeaweb.settings")
application = get_wsgi_application()

from fmeaweb.jobs.dispatch import dispatcher  # noqa: E402

dispatcher.start()
