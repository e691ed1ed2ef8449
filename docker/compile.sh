#!/bin/sh
# Compiles the whole solver: for the image, so that no container has to, and for CI. A kernel is
# compiled when it is first called, so this plans one small case of each sort. Its argument is
# examples/.
set -eu
examples=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
cd "$scratch"
exec > /dev/null

stormroute generate grid --nodes 100 --out grid.json
stormroute generate flood --requests 4 --out flood.json
# Long routes have kernels of their own, and so has a fleet of several types.
cat > long.toml <<TOML
base = "grid.json"
fleet.capacity = 1e6
TOML
cat > long-mixed.toml <<TOML
base = "long.toml"
format = 2
fleet.types = [{ id = "big", vehicles = 1 }, { id = "small", vehicles = 1, slowness = 2 }]
TOML

# In two halves, side by side.
(
    for town in "$examples/ring.json" "$examples/valley.toml" "$examples/two-forecasts.json"; do
        stormroute run "$town" --planner search --effort 0.01
        stormroute run "$town" --planner vnd
    done
    stormroute run "$examples/ring.json" --planner exact
    stormroute run "$examples/valley.toml" --planner "$examples/my_planner.py:Greedy"
) &
stormroute run long.toml --strategy never --effort 0.01
stormroute run long-mixed.toml --strategy never --effort 0.01
for planner in search bfi bfioq fip edf; do
    stormroute run flood.json --planner "$planner" --effort 0.01
done
for method in search two-phase two-phase-search genetic; do
    stormroute solve "$examples/market-week.toml" --method "$method"
done
wait $!
