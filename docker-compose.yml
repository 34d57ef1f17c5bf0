# See docs/operations.md. The values come from a file named .env beside this one, and no secret has a default.
name: fmeaweb

x-application: &application
  build: .
  restart: unless-stopped
  init: true
  volumes:
    - data:/data
  environment:
    FMEAWEB_URL: ${FMEAWEB_URL:?Set FMEAWEB_URL to the address that people will use}
    SECRET_KEY: ${SECRET_KEY:?Set SECRET_KEY}
    DATABASE_URL: postgresql://fmeaweb:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}@postgres/fmeaweb
    REDIS_URL: redis://redis:6379/0
    ALLOWED_HOSTS: ${ALLOWED_HOSTS:-}
    CSRF_TRUSTED_ORIGINS: ${CSRF_TRUSTED_ORIGINS:-}
    WEB_CONCURRENCY: ${WEB_CONCURRENCY:-2}
    FMEAWEB_DEBUG: ${FMEAWEB_DEBUG:-false}
    NUM_PROXIES: ${NUM_PROXIES:-}
    TIME_ZONE: ${TIME_ZONE:-UTC}
    EMAIL_HOST: ${EMAIL_HOST:-}
    EMAIL_PORT: ${EMAIL_PORT:-25}
    EMAIL_HOST_USER: ${EMAIL_HOST_USER:-}
    EMAIL_HOST_PASSWORD: ${EMAIL_HOST_PASSWORD:-}
    EMAIL_USE_TLS: ${EMAIL_USE_TLS:-false}
    EMAIL_USE_SSL: ${EMAIL_USE_SSL:-false}
    DEFAULT_FROM_EMAIL: ${DEFAULT_FROM_EMAIL:-}

services:
  web:
    <<: *application
    ports:
      - ${LISTEN:-127.0.0.1:8000}:8000
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_started
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/healthz', timeout=5)"]
      interval: 10s
      start_period: 60s

  worker:
    <<: *application
    command: ["celery", "-A", "fmeaweb", "worker", "--concurrency=2", "--hostname=worker@%h"]
    stop_grace_period: 2m
    depends_on:
      web:
        condition: service_healthy # which means that the migrations have run
      redis:
        condition: service_healthy
    healthcheck:
      test: ["CMD-SHELL", "celery -A fmeaweb inspect ping --timeout 10 --destination worker@$$(hostname)"]
      interval: 60s
      timeout: 30s
      start_period: 30s

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: fmeaweb
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=fmeaweb"]
      interval: 5s
      start_period: 30s

  # It keeps nothing: a job's state is in PostgreSQL, and a lost message is sent again.
  redis:
    image: redis:7
    restart: unless-stopped
    user: redis
    command: ["redis-server", "--save", ""]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

volumes:
  data:
  postgres:
