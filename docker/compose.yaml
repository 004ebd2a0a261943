# Evenfeed with PostgreSQL, Prometheus and Grafana. Run docker/stage and docker/make-secrets first.
# There is no TLS here, so every port is published on loopback only.
name: evenfeed

services:
  evenfeed:
    build: .
    image: evenfeed:0.2.0
    environment:
      EVENFEED_TOKENS_FILE: /run/secrets/tokens
      EVENFEED_DATABASE_URL: jdbc:postgresql://postgres:5432/evenfeed
      EVENFEED_DATABASE_USER: evenfeed
      EVENFEED_DATABASE_PASSWORD: ${POSTGRES_PASSWORD:?run docker/make-secrets}
      EVENFEED_LOG_FORMAT: json
    secrets: [tokens]
    ports: ["127.0.0.1:9090:9090", "127.0.0.1:8080:8080"]
    read_only: true
    # Native libraries are unpacked there and loaded.
    tmpfs: ["/tmp:exec,mode=1777"]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    mem_limit: 2g
    stop_grace_period: 40s
    restart: unless-stopped
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:17.5
    environment:
      POSTGRES_USER: evenfeed
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run docker/make-secrets}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, since the server that runs during the first set-up answers only on its socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=evenfeed]
      interval: 2s
      retries: 30
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    volumes:
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - prometheus:/prometheus
    ports: ["127.0.0.1:9091:9090"]
    restart: unless-stopped

  grafana:
    image: grafana/grafana:12.1.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?run docker/make-secrets}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/evenfeed.json
    volumes:
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/evenfeed.yaml:ro
      - ./grafana/provider.yaml:/etc/grafana/provisioning/dashboards/evenfeed.yaml:ro
      - ./grafana/dashboard.json:/etc/grafana/dashboards/evenfeed.json:ro
    ports: ["127.0.0.1:3000:3000"]
    restart: unless-stopped

secrets:
  tokens:
    file: secrets/tokens

volumes:
  postgres:
  prometheus:
