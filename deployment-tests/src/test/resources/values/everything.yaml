image:
  tag: "1.0"
  pullSecrets: [pull]
postgresql:
  url: jdbc:postgresql://database:5432/evenfeed
  existingSecret: database
autoscaling:
  enabled: true
disruptionBudget:
  maxUnavailable: 25%
tokens:
  existingSecret: own-tokens
  key: list.txt
tls:
  existingSecret: certificate
  clientCaSecret: controllers
drainSeconds: 45
javaOptions: -Xmx512m
settings:
  evenfeed.limits.max-control-points: 1000000
  evenfeed.limits.max-blocks: 1
  evenfeed.plans.poll: 200ms
service:
  type: LoadBalancer
  annotations: {shop: east}
serviceMonitor:
  enabled: true
  labels: {release: monitoring}
alerts:
  enabled: true
  labels: {release: monitoring}
networkPolicy:
  enabled: true
  httpFrom:
    - namespaceSelector:
        matchLabels: {kubernetes.io/metadata.name: monitoring}
podAnnotations: {shop: east}
nodeSelector: {kubernetes.io/os: linux}
tolerations:
  - {key: dedicated, operator: Exists}
affinity:
  nodeAffinity:
    preferredDuringSchedulingIgnoredDuringExecution:
      - weight: 1
        preference:
          matchExpressions:
            - {key: fast, operator: Exists}
