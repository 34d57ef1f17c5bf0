FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 FMEAWEB_DATA_DIR=/data
COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt "/source[server]" \
    && useradd --system --uid 10001 fmeaweb \
    && install --directory --owner fmeaweb /data

USER fmeaweb
WORKDIR /data
EXPOSE 8000
CMD ["sh", "-c", "fmeaweb prepare && exec gunicorn --config python:fmeaweb.web.gunicorn"]
