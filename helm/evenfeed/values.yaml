image:
  # Build the image from docker/, and push it to where the cluster can pull it.
  repository: evenfeed
  # Empty means the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  # Names of Secrets.
  pullSecrets: []

# More than one needs PostgreSQL. Not used with autoscaling.
replicaCount: 1

# The volume of the embedded store; not used with PostgreSQL. It must be a block device or a local disk, not a network share.
persistence:
  size: 10Gi
  # Empty means the cluster's default.
  storageClass: ""
  existingClaim: ""

postgresql:
  # jdbc:postgresql://HOST:5432/DATABASE. Empty means the embedded store.
  url: ""
  # The Secret with the credentials, and their keys in it.
  existingSecret: ""
  userKey: username
  passwordKey: password
  # A Secret with the authority of the database's certificate. Unless the URL has an sslmode, it turns on verify-full.
  caSecret: ""
  caKey: ca.crt

# Needs PostgreSQL.
autoscaling:
  enabled: false
  minReplicas: 2
  maxReplicas: 6
  # Of the requested CPU.
  targetCpuPercent: 70

# Made only with PostgreSQL.
disruptionBudget:
  enabled: true
  maxUnavailable: 1

tokens:
  # A Secret with a tokens file under `key`. If empty, the chart makes a writer's and a reader's token, once.
  existingSecret: ""
  key: tokens

tls:
  # A Secret with tls.crt and tls.key. It turns on TLS for both ports.
  existingSecret: ""
  # A Secret with the authority of client certificates. It turns on mutual TLS for gRPC.
  clientCaSecret: ""
  clientCaKey: ca.crt

# text or json.
logFormat: json
# How long running calls may go on after SIGTERM.
drainSeconds: 20
# For the JVM, such as -XX:MaxRAMPercentage=60. By default the heap is half the memory limit; keep it well below that limit.
javaOptions: ""
# Settings from docs/operations.md that have no value above, such as `evenfeed.limits.fit-queue: 64`. Not for secrets.
settings: {}

service:
  type: ClusterIP
  grpcPort: 9090
  httpPort: 8080
  annotations: {}

# This and the alerts need the Prometheus Operator.
serviceMonitor:
  enabled: false
  interval: 30s
  labels: {}
  # With TLS. By default Prometheus trusts ca.crt of tls.existingSecret, and expects the name SERVICE.NAMESPACE.svc.
  tlsConfig: {}

alerts:
  enabled: false
  labels: {}
  slowFitSeconds: 30

# Who may connect to each port, as NetworkPolicy peers. An empty list admits nobody.
networkPolicy:
  enabled: false
  grpcFrom:
    - podSelector: {}
  # Add Prometheus here if it runs in another namespace.
  httpFrom:
    - podSelector: {}

# The server sizes its thread pools by the CPU limit. For large plans, give at least 256Mi of memory for each CPU.
resources:
  requests:
    cpu: "1"
    memory: 2Gi
  limits:
    cpu: "2"
    memory: 2Gi

podSecurityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  fsGroup: 10001
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile:
    type: RuntimeDefault

podAnnotations: {}
nodeSelector: {}
tolerations: []
affinity: {}
