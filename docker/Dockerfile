FROM python:3.12.11-slim-bookworm

# The user has no home, so compiled code needs a folder of its own.
ENV NUMBA_CACHE_DIR=/var/cache/stormroute \
    PYTHONUNBUFFERED=1

WORKDIR /usr/src/stormroute
COPY pyproject.toml README.md LICENSE examples/market-week.toml ./
COPY agents agents
COPY decision_center decision_center
COPY metronome metronome
COPY solver solver
COPY stormroute stormroute
RUN python -m pip install --no-cache-dir . \
    && install -d -o 10001 -g 10001 /var/cache/stormroute

USER 10001:10001
WORKDIR /scenarios
# Compile the solver now, so that no container has to. Long routes have kernels of their own.
# So do fleets of several types, and those are compiled on first use.
RUN stormroute run --strategy never --planner search --effort 0.01 --json > /dev/null \
    && stormroute run --strategy never --planner vnd --json > /dev/null \
    && stormroute generate grid --nodes 100 --out "$NUMBA_CACHE_DIR/grid.json" \
    && printf 'base = "grid.json"\nfleet.capacity = 1e6\n' > "$NUMBA_CACHE_DIR/town.toml" \
    && stormroute solve "$NUMBA_CACHE_DIR/town.toml" --effort 0.01 --json > /dev/null \
    && stormroute generate flood --requests 4 --out "$NUMBA_CACHE_DIR/flood.json" \
    && stormroute run "$NUMBA_CACHE_DIR/flood.json" --effort 0.01 --json > /dev/null \
    && stormroute solve /usr/src/stormroute/market-week.toml --method search --json > /dev/null \
    && stormroute solve /usr/src/stormroute/market-week.toml --method genetic --json > /dev/null

CMD ["stormroute", "run"]
