FROM python:3.12.11-slim-bookworm

# No user has a home here, so compiled code needs a folder of its own.
ENV NUMBA_CACHE_DIR=/var/cache/stormroute \
    PYTHONUNBUFFERED=1

# osmium's wheel links to expat, which the slim image lacks. Debian keeps only the newest version.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install -y --no-install-recommends libexpat1 \
    && rm -rf /var/lib/apt/lists/*

WORKDIR /usr/src/stormroute
COPY pyproject.toml README.md LICENSE docker/compile.sh ./
COPY examples/market-week.toml examples/my_planner.py examples/ring.json \
    examples/two-forecasts.json examples/valley.toml examples/
COPY agents agents
COPY decision_center decision_center
COPY metronome metronome
COPY solver solver
COPY stormroute stormroute
# Compose runs as the host's user, whose number is not known yet, so anyone may use the cache.
# hadolint ignore=DL3013
RUN python -m pip install --no-cache-dir ".[exact,maps,weather]" \
    && sh compile.sh examples \
    && chmod -R a+rwX "$NUMBA_CACHE_DIR"

USER 10001:10001
WORKDIR /scenarios
CMD ["stormroute", "run"]
