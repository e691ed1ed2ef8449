global:
  # A night lasts a few minutes.
  scrape_interval: 2s
  scrape_timeout: 2s

scrape_configs:
  - job_name: stormroute
    static_configs:
      - targets: ["metronome:9464"]
  # These are down unless Compose was started with --profile compare.
  - job_name: compare
    static_configs:
      - targets: ["preemptive:9464", "continuous:9464", "buffered:9464"]
