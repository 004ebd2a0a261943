apiVersion: 1
providers:
  - name: Evenfeed
    type: file
    options:
      path: /etc/grafana/dashboards
