"""The real settings, on a scratch data folder."""

import atexit
import os
import shutil
import tempfile

_data_dir = tempfile.mkdtemp(prefix="fmeaweb-tests-")
atexit.register(shutil.rmtree, _data_dir, ignore_errors=True)
os.environ["FMEAWEB_DATA_DIR"] = _data_dir
for name in ("DATABASE_URL", "REDIS_URL", "FMEAWEB_URL", "EMAIL_HOST", "ALLOWED_HOSTS"):
    os.environ.pop(name, None)
if os.environ.get("TEST_DATABASE_URL"):
    os.environ["DATABASE_URL"] = os.environ["TEST_DATABASE_URL"]

from fmeaweb.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
