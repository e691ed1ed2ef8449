# The manual as a site: python3 make.py docs
# A broken link or anchor, or a page left out of nav, fails the build.
site_name: stormroute
extra_css: [manual.css]
site_dir: build/manual
strict: true
use_directory_urls: false # So that the pages open from disk.

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: readthedocs
  highlightjs: false # It would be fetched from elsewhere.

markdown_extensions:
  - toc:
      permalink: true

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            preload_modules: [agents, decision_center, solver] # Some public types are defined there.
            inherited_members: true
            heading_level: 3
            show_root_heading: true
            show_source: false
            show_bases: false
            show_if_no_docstring: true
            separate_signature: true
            show_signature_annotations: true
            members_order: source
            filters: ["!^_"]

nav:
  - Home: index.md
  - Tutorial: tutorial.md
  - Guides:
      - Installing: guides/systems.md
      - Your own town: guides/import.md
      - One storm night: guides/storm-night.md
      - A real night: guides/weather.md
      - Scenarios in Python: guides/python.md
      - A road service: guides/road-service.md
      - Refills and incidents: guides/incidents.md
      - Fleet size: guides/fleet-size.md
      - Today's routes: guides/score.md
      - Replays and routes: guides/reports.md
      - Drivers' cards: guides/drivers.md
      - Checking a result: guides/check.md
      - Proved optima: guides/optimum.md
      - Flood rescue: guides/floods.md
      - Weekly collection: guides/periodic.md
      - Your own planner: guides/plugins.md
      - Many runs: guides/sweeps.md
      - RabbitMQ: guides/rabbitmq.md
      - Interrupted runs: guides/faults.md
      - Watching live: guides/watching.md
  - Explanation:
      - The model: explanation/model.md
      - The search: explanation/search.md
      - Other planners: explanation/planners.md
      - The simulation: explanation/simulation.md
  - Reference:
      - Commands: reference/commands.md
      - Python API: reference/api.md
      - Scenarios: reference/scenario.md
      - Results: reference/results.md
      - Routes to score: reference/score.md
      - Maps: reference/maps.md
      - From lines to streets: reference/streets.md
      - Service files: reference/service.md
      - Weather files: reference/weather.md
      - Weather grids: reference/weather-grids.md
      - Benchmark files: reference/instances.md
      - Generators: reference/generators.md
      - Sweep files: reference/sweeps.md
      - Metrics: reference/metrics.md
      - Messages: reference/protocol.md
      - Glossary: reference/glossary.md
  - Figures:
      - Benchmarks: benchmarks.md
      - Papers: papers.md
      - Speed and scale: performance.md
  - Development:
      - Architecture: development/architecture.md
      - Extending: development/extending.md
      - Compatibility: development/compatibility.md
      - Testing: development/testing.md
