FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/labunc \
 && /opt/labunc/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim-bookworm
RUN apt-get update \
 && apt-get install --yes --no-install-recommends \
      libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core fonts-noto-cjk \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 10001 --create-home labunc \
 && install --directory --owner labunc --group labunc --mode 700 /data
COPY --from=build /opt/labunc /opt/labunc
ENV PATH=/opt/labunc/bin:$PATH PYTHONUNBUFFERED=1 LABUNC_DATA_DIR=/data
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["labunc", "serve", "--host", "0.0.0.0", "--port", "8000"]
