global:
  scrape_interval: 15s

scrape_configs:
  - job_name: evenfeed
    metrics_path: /actuator/prometheus
    static_configs:
      - targets: ["evenfeed:8080"]
