apiVersion: 1

datasources:
  - name: Prometheus
    # The dashboards name this uid.
    uid: prometheus
    type: prometheus
    access: proxy
    url: http://prometheus:9090
    isDefault: true
    editable: false
    jsonData:
      # The scrape interval in docker/prometheus.yml.
      timeInterval: 2s
