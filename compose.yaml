# docker compose up, then open http://127.0.0.1:3000. docs/guides/watching.md lists the variables.
name: stormroute

x-stormroute: &stormroute
  # The metronome's service builds it. Raise the last number when this file needs a newer image.
  image: stormroute:0.1.0-2
  pull_policy: never
  init: true
  security_opt: ["no-new-privileges:true"]
  # It restarts a process that is killed. Docker would restart one that has failed, too.
  entrypoint: [python, -P, -m, stormroute.container]
  restart: "no"
  # On a busy machine, the usual 10 s may not be enough to end cleanly.
  stop_grace_period: 30s

x-build: &build
  context: .
  dockerfile: docker/Dockerfile

# In this long form a source is always a path. The short form takes `towns` for a named volume.
x-mounts:
  - &scenarios
    type: bind
    source: ${STORMROUTE_SCENARIOS:-./examples}
    target: /scenarios
    read_only: true
    bind: {create_host_path: false}
  - &out
    type: bind
    source: ${STORMROUTE_OUT:-./out}
    target: /out
    bind: {create_host_path: true}
  # Mounted only to show who the host's user is.
  - &checkout
    type: bind
    source: ./compose.yaml
    target: /checkout/compose.yaml
    read_only: true
    bind: {create_host_path: false}

# The entrypoint gives up root for the owner of the mounts before it reads anything in them.
x-as-owner: &as-owner
  user: "0:0"

x-writing: &writing
  ENTRYPOINT_OWNED: /checkout/compose.yaml /scenarios /out
  ENTRYPOINT_OUT: /out

x-bus: &bus
  STORMROUTE_BUS: amqp://stormroute:${STORMROUTE_PASSWORD:-stormroute}@rabbitmq:5672
  STORMROUTE_NAME: ${STORMROUTE_NAME:-storm${STORMROUTE_STRATEGY:+-${STORMROUTE_STRATEGY}}}
  STORMROUTE_PATIENCE: ${STORMROUTE_PATIENCE:-120}

# An empty value leaves the choice to the scenario, and then to stormroute.
x-deciding: &deciding
  STORMROUTE_STRATEGY: ${STORMROUTE_STRATEGY:-}
  STORMROUTE_PLANNER: ${STORMROUTE_PLANNER:-}

x-night: &night
  <<: [*writing, *deciding]
  ENTRYPOINT_NIGHTS: ${STORMROUTE_OUT:-./out}
  STORMROUTE_SCENARIO: ${STORMROUTE_SCENARIO:-}
  STORMROUTE_WINDOW: ${STORMROUTE_WINDOW:-}
  STORMROUTE_COMPUTE: ${STORMROUTE_COMPUTE:-}
  STORMROUTE_EFFORT: ${STORMROUTE_EFFORT:-}
  STORMROUTE_WAITING: ${STORMROUTE_WAITING:-}
  STORMROUTE_VEHICLES: ${STORMROUTE_VEHICLES:-}
  STORMROUTE_MEMBERS: ${STORMROUTE_MEMBERS:-}
  STORMROUTE_CHANCE: ${STORMROUTE_CHANCE:-}
  STORMROUTE_SEED: ${STORMROUTE_SEED:-}
  STORMROUTE_JSON: ${STORMROUTE_JSON:-}
  STORMROUTE_PACE: ${STORMROUTE_PACE:-50}
  # Every interface of the container, whose port is not published.
  STORMROUTE_METRICS: 0.0.0.0:9464
  STORMROUTE_LINGER: inf

x-checks: &checks
  interval: 15s
  timeout: 10s
  start_period: 30s

x-scraped: &scraped
  <<: [*stormroute, *as-owner]
  volumes: [*scenarios, *out, *checkout]
  healthcheck:
    <<: *checks
    test:
      - CMD
      - python
      - -I
      - -c
      - import urllib.request as web; web.urlopen('http://127.0.0.1:9464/metrics')

x-agent: &agent
  <<: *stormroute
  environment: *bus
  depends_on:
    rabbitmq:
      condition: service_healthy

