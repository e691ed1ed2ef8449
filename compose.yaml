# docker compose up, then open http://127.0.0.1:3000. docs/guides/watching.md lists the variables.
name: stormroute

x-stormroute: &stormroute
  # The metronome's service builds it.
  image: stormroute:0.1.0
  pull_policy: never
  init: true
  # A restart keeps the container's files, and so the metronome's journal. Docker doubles its
  # wait each time, so ten outlast a restart of the broker.
  restart: on-failure:10

x-bus: &bus
  STORMROUTE_BUS: amqp://stormroute:${STORMROUTE_PASSWORD:-stormroute}@rabbitmq:5672
  STORMROUTE_NAME: ${STORMROUTE_NAME:-storm${STORMROUTE_STRATEGY:+-${STORMROUTE_STRATEGY}}}

# An empty value leaves the choice to the scenario, and then to stormroute.
x-night: &night
  STORMROUTE_SCENARIO: ${STORMROUTE_SCENARIO:-}
  STORMROUTE_STRATEGY: ${STORMROUTE_STRATEGY:-}
  STORMROUTE_PLANNER: ${STORMROUTE_PLANNER:-}
  STORMROUTE_WINDOW: ${STORMROUTE_WINDOW:-}
  STORMROUTE_COMPUTE: ${STORMROUTE_COMPUTE:-}
  STORMROUTE_EFFORT: ${STORMROUTE_EFFORT:-}
  STORMROUTE_WAITING: ${STORMROUTE_WAITING:-}
  STORMROUTE_VEHICLES: ${STORMROUTE_VEHICLES:-}
  STORMROUTE_SEED: ${STORMROUTE_SEED:-}
  STORMROUTE_PACE: ${STORMROUTE_PACE:-50}
  # Every interface of the container, whose port is not published.
  STORMROUTE_METRICS: 0.0.0.0:9464
  STORMROUTE_LINGER: inf

x-checks: &checks
  interval: 15s
  timeout: 10s
  start_period: 30s

x-scraped: &scraped
  <<: *stormroute
  environment: *night
  volumes:
    - ${STORMROUTE_SCENARIOS:-./examples}:/scenarios:ro
  healthcheck:
    <<: *checks
    test:
      - CMD
      - python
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
    image: rabbitmq:4.1.4-alpine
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
    <<: [*scraped, *agent]
    build:
      context: .
      dockerfile: docker/Dockerfile
    command: [stormroute, agent, metronome]
    environment:
      <<: [*bus, *night]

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
    <<: *agent
    command: [stormroute, agent, decision_center]
    healthcheck:
      <<: *checks
      test: [CMD-SHELL, "stormroute inspect | grep -q ' decision_center  *decision_center '"]

  garage:
    <<: *agent
    command: [stormroute, agent, garage]
    healthcheck:
      <<: *checks
      test: [CMD-SHELL, "stormroute inspect | grep -q ' garage  *garage '"]

  # The same night under three strategies, each in one process.
  preemptive:
    <<: *scraped
    profiles: [compare]
    command: [stormroute, run, --strategy, preemptive, --name, preemptive]

  continuous:
    <<: *scraped
    profiles: [compare]
    command: [stormroute, run, --strategy, continuous, --name, continuous]

  buffered:
    <<: *scraped
    profiles: [compare]
    command: [stormroute, run, --strategy, buffered, --name, buffered]

  prometheus:
    image: prom/prometheus:v3.5.0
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