services:
  rabbitmq:
    image: rabbitmq:4.2.5-alpine
    attach: false
    restart: on-failure:3
    # A health check run by root could write an Erlang cookie that the broker cannot read.
    user: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: stormroute
      RABBITMQ_DEFAULT_PASS: ${STORMROUTE_PASSWORD:-stormroute}
    ports:
      - 127.0.0.1:${STORMROUTE_BROKER_PORT:-5673}:5672
    healthcheck:
      <<: *checks
      test: [CMD, rabbitmq-diagnostics, -q, check_port_connectivity]
      interval: 5s
      start_period: 90s

  metronome:
    <<: *scraped
    build: *build
    command: [stormroute, agent, metronome]
    environment:
      <<: [*bus, *night]
    # Last to start, so that the others hear of bad input. First to stop, so that Ctrl-C fails no run.
    depends_on: [weather_station, call_center, decision_center, garage]

  weather_station:
    <<: *agent
    command: [stormroute, agent, weather_station]
    healthcheck:
      <<: *checks
      test: [CMD-SHELL, "stormroute inspect | grep -q ' weather_station  *weather_station '"]

  call_center:
    <<: *agent
    command: [stormroute, agent, call_center]
    healthcheck:
      <<: *checks
      test: [CMD-SHELL, "stormroute inspect | grep -q ' call_center  *call_center '"]

  decision_center:
    <<: [*agent, *as-owner]
    command: [stormroute, agent, decision_center]
    # Only its own variables can name a plug-in to it: nothing on the bus does.
    environment:
      <<: [*bus, *deciding]
      ENTRYPOINT_OWNED: /checkout/compose.yaml /scenarios
    volumes: [*scenarios, *checkout]
    healthcheck:
      <<: *checks
      test: [CMD-SHELL, "stormroute inspect | grep -q ' decision_center  *decision_center '"]

  garage:
    <<: *agent
    command: [stormroute, agent, garage]
    healthcheck:
      <<: *checks
      test: [CMD-SHELL, "stormroute inspect | grep -q ' garage  *garage '"]

  # `up` takes no notice of a container that fails, unless another is waiting for it to succeed.
  verdict:
    <<: *stormroute
    entrypoint: [echo, The night has finished.]
    depends_on:
      decision_center:
        condition: service_completed_successfully

  # The same night under three strategies, each in one process.
  preemptive:
    <<: *scraped
    profiles: [compare]
    command: [stormroute, run, --strategy, preemptive]
    environment:
      <<: *night
      STORMROUTE_NAME: preemptive

  continuous:
    <<: *scraped
    profiles: [compare]
    command: [stormroute, run, --strategy, continuous]
    environment:
      <<: *night
      STORMROUTE_NAME: continuous

  buffered:
    <<: *scraped
    profiles: [compare]
    command: [stormroute, run, --strategy, buffered]
    environment:
      <<: *night
      STORMROUTE_NAME: buffered

  # Any other command: docker compose run --rm cli --help
  cli:
    <<: [*stormroute, *as-owner]
    profiles: [cli]
    build: *build
    entrypoint: [python, -P, -m, stormroute.container, stormroute]
    environment: *writing
    volumes:
      - <<: *scenarios
        read_only: false
      - *out
      - *checkout

  prometheus:
    image: prom/prometheus:v3.5.0
    attach: false
    volumes:
      - ./docker/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - prometheus:/prometheus
    ports:
      - 127.0.0.1:${STORMROUTE_PROMETHEUS_PORT:-9090}:9090
    healthcheck:
      <<: *checks
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:9090/-/ready"]
      interval: 5s

  grafana:
    image: grafana/grafana:12.1.1
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      # Or admin:admin would still open the HTTP API.
      GF_AUTH_BASIC_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/run.json
      GF_DASHBOARDS_MIN_REFRESH_INTERVAL: 2s
      # Or its log would bury the night's result.
      GF_LOG_LEVEL: error
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
    volumes:
      - ./docker/grafana/provisioning/datasources:/etc/grafana/provisioning/datasources:ro
      - ./docker/grafana/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./docker/grafana/dashboards:/etc/grafana/dashboards:ro
    ports:
      - 127.0.0.1:${STORMROUTE_GRAFANA_PORT:-3000}:3000
    depends_on:
      prometheus:
        condition: service_healthy
    healthcheck:
      <<: *checks
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:3000/api/health"]

volumes:
  prometheus:
